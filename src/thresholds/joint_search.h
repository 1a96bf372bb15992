// thresholds/joint_search.h: the exact three-regime model, in O(n^2) sweeping.
#pragma once

#include "thresholds/problem.h"
#include "thresholds/profiles.h"
#include "thresholds/sample.h"

namespace tarstar {

// The best of every pair of cuts of every candidate, in the tables' units.
Partition joint_search(const Sample& sample, Profiles& profiles,
                       Sweeper& sweeper, const Worker& worker);

}  // namespace tarstar
