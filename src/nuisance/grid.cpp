#include "nuisance/grid.h"

#include <cmath>
#include <memory>
#include <utility>

#include "nuisance/multiplier.h"
#include "numeric/vectors.h"

namespace tarstar::nuisance {
namespace {

// Changes units so that the information has a unit diagonal. Returns false if
// that cannot be done.
bool standardise(Evidence& evidence) {
  for (arma::uword j = 0; j < evidence.scores.n_cols; ++j) {
    if (!(evidence.information.at(j, j) > 0.0)) return false;
    const double factor = 1.0 / std::sqrt(evidence.information.at(j, j));
    evidence.scores.col(j) *= factor;
    evidence.total[j] *= factor;
    evidence.information.col(j) *= factor;
    evidence.information.row(j) *= factor;
  }
  return !evidence.scores.is_empty();
}

// Records one gamma of one process, and adds its block, unless it is singular.
void add_point(Evidence evidence, std::size_t point, std::size_t process,
               const Options& options, Profile& profile,
               std::vector<Block>& blocks) {
  if (!standardise(evidence)) return;
  const arma::mat sums =
      moving_sums(evidence.scores, options.lags(options.processes[process]));
  const arma::uword width = sums.n_cols;
  arma::mat squares(width, width);
  for (arma::uword j = 0; j < width; ++j) {
    for (arma::uword i = j; i < width; ++i) {
      squares.at(i, j) = dot(sums.colptr(i), sums.colptr(j), sums.n_rows);
    }
  }
  const auto information = Root::of(evidence.information);
  const auto variance = Root::of(squares, squares.diag().max());
  if (!information || !variance) return;

  Pointwise found =
      studentise(evidence.total, *information, *variance, options);
  found.store(profile, point, process);
  if (options.replicates == 0) return;
  const arma::mat whitened = times_transpose(sums, variance->inverse);
  Block& block = blocks.emplace_back();
  block.process = process;
  block.width = width;
  block.maps.assign(whitened.begin(), whitened.end());
  block.extras = std::move(found.extras);
}

}  // namespace

Result test_regressors(const NullModel& null, std::size_t points,
                       const std::function<arma::mat(std::size_t)>& added,
                       const Options& options, const Runtime& runtime) {
  const std::size_t processes = options.processes.size();
  Result result{Profile(points, processes), {}};
  const auto job = [&](std::size_t point) {
    const auto columns = std::make_shared<arma::mat>(added(point));
    const auto prepare = [&, point, columns](const Worker& worker) {
      std::vector<Block> blocks;
      const auto extension = null.extension(std::move(*columns));
      for (std::size_t i = 0; extension && i < processes; ++i) {
        worker.checkpoint();
        add_point(null.evidence(*extension, options.processes[i]), point, i,
                  options, result.profile, blocks);
      }
      return blocks;
    };
    return Job{columns->n_elem * (processes + 1), prepare};
  };
  result.draws =
      simulate(null.residuals().n_elem, points, job, options, runtime);
  return result;
}

Result test_scores(
    std::size_t rows, std::size_t points,
    const std::function<std::vector<Evidence>(std::size_t)>& evidence,
    const Options& options, const Runtime& runtime) {
  const std::size_t processes = options.processes.size();
  Result result{Profile(points, processes), {}};
  const auto job = [&](std::size_t point) {
    const auto given = std::make_shared<std::vector<Evidence>>(evidence(point));
    std::size_t size = 0;
    for (const Evidence& one : *given) size += 2 * one.scores.n_elem;
    const auto prepare = [&, point, given](const Worker& worker) {
      std::vector<Block> blocks;
      for (std::size_t i = 0; i < processes; ++i) {
        worker.checkpoint();
        add_point(std::move((*given)[i]), point, i, options, result.profile,
                  blocks);
      }
      return blocks;
    };
    return Job{size, prepare};
  };
  result.draws = simulate(rows, points, job, options, runtime);
  return result;
}

}  // namespace tarstar::nuisance
