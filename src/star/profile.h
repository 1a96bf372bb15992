// star/profile.h: the sum of squares of a smooth transition regression as a
// function of (log gamma, c), with the linear coefficients concentrated out.
#pragma once

#include <array>

#include "model/star_model.h"
#include "numeric/optimiser.h"
#include "numeric/types.h"
#include "star/factor.h"

namespace tarstar::star {

// The regressors are `fixed` and the columns of base + G * slope, the last of
// which is the response. Any linear restrictions can be put in this form.
struct Problem {
  arma::mat fixed;
  arma::mat base;
  arma::mat slope;
  arma::vec z;  // the transition variable, standardised
  Family family = Family::kLogistic;
};

// G on each row, with its derivatives in (log gamma, c).
struct Weights {
  Weights(const arma::vec& z, Family family, const Pair& point);

  arma::vec value;
  std::array<arma::vec, 2> first;
  std::array<arma::vec, 3> second;  // element i + j is for parameters i and j
};

// How far c must move to change the weights much.
double transition_width(Family family, double log_gamma);

// Writes some rows of the regressors and the response, given their weights.
void fill_rows(const Problem& problem, const double* weights,
               const RowBlock& block);

// The residuals at some coefficients, and the gap between the regimes' means.
struct Errors {
  Errors(const Problem& problem, const arma::vec& weights,
         const arma::vec& coefficients);

  arma::vec residuals;
  arma::vec gap;
};

class Profile {
 public:
  // Changes to orthonormal columns, which leaves every sum of squares as it is
  // and makes the search blind to the units and the level of the data.
  // `ridge` is a penalty on the squares of those columns' coefficients.
  Profile(Problem problem, double ridge);

  [[nodiscard]] Family family() const { return problem_.family; }

  [[nodiscard]] double ssr(const Pair& point, Factor& factor) const;

  // With the exact gradient and Hessian (Golub and Pereyra 1973).
  [[nodiscard]] Expansion expand(const Pair& point, Factor& factor) const;

 private:
  void regress(const arma::vec& weights, Factor& factor) const;

  Problem problem_;
};

}  // namespace tarstar::star
