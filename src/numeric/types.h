// numeric/types.h: the one place where the core includes Armadillo.
//
// Makevars configures it. Never use its random functions or its printing:
// under RcppArmadillo both reach R, which workers must not touch.
#pragma once

#include <RcppArmadillo.h>

#include <limits>

namespace tarstar {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace tarstar
