#include "numeric/least_squares.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "numeric/row_qr.h"
#include "numeric/vectors.h"
#include "runtime/parallel.h"

namespace tarstar {
namespace {

// What rounding can leave of a column, as a share of its uncentred length.
constexpr double kRoundingShare = 1e-14;

double length_of(const double* values, arma::uword size) {
  return std::sqrt(dot(values, values, size));
}

// A constant, or a constant within some rows and zero elsewhere.
bool is_level(const double* values, arma::uword size) {
  double level = 0.0;
  for (arma::uword i = 0; i < size; ++i) {
    if (level == 0.0) level = values[i];
    if (values[i] != 0.0 && values[i] != level) return false;
  }
  return true;
}

// Removes columns [from, to) of q from `values`, adding the amounts to `taken`.
void take_out(const arma::mat& q, arma::uword from, arma::uword to,
              double* values, double* taken) {
  for (arma::uword j = from; j < to; ++j) {
    const double amount = dot(q.colptr(j), values, q.n_rows);
    add_scaled(values, -amount, q.colptr(j), q.n_rows);
    taken[j] += amount;
  }
  note_work(2 * std::size_t{q.n_rows} * (to - from));
}

}  // namespace

Qr::Qr(arma::mat x) : columns_(x.n_cols), q_(std::move(x)) {
  const arma::uword n = q_.n_rows;
  r_.zeros(columns_, columns_);
  std::vector<arma::uword> kept;
  arma::uword rank = 0;
  arma::uword levels = 0;
  for (arma::uword j = 0; j < columns_ && rank < n; ++j) {
    double* column = q_.colptr(rank);
    double* taken = r_.colptr(rank);
    if (j != rank) std::copy_n(q_.colptr(j), n, column);
    std::fill_n(taken, rank, 0.0);

    const bool leading_level = levels == rank && is_level(column, n);
    const double raw = length_of(column, n);
    take_out(q_, 0, levels, column, taken);
    const double centred = length_of(column, n);
    take_out(q_, levels, rank, column, taken);
    double left = length_of(column, n);
    if (left < 0.1 * raw) {
      take_out(q_, 0, rank, column, taken);
      left = length_of(column, n);
    }
    if (!(left > kCollinearShare * centred && left > kRoundingShare * raw)) {
      continue;
    }
    for (arma::uword i = 0; i < n; ++i) column[i] /= left;
    taken[rank] = left;
    kept.push_back(j);
    ++rank;
    if (leading_level) ++levels;
  }
  kept_ = arma::uvec(kept);
  q_.resize(n, rank);
  r_.resize(rank, rank);
}

arma::vec Qr::project_out(arma::vec& y) const {
  arma::vec effects(rank(), arma::fill::zeros);
  const double before = length_of(y.memptr(), y.n_elem);
  take_out(q_, 0, rank(), y.memptr(), effects.memptr());
  if (length_of(y.memptr(), y.n_elem) < 0.1 * before) {
    take_out(q_, 0, rank(), y.memptr(), effects.memptr());
  }
  return effects;
}

arma::vec Qr::residuals(arma::vec y) const {
  project_out(y);
  return y;
}

void Qr::back_substitute(double* values) const {
  for (arma::uword j = rank(); j-- > 0;) {
    values[j] /= r_.at(j, j);
    add_scaled(values, -values[j], r_.colptr(j), j);
  }
  note_work(r_.n_elem / 2);
}

arma::vec Qr::coefficients(const arma::vec& effects) const {
  arma::vec solved = effects;
  back_substitute(solved.memptr());
  arma::vec all(columns_);
  all.fill(kNaN);
  for (arma::uword j = 0; j < rank(); ++j) all[kept_[j]] = solved[j];
  return all;
}

arma::mat Qr::sandwich(const arma::mat& meat) const {
  arma::mat half = meat;
  for (arma::uword j = 0; j < rank(); ++j) back_substitute(half.colptr(j));
  arma::mat whole = half.t();
  for (arma::uword j = 0; j < rank(); ++j) back_substitute(whole.colptr(j));
  arma::mat all(columns_, columns_);
  all.fill(kNaN);
  for (arma::uword j = 0; j < rank(); ++j) {
    for (arma::uword i = 0; i <= j; ++i) {
      all.at(kept_[i], kept_[j]) = all.at(kept_[j], kept_[i]) = whole.at(i, j);
    }
  }
  return all;
}

arma::mat Qr::unscaled_covariance() const {
  return sandwich(arma::mat(rank(), rank(), arma::fill::eye));
}

arma::mat Qr::white_covariance(const arma::vec& residuals) const {
  arma::mat meat(rank(), rank());
  arma::vec weighted;
  for (arma::uword j = 0; j < rank(); ++j) {
    weighted = q_.unsafe_col(j) % residuals % residuals;
    for (arma::uword i = 0; i <= j; ++i) {
      meat.at(i, j) = meat.at(j, i) =
          dot(q_.colptr(i), weighted.memptr(), q_.n_rows);
    }
    note_work(std::size_t{q_.n_rows} * j);
  }
  return sandwich(meat);
}

LeastSquares least_squares(arma::mat x, arma::vec y) {
  const Qr qr(std::move(x));
  LeastSquares fit;
  fit.coefficients = qr.coefficients(qr.project_out(y));
  fit.ssr = dot(y.memptr(), y.memptr(), y.n_elem);
  fit.rank = qr.rank();
  fit.unscaled_covariance = qr.unscaled_covariance();
  fit.white_covariance = qr.white_covariance(y);
  fit.residuals = std::move(y);
  return fit;
}

}  // namespace tarstar
