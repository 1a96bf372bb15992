// The four regressions draw on the same few columns. So the data are read once,
// into the triangular factor of all those columns on the rows that the longest
// lag allows. Each regression takes its own columns from that factor. A step of
// its lag search then drops a column and adds the one row that this frees,
// which costs nothing that grows with the length of the series.
#include "hlx/weighted_test.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "hlx/factor.h"
#include "hlx/series.h"
#include "numeric/least_squares.h"
#include "numeric/vectors.h"
#include "runtime/parallel.h"

namespace tarstar::hlx {
namespace {

using Columns = std::vector<std::size_t>;

// The normal's upper 5% point: the lag search is two-sided at 10%, and the
// pre-test one-sided at 5%.
constexpr double kCritical = 1.645;
constexpr std::size_t kBlockRows = 256;
constexpr std::size_t kLeastFreedom = 10;

bool is_power(std::size_t column) {
  return column >= kLevelSquare && column < kChange;
}

// The regressors, with the longest lag last, and then the response. In equation
// 9 the response d[t] gives the same residuals as y[t].
Columns columns_of(Regression regression, std::size_t lags) {
  Columns columns;
  columns.reserve(kChange + lags + 1);
  switch (regression) {
    case kLevels:
      columns = {kConstant, kLevel, kLevelSquare, kLevelCube};
      break;
    case kDifferences:
      columns = {kAnchoredSquare, kAnchoredCube};
      break;
    case kUnitRoot:
      columns = {kConstant, kLevel};
      break;
    case kHybrid:
      columns = {kConstant,  kLevel,        kLevelSquare,
                 kLevelCube, kChangeSquare, kChangeCube};
  }
  for (std::size_t j = 1; j <= lags; ++j) columns.push_back(kChange + j);
  columns.push_back(kChange);
  return columns;
}

LagRange lag_range(Regression regression, const Options& options) {
  const std::size_t floor =
      regression == kDifferences || regression == kHybrid ? 1 : 0;
  const LagRange range = options.lags[regression];
  return {std::max(range.least, floor), std::max(range.most, floor)};
}

std::size_t longest_lag(const Options& options) {
  std::size_t longest = 0;
  for (std::size_t r = 0; r < regression_count(options); ++r) {
    longest =
        std::max(longest, lag_range(static_cast<Regression>(r), options).most);
  }
  return longest;
}

// Adds the times from `first` up to, but not including, `end`.
void add_times(const Series& series, const Columns& columns, std::size_t first,
               std::size_t end, Factor& factor) {
  arma::vec block(std::min(end - first, kBlockRows) * columns.size(),
                  arma::fill::none);
  while (first < end) {
    const std::size_t rows = std::min(end - first, kBlockRows);
    series.fill(columns, first, rows, block.memptr());
    factor.add(block.memptr(), rows);
    first += rows;
    note_work(rows * columns.size() * columns.size());
  }
}

// One regression, on all the rows that its lags allow.
class Fit {
 public:
  // `shared` is the factor of every Column up to `shared_lags` lags.
  Fit(Regression regression, const Series& series, const Factor& shared,
      std::size_t shared_lags, const Options& options)
      : series_(&series),
        lags_(lag_range(regression, options).most),
        columns_(columns_of(regression, lags_)),
        factor_(shared.select(columns_)) {
    add_times(series, columns_, lags_ + 1, shared_lags + 1, factor_);
    const std::size_t least = lag_range(regression, options).least;
    // A lag that repeats the other regressors explains nothing more.
    while (lags_ > least &&
           (factor_.is_dependent(columns_.size() - 2) ||
            std::abs(factor_.last_t_ratio(rows())) <= kCritical)) {
      factor_.drop_last_regressor();
      columns_.erase(columns_.end() - 2);
      add_times(series, columns_, lags_, lags_ + 1, factor_);
      --lags_;
    }
  }

  [[nodiscard]] std::size_t lags() const { return lags_; }

  [[nodiscard]] Status status() const {
    const std::size_t response = columns_.size() - 1;
    if (factor_.is_dependent(response) ||
        factor_.ssr() <=
            series_->rounding_variance() * static_cast<double>(rows())) {
      return Status::kExactFit;
    }
    for (std::size_t j = 0; j < response; ++j) {
      if (factor_.is_dependent(j)) return Status::kCollinear;
    }
    return Status::kOk;
  }

  // The Wald statistic for dropping the squares and cubes.
  [[nodiscard]] double wald() const {
    Columns linear;
    linear.reserve(columns_.size());
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      if (!is_power(columns_[j])) linear.push_back(j);
    }
    const double ratio = factor_.select(linear).ssr() / factor_.ssr();
    return static_cast<double>(rows()) * std::max(ratio - 1.0, 0.0);
  }

  // The same hypothesis with White's covariance, estimated under the null
  // (Wooldridge 1990): the explained sum of squares of 1 on the scores.
  [[nodiscard]] double robust_score() const {
    Columns linear(columns_.begin(), columns_.end() - 1);
    const auto split = std::stable_partition(
        linear.begin(), linear.end(), [](auto c) { return !is_power(c); });
    const Columns powers(split, linear.end());
    linear.erase(split, linear.end());

    const Qr null_model(matrix(linear));
    const arma::vec residuals = null_model.residuals(matrix({kChange}));
    arma::mat scores(rows(), powers.size());
    for (std::size_t j = 0; j < powers.size(); ++j) {
      scores.col(j) = null_model.residuals(matrix({powers[j]})) % residuals;
    }
    arma::vec ones(rows(), arma::fill::ones);
    const arma::vec effects = Qr(std::move(scores)).project_out(ones);
    return dot(effects.memptr(), effects.memptr(), effects.n_elem);
  }

  // The t ratio of y[t-1], which is the second regressor.
  [[nodiscard]] double level_t_ratio() const {
    Columns order(columns_.size());
    std::iota(order.begin(), order.end(), 0);
    std::swap(order[1], order[order.size() - 2]);
    return factor_.select(order).last_t_ratio(rows());
  }

 private:
  [[nodiscard]] std::size_t rows() const { return series_->size() - lags_ - 1; }

  [[nodiscard]] arma::mat matrix(const Columns& columns) const {
    arma::mat values(rows(), columns.size(), arma::fill::none);
    series_->fill(columns, lags_ + 1, rows(), values.memptr());
    return values;
  }

  const Series* series_;
  std::size_t lags_;
  Columns columns_;
  Factor factor_;
};

// S of Harris, McCabe and Leybourne (2003): equations 16 and 17.
double stationarity_statistic(const std::vector<double>& levels,
                              const Options& options) {
  std::vector<double> products(levels.size() - options.k);
  for (std::size_t t = 0; t < products.size(); ++t) {
    products[t] = levels[t] * levels[t + options.k];
  }
  const double* a = products.data();
  const std::size_t count = products.size();
  const std::size_t width = options.printed_kernel ? options.l : options.l + 1;
  double variance = dot(a, a, count);
  for (std::size_t j = 1; j < width; ++j) {
    variance += 2.0 * static_cast<double>(width - j) /
                static_cast<double>(width) * dot(a, a + j, count - j);
    note_work(count);
  }
  // The factors of 1 / T cancel.
  return std::accumulate(a, a + count, 0.0) / std::sqrt(variance);
}

// The constants are calibrated, not those of Harvey and Leybourne (2007).
std::array<double, 3> star_statistics(double wald, double unit_root) {
  const auto scaled = [&](double b) {
    return wald * std::exp(-b / std::abs(unit_root));
  };
  return {scaled(0.245), scaled(0.230), scaled(0.204)};
}

Statistics combine(double w0, double w1, const Result& result) {
  return {(1.0 - result.weight) * w0 + result.weight * w1, w0, w1,
          result.stationarity > kCritical ? w1 : w0};
}

}  // namespace

Options paper_options(std::size_t size) {
  const auto count = static_cast<double>(size);
  const double root = std::sqrt(std::sqrt(count / 100.0));
  Options options;
  options.lags.fill({0, static_cast<std::size_t>(8.0 * root)});
  options.k = static_cast<std::size_t>(std::lround(std::sqrt(2.0 * count)));
  options.l = static_cast<std::size_t>(std::lround(12.0 * root));
  return options;
}

std::size_t regression_count(const Options& options) {
  return options.hybrid ? kRegressions : kRegressions - 1;
}

std::size_t least_size(const Options& options) {
  constexpr std::size_t kMostTerms = 6;  // beside the lags
  const std::size_t lags = longest_lag(options);
  return (lags + 1) + (kMostTerms + lags) + kLeastFreedom;
}

Result weighted_test(const double* values, std::size_t size,
                     const Options& options) {
  Result result;
  const auto fail = [&result](Status status) {
    result.status = status;
    return result;
  };
  if (size < least_size(options) || size <= options.k + options.l) {
    return fail(Status::kTooShort);
  }
  const Series series(values, size);
  if (series.is_straight()) return fail(Status::kStraightLine);

  const std::size_t longest = longest_lag(options);
  Columns all(kChange + longest + 1);
  std::iota(all.begin(), all.end(), 0);
  Factor shared(all.size());
  add_times(series, all, longest + 1, size, shared);

  std::vector<Fit> fits;
  fits.reserve(kRegressions);
  for (std::size_t r = 0; r < regression_count(options); ++r) {
    const auto regression = static_cast<Regression>(r);
    const Fit& fit =
        fits.emplace_back(regression, series, shared, longest, options);
    result.lags[r] = fit.lags();
    if (const Status status = fit.status(); status != Status::kOk) {
      result.culprit = regression;
      return fail(status);
    }
  }

  result.unit_root = fits[kUnitRoot].level_t_ratio();
  result.stationarity = stationarity_statistic(series.levels(), options);
  const double ratio = result.unit_root / result.stationarity;
  result.weight = std::exp(-options.g * ratio * ratio);
  if (!std::isfinite(result.stationarity) || std::isnan(ratio)) {
    return fail(Status::kNoVariance);
  }
  result.wald =
      combine(fits[kLevels].wald(), fits[kDifferences].wald(), result);
  if (options.hybrid) {
    result.w_star = star_statistics(fits[kHybrid].wald(), result.unit_root);
  }
  if (options.robust) {
    result.robust = combine(fits[kLevels].robust_score(),
                            fits[kDifferences].robust_score(), result);
  }
  return result;
}

}  // namespace tarstar::hlx
