// bind_threshold.cpp: the threshold search and its null distributions.
#include <cmath>

#include "bind.h"
#include "thresholds/null_draws.h"
#include "thresholds/regression.h"
#include "thresholds/search.h"

namespace tarstar {
namespace {

// A view of R's memory, which the list keeps alive: designs can be large.
arma::mat matrix_view(Rcpp::NumericMatrix values) {
  return {values.begin(), static_cast<arma::uword>(values.nrow()),
          static_cast<arma::uword>(values.ncol()), false, false};
}

// From search_problem().
struct SearchProblem {
  explicit SearchProblem(const Rcpp::List& problem)
      : x(matrix_view(problem["x"])),
        q(matrix_view(problem["q"])),
        y(field<arma::vec>(problem, "y")),
        weights(field<arma::vec>(problem, "weights")),
        data{x, y, q, weights, field<bool>(problem, "intercept")},
        options{field<std::vector<Columns>>(problem, "switching"),
                field<Columns>(problem, "common"),
                field<std::size_t>(problem, "min_rows"),
                field<std::vector<double>>(problem, "grid_values"),
                field<std::vector<std::size_t>>(problem, "grid_ranks"),
                field<bool>(problem, "joint")} {}

  arma::mat x;
  arma::mat q;
  arma::vec y;
  arma::vec weights;
  ThresholdData data;
  SearchOptions options;
};

DrawOptions read_draw_options(const Rcpp::List& draws) {
  return {field<std::size_t>(draws, "replicates"),
          read_seed(field<double>(draws, "seed")),
          field<std::size_t>(draws, "purpose")};
}

// The statistic of the null against each alternative, with NA where it failed.
Rcpp::List null_draws_to_r(const NullDraws& found, const Rcpp::List& draws) {
  const auto null = field<std::size_t>(draws, "null");
  Rcpp::List statistics;
  for (const std::size_t regimes : field<Columns>(draws, "alternatives")) {
    Rcpp::NumericVector values(found.ssr.n_rows);
    for (arma::uword i = 0; i < found.ssr.n_rows; ++i) {
      const double value = found.statistic(i, null, regimes);
      values[i] = std::isfinite(value) ? value : NA_REAL;
    }
    statistics.push_back(values);
  }
  return Rcpp::List::create(
      Rcpp::Named("statistics") = statistics,
      Rcpp::Named("exploded") = static_cast<double>(found.exploded));
}

}  // namespace
}  // namespace tarstar

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_threshold_search(const Rcpp::List& problem,
                                const Rcpp::List& runtime) {
  const tarstar::SearchProblem search(problem);
  const tarstar::Runtime settings = tarstar::read_runtime(runtime);
  std::vector<tarstar::ThresholdEstimate> estimates;
  tarstar::run_interruptibly(settings, [&](const tarstar::Worker& worker) {
    estimates = tarstar::estimate_thresholds(search.data, search.options,
                                             settings.isa, worker);
  });
  Rcpp::List result;
  for (const tarstar::ThresholdEstimate& estimate : estimates) {
    result.push_back(Rcpp::List::create(
        Rcpp::Named("candidate") = static_cast<int>(estimate.candidate) + 1,
        Rcpp::Named("thresholds") = estimate.thresholds,
        Rcpp::Named("ssr") = estimate.ssr));
  }
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_ssr_curves(const Rcpp::List& problem,
                          const std::vector<double>& held,
                          const Rcpp::List& runtime) {
  const tarstar::SearchProblem search(problem);
  const tarstar::Runtime settings = tarstar::read_runtime(runtime);
  std::vector<tarstar::SsrCurve> curves;
  tarstar::run_interruptibly(settings, [&](const tarstar::Worker& worker) {
    curves = tarstar::ssr_curves(search.data, search.options, held,
                                 settings.isa, worker);
  });
  Rcpp::List result;
  for (const tarstar::SsrCurve& curve : curves) {
    result.push_back(
        Rcpp::List::create(Rcpp::Named("threshold") = curve.thresholds,
                           Rcpp::Named("ssr") = curve.ssr));
  }
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_setar_bootstrap(const Rcpp::List& problem,
                               const Rcpp::List& process,
                               const Rcpp::List& draws,
                               const Rcpp::List& runtime) {
  const tarstar::SearchProblem search(problem);
  const auto model = tarstar::read_model(process["law"]);
  const auto shocks = tarstar::read_shocks(process["shocks"]);
  const tarstar::Origin origin = tarstar::read_origin(process["origin"]);
  return tarstar::null_draws_to_r(
      tarstar::bootstrap_draws(
          search.data, search.options,
          {*model, origin, *shocks, tarstar::read_terms(process["x"]),
           tarstar::read_terms(process["q"])},
          tarstar::read_draw_options(draws), tarstar::read_runtime(runtime)),
      draws);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_setar_asymptotic(const Rcpp::List& problem,
                                const arma::vec& scales,
                                const Rcpp::List& draws,
                                const Rcpp::List& runtime) {
  const tarstar::SearchProblem search(problem);
  return tarstar::null_draws_to_r(
      tarstar::asymptotic_draws(search.data, search.options, scales,
                                tarstar::read_draw_options(draws),
                                tarstar::read_runtime(runtime)),
      draws);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_regime_regression(const arma::mat& x, const arma::vec& y,
                                 const arma::vec& weights, bool intercept,
                                 const std::vector<std::size_t>& columns,
                                 const std::vector<int>& regimes,
                                 const std::vector<int>& row_regimes) {
  return tarstar::to_r(tarstar::regime_regression(
      x, y, weights, intercept, {columns, regimes}, row_regimes));
}
