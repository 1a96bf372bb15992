#include "hlx/series.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace tarstar::hlx {

Series::Series(const double* values, std::size_t size)
    : levels_(size), changes_(size, 0.0) {
  const auto count = static_cast<double>(size);
  const double drift = (values[size - 1] - values[0]) / (count - 1.0);
  double largest = std::abs(values[0]);
  double wobble = 0.0;
  for (std::size_t t = 1; t < size; ++t) {
    levels_[t] = values[t] - values[0];
    changes_[t] = values[t] - values[t - 1];
    largest = std::max(largest, std::abs(values[t]));
    wobble = std::max(wobble, std::abs(changes_[t] - drift));
  }
  // Text files keep 15 digits, which is up to 23 times the machine's epsilon.
  const double rounding = std::numeric_limits<double>::epsilon() * largest;
  straight_ = !(wobble > 64.0 * rounding);
  if (straight_) return;

  const double mean =
      std::accumulate(levels_.begin(), levels_.end(), 0.0) / count;
  const auto [low, high] = std::minmax_element(levels_.begin(), levels_.end());
  const double level_unit = 4.0 / (*high - *low);
  const double change_unit = 2.0 / (wobble + std::abs(drift));
  for (double& level : levels_) level = (level - mean) * level_unit;
  for (double& change : changes_) change *= change_unit;
  drift_ = drift * change_unit;
  rounding_variance_ = std::pow(8.0 * rounding * change_unit, 2);
}

void Series::fill(const std::vector<std::size_t>& columns, std::size_t first,
                  std::size_t rows, double* block) const {
  for (const std::size_t column : columns) {
    fill_column(column, first, rows, block);
    block += rows;
  }
}

// Plain powers of d become collinear when the drift dwarfs the noise. With
// u = d - drift, the terms u^2 and u^3 span the same space beside d and a
// constant, and d u and d u^2 do so beside d alone.
void Series::fill_column(std::size_t column, std::size_t first,
                         std::size_t rows, double* out) const {
  const double* y = &levels_[first - 1];
  const double* d = &changes_[first - 1];
  const auto u = [d, drift = drift_](std::size_t i) { return d[i] - drift; };
  switch (column) {
    case kConstant:
      std::fill_n(out, rows, 1.0);
      break;
    case kLevel:
      std::copy_n(y, rows, out);
      break;
    case kLevelSquare:
      for (std::size_t i = 0; i < rows; ++i) out[i] = y[i] * y[i];
      break;
    case kLevelCube:
      for (std::size_t i = 0; i < rows; ++i) out[i] = y[i] * y[i] * y[i];
      break;
    case kChangeSquare:
      for (std::size_t i = 0; i < rows; ++i) out[i] = u(i) * u(i);
      break;
    case kChangeCube:
      for (std::size_t i = 0; i < rows; ++i) out[i] = u(i) * u(i) * u(i);
      break;
    case kAnchoredSquare:
      for (std::size_t i = 0; i < rows; ++i) out[i] = d[i] * u(i);
      break;
    case kAnchoredCube:
      for (std::size_t i = 0; i < rows; ++i) out[i] = d[i] * u(i) * u(i);
      break;
    default:
      std::copy_n(&changes_[first - (column - kChange)], rows, out);
  }
}

}  // namespace tarstar::hlx
