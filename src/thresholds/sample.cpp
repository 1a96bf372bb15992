#include "thresholds/sample.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "numeric/sorting.h"

namespace tarstar {

RowTable::RowTable(const ThresholdData& data, const Columns& switching,
                   const Columns& common)
    : size_(data.y.n_elem), columns_(switching) {
  const bool own_intercept =
      data.intercept && !switching.empty() && switching.front() == 0;
  const bool any_intercept =
      own_intercept || (data.intercept && !common.empty() && common[0] == 0);
  shape_ = {switching.size(), common.size() + 1,
            own_intercept && data.weights.is_empty()};
  columns_.insert(columns_.end(), common.begin(), common.end());
  if (!data.weights.is_empty()) {
    weight_unit_ =
        1.0 / typical_scaling(data.weights.memptr(), size_, false).factor;
    for (const double weight : data.weights) {
      root_weights_.push_back(std::sqrt(weight / weight_unit_));
    }
  }
  values_.resize(size_ * shape_.width());
  for (std::size_t j = 0; j < shape_.width(); ++j) {
    const bool response = j == columns_.size();
    const double* values =
        response ? data.y.memptr() : data.x.colptr(columns_[j]);
    // Centring changes no fit only if an intercept can absorb it.
    const bool absorbed = j < shape_.switching ? own_intercept : any_intercept;
    const bool centre = absorbed && (response || columns_[j] != 0);
    scalings_.push_back(typical_scaling(values, size_, centre));
    set_column(j, values);
  }
}

void RowTable::set_column(std::size_t position, const double* values) {
  const Scaling scaling = scalings_[position];
  const std::size_t width = shape_.width();
  double* column = values_.data() + position;
  for (std::size_t i = 0; i < size_; ++i)
    column[i * width] = scaling(values[i]);
  for (std::size_t i = 0; i < root_weights_.size(); ++i) {
    column[i * width] *= root_weights_[i];
  }
}

double RowTable::unscale(double ssr) const {
  const double factor = scalings_.back().factor;
  return ssr * weight_unit_ / (factor * factor);
}

std::size_t Ordering::cut_at(double value) const {
  const auto end = std::partition_point(
      rows.begin(), rows.end(),
      [this, value](std::uint32_t row) { return values[row] <= value; });
  return static_cast<std::size_t>(end - rows.begin());
}

void Ordering::mark_grid(const SearchOptions& options) {
  if (options.grid_values.empty() && options.grid_ranks.empty()) return;
  on_grid.assign(rows.size() + 1, false);
  for (const double value : options.grid_values) on_grid[cut_at(value)] = true;
  for (const std::size_t rank : options.grid_ranks) {
    on_grid[cut_at(threshold(rank))] = true;
  }
}

Sample::Sample(const ThresholdData& data, const SearchOptions& options,
               const Worker& worker)
    : orderings(data.q.n_cols), options_(&options) {
  std::set<std::size_t> all;
  for (const Columns& columns : options.switching) {
    all.insert(columns.begin(), columns.end());
  }
  std::vector<Columns> sets = {Columns(all.begin(), all.end())};
  for (const Columns& columns : options.switching) {
    const auto found = std::find(sets.begin(), sets.end(), columns);
    table_of_.push_back(static_cast<std::size_t>(found - sets.begin()));
    if (found == sets.end()) sets.push_back(columns);
  }
  for (const Columns& columns : sets) {
    worker.checkpoint();
    tables.emplace_back(data, columns, options.common);
  }
  Sorter sorter;
  for (std::size_t c = 0; c < orderings.size(); ++c) {
    worker.checkpoint();
    orderings[c].values = data.q.colptr(c);
    sorter.order(orderings[c].values, data.q.n_rows, orderings[c].rows);
    orderings[c].mark_grid(options);
  }
}

std::size_t Sample::min_rows(std::size_t regime, std::size_t regimes) const {
  return std::max(options_->min_rows,
                  table(regime, regimes).shape().switching + 1);
}

}  // namespace tarstar
