#include "model/threshold_model.h"

#include <algorithm>
#include <cmath>

namespace tarstar {

Step ThresholdModel::step(const Past& past, double* /*state*/) const {
  std::size_t regime = 0;
  if (!thresholds.empty()) {
    const double value = transition(past);
    for (const double threshold : thresholds) {
      regime += value > threshold ? 1 : 0;
    }
  }
  const double* slopes = coefficients.colptr(regime);
  const bool varying = !variance_slopes.empty();
  double mean = 0.0;
  double variance = variances[regime];
  // Longest lags first: their products need not wait for the previous step.
  for (std::size_t j = regressors.size(); j-- > 0;) {
    const double x = regressors[j](past);
    mean += slopes[j] * x;
    if (varying) variance += variance_slopes[j] * x * x;
  }
  return {mean, std::sqrt(std::max(variance, 0.0)), regime};
}

}  // namespace tarstar
