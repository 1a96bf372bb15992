#include "thresholds/search.h"

#include <algorithm>
#include <cmath>

#include "thresholds/joint_search.h"

namespace tarstar {
namespace {

// Lowers `best` to the best admissible cut of an insertion. Returns that cut,
// or 0 if none beats `best`.
std::size_t improve(Insertion& insertion, Partition& best,
                    const Worker& worker) {
  std::size_t found = 0;
  double bar = best.bar();
  insertion.scan(worker, [&](std::size_t cut, double ssr) {
    if (ssr < bar && insertion.allows(cut)) {
      found = cut;
      best.ssr = ssr;
      bar = best.bar();
    }
  });
  return found;
}

}  // namespace

void Search::start(const Sample& sample, Sweeper& sweeper) {
  sample_ = &sample;
  profiles_.clear();
  results_.clear();
  moves_.clear();
  held_.clear();
  done_ = false;
  linear_ = &profiles_.request(
      {&sample.tables.front(), &sample.orderings.front(), 0, true},
      sample.size(), sweeper);
  insertions_.resize(sample.orderings.size());
  for (std::size_t c = 0; c < insertions_.size(); ++c) {
    insertions_[c].prepare(sample, c, held_, profiles_, sweeper);
  }
}

void Search::resume(Sweeper& sweeper, const Worker& worker) {
  if (results_.empty()) {
    choose_candidate(worker);
  } else {
    place_cut(worker);
  }
  queue_next(sweeper, worker);
}

void Search::choose_candidate(const Worker& worker) {
  // The last number of a summary is its sum of squares.
  const std::size_t last = sample_->tables[0].shape().summary_size() - 1;
  record({0, {}, linear_->summary(sample_->size())[last]});
  current_ = Partition();
  for (std::size_t c = 0; c < insertions_.size(); ++c) {
    if (const std::size_t cut = improve(insertions_[c], current_, worker)) {
      current_.candidate = c;
      current_.cuts.assign(1, cut);
    }
  }
}

void Search::place_cut(const Worker& worker) {
  current_.ssr = kInfinity;
  const std::size_t cut = improve(insertions_[0], current_, worker);
  const std::size_t position = moves_.back();
  moves_.pop_back();
  const bool adding = current_.cuts[position] == 0;
  current_.cuts[position] = cut;
  if (cut == 0 && !(adding && restart_from_tightest())) moves_.clear();
}

// The cuts so far can leave no room for another, although some partition
// exists. Then all cuts start as low as they can, and are searched twice.
bool Search::restart_from_tightest() {
  const std::size_t regimes = current_.cuts.size() + 1;
  const std::size_t candidates = sample_->orderings.size();
  const bool use_grid = sample_->options().grid_ranks.empty();
  for (std::size_t tried = 0; tried < candidates; ++tried) {
    const Ordering& ordering = sample_->orderings[current_.candidate];
    std::size_t cut = 0;
    for (std::size_t j = 0; j + 1 < regimes; ++j) {
      cut += sample_->min_rows(j, regimes);
      while (cut < sample_->size() && !ordering.allows(cut, use_grid)) ++cut;
      current_.cuts[j] = cut;
    }
    if (cut + sample_->min_rows(regimes - 1, regimes) <= sample_->size()) {
      moves_.clear();
      for (std::size_t i = 0; i < 2 * (regimes - 1); ++i) {
        moves_.push_back(i % (regimes - 1));
      }
      return true;
    }
    current_.candidate = (current_.candidate + 1) % candidates;
  }
  return false;
}

void Search::queue_next(Sweeper& sweeper, const Worker& worker) {
  const SearchOptions& options = sample_->options();
  if (moves_.empty()) {
    record(current_);
    if (options.joint && options.regimes() == 3) {
      record(joint_search(*sample_, profiles_, sweeper, worker));
    }
    if (results_.size() >= options.regimes() || std::isinf(current_.ssr)) {
      results_.resize(options.regimes());
      done_ = true;
      return;
    }
    // Moves are taken from the back: the new cut, then the old ones in turn.
    for (std::size_t i = current_.cuts.size(); i-- > 0;) moves_.push_back(i);
    moves_.push_back(current_.cuts.size());
    current_.cuts.push_back(0);
  }
  held_ = current_.cuts;
  held_.erase(held_.begin() + static_cast<std::ptrdiff_t>(moves_.back()));
  std::sort(held_.begin(), held_.end());
  insertions_[0].prepare(*sample_, current_.candidate, held_, profiles_,
                         sweeper);
}

void Search::record(const Partition& partition) {
  Partition& result = results_.emplace_back();
  if (!std::isfinite(partition.ssr)) return;
  result = partition;
  result.ssr = sample_->tables[0].unscale(partition.ssr);
  std::sort(result.cuts.begin(), result.cuts.end());
}

void run_searches(std::vector<Search>& searches, std::size_t count,
                  Sweeper& sweeper, const Worker& worker) {
  for (bool waiting = true; waiting;) {
    sweeper.run(worker);
    waiting = false;
    for (std::size_t i = 0; i < count; ++i) {
      if (!searches[i].done()) searches[i].resume(sweeper, worker);
      waiting = waiting || !searches[i].done();
    }
  }
}

std::vector<ThresholdEstimate> estimate_thresholds(const ThresholdData& data,
                                                   const SearchOptions& options,
                                                   Isa isa,
                                                   const Worker& worker) {
  const Sample sample(data, options, worker);
  Sweeper sweeper(isa);
  std::vector<Search> searches(1);
  searches[0].start(sample, sweeper);
  run_searches(searches, 1, sweeper, worker);
  std::vector<ThresholdEstimate> estimates;
  for (const Partition& partition : searches[0].results()) {
    estimates.push_back({partition.candidate, {}, partition.ssr});
    for (const std::size_t cut : partition.cuts) {
      estimates.back().thresholds.push_back(
          sample.orderings[partition.candidate].threshold(cut));
    }
  }
  return estimates;
}

std::vector<SsrCurve> ssr_curves(const ThresholdData& data,
                                 const SearchOptions& options,
                                 const std::vector<double>& held, Isa isa,
                                 const Worker& worker) {
  const Sample sample(data, options, worker);
  Sweeper sweeper(isa);
  Profiles profiles;
  Insertion insertion;
  std::vector<SsrCurve> curves(sample.orderings.size());
  for (std::size_t c = 0; c < curves.size(); ++c) {
    const Ordering& ordering = sample.orderings[c];
    std::vector<std::size_t> cuts(held.size());
    std::transform(held.begin(), held.end(), cuts.begin(),
                   [&](double value) { return ordering.cut_at(value); });
    profiles.clear();
    insertion.prepare(sample, c, cuts, profiles, sweeper);
    sweeper.run(worker);
    insertion.scan(worker, [&](std::size_t cut, double ssr) {
      if (!insertion.allows(cut)) return;
      curves[c].thresholds.push_back(ordering.threshold(cut));
      curves[c].ssr.push_back(sample.tables[0].unscale(ssr));
    });
  }
  return curves;
}

}  // namespace tarstar
