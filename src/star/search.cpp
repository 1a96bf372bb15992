#include "star/search.h"

#include <algorithm>
#include <cmath>

namespace tarstar::star {
namespace {

constexpr double kLogGammaSpacing = 0.4;
constexpr double kLeastLocations = 15.0;
constexpr double kMostLocations = 2000.0;

// Sums of squares closer than this share are equal, and the first one wins.
constexpr double kTieShare = 1e-10;

struct Grid {
  std::vector<Pair> points;
  std::vector<std::size_t> row_starts{0};  // and the end of the last row
};

// `count` evenly spaced values; one if the ends are equal.
std::vector<double> spaced(double from, double to, double count) {
  if (!(to > from)) return {from};
  std::vector<double> values(static_cast<std::size_t>(count), to);
  for (std::size_t i = 0; i + 1 < values.size(); ++i) {
    values[i] = from + (to - from) * static_cast<double>(i) / (count - 1.0);
  }
  return values;
}

Grid make_grid(Family family, const Box& box) {
  Grid grid;
  const double rows =
      std::ceil((box.upper[0] - box.lower[0]) / kLogGammaSpacing) + 1.0;
  for (const double log_gamma : spaced(box.lower[0], box.upper[0], rows)) {
    const double widths =
        (box.upper[1] - box.lower[1]) / transition_width(family, log_gamma);
    const double count =
        std::clamp(std::ceil(widths) + 1.0, kLeastLocations, kMostLocations);
    for (const double location : spaced(box.lower[1], box.upper[1], count)) {
      grid.points.push_back({log_gamma, location});
    }
    grid.row_starts.push_back(grid.points.size());
  }
  return grid;
}

// The points that are no worse than those beside them in their row, or than the
// nearest in the rows above and below, best first. In the first and last rows
// the former is enough, since minima on the bounds are common.
std::vector<std::size_t> local_minima(const Grid& grid,
                                      const std::vector<double>& ssr) {
  const std::vector<std::size_t>& starts = grid.row_starts;
  const std::size_t rows = starts.size() - 1;
  std::vector<std::size_t> minima;
  for (std::size_t row = 0; row < rows; ++row) {
    const std::size_t first = starts[row];
    const std::size_t last = starts[row + 1] - 1;
    for (std::size_t i = first; i <= last; ++i) {
      const auto beaten_in = [&](std::size_t other) {
        const std::size_t span = std::max<std::size_t>(1, last - first);
        const std::size_t steps = starts[other + 1] - 1 - starts[other];
        return ssr[starts[other] + ((i - first) * steps + span / 2) / span] <
               ssr[i];
      };
      const bool beaten = !std::isfinite(ssr[i]) ||
                          (i > first && ssr[i - 1] <= ssr[i]) ||
                          (i < last && ssr[i + 1] < ssr[i]) ||
                          (row > 0 && row + 1 < rows &&
                           (beaten_in(row - 1) || beaten_in(row + 1)));
      if (!beaten) minima.push_back(i);
    }
  }
  std::stable_sort(
      minima.begin(), minima.end(),
      [&](std::size_t a, std::size_t b) { return ssr[a] < ssr[b]; });
  return minima;
}

std::vector<Minimum> polish(const Profile& profile,
                            const std::vector<Pair>& starts,
                            const SearchOptions& options,
                            const Runtime& runtime) {
  std::vector<Minimum> minima(starts.size());
  parallel_for(
      starts.size(), runtime, [&](std::size_t i, const Worker& worker) {
        Factor factor(runtime.isa);
        const auto objective = [&](const Pair& point) {
          worker.checkpoint();
          return profile.expand(point, factor);
        };
        Minimum& best = minima[i];
        best = minimise_in_box(objective, starts[i], options.bounds,
                               options.max_iterations);
        // Once no observation lies within the transition, the sum of squares is
        // flat in gamma. That is a step, and is reported at the bound.
        const Pair step{options.bounds.upper[0], best.point[1]};
        if (step != best.point &&
            profile.ssr(step, factor) <= best.value * (1.0 + kTieShare)) {
          best = minimise_in_box(
              objective, step,
              {{step[0], options.bounds.lower[1]}, options.bounds.upper},
              options.max_iterations);
        }
      });
  return minima;
}

}  // namespace

std::vector<double> ssr_at(const Profile& profile,
                           const std::vector<Pair>& points,
                           const Runtime& runtime) {
  std::vector<double> ssr(points.size());
  std::vector<Factor> factors(runtime.threads, Factor(runtime.isa));
  parallel_for(points.size(), runtime,
               [&](std::size_t i, const Worker& worker) {
                 ssr[i] = profile.ssr(points[i], factors[worker.id()]);
               });
  return ssr;
}

Minimum search_transition(const Profile& profile, const SearchOptions& options,
                          const Runtime& runtime) {
  const Grid grid = make_grid(profile.family(), options.grid);
  std::vector<Pair> starts;
  for (const std::size_t i :
       local_minima(grid, ssr_at(profile, grid.points, runtime))) {
    if (starts.size() < options.starts) starts.push_back(grid.points[i]);
  }
  Minimum best{grid.points.front(), kInfinity};
  for (const Minimum& minimum : polish(profile, starts, options, runtime)) {
    if (minimum.value < best.value * (1.0 - kTieShare)) best = minimum;
  }
  return best;
}

}  // namespace tarstar::star
