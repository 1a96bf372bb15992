// star/search.h: the global search for gamma and c.
//
// The sum of squares has more local minima the steeper the transition is, about
// one for each of its widths along c. So the grid's rows, one for each gamma,
// have their points a width apart, and Newton's method starts from the best of
// the grid's local minima.
#pragma once

#include <vector>

#include "numeric/optimiser.h"
#include "runtime/parallel.h"
#include "star/profile.h"

namespace tarstar::star {

// The profile's penalty in a search. It is below rounding error for any usable
// fit, but stops the search from fitting to weights such as 1e-9, and keeps the
// sum of squares smooth where columns become collinear.
constexpr double kSearchRidge = 1e-16;

// Both boxes are in (log gamma, c).
struct SearchOptions {
  Box grid;
  Box bounds;
  std::size_t starts = 20;
  int max_iterations = 200;
};

std::vector<double> ssr_at(const Profile& profile,
                           const std::vector<Pair>& points,
                           const Runtime& runtime);

Minimum search_transition(const Profile& profile, const SearchOptions& options,
                          const Runtime& runtime);

}  // namespace tarstar::star
