#include "model/forecast.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace tarstar {
namespace {

constexpr std::size_t kBlockPeriods = 16;
constexpr std::size_t kChunkPaths = 512;

// One path's errors over one block. It notes each conditional mean on the way.
class BlockShocks final : public Shocks {
 public:
  // `rank`, from 0 to 1, picks the first error from `opening` if that has any.
  BlockShocks(const Shocks& shocks,
              const std::vector<std::vector<double>>& opening, double rank,
              double* means)
      : shocks_(shocks), opening_(opening), rank_(rank), means_(means) {}

  double error(const Step& step, std::size_t t, Stream& stream) const override {
    means_[t] = step.mean;
    if (t > 0 || opening_.empty()) return shocks_.error(step, t, stream);
    const auto& pool = opening_[opening_.size() > 1 ? step.regime : 0];
    const double at = rank_ * static_cast<double>(pool.size());
    return step.scale * pool[static_cast<std::size_t>(at)];
  }

 private:
  const Shocks& shocks_;
  const std::vector<std::vector<double>>& opening_;
  double rank_;
  double* means_;
};

class Forecaster {
 public:
  Forecaster(const std::vector<Law>& laws, const Origin& origin,
             const Shocks& shocks, const ForecastOptions& options,
             std::size_t threads, double* paths)
      : laws_(laws),
        origin_(origin),
        shocks_(shocks),
        options_(options),
        paths_(paths),
        scratch_(threads),
        tallies_((options.paths + kChunkPaths - 1) / kChunkPaths),
        values_(std::min(kBlockPeriods, options.periods) * options.paths),
        shift_(Stream(options.seed, 0, 1).bits()) {
    for (const Law& law : laws) {
      state_size_ = std::max(state_size_, law.state.size());
    }
    std::vector<double> start = origin.history;
    start.resize(start.size() + state_size_);
    if (options.original) {
      const std::vector<double>& history = options.original->history;
      start.insert(start.end(), history.begin(), history.end());
    }
    width_ = start.size();
    memories_.reserve(width_ * options.paths);
    walkers_.reserve(options.paths);
    for (std::size_t i = 0; i < options.paths; ++i) {
      const std::vector<double>& state = law_of(i).state;
      std::copy(state.begin(), state.end(),
                start.data() + origin.history.size());
      memories_.insert(memories_.end(), start.begin(), start.end());
      walkers_.push_back({Stream(options.seed, i)});
    }
    for (Scratch& scratch : scratch_) {
      scratch.origin = {
          origin.history, std::vector<double>(state_size_), {}, origin.restore};
    }
  }

  Forecast run(const Runtime& runtime) {
    const std::size_t periods = options_.periods;
    const std::vector<double> each(periods, kNaN);
    Forecast result{each,
                    each,
                    each,
                    each,
                    arma::mat(periods, options_.probabilities.size()),
                    arma::mat(periods, options_.regimes),
                    std::vector<std::vector<Region>>(periods)};
    Runtime block = runtime;
    if (runtime.poll) {
      block.poll = [&](double /*share*/) {
        runtime.poll(static_cast<double>(from_) / static_cast<double>(periods));
      };
    }
    for (from_ = 0; from_ < periods; from_ += kBlockPeriods) {
      // A block may end before its own loop would poll.
      if (from_ % (16 * kBlockPeriods) == 15 * kBlockPeriods && block.poll) {
        block.poll(0.0);
      }
      length_ = std::min(kBlockPeriods, periods - from_);
      if (!origin_.outside.is_empty()) {
        for (Scratch& scratch : scratch_) {
          scratch.origin.outside = arma::mat(origin_.outside.colptr(from_),
                                             origin_.outside.n_rows, length_);
        }
      }
      parallel_for(tallies_.size(), block,
                   [&](std::size_t chunk, const Worker& worker) {
                     advance_chunk(chunk, worker);
                   });
      parallel_for(length_, block, [&](std::size_t t, const Worker& worker) {
        summarise(t, scratch_[worker.id()].draws, result);
      });
    }
    return result;
  }

 private:
  struct Walker {
    Stream stream;
    bool high = true;  // was it last above the centre?
    bool exploded = false;
    bool lost = false;  // no longer finite
  };

  // Sums over one chunk of paths, for each period of the block.
  struct Tally {
    std::array<double, kBlockPeriods> means{};
    std::array<std::size_t, kBlockPeriods> exploded{};
    std::vector<std::size_t> regimes;
  };

  struct alignas(64) Scratch {
    Origin origin;
    Path path;
    std::vector<double> original;
    SortedDraws draws;
  };

  [[nodiscard]] const Law& law_of(std::size_t path) const {
    const auto twice = static_cast<std::uint64_t>(2 * path + 1);
    return laws_[twice * laws_.size() / (2 * options_.paths)];
  }

  // Steps of the golden ratio fill the unit interval evenly at every length.
  [[nodiscard]] double opening_rank(std::size_t path) const {
    const std::uint64_t word = shift_ + path * 0x9E3779B97F4A7C15ULL;
    return static_cast<double>(word >> 12U) * 0x1p-52;
  }

  void advance_chunk(std::size_t chunk, const Worker& worker) {
    Scratch& scratch = scratch_[worker.id()];
    Tally& tally = tallies_[chunk];
    tally = {{}, {}, std::vector<std::size_t>(length_ * options_.regimes)};
    const std::vector<std::vector<double>> none;
    const std::size_t lags = origin_.history.size();
    const std::size_t end = std::min(options_.paths, (chunk + 1) * kChunkPaths);
    std::array<double, kBlockPeriods> means{};
    for (std::size_t i = chunk * kChunkPaths; i < end; ++i) {
      double* memory = memories_.data() + i * width_;
      std::copy_n(memory, lags, scratch.origin.history.data());
      std::copy_n(memory + lags, state_size_, scratch.origin.state.data());
      const BlockShocks shocks(shocks_, from_ == 0 ? options_.opening : none,
                               opening_rank(i), means.data());
      simulate_path(*law_of(i).model, scratch.origin, shocks, length_,
                    walkers_[i].stream, worker, scratch.path);
      std::copy_n(scratch.path.series.data() + length_, lags, memory);
      std::copy_n(scratch.path.state.data(), state_size_, memory + lags);
      const double* reported =
          options_.original ? restore(memory + lags + state_size_, scratch)
                            : scratch.path.response.data();
      note(i, scratch.path, reported, means.data(), tally);
    }
  }

  // The original series over the block; `memory` moves on to its end.
  const double* restore(double* memory, Scratch& scratch) const {
    const Origin& original = *options_.original;
    const std::size_t lags = original.history.size();
    scratch.original.resize(lags + length_);
    std::copy_n(memory, lags, scratch.original.data());
    double* now = scratch.original.data() + lags;
    for (std::size_t t = 0; t < length_; ++t) {
      now[t] = (*original.restore)({now + t}, scratch.path.response[t]);
    }
    std::copy_n(scratch.original.data() + length_, lags, memory);
    return now;
  }

  void note(std::size_t i, const Path& path, const double* reported,
            const double* means, Tally& tally) {
    Walker& walker = walkers_[i];
    const Bounds& bounds = options_.bounds;
    for (std::size_t t = 0; t < length_; ++t) {
      double value = reported[t];
      if (!walker.lost && !std::isnan(value)) {
        walker.high = path.response[t] > bounds.centre;
      }
      walker.lost = walker.lost || !std::isfinite(value);
      if (walker.lost) {
        value = walker.high ? kInfinity : -kInfinity;
      } else {
        ++tally.regimes[t * options_.regimes + path.regimes[t]];
      }
      walker.exploded = walker.exploded || walker.lost ||
                        !bounds.hold(path.response[t], from_ + t);
      tally.exploded[t] += walker.exploded ? 1 : 0;
      tally.means[t] += walker.lost ? value : means[t];
      values_[t * options_.paths + i] = value;
      if (paths_ != nullptr) paths_[i * options_.periods + from_ + t] = value;
    }
  }

  void summarise(std::size_t t, SortedDraws& draws, Forecast& result) const {
    const std::size_t period = from_ + t;
    const auto paths = static_cast<double>(options_.paths);
    double means = 0.0;
    std::size_t exploded = 0;
    std::size_t finite = 0;
    std::vector<std::size_t> counts(options_.regimes);
    for (const Tally& tally : tallies_) {
      means += tally.means[t];
      exploded += tally.exploded[t];
      for (std::size_t j = 0; j < counts.size(); ++j) {
        counts[j] += tally.regimes[t * counts.size() + j];
        finite += tally.regimes[t * counts.size() + j];
      }
    }
    for (std::size_t j = 0; j < counts.size(); ++j) {
      result.regimes.at(period, j) =
          static_cast<double>(counts[j]) / static_cast<double>(finite);
    }
    result.exploded[period] = static_cast<double>(exploded) / paths;
    draws.assign(values_.data() + t * options_.paths, options_.paths);
    // Errors have mean zero, so leaving out the last one only removes noise.
    result.mean[period] = options_.original ? draws.mean() : means / paths;
    result.sd[period] = draws.sd();
    for (std::size_t j = 0; j < options_.probabilities.size(); ++j) {
      result.quantiles.at(period, j) =
          draws.quantile(options_.probabilities[j]);
    }
    result.regions[period] =
        draws.regions(options_.coverages, options_.information);
    if (!options_.outcomes.empty()) {
      result.crps[period] = draws.crps(options_.outcomes[period]);
    }
  }

  const std::vector<Law>& laws_;
  const Origin& origin_;
  const Shocks& shocks_;
  const ForecastOptions& options_;
  double* paths_;
  std::vector<Scratch> scratch_;
  std::vector<Tally> tallies_;
  std::vector<double> values_;  // the block, a period after another
  std::uint64_t shift_;
  std::vector<Walker> walkers_;
  // For each path: its lags, its state, and the lags of the original series.
  std::vector<double> memories_;
  std::size_t width_ = 0;
  std::size_t state_size_ = 0;
  std::size_t from_ = 0;  // the block's first period
  std::size_t length_ = 0;
};

}  // namespace

Forecast simulate_forecast(const std::vector<Law>& laws, const Origin& origin,
                           const Shocks& shocks, const ForecastOptions& options,
                           const Runtime& runtime, double* paths) {
  return Forecaster(laws, origin, shocks, options, runtime.threads, paths)
      .run(runtime);
}

}  // namespace tarstar
