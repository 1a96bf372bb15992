#include "star/evaluation.h"

#include <algorithm>
#include <utility>

#include "numeric/vectors.h"
#include "runtime/parallel.h"

namespace tarstar::star {

double mcleod_li(const arma::vec& residuals, std::size_t lags) {
  const std::size_t rows = residuals.n_elem;
  arma::vec squares = arma::square(residuals);
  standardise(squares.memptr(), rows, true);
  const double* values = squares.memptr();
  const double total = dot(values, values, rows);
  double sum = 0.0;
  for (std::size_t lag = 1; lag <= lags && lag < rows; ++lag) {
    const double correlation = dot(values, values + lag, rows - lag) / total;
    sum += correlation * correlation / static_cast<double>(rows - lag);
    note_work(rows);
  }
  return static_cast<double>(rows) * static_cast<double>(rows + 2) * sum;
}

LmTest autocorrelation_test(const arma::mat& gradient,
                            const arma::vec& residuals, std::size_t lags,
                            bool robust) {
  const arma::uword rows = gradient.n_rows;
  const arma::uword end = gradient.n_cols + lags;
  arma::mat columns = gradient;
  columns.resize(rows, end);
  for (std::size_t lag = 1; lag <= lags && lag < rows; ++lag) {
    std::copy_n(residuals.memptr(), rows - lag,
                columns.colptr(gradient.n_cols + lag - 1) + lag);
  }
  return NestedRegressions(std::move(columns), residuals)
      .test(gradient.n_cols, end, robust);
}

std::vector<LmTest> transition_tests(const arma::mat& gradient,
                                     const arma::vec& residuals,
                                     arma::mat regressors, arma::vec variable,
                                     bool robust) {
  constexpr arma::uword kDegree = 3;
  standardise_regressors(regressors);
  standardise(variable.memptr(), variable.n_elem, true);
  const auto end_of = [&](arma::uword power) {
    return gradient.n_cols + (power + 1) * regressors.n_cols;
  };
  arma::mat columns = gradient;
  columns.resize(gradient.n_rows, end_of(kDegree));
  for (arma::uword power = 0; power <= kDegree; ++power) {
    std::copy(regressors.begin(), regressors.end(),
              columns.colptr(end_of(power) - regressors.n_cols));
    regressors.each_col() %= variable;
  }
  const NestedRegressions nested(std::move(columns), residuals);
  std::vector<LmTest> tests;
  for (arma::uword power = 1; power <= kDegree; ++power) {
    tests.push_back(nested.test(gradient.n_cols, end_of(power), robust));
  }
  return tests;
}

}  // namespace tarstar::star
