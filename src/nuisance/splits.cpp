// In the null's orthonormal basis, let A and B be the cross-products of the
// lower and upper regimes, so that A + B = I, and let [z] keep the rows that
// switch. Net of the null, the added regressors of a row x are -B[z] x in the
// lower regime and A[z] x in the upper: these two matrices are the "loadings".
// The information is A[z] B[z]'.
#include "nuisance/splits.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "nuisance/multiplier.h"
#include "nuisance/regime_moments.h"
#include "numeric/vectors.h"

namespace tarstar::nuisance {
namespace {

template <class T>
using ByRegime = std::array<T, 2>;

void add_products(SplitRows& rows) {
  const arma::uword columns = rows.basis.n_rows;
  rows.place.set_size(columns + 1, columns);
  rows.products.set_size(columns * (columns + 3) / 2, rows.basis.n_cols);
  arma::uword next = 0;
  for (arma::uword a = 0; a < columns; ++a) {
    for (arma::uword b = 0; b <= columns; ++b) {
      rows.place.at(b, a) = b < a ? rows.place.at(a, b) : next++;
    }
  }
  for (arma::uword i = 0; i < rows.basis.n_cols; ++i) {
    const double* row = rows.basis.colptr(i);
    double* product = rows.products.colptr(i);
    for (arma::uword a = 0; a < columns; ++a) {
      for (arma::uword b = a; b < columns; ++b) *product++ = row[a] * row[b];
      *product++ = row[a] * rows.residuals[i];
    }
  }
}

// Takes one process through the splits on one variable.
class Sweep {
 public:
  Sweep(const SplitRows& rows, const Splits& splits, std::size_t width,
        std::size_t process, const Options& options, const Worker& worker)
      : rows_(rows),
        splits_(splits),
        options_(options),
        process_(options.processes[process]),
        worker_(worker),
        columns_(rows.basis.n_rows),
        score_(width, arma::fill::zeros),
        lower_(width, columns_, arma::fill::zeros) {
    block_.kind = process_.wald ? Block::Kind::kSplitWald : Block::Kind::kSplit;
    block_.process = process;
    block_.width = width;
    block_.rows = &rows;
    block_.order = &splits.order;
    block_.maps.reserve(splits.cuts.n_elem *
                        map_size(process_, width, columns_));
    if (process_.errors == Errors::kHomoskedastic) return;
    if (!process_.wald) {
      scores_ = rows.basis;
      scores_.each_row() %= rows.residuals.t();
      moments_.emplace(scores_, options.lags(process_), worker);
    } else if (rows.residuals.n_elem >= columns_ * columns_) {
      // With fewer rows it is cheaper to start afresh at each split.
      moments_.emplace(rows.products, options.lags(process_), worker);
    }
  }

  static std::size_t map_size(const Process& process, std::size_t width,
                              std::size_t columns) {
    return process.wald ? 2 * (columns + 1 + width * columns)
                        : width * (width + 1) / 2;
  }

  // The profile's rows for this variable start at `first`.
  std::vector<Block> run(Profile& profile, arma::uword first) {
    for (const arma::uword cut : splits_.cuts) {
      while (done_ < cut) move_down(splits_.order[done_++]);
      if (const auto found = evaluate()) {
        found->store(profile, first, block_.process);
        block_.cuts.push_back(cut);
        block_.extras.insert(block_.extras.end(), found->extras.begin(),
                             found->extras.end());
      }
      ++first;
    }
    std::vector<Block> blocks;
    if (!block_.cuts.empty()) blocks.push_back(std::move(block_));
    return blocks;
  }

 private:
  void move_down(arma::uword row) {
    worker_.checkpoint();
    const double* x = rows_.basis.colptr(row);
    add_scaled(score_.memptr(), -rows_.residuals[row], x, block_.width);
    for (arma::uword j = 0; j < columns_; ++j) {
      add_scaled(lower_.colptr(j), x[j], x, block_.width);
    }
    if (moments_) moments_->move_down(row);
  }

  // Also adds the split's map to the block.
  std::optional<Pointwise> evaluate() {
    loadings_ = {lower_, lower_};
    for (arma::uword j = 0; j < block_.width; ++j) loadings_[0].at(j, j) -= 1.0;
    const auto information =
        Root::of(-times_transpose(loadings_[0], loadings_[1]));
    if (!information) return std::nullopt;
    std::optional<Root> variance = information;
    if (process_.wald) {
      variance = wald_variance(*information);
    } else if (moments_) {
      variance = Root::of(sandwich(*moments_));
    }
    if (!variance) return std::nullopt;
    add_map(variance->inverse);
    return studentise(score_, *information, *variance, options_);
  }

  // The variance of the score, from that of the regimes' sums of x e.
  [[nodiscard]] arma::mat sandwich(const arma::mat& lower,
                                   const arma::mat& upper,
                                   const arma::mat& cross) const {
    arma::mat below = times_transpose(loadings_[0], lower);
    arma::mat above = times_transpose(loadings_[1], upper);
    if (!cross.is_empty()) {
      below += times_transpose(loadings_[1], cross);
      above += times_transpose(loadings_[0], cross.t());
    }
    below = times_transpose(below, loadings_[0]);
    below += times_transpose(above, loadings_[1]);
    return below;
  }

  [[nodiscard]] arma::mat sandwich(const RegimeMoments& moments) const {
    return sandwich(moments.lower(), moments.upper(), moments.cross());
  }

  std::optional<Root> wald_variance(const Root& information) {
    const arma::uword width = block_.width;
    const arma::vec whitened = information.whiten(score_);
    arma::vec estimate(width);
    for (arma::uword j = 0; j < width; ++j) {
      estimate[j] =
          dot(information.inverse.colptr(j), whitened.memptr(), width);
    }
    for (std::size_t regime = 0; regime < 2; ++regime) {
      weights_[regime].ones(columns_ + 1);
      for (arma::uword j = 0; j < columns_; ++j) {
        weights_[regime][j] =
            -dot(loadings_[regime].colptr(j), estimate.memptr(), width);
      }
    }
    // The residuals may be far smaller than the null's, but the rounding error
    // of the running sums is not.
    const double left = 1.0 - dot(whitened.memptr(), whitened.memptr(), width) /
                                  static_cast<double>(rows_.residuals.n_elem);
    const double scale = std::max(left, 1e-3);
    if (!moments_) return Root::of(fresh_variance(), scale);
    return Root::of(sandwich(contract(moments_->lower(), 0, 0),
                             contract(moments_->upper(), 1, 1),
                             contract(moments_->cross(), 0, 1)),
                    scale);
  }

  // From moments of the products to moments of x e, where e is the residual of
  // one regime on the left, and of another on the right.
  [[nodiscard]] arma::mat contract(const arma::mat& moments, std::size_t left,
                                   std::size_t right) const {
    if (moments.is_empty()) return moments;
    const auto on_right = [this](const arma::mat& values,
                                 const arma::vec& weights) {
      arma::mat sums(values.n_rows, columns_, arma::fill::zeros);
      for (arma::uword a = 0; a < columns_; ++a) {
        for (arma::uword b = 0; b <= columns_; ++b) {
          add_scaled(sums.colptr(a), weights[b],
                     values.colptr(rows_.place.at(b, a)), values.n_rows);
        }
      }
      return arma::mat(sums.t());
    };
    return on_right(on_right(moments, weights_[right]), weights_[left]);
  }

  [[nodiscard]] arma::mat fresh_variance() const {
    arma::mat scores = rows_.basis;
    for (arma::uword i = 0; i < scores.n_cols; ++i) {
      const arma::uword row = splits_.order[i];
      const arma::vec& weights = weights_[i < done_ ? 0 : 1];
      scores.col(row) *= rows_.residuals[row] +
                         dot(weights.memptr(), scores.colptr(row), columns_);
    }
    RegimeMoments moments(scores, options_.lags(process_), worker_);
    for (arma::uword i = 0; i < done_; ++i) moments.move_down(splits_.order[i]);
    return sandwich(moments);
  }

  void add_map(const arma::mat& whitener) {
    std::vector<double>& maps = block_.maps;
    if (!process_.wald) {
      for (arma::uword i = 0; i < block_.width; ++i) {
        for (arma::uword j = 0; j <= i; ++j) maps.push_back(whitener.at(i, j));
      }
      return;
    }
    ByRegime<arma::mat> whitened;
    for (std::size_t regime = 0; regime < 2; ++regime) {
      maps.insert(maps.end(), weights_[regime].begin(), weights_[regime].end());
      whitened[regime] = times_transpose(loadings_[regime].t(), whitener);
    }
    for (arma::uword i = 0; i < block_.width; ++i) {
      for (const arma::mat& part : whitened) {
        maps.insert(maps.end(), part.begin_col(i), part.end_col(i));
      }
    }
  }

  const SplitRows& rows_;
  const Splits& splits_;
  const Options& options_;
  const Process& process_;
  const Worker& worker_;
  arma::uword columns_;
  arma::uword done_ = 0;  // how many rows are in the lower regime
  arma::vec score_;       // the upper regime's sum of z e
  arma::mat lower_;       // A[z]
  arma::mat scores_;      // x e for each row, with the null's residuals
  std::optional<RegimeMoments> moments_;
  ByRegime<arma::mat> loadings_;
  ByRegime<arma::vec> weights_;  // its residual is their product with (x, e)
  Block block_;
};

}  // namespace

Result test_splits(const NullModel& null, std::size_t switching,
                   const std::vector<Splits>& variables, const Options& options,
                   const Runtime& runtime) {
  const std::vector<Process>& processes = options.processes;
  SplitRows rows{null.basis().t(), null.residuals(), {}, {}};
  if (std::any_of(processes.begin(), processes.end(),
                  [](const Process& process) { return process.wald; })) {
    add_products(rows);
  }
  std::vector<arma::uword> first{0};
  for (const Splits& splits : variables) {
    first.push_back(first.back() + splits.cuts.n_elem);
  }
  Result result{Profile(first.back(), processes.size()), {}};
  // Process by process, as the kernel's multipliers serve all the variables.
  const auto job = [&](std::size_t number) {
    const std::size_t process = number / variables.size();
    const std::size_t variable = number % variables.size();
    const auto prepare = [&, process, variable](const Worker& worker) {
      return Sweep(rows, variables[variable], switching, process, options,
                   worker)
          .run(result.profile, first[variable]);
    };
    const std::size_t each =
        Sweep::map_size(processes[process], switching, rows.basis.n_rows) +
        (options.at_estimate ? switching * switching / 2 : 0) + switching;
    return Job{variables[variable].cuts.n_elem * each + rows.basis.n_elem,
               prepare};
  };
  result.draws =
      simulate(rows.residuals.n_elem, processes.size() * variables.size(), job,
               options, runtime);
  return result;
}

arma::vec robust_lm_profile(const NullModel& null, std::size_t switching,
                            const Splits& splits, const Worker& worker) {
  const SplitRows rows{null.basis().t(), null.residuals(), {}, {}};
  Options options;
  options.processes = {{Errors::kHeteroskedastic, false}};
  Profile profile(splits.cuts.n_elem, 1);
  Sweep(rows, splits, switching, 0, options, worker).run(profile, 0);
  return profile.statistic;
}

}  // namespace tarstar::nuisance
