#include "bayes/setar_family.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "bayes/logs.h"
#include "bayes/ties.h"
#include "numeric/sorting.h"

namespace tarstar::bayes {
namespace {

// Each cell with its approximate posterior probability.
class CellProposal final : public Proposal {
 public:
  void add(const SetarFamily::Cell& cell, double log_likelihood) {
    cells_.push_back({cell.label, cell.from, cell.to, log_likelihood});
    cumulative_.push_back(cell.log_prior + log_likelihood);
  }

  void normalise() {
    log_total_ = log_sum(cumulative_);
    double sum = 0.0;
    for (double& value : cumulative_) {
      sum += std::exp(value - log_total_);
      value = sum;
    }
  }

  Point draw(Stream& stream) const override {
    const Entry& cell = cells_[draw_index(cumulative_, stream)];
    return {cell.label,
            {cell.from + stream.uniform() * (cell.to - cell.from), 0.0}};
  }

  [[nodiscard]] double log_density(const Point& point) const override {
    const auto next = std::partition_point(
        cells_.begin() + 1, cells_.end(), [&](const Entry& cell) {
          return std::pair(cell.label, cell.from) <=
                 std::pair(point.label, point.at[0]);
        });
    return (next - 1)->log_likelihood - log_total_;
  }

 private:
  struct Entry {
    std::size_t label;
    double from;
    double to;
    double log_likelihood;
  };

  std::vector<Entry> cells_;
  std::vector<double> cumulative_;
  double log_total_ = 0.0;
};

}  // namespace

SetarFamily::SetarFamily(const SetarOptions& options) : options_(options) {
  const std::size_t n = options.rows;
  for (std::size_t column = 0; column < options.count; ++column) {
    const double* values = options.candidates + column * n;
    std::vector<std::uint32_t> order;
    Sorter().order(values, n, order);
    const std::size_t least = options.threshold ? 1 : options.least;
    double lower = values[order[least - 1]];
    double upper = values[order[n - least]];
    if (options.threshold) {
      if (*options.threshold < lower || *options.threshold >= upper) continue;
      lower = upper = *options.threshold;
    } else if (upper - lower <= tie_tolerance(values, n)) {
      continue;
    }
    candidates_.push_back({column, values, std::move(order), lower, upper});
  }
  if (options.count == 0 || !candidates_.empty()) return;
  throw std::invalid_argument(
      options.threshold
          ? "The given threshold leaves a regime empty. Give one within the "
            "range of the transition variable."
          : "The series is so tied that no threshold leaves the share `trim` "
            "of the rows in each regime. Lower `trim`, or fit a linear model.");
}

Point SetarFamily::draw_prior(Stream& stream) const {
  return {stream.index(candidates_.size()), {stream.uniform(), 0.0}};
}

void SetarFamily::classify(const Point& point, Partition& partition) const {
  if (candidates_.empty()) return;
  const Candidate& candidate = candidates_[point.label];
  const double threshold =
      candidate.lower + point.at[0] * (candidate.upper - candidate.lower);
  const double* values = candidate.values;
  std::uint8_t* regime = partition.regime.data();
  for (std::size_t t = 0, n = options_.rows; t < n; ++t) {
    regime[t] = static_cast<std::uint8_t>(values[t] > threshold);
  }
  partition.parameters = {threshold, static_cast<double>(candidate.column + 1)};
}

void SetarFamily::visit(Regression& regression, const Stage& stage,
                        const std::function<void(const Cell&)>& visitor) const {
  const Sample& sample = regression.sample();
  if (candidates_.empty()) {
    regression.load(sample.no_rows());
    visitor({0, 0.0, 1.0, 0.0});
    return;
  }
  const std::size_t n = options_.rows;
  const auto labels = static_cast<double>(candidates_.size());
  for (std::size_t label = 0; label < candidates_.size(); ++label) {
    const auto& [column, values, order, lower, upper] = candidates_[label];
    Moments above = sample.total();
    for (std::size_t i = 0; i + 1 < n && values[order[i]] <= upper; ++i) {
      stage.reach(label * n + i, candidates_.size() * n);
      sample.remove_row(order[i], above);
      const double next = values[order[i + 1]];
      if (next <= lower) continue;
      double from = 0.0;
      double to = 1.0;
      if (!options_.threshold) {
        from = (values[order[i]] - lower) / (upper - lower);
        to = (std::min(next, upper) - lower) / (upper - lower);
      }
      if (to <= from) continue;
      regression.load(above);
      visitor({label, from, to, std::log((to - from) / labels)});
    }
  }
}

std::unique_ptr<Proposal> SetarFamily::survey(Regression& regression,
                                              double /*effort*/,
                                              Stream& /*stream*/,
                                              const Stage& stage) const {
  auto proposal = std::make_unique<CellProposal>();
  visit(regression, stage, [&](const Cell& cell) {
    proposal->add(cell, regression.approximate());
  });
  proposal->normalise();
  return proposal;
}

}  // namespace tarstar::bayes
