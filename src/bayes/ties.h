// bayes/ties.h: when two values are too close for a threshold to divide them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

namespace tarstar::bayes {

// Differences that are equal on paper, such as 0.3 - 0.2 and 0.2 - 0.1, may
// differ by this much. A prior range no wider is empty; otherwise rounding, and
// so the units of the series, would decide where prior mass lies.
inline double tie_tolerance(const double* values, std::size_t size) {
  const auto [low, high] = std::minmax_element(values, values + size);
  return 64.0 * std::numeric_limits<double>::epsilon() *
         std::max(std::abs(*low), std::abs(*high));
}

}  // namespace tarstar::bayes
