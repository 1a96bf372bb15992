// thresholds/sample.h: one data set, laid out for sweeping.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numeric/scaling.h"
#include "thresholds/problem.h"
#include "thresholds/sweep.h"

namespace tarstar {

// Some regressors and the response, scaled and stored row after row. A
// replicate overwrites the columns that change, and keeps the data's scaling.
class RowTable {
 public:
  RowTable(const ThresholdData& data, const Columns& switching,
           const Columns& common);

  [[nodiscard]] const RowShape& shape() const { return shape_; }
  [[nodiscard]] const double* rows() const { return values_.data(); }

  // The columns of x, in the order in which a row holds them.
  [[nodiscard]] const Columns& columns() const { return columns_; }

  // The response comes after the last of columns().
  void set_column(std::size_t position, const double* values);

  // From a sum of squares of this table to one in the data's units.
  [[nodiscard]] double unscale(double ssr) const;

 private:
  RowShape shape_;
  std::size_t size_;
  Columns columns_;
  std::vector<Scaling> scalings_;
  double weight_unit_ = 1.0;
  std::vector<double> root_weights_;
  std::vector<double> values_;
};

// The rows in the order of one transition variable.
struct Ordering {
  const double* values = nullptr;  // by row
  std::vector<std::uint32_t> rows;
  std::vector<bool> on_grid;  // by cut; empty if there is no grid

  // The largest value below a cut.
  [[nodiscard]] double threshold(std::size_t cut) const {
    return values[rows[cut - 1]];
  }

  // No threshold can separate tied values.
  [[nodiscard]] bool allows(std::size_t cut, bool use_grid) const {
    return threshold(cut) < threshold(cut + 1) &&
           (!use_grid || on_grid.empty() || on_grid[cut]);
  }

  // How many rows lie at or below a value.
  [[nodiscard]] std::size_t cut_at(double value) const;

  // Call after `rows` changes.
  void mark_grid(const SearchOptions& options);
};

class Sample {
 public:
  // Refers to data.q and to `options`, which must outlive it.
  Sample(const ThresholdData& data, const SearchOptions& options,
         const Worker& worker);

  [[nodiscard]] const SearchOptions& options() const { return *options_; }
  [[nodiscard]] std::size_t size() const { return orderings[0].rows.size(); }

  // The table of one regime out of so many. On the way to the model that was
  // asked for, those with fewer regimes use every switching column.
  [[nodiscard]] const RowTable& table(std::size_t regime,
                                      std::size_t regimes) const {
    return tables[regimes == table_of_.size() ? table_of_[regime] : 0];
  }

  [[nodiscard]] std::size_t min_rows(std::size_t regime,
                                     std::size_t regimes) const;

  std::vector<RowTable> tables;  // the first has every switching column
  std::vector<Ordering> orderings;

 private:
  const SearchOptions* options_;
  std::vector<std::size_t> table_of_;
};

}  // namespace tarstar
