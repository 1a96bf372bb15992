#include "numeric/scaling.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace tarstar {
namespace {

// Only the order of magnitude matters, so long columns are sampled.
constexpr std::size_t kScalingSample = 256;

double median_of(std::vector<double>& values) {
  const auto middle =
      values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace

Scaling typical_scaling(const double* values, std::size_t size, bool centre) {
  Scaling scaling;
  const std::size_t stride = std::max<std::size_t>(1, size / kScalingSample);
  std::vector<double> sample;
  if (centre && size > 0) {
    for (std::size_t i = 0; i < size; i += stride) sample.push_back(values[i]);
    scaling.centre = median_of(sample);
    sample.clear();
  }
  for (std::size_t i = 0; i < size;) {
    const double deviation = std::abs(values[i] - scaling.centre);
    if (deviation > 0.0) sample.push_back(deviation);
    i += deviation > 0.0 ? stride : 1;
  }
  if (!sample.empty()) scaling.factor = 1.0 / median_of(sample);
  return scaling;
}

}  // namespace tarstar
