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

// Beside d, the terms d (d - drift) and d (d - drift)^2 span the same space as
// its square and cube, but stay distinct when the drift dwarfs the noise.
void Series::fill_column(std::size_t column, std::size_t first,
                         std::size_t rows, double* out) const {
  const double* y = &levels_[first - 1];
  const double* d = &changes_[first - 1];
  const double drift = drift_;
  switch (column) {
    case kConstant:
      std::fill_n(out, rows, 1.0);
      break;
    case kLevel:
      std::copy_n(y, rows, out);
      break;
    case kLevelSquare:
      std::transform(y, y + rows, out, [](double v) { return v * v; });
      break;
    case kLevelCube:
      std::transform(y, y + rows, out, [](double v) { return v * v * v; });
      break;
    case kChangeSquare:
      std::transform(d, d + rows, out,
                     [drift](double v) { return v * (v - drift); });
      break;
    case kChangeCube:
      std::transform(d, d + rows, out, [drift](double v) {
        return v * (v - drift) * (v - drift);
      });
      break;
    default:
      std::copy_n(&changes_[first - (column - kChange)], rows, out);
  }
}

}  // namespace tarstar::hlx
