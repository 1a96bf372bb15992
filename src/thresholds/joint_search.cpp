#include "thresholds/joint_search.h"

#include <array>

namespace tarstar {

// The outer regimes are swept once from either end. The middle one is swept
// upward from each lower cut, with as many cuts at a time as there are lanes.
Partition joint_search(const Sample& sample, Profiles& profiles,
                       Sweeper& sweeper, const Worker& worker) {
  const std::size_t n = sample.size();
  const std::size_t lower = sample.min_rows(0, 3);
  const std::size_t middle = sample.min_rows(1, 3);
  const std::size_t upper = sample.min_rows(2, 3);
  Partition best;
  if (lower + middle + upper > n) return best;
  const std::size_t last_low = n - upper - middle;
  const std::size_t tail = sample.tables[0].shape().tail;
  std::array<Profile, kMaxLanes> middles;
  std::vector<Segment> segments;
  PooledFit lowest;
  for (std::size_t c = 0; c < sample.orderings.size(); ++c) {
    const Ordering& ordering = sample.orderings[c];
    const Profile& up = profiles.request(
        {&sample.table(0, 3), &ordering, 0, true}, last_low, sweeper);
    const Profile& down =
        profiles.request({&sample.table(2, 3), &ordering, n, false},
                         n - lower - middle, sweeper);
    for (std::size_t low = lower; low <= last_low;) {
      segments.clear();
      for (; low <= last_low && segments.size() < middles.size(); ++low) {
        if (!ordering.allows(low, true)) continue;
        Profile& profile = middles[segments.size()];
        profile.start({&sample.table(1, 3), &ordering, low, true},
                      n - upper - low, sweeper);
        segments.push_back({low, n, low + middle, n - upper, &profile, &down});
      }
      sweeper.run(worker);
      for (const Segment& segment : segments) {
        lowest.reset(tail);
        lowest.add(up.summary(segment.low));
        segment.scan(lowest, tail, worker, [&](std::size_t high, double ssr) {
          if (ssr < best.bar() && ordering.allows(high, true)) {
            best = {c, {segment.low, high}, ssr};
          }
        });
      }
    }
  }
  return best;
}

}  // namespace tarstar
