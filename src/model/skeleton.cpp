#include "model/skeleton.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tarstar {
namespace {

// Each time the number of stretches doubles, the range of the last is compared
// with the range at half the time.
constexpr std::size_t kLeastStretches = 8;
constexpr std::size_t kMostStretches = 256;
constexpr double kSettledShare = 0.01;

// A path that still strays this much further in twice the time is unbounded; a
// steady drift gives 2.
constexpr double kUnboundedGrowth = 1.5;

struct Extent {
  double low = kInfinity;
  double high = -kInfinity;

  void cover(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }

  [[nodiscard]] double width() const { return high - low; }
};

bool has_settled(const Extent& before, const Extent& now, double tolerance) {
  const double moved = std::max(std::abs(now.low - before.low),
                                std::abs(now.high - before.high));
  return moved <= kSettledShare * now.width() + 1e-9 * tolerance;
}

double mismatch_at(const std::vector<double>& values, std::size_t period) {
  double most = 0.0;
  for (std::size_t t = period; t < values.size(); ++t) {
    most = std::max(most, std::abs(values[t] - values[t - period]));
  }
  return most;
}

// A period must match better than its neighbours, or a path that moves slowly
// would seem to repeat at once.
void find_period(const SkeletonOptions& options, Orbit& orbit) {
  orbit.behaviour = Behaviour::kAperiodic;
  double before = mismatch_at(orbit.tail, 1);
  double now = mismatch_at(orbit.tail, 2);
  for (std::size_t period = 2; period <= options.max_period; ++period) {
    const double after = mismatch_at(orbit.tail, period + 1);
    if (now <= options.tolerance && now < before && now <= after) {
      orbit.behaviour = Behaviour::kLimitCycle;
      orbit.period = period;
      orbit.mismatch = now;
      return;
    }
    before = std::exchange(now, after);
  }
}

}  // namespace

Orbit follow_skeleton(const Model& model, Origin origin,
                      const SkeletonOptions& options, const Worker& worker) {
  Orbit orbit;
  Path path;
  Stream unused(0, 0);
  Extent last;
  Extent at_half;
  Extent whole;
  Extent whole_at_half;
  for (std::size_t count = 1; count <= kMostStretches; ++count) {
    simulate_path(model, origin, NoShocks(), options.stretch, unused, worker,
                  path);
    if (count == 1) orbit.head = path.response;
    last = {};
    for (const double value : path.response) {
      if (!std::isfinite(value)) return orbit;
      last.cover(value);
      whole.cover(value);
    }
    std::copy_n(path.series.data() + options.stretch, origin.history.size(),
                origin.history.begin());
    origin.state = path.state;
    if ((count & (count - 1)) != 0) continue;
    orbit.settled = count >= kLeastStretches &&
                    has_settled(at_half, last, options.tolerance);
    if (orbit.settled) break;
    if (count == kMostStretches &&
        whole.width() > kUnboundedGrowth * whole_at_half.width()) {
      return orbit;
    }
    at_half = last;
    whole_at_half = whole;
  }
  orbit.tail = std::move(path.response);
  if (last.width() <= options.tolerance) {
    orbit.behaviour = Behaviour::kFixedPoint;
    orbit.period = 1;
    orbit.mismatch = mismatch_at(orbit.tail, 1);
  } else {
    find_period(options, orbit);
  }
  return orbit;
}

}  // namespace tarstar
