// numeric/least_squares.h: least squares by an explicit thin QR factorisation.
#pragma once

#include "numeric/types.h"

namespace tarstar {

// X = QR by Gram-Schmidt, repeated where a column loses most of its length.
// Columns keep their order, and one that depends on those before it is left
// out, as in lm(). Put constants first: dependence is then judged on centred
// columns, so that the level of a series does not matter.
class Qr {
 public:
  explicit Qr(arma::mat x);

  [[nodiscard]] arma::uword rank() const { return kept_.n_elem; }

  // The columns of X that were kept, their orthonormal basis, and their factor.
  [[nodiscard]] const arma::uvec& kept() const { return kept_; }
  [[nodiscard]] const arma::mat& q() const { return q_; }
  [[nodiscard]] const arma::mat& r() const { return r_; }

  // Turns y into its residuals and returns Q'y. The squares of Q'y are the
  // falls in the sum of squares as the kept columns enter one by one.
  arma::vec project_out(arma::vec& y) const;

  [[nodiscard]] arma::vec residuals(arma::vec y) const;

  // The coefficients for Q'y, with NaN for each column left out.
  [[nodiscard]] arma::vec coefficients(const arma::vec& effects) const;

  // (X'X)^-1, and (X'X)^-1 X' diag(e^2) X (X'X)^-1 (White 1980), with NaN in
  // the rows and columns of those left out.
  [[nodiscard]] arma::mat unscaled_covariance() const;
  [[nodiscard]] arma::mat white_covariance(const arma::vec& residuals) const;

  // R^-1 meat R^-T: the covariance of the coefficients when Q'y has `meat`.
  [[nodiscard]] arma::mat sandwich(const arma::mat& meat) const;

 private:
  void back_substitute(double* values) const;

  arma::uword columns_;
  arma::uvec kept_;
  arma::mat q_;
  arma::mat r_;
};

struct LeastSquares {
  arma::vec coefficients;
  arma::vec residuals;
  double ssr = 0.0;
  arma::uword rank = 0;
  arma::mat unscaled_covariance;
  arma::mat white_covariance;
};

// A regression with everything that a fit reports.
LeastSquares least_squares(arma::mat x, arma::vec y);

}  // namespace tarstar
