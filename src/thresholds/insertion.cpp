#include "thresholds/insertion.h"

#include <algorithm>

namespace tarstar {

// Dividing segment j makes regimes j and j + 1. A segment before it keeps its
// number and one after it moves up by one, so each segment is swept upward with
// the regressors of its own number and downward with those of the next.
void Insertion::prepare(const Sample& sample, std::size_t candidate,
                        const std::vector<std::size_t>& held,
                        Profiles& profiles, Sweeper& sweeper) {
  const std::size_t count = held.size() + 1;
  const std::size_t regimes = count + 1;
  ordering_ = &sample.orderings[candidate];
  use_grid_ = held.empty() || sample.options().joint ||
              sample.options().grid_ranks.empty();
  tail_ = sample.tables[0].shape().tail;
  segments_.assign(count, Segment());
  for (std::size_t j = 0; j < count; ++j) {
    segments_[j].low = j == 0 ? 0 : held[j - 1];
    segments_[j].high = j < held.size() ? held[j] : sample.size();
  }
  const auto rows = [this](std::size_t j) {
    return segments_[j].high - segments_[j].low;
  };
  for (std::size_t j = 0; j < count; ++j) {
    const std::size_t below = sample.min_rows(j, regimes);
    const std::size_t above = sample.min_rows(j + 1, regimes);
    bool room = rows(j) >= below + above;
    for (std::size_t i = 0; i < count; ++i) {
      room = room && rows(i) >= sample.min_rows(i < j ? i : i + 1, regimes);
    }
    Segment& segment = segments_[j];
    if (room) {
      segment.first = segment.low + below;
      segment.last = segment.high - above;
    }
    // The whole segment is needed when another one is divided.
    const std::size_t divided_up = room ? rows(j) - above : 0;
    const std::size_t divided_down = room ? rows(j) - below : 0;
    if (const std::size_t up = j + 1 < count ? rows(j) : divided_up; up > 0) {
      segment.up = &profiles.request(
          {&sample.table(j, regimes), ordering_, segment.low, true}, up,
          sweeper);
    }
    if (const std::size_t down = j > 0 ? rows(j) : divided_down; down > 0) {
      segment.down = &profiles.request(
          {&sample.table(j + 1, regimes), ordering_, segment.high, false}, down,
          sweeper);
    }
  }
}

void Insertion::pool_others(std::size_t divided) {
  others_.reset(tail_);
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    const Segment& segment = segments_[i];
    const Profile* whole = i < divided ? segment.up : segment.down;
    if (i != divided) others_.add(whole->summary(segment.high - segment.low));
  }
}

}  // namespace tarstar
