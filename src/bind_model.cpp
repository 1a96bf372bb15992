// bind_model.cpp: one-step laws and the path simulator.
#include <stdexcept>
#include <string>

#include "bind.h"
#include "model/threshold_model.h"

namespace tarstar {
namespace {

std::unique_ptr<Model> read_threshold_model(const Rcpp::List& law) {
  auto model = std::make_unique<ThresholdModel>();
  model->regressors = read_terms(law["regressors"]);
  model->transition = read_term(law["transition"]);
  model->thresholds = field<std::vector<double>>(law, "thresholds");
  model->coefficients = field<arma::mat>(law, "coefficients");
  model->variances = field<std::vector<double>>(law, "variances");
  model->variance_slopes = field<std::vector<double>>(law, "variance_slopes");
  return model;
}

}  // namespace

Term read_term(const Rcpp::List& program) {
  return {field<std::vector<std::string>>(program, "operations"),
          field<std::vector<double>>(program, "arguments")};
}

std::vector<Term> read_terms(const Rcpp::List& programs) {
  std::vector<Term> terms;
  for (const SEXP program : programs) terms.push_back(read_term(program));
  return terms;
}

std::unique_ptr<Model> read_model(const Rcpp::List& law) {
  const auto kind = field<std::string>(law, "kind");
  if (kind == "threshold") return read_threshold_model(law);
  if (kind == "star") return read_star_model(law);
  if (kind == "edtar") return read_edtar_model(law);
  throw std::invalid_argument("Unknown kind of model.");
}

Origin read_origin(const Rcpp::List& origin) {
  Origin result;
  result.history = field<std::vector<double>>(origin, "history");
  result.state = field<std::vector<double>>(origin, "state");
  result.outside = read_outside(origin);
  if (!Rf_isNull(origin["restore"])) {
    result.restore = read_term(origin["restore"]);
  }
  return result;
}

std::unique_ptr<Shocks> read_shocks(const Rcpp::List& shocks) {
  const auto kind = field<std::string>(shocks, "kind");
  if (kind == "none") return std::make_unique<NoShocks>();
  if (kind == "normal") return std::make_unique<NormalShocks>();
  if (kind == "resampled") {
    return std::make_unique<ResampledShocks>(
        field<std::vector<std::vector<double>>>(shocks, "values"));
  }
  return std::make_unique<GivenShocks>(
      field<std::vector<double>>(shocks, "values"), kind == "wild");
}

}  // namespace tarstar

// [[Rcpp::export(rng = false)]]
arma::mat cpp_simulate(const Rcpp::List& law, const Rcpp::List& origin,
                       const Rcpp::List& shocks, std::size_t periods,
                       std::size_t burn_in, std::size_t paths, double seed,
                       const Rcpp::List& runtime) {
  return tarstar::simulate_responses(
      *tarstar::read_model(law), tarstar::read_origin(origin),
      *tarstar::read_shocks(shocks),
      {periods, burn_in, paths, tarstar::read_seed(seed)},
      tarstar::read_runtime(runtime));
}
