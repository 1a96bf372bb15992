// thresholds/search.h: least-squares thresholds (Hansen 1999, section 4).
//
// Two regimes come from trying every cut of every candidate. Each further
// regime keeps that candidate, adds the best cut to those it has, and then
// searches each earlier cut once more, given the rest (Bai 1997).
#pragma once

#include <cstddef>
#include <vector>

#include "thresholds/insertion.h"
#include "thresholds/problem.h"
#include "thresholds/profiles.h"
#include "thresholds/sample.h"

namespace tarstar {

// The search of one sample. It pauses whenever it needs sweeps, so that the
// sweeps of many samples can share the SIMD lanes: see run_searches.
class Search {
 public:
  // Queues the first sweeps. The sample must outlive the search.
  void start(const Sample& sample, Sweeper& sweeper);

  // Uses the sweeps that were queued, and queues the next, if any.
  void resume(Sweeper& sweeper, const Worker& worker);

  [[nodiscard]] bool done() const { return done_; }

  // The best partitions into 1, 2, ... regimes, with the sums of squares in the
  // data's units.
  [[nodiscard]] const std::vector<Partition>& results() const {
    return results_;
  }

 private:
  void choose_candidate(const Worker& worker);
  void place_cut(const Worker& worker);
  void queue_next(Sweeper& sweeper, const Worker& worker);
  bool restart_from_tightest();
  void record(const Partition& partition);

  const Sample* sample_ = nullptr;
  Profiles profiles_;
  const Profile* linear_ = nullptr;
  std::vector<Insertion> insertions_;
  Partition current_;  // with its cuts in the order in which they were found
  std::vector<std::size_t> moves_;  // positions in current_.cuts left to search
  std::vector<std::size_t> held_;
  std::vector<Partition> results_;
  bool done_ = true;
};

// Takes the first `count` searches, already started, to their ends.
void run_searches(std::vector<Search>& searches, std::size_t count,
                  Sweeper& sweeper, const Worker& worker);

struct ThresholdEstimate {
  std::size_t candidate = 0;
  std::vector<double> thresholds;
  double ssr = kInfinity;  // infinite if no partition is admissible
};

// The best models with 1, 2, ..., options.regimes() regimes.
std::vector<ThresholdEstimate> estimate_thresholds(const ThresholdData& data,
                                                   const SearchOptions& options,
                                                   Isa isa,
                                                   const Worker& worker);

struct SsrCurve {
  std::vector<double> thresholds;
  std::vector<double> ssr;
};

// For each candidate, the fit at every admissible value of one more threshold.
std::vector<SsrCurve> ssr_curves(const ThresholdData& data,
                                 const SearchOptions& options,
                                 const std::vector<double>& held, Isa isa,
                                 const Worker& worker);

}  // namespace tarstar
