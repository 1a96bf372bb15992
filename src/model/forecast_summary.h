// model/forecast_summary.h: what is kept of the paths at one horizon.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numeric/sorting.h"

namespace tarstar {

// One piece of a highest-density region.
struct Region {
  std::size_t level;  // a position among the coverages
  double lower;
  double upper;
};

// A sorted sample, which may hold infinities but no NaN. It keeps its buffers
// between calls: one per thread.
class SortedDraws {
 public:
  void assign(const double* values, std::size_t size);

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double sd() const { return sd_; }

  // As R's quantile() by default.
  [[nodiscard]] double quantile(double probability) const;

  // The continuous ranked probability score, E|X - y| - E|X - X'| / 2.
  [[nodiscard]] double crps(double outcome) const;

  // Hyndman's (1996) method: the draws at which a kernel density is highest.
  // The bandwidth is Silverman's for a sample of `information` values. A
  // coverage that the finite draws cannot reach has no region.
  std::vector<Region> regions(const std::vector<double>& coverages,
                              double information);

 private:
  // The draws from `begin` up to `end`, which share one step of a fine grid.
  // Only occupied cells exist, so far outliers cost no resolution.
  struct Cell {
    double position;
    std::size_t begin;
    std::size_t end;
    double density;
  };

  void estimate_density(double bandwidth);

  std::vector<double> sorted_;
  std::size_t first_ = 0;  // the finite draws lie from here
  std::size_t last_ = 0;   // up to here
  double mean_ = 0.0;
  double sd_ = 0.0;
  std::vector<double> finite_;
  std::vector<std::uint32_t> order_;
  std::vector<Cell> cells_;
  Sorter sorter_;
};

}  // namespace tarstar
