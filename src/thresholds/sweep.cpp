#include "thresholds/sweep.h"

#include <algorithm>
#include <tuple>

#include "thresholds/sweep_kernel.h"

namespace tarstar {
namespace {

auto shape_key(const Sweep& sweep) {
  return std::tie(sweep.shape.switching, sweep.shape.tail,
                  sweep.shape.constant);
}

}  // namespace

void Sweeper::run(const Worker& worker) {
  // Sweeps of one shape and of similar length share a vector.
  std::stable_sort(
      pending_.begin(), pending_.end(), [](const Sweep& a, const Sweep& b) {
        return shape_key(a) != shape_key(b) ? shape_key(a) < shape_key(b)
                                            : a.count > b.count;
      });
  for (std::size_t first = 0, used = 0; first < pending_.size();
       first += used) {
    used = 1;
    while (used < lane_count(isa_) && first + used < pending_.size() &&
           shape_key(pending_[first + used]) == shape_key(pending_[first])) {
      ++used;
    }
    dispatch<SweepKernel>(isa_, &pending_[first], used, scratch_, worker);
  }
  for (const Sweep& sweep : pending_) {
    if (sweep.shape.tail > 1) summarise_tails(sweep, worker);
  }
  pending_.clear();
}

// Replaces each row's leftover tail by the factor of all those so far.
void Sweeper::summarise_tails(const Sweep& sweep, const Worker& worker) {
  tail_.reset(sweep.shape.tail);
  for (std::size_t i = 0; i < sweep.count; ++i) {
    worker.checkpoint();
    double* summary = sweep.summaries + i * sweep.shape.summary_size();
    tail_.add(summary);
    std::copy(tail_.packed().begin(), tail_.packed().end(), summary);
  }
}

}  // namespace tarstar
