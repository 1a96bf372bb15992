// model/response.h: generalised impulse responses (Koop, Pesaran and Potter
// 1996): the expected path given a history and a shock, less that given the
// history alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/forecast_record.h"
#include "model/path.h"

namespace tarstar {

// The histories over which one response is averaged.
struct Histories {
  std::vector<std::size_t> periods;  // when the shock hits; sorted, may repeat
  std::size_t futures = 2;           // to simulate from each; at least 2
};

struct ResponseOptions {
  std::size_t periods = 1;    // that of the shock included
  std::vector<double> sizes;  // of the shocks, in the units of the response
  std::vector<Histories> groups;
  std::size_t pools = 1;  // of errors: one for all regimes, or one for each
  std::optional<Term> restore;  // see Origin
  Bounds bounds;
  std::uint64_t seed = 0;
};

struct Responses {
  std::vector<double> values;    // by period, then shock, group and law
  std::vector<double> exploded;  // each law's share of such paths
};

// Every shock and every law meets the same random numbers. Past the end of the
// record, outside variables keep their last values.
Responses simulate_impulses(const std::vector<Law>& laws, const Record& record,
                            const Shocks& shocks,
                            const ResponseOptions& options,
                            const Runtime& runtime);

// The values of some terms along a record, a column for each.
arma::mat term_columns(const std::vector<Term>& terms, const Record& record);

}  // namespace tarstar
