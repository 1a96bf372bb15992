// linearity/classics.h: the tests of Keenan (1985) and Tsay (1986, 1989).
//
// Each takes the regressors `x` of an autoregression, with the constant first,
// and its response `y`, both of moderate size and level. `robust` asks for
// Wooldridge's (1990) form in place of the papers' F test.
#pragma once

#include <cstddef>

#include "numeric/types.h"
#include "star/auxiliary.h"

namespace tarstar::linearity {

// Adds the square of the fitted values.
star::LmTest keenan_test(const arma::mat& x, const arma::vec& y, bool robust);

// Adds every square and cross-product of the lags.
star::LmTest quadratic_test(const arma::mat& x, const arma::vec& y,
                            bool robust);

// Takes the rows in the given order, predicts each after the first `start` from
// those before it, and regresses the standardised errors on x.
star::LmTest arranged_test(const arma::mat& x, const arma::vec& y,
                           const arma::uvec& order, std::size_t start,
                           bool robust);

}  // namespace tarstar::linearity
