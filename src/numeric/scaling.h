// numeric/scaling.h: a change of units that makes a column's typical size 1.
#pragma once

#include <cstddef>

namespace tarstar {

struct Scaling {
  double centre = 0.0;
  double factor = 1.0;

  double operator()(double value) const { return (value - centre) * factor; }
};

// Centres on the median if asked to, and divides by the median of the non-zero
// absolute deviations. Unlike the standard deviation, that suits the bulk of
// the rows even when a few explode, and works for dummies.
Scaling typical_scaling(const double* values, std::size_t size, bool centre);

}  // namespace tarstar
