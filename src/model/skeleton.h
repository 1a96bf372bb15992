// model/skeleton.h: where a model goes without noise.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/path.h"

namespace tarstar {

enum class Behaviour : std::uint8_t {
  kFixedPoint,
  kLimitCycle,
  kAperiodic,
  kDivergent
};

struct SkeletonOptions {
  // The path is run a stretch at a time, and the last stretch is classified.
  // Origin::outside must cover one, which must hold two of the longest cycles.
  std::size_t stretch = 2500;
  std::size_t max_period = 500;
  double tolerance = 0.01;  // in the units of the response
};

struct Orbit {
  Behaviour behaviour = Behaviour::kDivergent;
  bool settled = false;      // had its range stopped changing?
  std::size_t period = 0;    // 1 for a fixed point, 0 if there is none
  double mismatch = kNaN;    // the most by which values a period apart differ
  std::vector<double> head;  // the first stretch
  std::vector<double> tail;  // the last
};

// Runs until the range of the path settles, and finds its shortest period.
Orbit follow_skeleton(const Model& model, Origin origin,
                      const SkeletonOptions& options, const Worker& worker);

}  // namespace tarstar
