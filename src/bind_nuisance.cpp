// bind_nuisance.cpp: tests in which a nuisance parameter is not identified.
#include <stdexcept>

#include "bind.h"
#include "nuisance/grid.h"
#include "nuisance/splits.h"

namespace tarstar::nuisance {
namespace {

// From core_options().
Options read_options(const Rcpp::List& list) {
  Options options;
  const auto errors = field<std::vector<int>>(list, "errors");
  const auto wald = field<std::vector<int>>(list, "wald");
  for (std::size_t i = 0; i < errors.size(); ++i) {
    options.processes.push_back({static_cast<Errors>(errors[i]), wald[i] != 0});
  }
  options.bandwidth = field<std::size_t>(list, "bandwidth");
  options.direction = field<double>(list, "direction");
  options.exponential = field<bool>(list, "exponential");
  options.one_sided = field<bool>(list, "one_sided");
  options.at_estimate = field<bool>(list, "at_estimate");
  options.replicates = field<std::size_t>(list, "replicates");
  options.seed = read_seed(field<double>(list, "seed"));
  if (list.containsElementNamed("budget")) {
    options.budget = field<std::size_t>(list, "budget");
  }
  return options;
}

NullModel read_null(const Rcpp::List& null) {
  return {field<arma::mat>(null, "x"), field<arma::vec>(null, "y"),
          field<double>(null, "variance"), field<double>(null, "collinear")};
}

// NULL gives empty scores.
Evidence read_evidence(SEXP evidence) {
  if (Rf_isNull(evidence)) return {};
  const Rcpp::List list(evidence);
  return {field<arma::mat>(list, "scores"), field<arma::vec>(list, "total"),
          field<arma::mat>(list, "information")};
}

Rcpp::List write_result(const Result& result) {
  Rcpp::List draws;
  for (const arma::mat& process : result.draws) draws.push_back(process);
  return Rcpp::List::create(Rcpp::Named("statistic") = result.profile.statistic,
                            Rcpp::Named("t") = result.profile.t,
                            Rcpp::Named("gain") = result.profile.gain,
                            Rcpp::Named("draws") = draws);
}

}  // namespace
}  // namespace tarstar::nuisance

// Each variable has the `order` of its rows, counted from 1, and its `cuts`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_test_splits(const Rcpp::List& null, std::size_t switching,
                           const Rcpp::List& variables,
                           const Rcpp::List& options,
                           const Rcpp::List& runtime) {
  namespace core = tarstar::nuisance;
  const core::NullModel model = core::read_null(null);
  if (!model.has_full_rank()) {
    throw std::invalid_argument(
        "The null model's regressors are collinear: centre or drop some.");
  }
  std::vector<core::Splits> splits;
  for (const Rcpp::List variable : variables) {
    splits.push_back({tarstar::field<arma::uvec>(variable, "order") - 1,
                      tarstar::field<arma::uvec>(variable, "cuts")});
  }
  return core::write_result(core::test_splits(model, switching, splits,
                                              core::read_options(options),
                                              tarstar::read_runtime(runtime)));
}

// `added(i)` gives the regressors of gamma number i, counted from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_test_regressors(const Rcpp::List& null, std::size_t points,
                               const Rcpp::Function& added,
                               const Rcpp::List& options,
                               const Rcpp::List& runtime) {
  namespace core = tarstar::nuisance;
  return core::write_result(core::test_regressors(
      core::read_null(null), points,
      [&added](std::size_t point) {
        return Rcpp::as<arma::mat>(added(static_cast<int>(point + 1)));
      },
      core::read_options(options), tarstar::read_runtime(runtime)));
}

// `scores(i)` gives a list with the evidence of each process likewise.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_test_scores(std::size_t rows, std::size_t points,
                           const Rcpp::Function& scores,
                           const Rcpp::List& options,
                           const Rcpp::List& runtime) {
  namespace core = tarstar::nuisance;
  return core::write_result(core::test_scores(
      rows, points,
      [&scores](std::size_t point) {
        const Rcpp::List given = scores(static_cast<int>(point + 1));
        std::vector<core::Evidence> evidence;
        for (SEXP one : given) evidence.push_back(core::read_evidence(one));
        return evidence;
      },
      core::read_options(options), tarstar::read_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_hac_covariance(const arma::mat& x, const arma::vec& residuals,
                             std::size_t lags) {
  return tarstar::nuisance::hac_covariance(x, residuals, lags);
}
