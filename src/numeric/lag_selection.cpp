#include "numeric/lag_selection.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "numeric/row_qr.h"
#include "numeric/scaling.h"

namespace tarstar {
namespace {

// An autoregression on all the lags, compressed to its triangular factor, from
// which that of any subset follows without going back to the data.
class LagFactor {
 public:
  LagFactor(const arma::vec& series, const LagSelectionOptions& options,
            const Worker& worker)
      : constants_(options.intercept ? 1 : 0),
        rows_(static_cast<double>(series.n_elem - options.max_order)),
        penalty_(options.penalty),
        scaling_(
            typical_scaling(series.memptr(), series.n_elem, options.intercept)),
        lags_(options.max_order),
        qr_(constants_ + options.max_order + 1) {
    std::iota(lags_.begin(), lags_.end(), 1);
    std::vector<double> row(constants_ + lags_.size() + 1);
    for (std::size_t t = options.max_order; t < series.n_elem; ++t) {
      worker.checkpoint();
      row.front() = 1.0;
      for (const std::size_t lag : lags_) {
        row[constants_ + lag - 1] = scaling_(series[t - lag]);
      }
      row.back() = scaling_(series[t]);
      qr_.add(row.data());
    }
  }

  [[nodiscard]] const std::vector<std::size_t>& lags() const { return lags_; }

  // The criterion with the fit of the first `used` lags and the penalty for
  // `charged` lags.
  [[nodiscard]] double criterion(std::size_t used, std::size_t charged) const {
    // An exact fit leaves only rounding error, which must not pick the order.
    const double variance =
        std::max(qr_.ssr(constants_ + used) / rows_, kPivotFloor);
    return rows_ * (std::log(variance) - 2.0 * std::log(scaling_.factor)) +
           penalty_ * static_cast<double>(constants_ + charged);
  }

  // The factor for the lags at these positions of lags(), in this order.
  [[nodiscard]] LagFactor select(
      const std::vector<std::size_t>& positions) const {
    const std::size_t width = constants_ + lags_.size() + 1;
    LagFactor subset = *this;
    subset.lags_.clear();
    std::vector<std::size_t> columns(constants_, 0);
    for (const std::size_t position : positions) {
      subset.lags_.push_back(lags_[position]);
      columns.push_back(constants_ + position);
    }
    columns.push_back(width - 1);
    subset.qr_.reset(columns.size());
    std::vector<double> full(width, 0.0);
    std::vector<double> row(columns.size());
    const double* packed = qr_.packed().data();
    for (std::size_t j = 0; j < width; packed += width - j, ++j) {
      std::copy_n(packed, width - j, &full[j]);
      full[j] = 1.0;
      for (std::size_t k = 0; k < row.size(); ++k) row[k] = full[columns[k]];
      subset.qr_.add(row.data(), packed[0]);
      full[j] = 0.0;
    }
    return subset;
  }

  [[nodiscard]] LagFactor without(std::size_t position) const {
    std::vector<std::size_t> positions;
    for (std::size_t i = 0; i < lags_.size(); ++i) {
      if (i != position) positions.push_back(i);
    }
    return select(positions);
  }

 private:
  std::size_t constants_;
  double rows_;
  double penalty_;
  Scaling scaling_;
  std::vector<std::size_t> lags_;
  RowQr qr_;
};

// The lags whose loss hurts most go first, which makes the bounds bite early.
LagFactor by_importance(const LagFactor& factor) {
  const std::size_t size = factor.lags().size();
  std::vector<double> loss(size);
  for (std::size_t i = 0; i < size; ++i) {
    loss[i] = factor.without(i).criterion(size - 1, 0);
  }
  std::vector<std::size_t> positions(size);
  std::iota(positions.begin(), positions.end(), 0);
  std::stable_sort(
      positions.begin(), positions.end(),
      [&loss](std::size_t a, std::size_t b) { return loss[a] > loss[b]; });
  return factor.select(positions);
}

}  // namespace

std::vector<double> order_criteria(const arma::vec& series,
                                   const LagSelectionOptions& options,
                                   const Worker& worker) {
  const LagFactor factor(series, options, worker);
  std::vector<double> criteria(options.max_order + 1);
  for (std::size_t order = 0; order < criteria.size(); ++order) {
    criteria[order] = factor.criterion(order, order);
  }
  return criteria;
}

// A node stands for every subset of its lags that keeps the first `fixed`. It
// scores its leading subsets, and each child drops one of the free lags. No
// subset fits better than its node, which bounds the whole branch.
std::vector<std::size_t> best_lag_subset(const arma::vec& series,
                                         const LagSelectionOptions& options,
                                         const Worker& worker) {
  std::vector<std::pair<LagFactor, std::size_t>> open;
  open.emplace_back(by_importance(LagFactor(series, options, worker)), 0);
  std::vector<std::size_t> best;
  double best_score = kInfinity;
  while (!open.empty()) {
    worker.checkpoint();
    const auto [node, fixed] = std::move(open.back());
    open.pop_back();
    const std::size_t size = node.lags().size();
    for (std::size_t used = fixed; used <= size; ++used) {
      const double score = node.criterion(used, used);
      if (score < best_score) {
        best_score = score;
        best = node.lags();
        best.resize(used);
      }
    }
    for (std::size_t drop = fixed;
         drop + 1 < size && node.criterion(size, drop + 1) < best_score;
         ++drop) {
      open.emplace_back(node.without(drop), drop);
    }
  }
  std::sort(best.begin(), best.end());
  return best;
}

}  // namespace tarstar
