#include "nuisance/pointwise.h"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "numeric/vectors.h"
#include "runtime/parallel.h"

namespace tarstar::nuisance {
namespace {

// Below this share of its scale a pivot has fewer than five correct digits.
constexpr double kSingularPivot = 1e-11;

double squared_length(const arma::vec& values) {
  return dot(values.memptr(), values.memptr(), values.n_elem);
}

}  // namespace

arma::mat times_transpose(const arma::mat& a, const arma::mat& b) {
  arma::mat product(a.n_rows, b.n_rows, arma::fill::zeros);
  for (arma::uword k = 0; k < a.n_cols; ++k) {
    for (arma::uword j = 0; j < b.n_rows; ++j) {
      add_scaled(product.colptr(j), b.at(j, k), a.colptr(k), a.n_rows);
    }
    note_work(product.n_elem);
  }
  return product;
}

std::optional<Root> Root::of(const arma::mat& matrix, double scale) {
  const arma::uword size = matrix.n_rows;
  Root root{arma::mat(size, size, arma::fill::zeros),
            arma::mat(size, size, arma::fill::eye)};
  for (arma::uword j = 0; j < size; ++j) {
    double* column = root.lower.colptr(j);
    for (arma::uword i = j; i < size; ++i) column[i] = matrix.at(i, j);
    for (arma::uword k = 0; k < j; ++k) {
      const double* earlier = root.lower.colptr(k) + j;
      add_scaled(column + j, -earlier[0], earlier, size - j);
    }
    if (!(column[j] > kSingularPivot * scale)) return std::nullopt;
    const double factor = 1.0 / std::sqrt(column[j]);
    for (arma::uword i = j; i < size; ++i) column[i] *= factor;
    for (arma::uword k = 0; k <= j; ++k) {
      double* solved = root.inverse.colptr(k) + j;
      solved[0] *= factor;
      add_scaled(solved + 1, -solved[0], column + j + 1, size - j - 1);
    }
  }
  return root;
}

arma::vec Root::whiten(const arma::vec& values) const {
  arma::vec whitened(values.n_elem, arma::fill::zeros);
  for (arma::uword j = 0; j < values.n_elem; ++j) {
    add_scaled(whitened.memptr(), values[j], inverse.colptr(j), values.n_elem);
  }
  return whitened;
}

void Pointwise::store(Profile& profile, arma::uword point,
                      arma::uword process) const {
  profile.statistic(point, process) = statistic;
  profile.t(point, process) = t;
  profile.gain(point, process) = gain;
}

Pointwise studentise(const arma::vec& score, const Root& information,
                     const Root& variance, const Options& options) {
  const arma::uword size = score.n_elem;
  const arma::vec whitened = variance.whiten(score);
  // It takes a whitened score to one whose squared length is C*. As both roots
  // are triangular, its last row is in proportion to the last coefficient.
  const arma::mat metric =
      times_transpose(information.inverse, variance.lower.t());
  arma::vec contrast = metric.row(size - 1).t();
  contrast *= options.direction / std::sqrt(squared_length(contrast));

  Pointwise point{squared_length(whitened),
                  dot(contrast.memptr(), whitened.memptr(), size),
                  squared_length(information.whiten(score)),
                  {}};
  if (options.one_sided) point.extras.assign(contrast.begin(), contrast.end());
  for (arma::uword i = 0; options.at_estimate && i < size; ++i) {
    for (arma::uword j = 0; j <= i; ++j) {
      point.extras.push_back(metric.at(i, j));
    }
  }
  return point;
}

NullModel::NullModel(arma::mat x, arma::vec y, double variance,
                     double collinear)
    : collinear_(collinear),
      columns_(x.n_cols),
      qr_(std::move(x)),
      residuals_(qr_.residuals(std::move(y))) {
  if (variance == 0.0) {
    variance =
        squared_length(residuals_) / static_cast<double>(residuals_.n_elem);
  }
  if (!(variance > 0.0)) {
    throw std::invalid_argument("The null model leaves no error to test.");
  }
  residuals_ /= std::sqrt(variance);
}

std::optional<arma::mat> NullModel::extension(arma::mat added) const {
  const arma::uword size = added.n_cols;
  for (arma::uword j = 0; j < size; ++j) {
    arma::vec column = added.unsafe_col(j);
    // First by the largest value, as the squares may overflow.
    const double largest = arma::abs(column).max();
    if (largest == 0.0) return std::nullopt;
    column /= largest;
    column /= std::sqrt(squared_length(column));
    qr_.project_out(column);
  }
  const Qr rest(std::move(added));
  if (rest.rank() < size) return std::nullopt;
  for (arma::uword j = 0; j < size; ++j) {
    if (rest.r().at(j, j) <= collinear_) return std::nullopt;
  }
  return rest.q();
}

Evidence NullModel::evidence(const arma::mat& extension,
                             const Process& process) const {
  const arma::uword rows = extension.n_rows;
  const arma::uword size = extension.n_cols;
  Evidence evidence{extension, arma::vec(size),
                    arma::mat(size, size, arma::fill::eye)};
  arma::vec errors = residuals_;
  for (arma::uword j = 0; j < size; ++j) {
    evidence.total[j] = dot(extension.colptr(j), residuals_.memptr(), rows);
    if (process.wald) {
      add_scaled(errors.memptr(), -evidence.total[j], extension.colptr(j),
                 rows);
    }
  }
  if (process.errors != Errors::kHomoskedastic) {
    evidence.scores.each_col() %= errors;
  }
  return evidence;
}

arma::mat moving_sums(const arma::mat& scores, arma::uword lags) {
  arma::mat sums(scores.n_rows + lags, scores.n_cols, arma::fill::zeros);
  const double weight = 1.0 / std::sqrt(static_cast<double>(lags + 1));
  for (arma::uword j = 0; j < scores.n_cols; ++j) {
    for (arma::uword lag = 0; lag <= lags; ++lag) {
      add_scaled(sums.colptr(j) + lag, weight, scores.colptr(j), scores.n_rows);
      note_work(scores.n_rows);
    }
  }
  return sums;
}

arma::mat hac_covariance(arma::mat x, const arma::vec& residuals,
                         arma::uword lags) {
  const Qr qr(std::move(x));
  arma::mat scores = qr.q();
  scores.each_col() %= residuals;
  const arma::mat sums = moving_sums(scores, lags).t();
  return qr.sandwich(times_transpose(sums, sums));
}

}  // namespace tarstar::nuisance
