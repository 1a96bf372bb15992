// nuisance/pointwise.h: the statistics at one value of gamma.
#pragma once

#include <optional>
#include <vector>

#include "nuisance/options.h"
#include "numeric/least_squares.h"
#include "numeric/row_qr.h"

namespace tarstar::nuisance {

// a b', without R's BLAS.
arma::mat times_transpose(const arma::mat& a, const arma::mat& b);

// A positive definite matrix as L L', with L lower triangular.
struct Root {
  arma::mat lower;
  arma::mat inverse;

  // Nothing if the matrix is singular beside one of the size `scale`.
  static std::optional<Root> of(const arma::mat& matrix, double scale = 1.0);

  // L^-1 values.
  [[nodiscard]] arma::vec whiten(const arma::vec& values) const;
};

// A score, studentised. Whitened by the root of its variance, it has the
// squared length `statistic`, and so has each draw of it.
struct Pointwise {
  double statistic;
  double t;
  double gain;
  // What turns a whitened draw into the functionals that were asked for: the
  // unit vector of the t statistic, then the triangle of C*, row by row.
  std::vector<double> extras;

  void store(Profile& profile, arma::uword point, arma::uword process) const;
};

Pointwise studentise(const arma::vec& score, const Root& information,
                     const Root& variance, const Options& options);

// What a model says about the tested coefficients at one gamma, net of the
// coefficients that the null estimates.
struct Evidence {
  arma::mat scores;       // a row per observation
  arma::vec total;        // their sum, or information times estimate
  arma::mat information;  // minus the Hessian of the criterion
};

// The null as a regression. For a nonlinear model x is the gradient.
class NullModel {
 public:
  // `variance` is that of the errors, or 0 to estimate it. A column adds
  // nothing when no more than the share `collinear` of it lies outside x.
  NullModel(arma::mat x, arma::vec y, double variance = 0.0,
            double collinear = kCollinearShare);

  [[nodiscard]] bool has_full_rank() const { return qr_.rank() == columns_; }
  [[nodiscard]] const arma::mat& basis() const { return qr_.q(); }

  // In units of the errors' standard deviation.
  [[nodiscard]] const arma::vec& residuals() const { return residuals_; }

  // An orthonormal basis of what `added` adds to the null, or nothing if one of
  // its columns adds nothing.
  [[nodiscard]] std::optional<arma::mat> extension(arma::mat added) const;

  // Its squared `total` is the homoskedastic LM statistic.
  [[nodiscard]] Evidence evidence(const arma::mat& extension,
                                  const Process& process) const;

 private:
  double collinear_;
  arma::uword columns_;
  Qr qr_;
  arma::vec residuals_;
};

// The sums of `lags + 1` neighbouring rows over the root of their number, with
// `lags` more rows. Their cross-product is the Bartlett estimate (section 7.4).
arma::mat moving_sums(const arma::mat& scores, arma::uword lags);

// The covariance of least squares on x, with that estimate for its scores.
arma::mat hac_covariance(arma::mat x, const arma::vec& residuals,
                         arma::uword lags);

}  // namespace tarstar::nuisance
