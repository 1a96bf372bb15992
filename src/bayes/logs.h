// bayes/logs.h: arithmetic on logarithms of densities and weights.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "runtime/random.h"

namespace tarstar::bayes {

constexpr double kLogTwoPi = 1.8378770664093454836;

// Stirling's series, good to 1e-13. std::lgamma writes to a global, so threads
// may not call it.
inline double log_gamma(double x) noexcept {
  double product = 1.0;
  while (x < 14.0) product *= x++;
  const double z = 1.0 / (x * x);
  const double series =
      (1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z / 1680))) / x;
  return (x - 0.5) * std::log(x) - x + 0.5 * kLogTwoPi + series -
         std::log(product);
}

// The log of the integral of x^(shape - 1) exp(-rate x).
inline double log_gamma_integral(double shape, double rate) {
  return log_gamma(shape) - shape * std::log(rate);
}

inline double log_sum(const std::vector<double>& logs) {
  const double top = *std::max_element(logs.begin(), logs.end());
  double sum = 0.0;
  for (const double value : logs) sum += std::exp(value - top);
  return top + std::log(sum);
}

// An index drawn by the running sums of its weights.
inline std::size_t draw_index(const std::vector<double>& cumulative,
                              Stream& stream) {
  const double target = stream.uniform() * cumulative.back();
  return static_cast<std::size_t>(
      std::lower_bound(cumulative.begin(), cumulative.end(), target) -
      cumulative.begin());
}

// The Metropolis-Hastings decision.
inline bool accept(double log_ratio, Stream& stream) {
  return std::log(stream.uniform()) < log_ratio;
}

}  // namespace tarstar::bayes
