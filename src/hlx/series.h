// hlx/series.h: a series in standard units, and the terms made from it.
#pragma once

#include <cstddef>
#include <vector>

namespace tarstar::hlx {

// A column of the regressions at time t. With d the first difference, kChange
// is the response d[t], and kChange + j is d[t-j].
enum Column : std::size_t {
  kConstant,
  kLevel,  // y[t-1]
  kLevelSquare,
  kLevelCube,
  kChangeSquare,  // of d[t-1], beside a constant
  kChangeCube,
  kAnchoredSquare,  // of d[t-1], without a constant
  kAnchoredCube,
  kChange
};

// Levels are centred and scaled, and differences scaled, before any power is
// taken. No statistic changes, and none then depends on the units or level.
class Series {
 public:
  Series(const double* values, std::size_t size);

  [[nodiscard]] std::size_t size() const { return levels_.size(); }

  // Deviations from the mean.
  [[nodiscard]] const std::vector<double>& levels() const { return levels_; }

  // The variance that rounding of the input alone could give a difference.
  [[nodiscard]] double rounding_variance() const { return rounding_variance_; }

  // Whether all differences are equal, up to rounding.
  [[nodiscard]] bool is_straight() const { return straight_; }

  // Writes the columns, one after another, for `rows` times from `first` on.
  // Times count from 0, so p lagged differences need first > p.
  void fill(const std::vector<std::size_t>& columns, std::size_t first,
            std::size_t rows, double* block) const;

 private:
  void fill_column(std::size_t column, std::size_t first, std::size_t rows,
                   double* out) const;

  std::vector<double> levels_;
  std::vector<double> changes_;  // changes_[t] = y[t] - y[t-1]
  double drift_ = 0.0;
  double rounding_variance_ = 0.0;
  bool straight_ = true;
};

}  // namespace tarstar::hlx
