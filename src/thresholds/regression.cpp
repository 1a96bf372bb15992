#include "thresholds/regression.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace tarstar {
namespace {

// Coefficients that must be estimated together, and the rows that they touch.
struct RegressionBlock {
  std::vector<std::size_t> coefficients;
  std::vector<std::size_t> rows;
};

// A block for each regime, or one for all when they share coefficients.
std::vector<RegressionBlock> regression_blocks(
    bool intercept, const CoefficientLayout& layout,
    const std::vector<int>& row_regimes) {
  const bool shared =
      std::count(layout.regimes.begin(), layout.regimes.end(), 0) > 0;
  std::vector<RegressionBlock> blocks;
  const auto block_of = [&](int regime) -> RegressionBlock& {
    const auto index = static_cast<std::size_t>(shared ? 0 : regime - 1);
    if (index >= blocks.size()) blocks.resize(index + 1);
    return blocks[index];
  };
  for (std::size_t j = 0; j < layout.columns.size(); ++j) {
    block_of(layout.regimes[j]).coefficients.push_back(j);
  }
  for (std::size_t i = 0; i < row_regimes.size(); ++i) {
    block_of(row_regimes[i]).rows.push_back(i);
  }
  // Qr wants the constants first.
  std::stable_partition(
      blocks[0].coefficients.begin(), blocks[0].coefficients.end(),
      [&](std::size_t j) { return intercept && layout.columns[j] == 0; });
  return blocks;
}

void insert_block(const LeastSquares& part, const RegressionBlock& block,
                  LeastSquares& whole) {
  whole.ssr += part.ssr;
  whole.rank += part.rank;
  for (std::size_t i = 0; i < block.rows.size(); ++i) {
    whole.residuals[block.rows[i]] = part.residuals[i];
  }
  for (std::size_t j = 0; j < block.coefficients.size(); ++j) {
    const std::size_t to = block.coefficients[j];
    whole.coefficients[to] = part.coefficients[j];
    for (std::size_t i = 0; i < block.coefficients.size(); ++i) {
      const std::size_t from = block.coefficients[i];
      whole.unscaled_covariance.at(from, to) =
          part.unscaled_covariance.at(i, j);
      whole.white_covariance.at(from, to) = part.white_covariance.at(i, j);
    }
  }
}

}  // namespace

LeastSquares regime_regression(const arma::mat& x, const arma::vec& y,
                               const arma::vec& weights, bool intercept,
                               const CoefficientLayout& layout,
                               const std::vector<int>& row_regimes) {
  const std::size_t size = layout.columns.size();
  LeastSquares whole;
  whole.coefficients.zeros(size);
  whole.residuals.zeros(y.n_elem);
  whole.unscaled_covariance.zeros(size, size);
  whole.white_covariance.zeros(size, size);
  for (const RegressionBlock& block :
       regression_blocks(intercept, layout, row_regimes)) {
    arma::mat regressors(block.rows.size(), block.coefficients.size());
    arma::vec response(block.rows.size());
    for (std::size_t i = 0; i < block.rows.size(); ++i) {
      const std::size_t row = block.rows[i];
      const double root = weights.is_empty() ? 1.0 : std::sqrt(weights[row]);
      response[i] = root * y[row];
      for (std::size_t j = 0; j < block.coefficients.size(); ++j) {
        const std::size_t own = block.coefficients[j];
        const int regime = layout.regimes[own];
        const bool active = regime == 0 || regime == row_regimes[row];
        regressors.at(i, j) =
            active ? root * x.at(row, layout.columns[own]) : 0.0;
      }
    }
    insert_block(least_squares(std::move(regressors), std::move(response)),
                 block, whole);
  }
  for (std::size_t j = 0; j < size; ++j) {
    if (!std::isnan(whole.coefficients[j])) continue;
    for (arma::mat* m : {&whole.unscaled_covariance, &whole.white_covariance}) {
      for (std::size_t i = 0; i < size; ++i) m->at(i, j) = m->at(j, i) = kNaN;
    }
  }
  return whole;
}

}  // namespace tarstar
