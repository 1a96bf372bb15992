// thresholds/insertion.h: the fit of every way to add one threshold to others
// that are held fixed. Each step of the sequential method is one of these.
#pragma once

#include <cstddef>
#include <vector>

#include "thresholds/profiles.h"
#include "thresholds/sample.h"

namespace tarstar {

class Insertion {
 public:
  // Queues the sweeps that scan() needs. `held` is increasing.
  void prepare(const Sample& sample, std::size_t candidate,
               const std::vector<std::size_t>& held, Profiles& profiles,
               Sweeper& sweeper);

  // Calls visit(cut, ssr), in increasing order, for each cut that leaves every
  // regime enough rows. The visitor must still ask allows().
  template <class Visit>
  void scan(const Worker& worker, Visit visit) {
    for (std::size_t j = 0; j < segments_.size(); ++j) {
      if (segments_[j].first > segments_[j].last) continue;
      pool_others(j);
      segments_[j].scan(others_, tail_, worker, visit);
    }
  }

  [[nodiscard]] bool allows(std::size_t cut) const {
    return ordering_->allows(cut, use_grid_);
  }

 private:
  void pool_others(std::size_t divided);

  const Ordering* ordering_ = nullptr;
  bool use_grid_ = true;
  std::size_t tail_ = 1;
  std::vector<Segment> segments_;
  PooledFit others_;
};

}  // namespace tarstar
