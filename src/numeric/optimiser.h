// numeric/optimiser.h: Newton's method for two parameters in a box.
#pragma once

#include <array>
#include <functional>

namespace tarstar {

using Pair = std::array<double, 2>;

// An objective's second-order expansion about a point.
struct Expansion {
  double value = 0.0;
  Pair gradient{};
  std::array<Pair, 2> hessian{};
  // How far each parameter can move before the expansion means nothing.
  Pair reach{1.0, 1.0};
};

// A parameter whose bounds are equal is held fixed.
struct Box {
  Pair lower{};
  Pair upper{};
};

struct Minimum {
  Pair point{};
  double value = 0.0;
  int iterations = 0;
  bool converged = false;
};

// Finds a local minimum of a positive function. The Hessian's eigenvalues are
// replaced by their sizes, so each step goes downhill, and steps are halved
// until they gain. Tolerances are relative to the value.
Minimum minimise_in_box(const std::function<Expansion(const Pair&)>& objective,
                        const Pair& start, const Box& box, int max_iterations);

}  // namespace tarstar
