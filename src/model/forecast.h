// model/forecast.h: the distribution of a model's future, by simulation.
//
// All paths move forward together, a few periods at a time, and are summarised
// before they go on. Quantiles are thus exact, though a path keeps no more than
// its last lags and its random stream.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/forecast_record.h"
#include "model/forecast_summary.h"
#include "model/path.h"

namespace tarstar {

struct ForecastOptions {
  std::size_t periods = 1;
  std::size_t paths = 1;
  std::uint64_t seed = 0;
  std::size_t regimes = 1;
  // Sorted standardised errors, in one pool or one per regime, over which the
  // paths spread evenly in the first period. With none, that period is like
  // the others.
  std::vector<std::vector<double>> opening;
  // To report the series inside a response such as d(log(y)): its history, and
  // how to restore it.
  std::optional<Origin> original;
  Bounds bounds;
  std::vector<double> probabilities;  // of the quantiles
  std::vector<double> coverages;      // of the highest-density regions
  double information = 1.0;           // see SortedDraws::regions
  std::vector<double> outcomes;       // one per period to score, or none
};

// Matrices have a row per period.
struct Forecast {
  std::vector<double> mean;
  std::vector<double> sd;
  std::vector<double> crps;
  std::vector<double> exploded;  // the share of paths that have, so far
  arma::mat quantiles;
  arma::mat regimes;  // shares among the paths that are still finite
  std::vector<std::vector<Region>> regions;
};

// The paths are shared evenly among the laws, whose states are those at the
// origin. A path that stops being finite stays at the infinity on whose side it
// last was. `paths` is null, or has room for a column per path.
Forecast simulate_forecast(const std::vector<Law>& laws, const Origin& origin,
                           const Shocks& shocks, const ForecastOptions& options,
                           const Runtime& runtime, double* paths);

}  // namespace tarstar
