// star/auxiliary.h: Lagrange multiplier tests by auxiliary regression.
#pragma once

#include <cstddef>

#include "numeric/least_squares.h"
#include "numeric/types.h"

namespace tarstar::star {

// Gives a column a mean square of 1, about its mean if `centre`, so that its
// powers and products are well conditioned.
void standardise(double* values, std::size_t size, bool centre);
arma::vec standardised_column(const arma::mat& q, arma::uword j);

// Keeps the columns' span: they are centred only if the first is a constant.
// Returns whether it is.
bool standardise_regressors(arma::mat& x);

// A test that added columns explain nothing. The degrees of freedom are ranks,
// so duplicate columns do no harm. With none, the statistics are NaN.
struct LmTest {
  double chisq = kNaN;  // n (SSR0 - SSR1) / SSR0
  double f = kNaN;
  std::size_t df1 = 0;
  std::size_t df2 = 0;
};

// The ordinary test, from the sums of squares and ranks of two regressions.
LmTest ordinary_test(double ssr0, double ssr1, std::size_t rank0,
                     std::size_t rank1, std::size_t rows);

// Wooldridge's (1990) heteroskedasticity-robust test. `explained` is the
// explained sum of squares of ones on the scores; its F form is that over df1.
LmTest robust_test(double explained, std::size_t rank0, std::size_t rank1,
                   std::size_t rows);

// The regressions of y on the first few columns of one matrix.
class NestedRegressions {
 public:
  NestedRegressions(arma::mat columns, arma::vec y);

  // Adds the columns [from, to) to those before them.
  [[nodiscard]] LmTest test(arma::uword from, arma::uword to,
                            bool robust) const;

 private:
  [[nodiscard]] arma::uword rank(arma::uword columns) const;
  [[nodiscard]] double ssr(arma::uword rank) const;

  Qr qr_;
  arma::vec residuals_;
  arma::vec effects_;
};

}  // namespace tarstar::star
