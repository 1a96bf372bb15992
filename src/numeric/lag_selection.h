// numeric/lag_selection.h: the order or the lags of an autoregression, by an
// information criterion n log(SSR / n) + penalty * coefficients.
#pragma once

#include <cstddef>
#include <vector>

#include "numeric/types.h"
#include "runtime/parallel.h"

namespace tarstar {

// Every candidate uses the rows after the first max_order values.
struct LagSelectionOptions {
  std::size_t max_order = 1;
  bool intercept = true;
  double penalty = 2.0;
};

// The criterion for the orders 0, ..., max_order.
std::vector<double> order_criteria(const arma::vec& series,
                                   const LagSelectionOptions& options,
                                   const Worker& worker);

// The best of all 2^max_order sets of lags, found exactly by branch and bound.
std::vector<std::size_t> best_lag_subset(const arma::vec& series,
                                         const LagSelectionOptions& options,
                                         const Worker& worker);

}  // namespace tarstar
