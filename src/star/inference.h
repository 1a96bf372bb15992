// star/inference.h: a smooth transition regression at given gamma and c, with
// the covariances of all its parameters.
#pragma once

#include <array>

#include "star/profile.h"

namespace tarstar::star {

struct Estimate {
  arma::vec coefficients;  // NaN for one that depends on those before it
  arma::vec residuals;
  arma::vec weights;
  // For the coefficients, log gamma and c, with NaN for those that are held or
  // cannot be told from the others. `unscaled` is the inverse of half the
  // Hessian of the sum of squares, and `white` the sandwich on it.
  arma::mat unscaled;
  arma::mat white;
  // If not, the cross-products of the gradient stand in for the Hessian.
  bool positive_definite = true;
};

// `free` says which of log gamma and c are at an interior minimum.
Estimate estimate_at(const Problem& problem, const Pair& point,
                     const std::array<bool, 2>& free);

// The slopes of the mean in the coefficients, log gamma and c, on each row.
arma::mat mean_gradient(const Problem& problem, const Pair& point);

}  // namespace tarstar::star
