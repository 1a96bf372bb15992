#include "numeric/optimiser.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace tarstar {
namespace {

// Shares of the value. A step that promises less than the first is the last.
// One that promises less than the second may be hidden by rounding error.
constexpr double kFinalGain = 1e-13;
constexpr double kHiddenGain = 1e-8;
constexpr int kMaxHalvings = 30;

using Held = std::array<bool, 2>;

// Newton's step along one axis of the Hessian, no longer than one reach.
double axis_step(double slope, double curvature) {
  if (slope == 0.0) return 0.0;
  return -slope / std::max(std::abs(curvature), std::abs(slope));
}

Pair newton_step(const Expansion& at, const Held& held) {
  const Pair& reach = at.reach;
  const double g0 = held[0] ? 0.0 : at.gradient[0] * reach[0];
  const double g1 = held[1] ? 0.0 : at.gradient[1] * reach[1];
  const double h00 = at.hessian[0][0] * reach[0] * reach[0];
  const double h11 = at.hessian[1][1] * reach[1] * reach[1];
  if (held[0] || held[1]) {
    return {axis_step(g0, h00) * reach[0], axis_step(g1, h11) * reach[1]};
  }
  const double h01 = at.hessian[0][1] * reach[0] * reach[1];
  const double angle = 0.5 * std::atan2(2.0 * h01, h00 - h11);
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  const double mixed = 2.0 * c * s * h01;
  const double u =
      axis_step(c * g0 + s * g1, c * c * h00 + mixed + s * s * h11);
  const double v =
      axis_step(c * g1 - s * g0, s * s * h00 - mixed + c * c * h11);
  return {(c * u - s * v) * reach[0], (s * u + c * v) * reach[1]};
}

// Holds each parameter that the slope, or else the step, pushes out of the box.
Pair feasible_step(const Expansion& at, const Pair& point, const Box& box) {
  Held held{};
  const auto hold_outward = [&](const Pair& move) {
    for (std::size_t i = 0; i < 2; ++i) {
      held[i] = held[i] || (point[i] <= box.lower[i] && move[i] <= 0.0) ||
                (point[i] >= box.upper[i] && move[i] >= 0.0);
    }
  };
  hold_outward({-at.gradient[0], -at.gradient[1]});
  hold_outward(newton_step(at, held));
  return newton_step(at, held);
}

Pair move_within(const Box& box, Pair point, const Pair& step, double share) {
  for (std::size_t i = 0; i < 2; ++i) {
    point[i] =
        std::clamp(point[i] + share * step[i], box.lower[i], box.upper[i]);
  }
  return point;
}

}  // namespace

Minimum minimise_in_box(const std::function<Expansion(const Pair&)>& objective,
                        const Pair& start, const Box& box, int max_iterations) {
  Minimum best{move_within(box, start, {}, 0.0)};
  Expansion at = objective(best.point);
  best.value = at.value;
  while (!best.converged && best.iterations < max_iterations) {
    ++best.iterations;
    const Pair step = feasible_step(at, best.point, box);
    const double promise =
        -(at.gradient[0] * step[0] + at.gradient[1] * step[1]);
    if (!std::isfinite(promise)) break;
    best.converged = promise <= kFinalGain * best.value;
    // The last step sharpens the point by more than the value can show.
    const double ceiling =
        best.value * (best.converged ? 1.0 + kFinalGain : 1.0);
    bool moved = false;
    for (int i = 0; i < (best.converged ? 1 : kMaxHalvings) && !moved; ++i) {
      const Pair trial =
          move_within(box, best.point, step, std::ldexp(1.0, -i));
      if (trial == best.point) break;
      at = objective(trial);
      moved = at.value < ceiling;
      if (moved) {
        best.point = trial;
        best.value = at.value;
      }
    }
    if (!moved) {
      best.converged = promise <= kHiddenGain * best.value;
      break;
    }
  }
  return best;
}

}  // namespace tarstar
