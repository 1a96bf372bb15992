// star/evaluation.h: tests of a fitted model's residuals.
//
// Those of Eitrheim and Teräsvirta (1996) add columns to the regression of the
// residuals on the gradient of the fitted mean, so they serve any model that
// has one.
#pragma once

#include <cstddef>
#include <vector>

#include "numeric/types.h"
#include "star/auxiliary.h"

namespace tarstar::star {

// McLeod and Li (1983): the Ljung-Box statistic of the squared residuals. NaN
// if they are all equal.
double mcleod_li(const arma::vec& residuals, std::size_t lags);

// Adds lags of the residuals, with zeros before the first.
LmTest autocorrelation_test(const arma::mat& gradient,
                            const arma::vec& residuals, std::size_t lags,
                            bool robust);

// Adds the regressors times the powers of `variable` from 0 to 1, to 2 and to
// 3: three tests against one more transition. In time, they test constancy.
std::vector<LmTest> transition_tests(const arma::mat& gradient,
                                     const arma::vec& residuals,
                                     arma::mat regressors, arma::vec variable,
                                     bool robust);

}  // namespace tarstar::star
