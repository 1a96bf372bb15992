// thresholds/regression.h: least squares when each row's regime is known.
#pragma once

#include <cstddef>
#include <vector>

#include "numeric/least_squares.h"

namespace tarstar {

// For each coefficient, its column of x, and its regime from 1, or 0 if it is
// common to all.
struct CoefficientLayout {
  std::vector<std::size_t> columns;
  std::vector<int> regimes;
};

// Rows are multiplied by the roots of their weights, if there are any, and so
// are the residuals. With `intercept`, the first column of x is constant.
LeastSquares regime_regression(const arma::mat& x, const arma::vec& y,
                               const arma::vec& weights, bool intercept,
                               const CoefficientLayout& layout,
                               const std::vector<int>& row_regimes);

}  // namespace tarstar
