#include "star/inference.h"

#include <cmath>
#include <utility>

#include "numeric/least_squares.h"
#include "numeric/vectors.h"

namespace tarstar::star {
namespace {

// A slope in gamma or c that is below this share of the residuals' length says
// nothing about the parameter: no observation lies within the transition.
constexpr double kLeastSlopeShare = 1e-6;

struct Linearisation {
  arma::vec coefficients;
  arma::vec residuals;
  arma::vec gap;
  arma::mat gradient;
};

Linearisation linearise(const Problem& problem, const Weights& weights) {
  const arma::uword rows = problem.z.n_elem;
  const arma::uword count = problem.fixed.n_cols + problem.base.n_cols - 1;
  Linearisation at;
  at.gradient.set_size(rows, count + 2);
  fill_rows(problem, weights.value.memptr(),
            {0, rows, at.gradient.memptr(), rows});
  at.residuals = at.gradient.col(count);
  const Qr qr(at.gradient.head_cols(count));
  at.coefficients = qr.coefficients(qr.project_out(at.residuals));
  arma::vec known = at.coefficients;
  known.replace(kNaN, 0.0);
  at.gap = Errors(problem, weights.value, known).gap;
  const double least = kLeastSlopeShare * kLeastSlopeShare *
                       dot(at.residuals.memptr(), at.residuals.memptr(), rows);
  for (arma::uword i = 0; i < 2; ++i) {
    arma::vec slope = at.gradient.unsafe_col(count + i);
    slope = weights.first[i] % at.gap;
    if (dot(slope.memptr(), slope.memptr(), rows) < least) slope.zeros();
  }
  return at;
}

// The sum over rows of the residual times the second derivatives of the mean.
arma::mat curvature(const Problem& problem, const Weights& weights,
                    const Linearisation& at) {
  const arma::uword rows = problem.z.n_elem;
  const arma::uword fixed = problem.fixed.n_cols;
  const arma::uword count = at.coefficients.n_elem;
  arma::mat sums(count + 2, count + 2, arma::fill::zeros);
  const arma::vec bend = at.residuals % at.gap;
  for (arma::uword i = 0; i < 2; ++i) {
    const arma::vec weighted = at.residuals % weights.first[i];
    for (arma::uword j = fixed; j < count; ++j) {
      sums.at(count + i, j) = sums.at(j, count + i) =
          dot(problem.slope.colptr(j - fixed), weighted.memptr(), rows);
    }
    for (arma::uword j = 0; j < 2; ++j) {
      sums.at(count + i, count + j) =
          dot(bend.memptr(), weights.second[i + j].memptr(), rows);
    }
  }
  return sums;
}

// R^-T matrix R^-1, on the columns that the factorisation kept.
arma::mat in_basis(const Qr& qr, const arma::mat& matrix) {
  arma::mat result = matrix.submat(qr.kept(), qr.kept());
  for (int side = 0; side < 2; ++side) {
    for (arma::uword j = 0; j < qr.rank(); ++j) {
      double* column = result.colptr(j);
      for (arma::uword i = 0; i < qr.rank(); ++i) {
        column[i] =
            (column[i] - dot(qr.r().colptr(i), column, i)) / qr.r().at(i, i);
      }
    }
    arma::inplace_trans(result);
  }
  return result;
}

// Inverts a symmetric matrix by sweeping; fails unless it is positive definite.
bool invert_positive(arma::mat& matrix) {
  for (arma::uword k = 0; k < matrix.n_cols; ++k) {
    const double pivot = matrix.at(k, k);
    if (!(pivot > 0.0)) return false;
    matrix.at(k, k) = 1.0;
    matrix.col(k) /= pivot;
    for (arma::uword j = 0; j < matrix.n_cols; ++j) {
      if (j == k) continue;
      const double amount = std::exchange(matrix.at(k, j), 0.0);
      add_scaled(matrix.colptr(j), -amount, matrix.colptr(k), matrix.n_rows);
    }
  }
  return true;
}

}  // namespace

Estimate estimate_at(const Problem& problem, const Pair& point,
                     const std::array<bool, 2>& free) {
  const Weights weights(problem.z, problem.family, point);
  Linearisation at = linearise(problem, weights);
  for (arma::uword i = 0; i < 2; ++i) {
    if (!free[i]) at.gradient.col(at.coefficients.n_elem + i).zeros();
  }
  // With the gradient QR, half the Hessian is R'(I - R^-T curvature R^-1)R. The
  // middle factor is near the identity whatever the units, so it inverts well.
  const Qr qr(std::move(at.gradient));
  const arma::mat identity(qr.rank(), qr.rank(), arma::fill::eye);
  arma::mat bread = identity - in_basis(qr, curvature(problem, weights, at));
  Estimate estimate;
  estimate.positive_definite = invert_positive(bread);
  if (!estimate.positive_definite) bread = identity;
  arma::mat scores = qr.q() * bread;
  scores.each_col() %= at.residuals;
  estimate.unscaled = qr.sandwich(bread);
  estimate.white = qr.sandwich(scores.t() * scores);
  estimate.coefficients = std::move(at.coefficients);
  estimate.residuals = std::move(at.residuals);
  estimate.weights = weights.value;
  return estimate;
}

arma::mat mean_gradient(const Problem& problem, const Pair& point) {
  return linearise(problem, Weights(problem.z, problem.family, point)).gradient;
}

}  // namespace tarstar::star
