// model/path.h: the one path simulator.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/model.h"
#include "model/shocks.h"
#include "numeric/types.h"
#include "runtime/parallel.h"
#include "runtime/random.h"

namespace tarstar {

// Where a path starts, and what it holds fixed.
struct Origin {
  std::vector<double> history;  // the series, oldest first, as far as lags go
  std::vector<double> state;    // see Model::step
  arma::mat outside;            // a column per period, or none at all
  // The series' next value as a function of the response, where they differ,
  // as in d(y) ~ L(y, 1).
  std::optional<Term> restore;
};

// Reuse one per thread: simulating into it again allocates nothing.
struct Path {
  std::vector<double> series;  // the history, then a value per period
  std::vector<double> response;
  std::vector<std::size_t> regimes;
  std::vector<double> state;  // after the last period

  // What was known at the start of period t.
  [[nodiscard]] Past past(const Origin& origin, std::size_t t) const {
    return {series.data() + origin.history.size() + t,
            origin.outside.is_empty() ? nullptr : origin.outside.colptr(t)};
  }
};

// A path that overflows goes on as infinities or NaN: callers count those.
void simulate_path(const Model& model, const Origin& origin,
                   const Shocks& shocks, std::size_t periods, Stream& stream,
                   const Worker& worker, Path& path);

struct SimulationOptions {
  std::size_t periods = 0;
  std::size_t burn_in = 0;  // leading periods, among those, that are not kept
  std::size_t paths = 1;
  std::uint64_t seed = 0;
};

// The responses, a column per path.
arma::mat simulate_responses(const Model& model, const Origin& origin,
                             const Shocks& shocks,
                             const SimulationOptions& options,
                             const Runtime& runtime);

}  // namespace tarstar
