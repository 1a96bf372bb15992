// bind_numeric.cpp: least squares and the choice of lags.
#include "bind.h"
#include "numeric/lag_selection.h"

namespace tarstar {

Rcpp::List to_r(const LeastSquares& fit) {
  return Rcpp::List::create(
      Rcpp::Named("coefficients") = to_r(fit.coefficients),
      Rcpp::Named("residuals") = to_r(fit.residuals),
      Rcpp::Named("ssr") = fit.ssr,
      Rcpp::Named("rank") = static_cast<int>(fit.rank),
      Rcpp::Named("unscaled") = fit.unscaled_covariance,
      Rcpp::Named("white") = fit.white_covariance);
}

}  // namespace tarstar

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_least_squares(const arma::mat& x, const arma::vec& y) {
  return tarstar::to_r(tarstar::least_squares(x, y));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_order_criteria(const arma::vec& series,
                                       std::size_t max_order, bool intercept,
                                       double penalty,
                                       const Rcpp::List& runtime) {
  std::vector<double> criteria;
  tarstar::run_interruptibly(
      tarstar::read_runtime(runtime), [&](const tarstar::Worker& worker) {
        criteria = tarstar::order_criteria(
            series, {max_order, intercept, penalty}, worker);
      });
  return criteria;
}

// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_best_lag_subset(const arma::vec& series,
                                     std::size_t max_order, bool intercept,
                                     double penalty,
                                     const Rcpp::List& runtime) {
  std::vector<std::size_t> lags;
  tarstar::run_interruptibly(
      tarstar::read_runtime(runtime), [&](const tarstar::Worker& worker) {
        lags = tarstar::best_lag_subset(series, {max_order, intercept, penalty},
                                        worker);
      });
  return {lags.begin(), lags.end()};
}
