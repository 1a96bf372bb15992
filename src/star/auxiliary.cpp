#include "star/auxiliary.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/vectors.h"

namespace tarstar::star {

void standardise(double* values, std::size_t size, bool centre) {
  const auto count = static_cast<double>(size);
  if (centre) {
    // By way of the first value, so that a constant becomes exactly zero.
    const double first = values[0];
    double sum = 0.0;
    for (std::size_t t = 0; t < size; ++t) sum += values[t] -= first;
    const double mean = sum / count;
    for (std::size_t t = 0; t < size; ++t) values[t] -= mean;
  }
  const double spread = std::sqrt(dot(values, values, size) / count);
  const double factor = spread > 0.0 ? 1.0 / spread : 1.0;
  for (std::size_t t = 0; t < size; ++t) values[t] *= factor;
}

arma::vec standardised_column(const arma::mat& q, arma::uword j) {
  arma::vec z(q.colptr(j), q.n_rows);
  standardise(z.memptr(), z.n_elem, true);
  return z;
}

bool standardise_regressors(arma::mat& x) {
  const double* first = x.memptr();
  const bool constant = std::all_of(first, first + x.n_rows,
                                    [first](double v) { return v == *first; });
  for (arma::uword j = 0; j < x.n_cols; ++j) {
    standardise(x.colptr(j), x.n_rows, constant && j > 0);
  }
  return constant;
}

LmTest ordinary_test(double ssr0, double ssr1, std::size_t rank0,
                     std::size_t rank1, std::size_t rows) {
  LmTest test{kNaN, kNaN, rank1 - rank0, rows - rank1};
  if (test.df1 == 0 || test.df2 == 0) return test;
  const double gain = ssr0 - ssr1;
  test.chisq = static_cast<double>(rows) * gain / ssr0;
  test.f = gain / static_cast<double>(test.df1) /
           (ssr1 / static_cast<double>(test.df2));
  return test;
}

LmTest robust_test(double explained, std::size_t rank0, std::size_t rank1,
                   std::size_t rows) {
  LmTest test{kNaN, kNaN, rank1 - rank0, rows - rank1};
  if (test.df1 == 0 || test.df2 == 0) return test;
  test.chisq = explained;
  test.f = explained / static_cast<double>(test.df1);
  return test;
}

NestedRegressions::NestedRegressions(arma::mat columns, arma::vec y)
    : qr_(std::move(columns)),
      residuals_(std::move(y)),
      effects_(qr_.project_out(residuals_)) {}

arma::uword NestedRegressions::rank(arma::uword columns) const {
  const arma::uvec& kept = qr_.kept();
  return static_cast<arma::uword>(
      std::lower_bound(kept.begin(), kept.end(), columns) - kept.begin());
}

double NestedRegressions::ssr(arma::uword rank) const {
  const double* later = effects_.memptr() + rank;
  return dot(residuals_.memptr(), residuals_.memptr(), residuals_.n_elem) +
         dot(later, later, effects_.n_elem - rank);
}

LmTest NestedRegressions::test(arma::uword from, arma::uword to,
                               bool robust) const {
  const arma::uword rows = residuals_.n_elem;
  const arma::uword rank0 = rank(from);
  const arma::uword rank1 = rank(to);
  if (!robust || rank0 == rank1) {
    return ordinary_test(ssr(rank0), ssr(rank1), rank0, rank1, rows);
  }
  arma::vec restricted = residuals_;
  for (arma::uword j = rank0; j < qr_.rank(); ++j) {
    add_scaled(restricted.memptr(), effects_[j], qr_.q().colptr(j), rows);
  }
  // These columns of Q span what is new in the added regressors.
  arma::mat scores = qr_.q().cols(rank0, rank1 - 1);
  scores.each_col() %= restricted;
  arma::vec ones(rows, arma::fill::ones);
  const arma::vec effects = Qr(std::move(scores)).project_out(ones);
  return robust_test(dot(effects.memptr(), effects.memptr(), effects.n_elem),
                     rank0, rank1, rows);
}

}  // namespace tarstar::star
