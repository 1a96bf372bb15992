// bind_forecast.cpp: predictions, forecasts and impulse responses.
#include "bind.h"
#include "model/forecast.h"
#include "model/response.h"

namespace tarstar {
namespace {

using Numbers = std::vector<double>;

std::vector<Law> read_laws(const Rcpp::List& laws) {
  std::vector<Law> result;
  for (const SEXP element : laws) {
    const Rcpp::List law(element);
    result.push_back({read_model(law), law.containsElementNamed("state")
                                           ? field<Numbers>(law, "state")
                                           : Numbers()});
  }
  return result;
}

// From design_dynamics(), or a list with the same three fields.
Record read_record(const Rcpp::List& record) {
  return {field<Numbers>(record, "series"),
          field<std::size_t>(record, "memory"), read_outside(record)};
}

// From explosion_bounds().
Bounds read_bounds(const Rcpp::List& bounds) {
  return {field<double>(bounds, "centre"), field<double>(bounds, "reach"),
          field<double>(bounds, "growth")};
}

ForecastOptions read_forecast_options(const Rcpp::List& settings) {
  ForecastOptions options;
  options.periods = field<std::size_t>(settings, "h");
  options.paths = field<std::size_t>(settings, "replicates");
  options.seed = read_seed(field<double>(settings, "seed"));
  options.regimes = field<std::size_t>(settings, "regimes");
  options.opening = field<std::vector<Numbers>>(settings, "opening");
  if (!Rf_isNull(settings["original"])) {
    options.original = read_origin(settings["original"]);
  }
  options.bounds = read_bounds(settings["bounds"]);
  options.probabilities = field<Numbers>(settings, "probabilities");
  options.coverages = field<Numbers>(settings, "coverages");
  options.information = field<double>(settings, "information");
  options.outcomes = field<Numbers>(settings, "outcomes");
  return options;
}

// Four numbers for each piece: its period, its level, and its ends.
Numbers flatten_regions(const std::vector<std::vector<Region>>& regions) {
  Numbers flat;
  for (std::size_t t = 0; t < regions.size(); ++t) {
    for (const Region& region : regions[t]) {
      flat.insert(flat.end(), {static_cast<double>(t + 1),
                               static_cast<double>(region.level + 1),
                               region.lower, region.upper});
    }
  }
  return flat;
}

}  // namespace
}  // namespace tarstar

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_one_step(const Rcpp::List& laws, const Rcpp::List& record,
                        const Rcpp::List& runtime) {
  const tarstar::OneStep result = tarstar::follow_record(
      tarstar::read_laws(laws), tarstar::read_record(record),
      tarstar::read_runtime(runtime));
  return Rcpp::List::create(Rcpp::Named("mean") = result.mean,
                            Rcpp::Named("sd") = result.sd,
                            Rcpp::Named("states") = result.states);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_forecast(const Rcpp::List& laws, const Rcpp::List& origin,
                        const Rcpp::List& shocks, const Rcpp::List& settings,
                        const Rcpp::List& runtime) {
  const auto options = tarstar::read_forecast_options(settings);
  const bool keep = tarstar::field<bool>(settings, "paths");
  Rcpp::NumericMatrix paths(static_cast<int>(options.periods),
                            keep ? static_cast<int>(options.paths) : 0);
  const tarstar::Forecast result = tarstar::simulate_forecast(
      tarstar::read_laws(laws), tarstar::read_origin(origin),
      *tarstar::read_shocks(shocks), options, tarstar::read_runtime(runtime),
      keep ? paths.begin() : nullptr);
  return Rcpp::List::create(
      Rcpp::Named("mean") = result.mean, Rcpp::Named("sd") = result.sd,
      Rcpp::Named("crps") = result.crps,
      Rcpp::Named("exploded") = result.exploded,
      Rcpp::Named("quantiles") = result.quantiles,
      Rcpp::Named("regimes") = result.regimes,
      Rcpp::Named("regions") = tarstar::flatten_regions(result.regions),
      Rcpp::Named("paths") = paths);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_impulses(const Rcpp::List& laws, const Rcpp::List& dynamics,
                        const Rcpp::List& shocks, const Rcpp::List& settings,
                        const Rcpp::List& runtime) {
  using tarstar::field;
  tarstar::ResponseOptions options;
  options.periods = field<std::size_t>(settings, "h") + 1;
  options.pools = field<std::size_t>(settings, "pools");
  options.sizes = field<std::vector<double>>(settings, "sizes");
  for (const SEXP group : field<Rcpp::List>(settings, "groups")) {
    options.groups.push_back({field<std::vector<std::size_t>>(group, "periods"),
                              field<std::size_t>(group, "futures")});
  }
  if (!Rf_isNull(dynamics["restore"])) {
    options.restore = tarstar::read_term(dynamics["restore"]);
  }
  options.bounds = tarstar::read_bounds(settings["bounds"]);
  options.seed = tarstar::read_seed(field<double>(settings, "seed"));
  const tarstar::Responses result = tarstar::simulate_impulses(
      tarstar::read_laws(laws), tarstar::read_record(dynamics),
      *tarstar::read_shocks(shocks), options, tarstar::read_runtime(runtime));
  return Rcpp::List::create(Rcpp::Named("values") = result.values,
                            Rcpp::Named("exploded") = result.exploded);
}

// The response and some terms along one path of a bootstrap.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_resample(const Rcpp::List& law, const Rcpp::List& origin,
                        const Rcpp::List& shocks, const Rcpp::List& terms,
                        std::size_t periods, double seed, std::size_t replicate,
                        const Rcpp::List& runtime) {
  const auto model = tarstar::read_model(law);
  const auto errors = tarstar::read_shocks(shocks);
  const tarstar::Origin start = tarstar::read_origin(origin);
  tarstar::Stream stream(tarstar::read_seed(seed), replicate, 3);
  tarstar::Path path;
  tarstar::run_interruptibly(
      tarstar::read_runtime(runtime), [&](const tarstar::Worker& worker) {
        simulate_path(*model, start, *errors, periods, stream, worker, path);
      });
  return Rcpp::List::create(
      Rcpp::Named("y") = path.response,
      Rcpp::Named("columns") = tarstar::term_columns(
          tarstar::read_terms(terms),
          {path.series, start.history.size(), start.outside}));
}
