// bind_bayes.cpp: the Bayesian samplers, their evidence, and the EDTAR's law.
#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "bayes/chain.h"
#include "bayes/evidence.h"
#include "bind.h"
#include "model/edtar_model.h"

namespace tarstar {
namespace {

using Sizes = std::vector<std::size_t>;

// R's own memory, which lasts as long as the list.
const double* view_doubles(const Rcpp::List& list, const char* name) {
  return REAL(list[name]);
}

// The core multiplies by thresholds, so an infinite one becomes a huge one.
double finite_threshold(double value) {
  return std::clamp(value, -1e300, 1e300);
}

std::optional<double> read_known_threshold(const Rcpp::List& list,
                                           const char* name) {
  if (Rf_isNull(list[name])) return std::nullopt;
  return finite_threshold(field<double>(list, name));
}

EdtarRule read_edtar_rule(const Rcpp::List& rule) {
  return {{field<std::size_t>(rule, "K1"), field<std::size_t>(rule, "K2")},
          {field<std::size_t>(rule, "J1"), field<std::size_t>(rule, "J2")},
          {finite_threshold(field<double>(rule, "r1")),
           finite_threshold(field<double>(rule, "r2"))},
          field<int>(rule, "varsigma") == 1,
          field<bool>(rule, "recovery")};
}

bayes::History read_history(const Rcpp::List& history) {
  return {view_doubles(history, "values"),
          field<std::size_t>(history, "memory"),
          field<std::size_t>(history, "rows")};
}

bayes::EdtarOptions read_edtar_options(const Rcpp::List& family) {
  const auto least = field<Sizes>(family, "least");
  return {
      read_history(family["history"]),
      {field<Sizes>(family, "K1"), field<Sizes>(family, "K2")},
      {field<Sizes>(family, "J1"), field<Sizes>(family, "J2")},
      field<std::vector<int>>(family, "varsigma"),
      {read_known_threshold(family, "r1"), read_known_threshold(family, "r2")},
      {least[0], least[1], least[2]},
      field<bool>(family, "recovery")};
}

bayes::Prior read_bayes_prior(const Rcpp::List& prior) {
  return {field<std::vector<double>>(prior, "variances"),
          field<std::vector<double>>(prior, "centres"),
          field<double>(prior, "centre"),
          field<double>(prior, "theta_var"),
          field<double>(prior, "sigma_df"),
          field<double>(prior, "sigma_scale"),
          field<bool>(prior, "conjugate")};
}

// From bayes_problem().
bayes::Specification read_bayes_problem(const Rcpp::List& problem) {
  const auto rows = static_cast<std::size_t>(Rf_nrows(problem["x"]));
  const auto regimes = field<std::size_t>(problem, "regimes");
  const Rcpp::List family = problem["family"];
  bayes::Specification result{
      {view_doubles(problem, "x"), view_doubles(problem, "y"), rows,
       static_cast<std::size_t>(Rf_ncols(problem["x"]))},
      read_bayes_prior(problem["prior"]),
      field<double>(problem, "scale"),
      {regimes, regimes == 2, field<bool>(problem, "pressures"),
       field<bool>(problem, "regime_variances")},
      bayes::SetarOptions{}};
  if (regimes == 3) {
    result.family = read_edtar_options(family);
  } else if (regimes == 2) {
    result.family =
        bayes::SetarOptions{view_doubles(family, "q"),
                            static_cast<std::size_t>(Rf_ncols(family["q"])),
                            rows, field<std::size_t>(family, "least"),
                            read_known_threshold(family, "threshold")};
  }
  return result;
}

std::optional<bayes::Start> read_chain_start(const Rcpp::List& run) {
  if (!run.containsElementNamed("start")) return std::nullopt;
  const Rcpp::List start = run["start"];
  const auto choice = field<Sizes>(start, "choice");
  return bayes::Start{{choice[0], choice[1], choice[2]},
                      {field<double>(start, "r1"), field<double>(start, "r2")},
                      field<std::vector<double>>(start, "sigmas")};
}

bayes::Method read_evidence_method(const std::string& name) {
  using bayes::Method;
  const std::map<std::string, Method> methods{
      {"importance", Method::kImportance},
      {"exact", Method::kExact},
      {"chib", Method::kChib},
      {"theta_ratio", Method::kThetaRatio},
      {"variance_ratio", Method::kVarianceRatio}};
  return methods.at(name);
}

}  // namespace

std::unique_ptr<Model> read_edtar_model(const Rcpp::List& law) {
  auto model = std::make_unique<EdtarModel>();
  model->regressors = read_terms(law["regressors"]);
  model->lags = read_terms(law["lags"]);
  model->coefficients = field<std::vector<double>>(law, "coefficients");
  model->theta = field<std::vector<double>>(law, "theta");
  model->sigma = field<std::vector<double>>(law, "sigma");
  model->rule = read_edtar_rule(law["rule"]);
  return model;
}

}  // namespace tarstar

// `kept` counts from 0, and `names` names those values.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bayes_sample(const Rcpp::List& problem, const Rcpp::List& run,
                            const std::vector<std::size_t>& kept,
                            const Rcpp::CharacterVector& names,
                            const Rcpp::List& surveying,
                            const Rcpp::List& runtime) {
  using tarstar::field;
  const tarstar::bayes::PosteriorOptions options{
      {field<std::size_t>(run, "draws"), field<std::size_t>(run, "burn_in"),
       field<std::size_t>(run, "thin"), tarstar::read_chain_start(run)},
      field<std::string>(run, "sampler") == "paper",
      field<double>(run, "effort"),
      field<std::size_t>(run, "chains"),
      tarstar::read_seed(field<double>(run, "seed")),
      kept};
  Rcpp::NumericMatrix draws(
      static_cast<int>(options.chain.draws * options.chains),
      static_cast<int>(kept.size()));
  Rcpp::colnames(draws) = names;
  const tarstar::bayes::Posterior posterior = tarstar::bayes::sample_posterior(
      tarstar::read_bayes_problem(problem), options,
      tarstar::read_runtime(surveying), tarstar::read_runtime(runtime),
      draws.begin());
  return Rcpp::List::create(Rcpp::Named("draws") = draws,
                            Rcpp::Named("shares") = posterior.regime_shares,
                            Rcpp::Named("acceptance") = posterior.acceptance);
}

// A row for each problem: the estimate, its error and its effective draws.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_bayes_evidence(const Rcpp::List& problems,
                                       const std::vector<std::string>& methods,
                                       const std::vector<std::size_t>& keys,
                                       std::size_t draws, double effort,
                                       double seed, const Rcpp::List& runtime) {
  std::vector<tarstar::bayes::EvidenceTask> tasks;
  for (const SEXP problem : problems) {
    const std::size_t i = tasks.size();
    tasks.push_back({tarstar::read_bayes_problem(problem),
                     tarstar::read_evidence_method(methods[i]), keys[i]});
  }
  const auto estimates = tarstar::bayes::estimate_evidence(
      tasks, {draws, effort, tarstar::read_seed(seed)},
      tarstar::read_runtime(runtime));
  Rcpp::NumericMatrix result(static_cast<int>(estimates.size()), 3);
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    result(i, 0) = estimates[i].value;
    result(i, 1) = estimates[i].error;
    result(i, 2) = estimates[i].effective;
  }
  return result;
}

// Each row's regime, from 0, and the pressure of that regime.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_edtar_regimes(const Rcpp::List& rule,
                             const Rcpp::List& history) {
  const tarstar::bayes::Partition partition = tarstar::bayes::apply_rule(
      tarstar::read_edtar_rule(rule), tarstar::read_history(history));
  return Rcpp::List::create(
      Rcpp::Named("regime") =
          Rcpp::IntegerVector(partition.regime.begin(), partition.regime.end()),
      Rcpp::Named("pressure") = partition.pressure);
}
