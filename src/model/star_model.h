// model/star_model.h: the law of a smooth transition model.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "model/model.h"

namespace tarstar {

enum class Family : std::uint8_t { kLogistic, kExponential };

// Teräsvirta (1994), equations 4.2 and 2.2. `distance` is q - c.
inline double transition_weight(Family family, double gamma, double distance) {
  // Past this, exp(-x) is lost when added to 1.
  constexpr double kSaturated = 40.0;
  const double exponent = gamma * distance;
  if (family == Family::kExponential) {
    const double square = exponent * distance;
    return square > kSaturated ? 1.0 : -std::expm1(-square);
  }
  if (std::abs(exponent) > kSaturated) return exponent > 0.0 ? 1.0 : 0.0;
  return 1.0 / (1.0 + std::exp(-exponent));
}

// The mean is x'linear + G x'nonlinear. Regime 1 is where G exceeds a half.
struct StarModel final : Model {
  std::vector<Term> regressors;
  Term transition;
  std::vector<double> linear;
  std::vector<double> nonlinear;
  Family family = Family::kLogistic;
  double gamma = 1.0;  // in the units of the transition variable
  double location = 0.0;
  double scale = 1.0;

  Step step(const Past& past, double* state) const override;
};

}  // namespace tarstar
