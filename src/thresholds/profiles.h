// thresholds/profiles.h: the sweeps of one sample, kept so that none runs
// twice.
#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "thresholds/sample.h"
#include "thresholds/sweep.h"

namespace tarstar {

// The fit of every stretch of rows that starts at one cut and runs one way.
class Profile {
 public:
  struct Key {
    const RowTable* table = nullptr;
    const Ordering* ordering = nullptr;
    std::size_t anchor = 0;
    bool upward = true;
  };

  // Queues the sweep. The summaries are there once the sweeper has run.
  void start(const Key& key, std::size_t count, Sweeper& sweeper);

  [[nodiscard]] bool covers(const Key& key, std::size_t count) const;

  // Of the `rows` rows next to the anchor; see RowShape::summary_size.
  [[nodiscard]] const double* summary(std::size_t rows) const {
    return summaries_.data() + (rows - 1) * stride_;
  }

 private:
  Key key_;
  std::size_t count_ = 0;
  std::size_t stride_ = 1;
  std::vector<double> summaries_;
};

class Profiles {
 public:
  // Forgets the sweeps and keeps their memory.
  void clear() { used_ = 0; }

  const Profile& request(const Profile::Key& key, std::size_t count,
                         Sweeper& sweeper);

 private:
  std::deque<Profile> profiles_;  // whose elements never move
  std::size_t used_ = 0;
};

// The residual sum of squares of regimes that share the common coefficients.
class PooledFit {
 public:
  void reset(std::size_t tail) { fixed_.reset(tail); }

  void add(const double* summary) { fixed_.merge(summary); }

  [[nodiscard]] double ssr() const { return fixed_.ssr(); }

  // With two more regimes, which are not kept.
  double ssr_with(const double* first, const double* second) {
    trial_ = fixed_;
    trial_.merge(first);
    trial_.merge(second);
    return trial_.ssr();
  }

 private:
  RowQr fixed_;
  RowQr trial_;
};

// Calls visit(cut, ssr) for each cut from `first` to `last` that divides the
// rows between `low` and `high`, given the other regimes in `others`. `up` is
// anchored at `low`, and `down` at `high`.
struct Segment {
  std::size_t low = 0;
  std::size_t high = 0;
  std::size_t first = 1;
  std::size_t last = 0;
  const Profile* up = nullptr;
  const Profile* down = nullptr;

  template <class Visit>
  void scan(PooledFit& others, std::size_t tail, const Worker& worker,
            Visit visit) const {
    if (first > last) return;
    if (tail > 1) {
      for (std::size_t cut = first; cut <= last; ++cut) {
        worker.checkpoint();
        visit(cut, others.ssr_with(up->summary(cut - low),
                                   down->summary(high - cut)));
      }
      return;
    }
    const double rest = others.ssr();
    const double* below = up->summary(first - low);
    const double* above = down->summary(high - last) + (last - first);
    for (std::size_t i = 0; i <= last - first; ++i) {
      visit(first + i, rest + below[i] + *(above - i));
    }
  }
};

}  // namespace tarstar
