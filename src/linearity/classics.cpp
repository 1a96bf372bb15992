#include "linearity/classics.h"

#include <utility>
#include <vector>

#include "numeric/least_squares.h"
#include "numeric/row_qr.h"
#include "numeric/vectors.h"

namespace tarstar::linearity {

star::LmTest keenan_test(const arma::mat& x, const arma::vec& y, bool robust) {
  arma::vec fitted = y - Qr(x).residuals(y);
  // The fit may vary little beside its level, and its square would then be lost
  // in the span of x.
  star::standardise(fitted.memptr(), fitted.n_elem, true);
  arma::mat columns = x;
  columns.resize(x.n_rows, x.n_cols + 1);
  multiply(columns.colptr(x.n_cols), fitted.memptr(), fitted.memptr(),
           x.n_rows);
  return star::NestedRegressions(std::move(columns), y)
      .test(x.n_cols, x.n_cols + 1, robust);
}

star::LmTest quadratic_test(const arma::mat& x, const arma::vec& y,
                            bool robust) {
  arma::mat columns = x;
  columns.resize(x.n_rows, x.n_cols * (x.n_cols + 1) / 2);
  arma::uword next = x.n_cols;
  for (arma::uword i = 1; i < x.n_cols; ++i) {
    for (arma::uword j = 1; j <= i; ++j) {
      multiply(columns.colptr(next++), x.colptr(i), x.colptr(j), x.n_rows);
    }
  }
  return star::NestedRegressions(std::move(columns), y)
      .test(x.n_cols, next, robust);
}

star::LmTest arranged_test(const arma::mat& x, const arma::vec& y,
                           const arma::uvec& order, std::size_t start,
                           bool robust) {
  if (start + x.n_cols >= x.n_rows) return {};
  RowQr factor(x.n_cols + 1);
  std::vector<double> row(x.n_cols + 1);
  arma::mat later(x.n_rows - start, x.n_cols, arma::fill::none);
  arma::vec errors(later.n_rows, arma::fill::none);
  for (arma::uword i = 0; i < x.n_rows; ++i) {
    for (arma::uword j = 0; j < x.n_cols; ++j) {
      row[j] = x.at(order[i], j);
      if (i >= start) later.at(i - start, j) = row[j];
    }
    row.back() = y[order[i]];
    const double error = factor.add(row.data());
    if (i >= start) errors[i - start] = error;
  }
  return star::NestedRegressions(std::move(later), std::move(errors))
      .test(0, x.n_cols, robust);
}

}  // namespace tarstar::linearity
