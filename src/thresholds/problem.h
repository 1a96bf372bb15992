// thresholds/problem.h: what a threshold search is given, and what it finds.
#pragma once

#include <cstddef>
#include <vector>

#include "numeric/types.h"

namespace tarstar {

using Columns = std::vector<std::size_t>;

struct ThresholdData {
  const arma::mat& x;
  const arma::vec& y;
  const arma::mat& q;        // a column per candidate transition variable
  const arma::vec& weights;  // empty for none
  bool intercept;            // the first column of x is constant
};

struct SearchOptions {
  // The columns of x that switch, for each regime, and those that do not.
  std::vector<Columns> switching;
  Columns common;

  // The least rows in a regime, which also has more rows than coefficients.
  std::size_t min_rows = 1;

  // Thresholds are searched exactly, unless one of these limits them: to given
  // values, or to the values at given ranks (from 1). The sequential method
  // applies the ranks to its first step only, as Hansen's (1999) tables do.
  std::vector<double> grid_values;
  std::vector<std::size_t> grid_ranks;

  // Find three regimes by trying every pair of thresholds with every candidate.
  bool joint = false;

  [[nodiscard]] std::size_t regimes() const { return switching.size(); }
};

// A cut is the number of rows below a threshold.
struct Partition {
  std::size_t candidate = 0;
  std::vector<std::size_t> cuts;  // increasing
  double ssr = kInfinity;         // infinite if no partition is admissible

  // Fits that differ only by rounding count as equal, and the first one stays.
  [[nodiscard]] double bar() const { return ssr * (1.0 - 1e-12); }
};

}  // namespace tarstar
