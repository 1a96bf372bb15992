#include "linearity/battery.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linearity/classics.h"
#include "nuisance/splits.h"
#include "numeric/least_squares.h"
#include "numeric/row_qr.h"
#include "numeric/vectors.h"
#include "star/linearity.h"
#include "thresholds/search.h"

namespace tarstar::linearity {

void Finding::consider(double value, std::size_t at) {
  // Statistics that differ only by rounding are equal, and the first one stays.
  if (std::isfinite(value) && !(value <= statistic * (1.0 + 1e-10))) {
    statistic = value;
    delay = at;
  }
}

void Battery::load(const std::vector<double>& series) {
  series_ = series;
  const std::size_t rows = series.size() - options_->presample;
  const double* now = series.data() + options_->presample;
  y_ = arma::vec(now, rows);
  x_.ones(rows, options_->order + 1);
  for (std::size_t lag = 1; lag <= options_->order; ++lag) {
    std::copy_n(now - lag, rows, x_.colptr(lag));
  }
  q_.set_size(rows, options_->delays.size());
  orders_.resize(q_.n_cols);
  std::vector<std::uint32_t> order;
  for (std::size_t c = 0; c < q_.n_cols; ++c) {
    std::copy_n(now - options_->delays[c], rows, q_.colptr(c));
    sorter_.order(q_.colptr(c), rows, order);
    orders_[c].set_size(rows);
    std::copy(order.begin(), order.end(), orders_[c].begin());
  }
}

Findings Battery::run(const Worker& worker) {
  const std::array<bool, kTests>& wanted = options_->wanted;
  Findings found = unpivotal(y_, worker);
  if (wanted[kSupLm]) found[kSupLm] = sup_lm(worker);
  if (wanted[kSmooth]) found[kSmooth] = smooth(worker);
  if (wanted[kWeighted]) {
    found[kWeighted].consider(weighted().robust.w_lambda);
  }
  if (wanted[kNeural]) found[kNeural] = neural(worker);
  if (wanted[kKeenan]) found[kKeenan].consider(keenan_test(x_, y_, true).f);
  if (wanted[kQuadratic]) {
    found[kQuadratic].consider(quadratic_test(x_, y_, true).f);
  }
  return found;
}

Findings Battery::unpivotal(const arma::vec& y, const Worker& worker) const {
  Findings found = regimes(y, worker);
  if (options_->wanted[kArranged]) found[kArranged] = arranged(y, worker);
  return found;
}

std::vector<Classical> Battery::classical(const Worker& worker) const {
  const Options& options = *options_;
  std::vector<Classical> tests;
  if (options.wanted[kSmooth]) {
    const star::LinearityTests taylor(x_, x_, y_);
    for (std::size_t c = 0; c < q_.n_cols; ++c) {
      worker.checkpoint();
      tests.push_back(
          {kSmooth, options.delays[c],
           taylor.run(q_.col(c), {star::Hypothesis::kThirdOrder}, false)[0]});
    }
  }
  if (options.wanted[kKeenan]) {
    tests.push_back({kKeenan, 0, keenan_test(x_, y_, false)});
  }
  if (options.wanted[kQuadratic]) {
    tests.push_back({kQuadratic, 0, quadratic_test(x_, y_, false)});
  }
  for (std::size_t c = 0; options.wanted[kArranged] && c < q_.n_cols; ++c) {
    worker.checkpoint();
    tests.push_back(
        {kArranged, options.delays[c],
         arranged_test(x_, y_, orders_[c], options.arranged_start, false)});
  }
  return tests;
}

hlx::Result Battery::weighted() const {
  hlx::Options options = hlx::paper_options(series_.size());
  options.robust = true;
  return hlx::weighted_test(series_.data(), series_.size(), options);
}

Findings Battery::regimes(const arma::vec& y, const Worker& worker) const {
  Findings findings;
  if (!options_->wanted[kTwoRegimes] && !options_->wanted[kThreeRegimes]) {
    return findings;
  }
  Columns all(x_.n_cols);
  std::iota(all.begin(), all.end(), 0);
  SearchOptions search;
  search.switching.assign(options_->wanted[kThreeRegimes] ? 3 : 2, all);
  search.min_rows = options_->regime_rows;
  const arma::vec weights;
  const std::vector<ThresholdEstimate> fits =
      estimate_thresholds({x_, y, q_, weights, true}, search, isa_, worker);
  for (std::size_t m = 1; m < fits.size(); ++m) {
    const Test test = m == 1 ? kTwoRegimes : kThreeRegimes;
    if (!options_->wanted[test] || !std::isfinite(fits[m].ssr)) continue;
    findings[test].consider(
        static_cast<double>(y_.n_elem) * (fits[0].ssr / fits[m].ssr - 1.0),
        options_->delays[fits[m].candidate]);
  }
  return findings;
}

arma::uvec Battery::admissible_cuts(std::size_t candidate) const {
  const double* q = q_.colptr(candidate);
  const arma::uvec& order = orders_[candidate];
  std::vector<arma::uword> cuts;
  std::size_t cut = 0;
  for (const std::size_t rank : options_->split_ranks) {
    if (rank <= cut) continue;
    // No threshold can separate tied values.
    cut = rank;
    while (cut < order.n_elem && q[order[cut]] == q[order[cut - 1]]) ++cut;
    if (std::min<std::size_t>(cut, order.n_elem - cut) >=
        options_->split_rows) {
      cuts.push_back(cut);
    }
  }
  return {cuts};
}

Finding Battery::sup_lm(const Worker& worker) const {
  Finding best;
  const nuisance::NullModel null(x_, y_);
  if (!null.has_full_rank()) return best;
  for (std::size_t c = 0; c < options_->active_delays; ++c) {
    const arma::vec profile =
        nuisance::robust_lm_profile(null, options_->active_lags + 1,
                                    {orders_[c], admissible_cuts(c)}, worker);
    for (const double value : profile) {
      best.consider(value, options_->delays[c]);
    }
  }
  return best;
}

Finding Battery::smooth(const Worker& worker) {
  Finding best;
  const star::LinearityTests taylor(x_, x_.head_cols(options_->active_lags + 1),
                                    y_);
  for (std::size_t c = 0; c < options_->active_delays; ++c) {
    worker.checkpoint();
    best.consider(taylor.search(q_.col(c), true, factor_)[0].f,
                  options_->delays[c]);
  }
  return best;
}

// The largest robust LM statistic for adding one logistic unit.
Finding Battery::neural(const Worker& worker) const {
  const std::size_t rows = y_.n_elem;
  arma::mat inputs = x_.head_cols(options_->active_lags + 1);
  star::standardise_regressors(inputs);
  // From the root mean square to the standard deviation.
  const double spread = std::sqrt(1.0 - 1.0 / static_cast<double>(rows));
  const Qr null(x_);
  const arma::vec residuals = null.residuals(y_);
  const arma::mat& units = options_->units;
  arma::vec unit(rows);
  Finding best;
  for (arma::uword u = 0; u < units.n_rows; ++u) {
    worker.checkpoint();
    unit.fill(-units.at(u, 0));
    for (arma::uword j = 1; j < inputs.n_cols; ++j) {
      add_scaled(unit.memptr(), -spread * units.at(u, j), inputs.colptr(j),
                 rows);
    }
    for (double& value : unit) value = 1.0 / (1.0 + std::exp(value));
    const double whole = dot(unit.memptr(), unit.memptr(), rows);
    null.project_out(unit);
    if (dot(unit.memptr(), unit.memptr(), rows) <= kPivotFloor * whole) {
      continue;
    }
    const double score = dot(unit.memptr(), residuals.memptr(), rows);
    unit %= residuals;
    best.consider(score * score / dot(unit.memptr(), unit.memptr(), rows));
  }
  return best;
}

Finding Battery::arranged(const arma::vec& y, const Worker& worker) const {
  Finding best;
  for (std::size_t c = 0; c < q_.n_cols; ++c) {
    worker.checkpoint();
    best.consider(
        arranged_test(x_, y, orders_[c], options_->arranged_start, true).f,
        options_->delays[c]);
  }
  return best;
}

}  // namespace tarstar::linearity
