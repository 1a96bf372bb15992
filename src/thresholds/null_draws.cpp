#include "thresholds/null_draws.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>

#include "numeric/sorting.h"
#include "thresholds/search.h"

namespace tarstar {
namespace {

constexpr double kExplosionWidths = 10.0;

// Residuals this small beside the largest value have only three digits left.
constexpr double kLostShare = 1e-13;

// One data set under the null, in buffers that the next one reuses.
struct Replicate {
  Sample sample;
  Path path{};
  std::vector<std::vector<double>> candidates{};
  std::size_t number = 0;
  double peak = 0.0;  // the largest absolute response
};

// What one thread works with.
struct Bench {
  Sweeper sweeper;
  std::vector<Replicate> replicates;
  std::vector<Search> searches;
  Sorter sorter{};
  std::vector<std::uint32_t> series_order{};
  std::vector<double> column{};
};

// Enough replicates at a time to fill the lanes in the later steps, which have
// two sweeps each, unless one replicate alone would overflow the cache.
std::size_t batch_size(const ThresholdData& data) {
  const std::size_t numbers = data.x.n_elem + 3 * data.q.n_elem;
  return std::clamp<std::size_t>((std::size_t{1} << 21U) / numbers, 1,
                                 kMaxLanes);
}

// draw(replicate, bench, stream, worker) fills a replicate's sample, and
// returns false if it cannot be searched.
template <class Draw>
arma::mat search_replicates(const Sample& sample, std::size_t batch,
                            const DrawOptions& draws, const Runtime& runtime,
                            Draw draw) {
  arma::mat ssr(draws.replicates, sample.options().regimes());
  ssr.fill(kNaN);
  const double rounding =
      kLostShare * std::sqrt(static_cast<double>(sample.size()));
  std::vector<std::optional<Bench>> benches(runtime.threads);
  const auto task = [&](std::size_t index, const Worker& worker) {
    std::optional<Bench>& bench = benches[worker.id()];
    if (!bench) {
      bench = Bench{Sweeper(runtime.isa),
                    std::vector<Replicate>(batch, Replicate{sample}),
                    std::vector<Search>(batch)};
    }
    std::size_t started = 0;
    const std::size_t end = std::min(draws.replicates, (index + 1) * batch);
    for (std::size_t number = index * batch; number < end; ++number) {
      Replicate& replicate = bench->replicates[started];
      replicate.number = number;
      Stream stream(draws.seed, number, draws.purpose);
      if (draw(replicate, *bench, stream, worker)) {
        bench->searches[started++].start(replicate.sample, bench->sweeper);
      }
    }
    run_searches(bench->searches, started, bench->sweeper, worker);
    for (std::size_t i = 0; i < started; ++i) {
      const Replicate& replicate = bench->replicates[i];
      const std::vector<Partition>& results = bench->searches[i].results();
      for (std::size_t m = 0; m < results.size(); ++m) {
        if (std::sqrt(results[m].ssr) > rounding * replicate.peak) {
          ssr.at(replicate.number, m) = results[m].ssr;
        }
      }
    }
  };
  parallel_for((draws.replicates + batch - 1) / batch, runtime, task);
  return ssr;
}

Sample observed_sample(const ThresholdData& data, const SearchOptions& options,
                       const Runtime& runtime) {
  std::optional<Sample> sample;
  run_interruptibly(runtime, [&](const Worker& worker) {
    sample.emplace(data, options, worker);
  });
  return std::move(*sample);
}

// Fourth powers must not overflow. False for NaN too.
bool is_moderate(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(),
                     [](double value) { return std::abs(value) < 1e75; });
}

// A term's value in each period of a path, or null if one overflowed.
const double* term_values(const Term& term, const Path& path,
                          const Origin& origin, std::vector<double>& buffer) {
  if (term.plain_lag() > 0) return path.past(origin, 0).now - term.plain_lag();
  buffer.resize(path.response.size());
  for (std::size_t t = 0; t < buffer.size(); ++t) {
    buffer[t] = term(path.past(origin, t));
  }
  return is_moderate(buffer) ? buffer.data() : nullptr;
}

bool rebuild_table(const NullProcess& process, Replicate& replicate,
                   Bench& bench) {
  for (RowTable& table : replicate.sample.tables) {
    const Columns& columns = table.columns();
    for (std::size_t j = 0; j < columns.size(); ++j) {
      const Term& term = process.regressors[columns[j]];
      if (!term.uses_series()) continue;
      const double* values =
          term_values(term, replicate.path, process.origin, bench.column);
      if (values == nullptr) return false;
      table.set_column(j, values);
    }
    table.set_column(columns.size(), replicate.path.response.data());
  }
  return true;
}

// The order of `size` values from `offset` on, picked out of that of them all.
void order_within(const std::vector<std::uint32_t>& whole, std::size_t offset,
                  std::size_t size, std::vector<std::uint32_t>& rows) {
  rows.resize(size + 1);
  std::uint32_t* next = rows.data();
  for (const std::uint32_t position : whole) {
    // Unsigned, so positions before the offset wrap round and are left out.
    const std::uint32_t row = position - static_cast<std::uint32_t>(offset);
    *next = row;
    next += row < size ? 1 : 0;
  }
  rows.pop_back();
}

// One sort of the series serves every delay.
bool rebuild_orderings(const NullProcess& process, Replicate& replicate,
                       Bench& bench) {
  const Path& path = replicate.path;
  const std::size_t size = path.response.size();
  replicate.candidates.resize(process.candidates.size());
  bool sorted = false;
  for (std::size_t c = 0; c < process.candidates.size(); ++c) {
    const Term& term = process.candidates[c];
    if (!term.uses_series()) continue;
    Ordering& ordering = replicate.sample.orderings[c];
    const double* values =
        term_values(term, path, process.origin, replicate.candidates[c]);
    if (values == nullptr) return false;
    ordering.values = values;
    if (term.plain_lag() == 0) {
      bench.sorter.order(values, size, ordering.rows);
    } else {
      if (!sorted) {
        bench.sorter.order(path.series.data(), path.series.size(),
                           bench.series_order);
        sorted = true;
      }
      const std::size_t offset =
          process.origin.history.size() - term.plain_lag();
      order_within(bench.series_order, offset, size, ordering.rows);
    }
    ordering.mark_grid(replicate.sample.options());
  }
  return true;
}

}  // namespace

NullDraws bootstrap_draws(const ThresholdData& data,
                          const SearchOptions& options,
                          const NullProcess& process, const DrawOptions& draws,
                          const Runtime& runtime) {
  const double margin = kExplosionWidths * (data.y.max() - data.y.min());
  const double floor = data.y.min() - margin;
  const double ceiling = data.y.max() + margin;
  std::atomic<std::size_t> exploded{0};
  const auto draw = [&](Replicate& replicate, Bench& bench, Stream& stream,
                        const Worker& worker) {
    Path& path = replicate.path;
    simulate_path(process.model, process.origin, process.shocks, data.y.n_elem,
                  stream, worker, path);
    double low = kInfinity;
    double high = -kInfinity;
    for (const double value : path.response) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
    replicate.peak = std::max(-low, high);
    const bool moderate = is_moderate(path.series);
    if (!moderate || low < floor || high > ceiling) ++exploded;
    return moderate && rebuild_table(process, replicate, bench) &&
           rebuild_orderings(process, replicate, bench);
  };
  return {search_replicates(observed_sample(data, options, runtime),
                            batch_size(data), draws, runtime, draw),
          exploded, data.y.n_elem};
}

NullDraws asymptotic_draws(const ThresholdData& data,
                           const SearchOptions& options,
                           const arma::vec& scales, const DrawOptions& draws,
                           const Runtime& runtime) {
  const ThresholdData fixed{data.x, scales, data.q, data.weights,
                            data.intercept};
  const auto draw = [&](Replicate& replicate, Bench& bench, Stream& stream,
                        const Worker& /*worker*/) {
    bench.column.resize(scales.n_elem);
    for (std::size_t t = 0; t < bench.column.size(); ++t) {
      bench.column[t] = scales[t] * stream.normal();
    }
    for (RowTable& table : replicate.sample.tables) {
      table.set_column(table.columns().size(), bench.column.data());
    }
    return true;
  };
  return {search_replicates(observed_sample(fixed, options, runtime),
                            batch_size(data), draws, runtime, draw)};
}

}  // namespace tarstar
