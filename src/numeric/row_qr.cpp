#include "numeric/row_qr.h"

#include <algorithm>
#include <cmath>

namespace tarstar {

void RowQr::reset(std::size_t columns) {
  columns_ = columns;
  packed_.assign(packed_size(columns), 0.0);
  scratch_.resize(columns);
  for (std::size_t left = columns; left > 1; --left) {
    packed_[packed_.size() - packed_size(left)] = kPivotFloor;
  }
}

double RowQr::add(double* row, double weight) {
  return std::sqrt(add_from(0, row, weight)) * row[columns_ - 1];
}

// The row is zero before column `first`. Returns the weight that is left.
double RowQr::add_from(std::size_t first, double* row, double weight) {
  double* factor = &packed_[packed_.size() - packed_size(columns_ - first)];
  row += first;
  for (std::size_t left = columns_ - first; left > 1; --left) {
    const double lead = row[0];
    const double pivot = factor[0] + weight * lead * lead;
    const double keep = factor[0] / pivot;
    const double take = weight * lead / pivot;
    factor[0] = pivot;
    weight *= keep;
    for (std::size_t k = 1; k < left; ++k) {
      const double value = row[k];
      row[k] = value - lead * factor[k];
      factor[k] = keep * factor[k] + take * value;
    }
    factor += left;
    ++row;
  }
  factor[0] += weight * row[0] * row[0];
  return weight;
}

void RowQr::merge(const double* other) {
  for (std::size_t j = 0; j < columns_; ++j) {
    std::copy_n(other, columns_ - j, &scratch_[j]);
    scratch_[j] = 1.0;
    add_from(j, scratch_.data(), other[0]);
    other += columns_ - j;
  }
}

double RowQr::ssr(std::size_t regressors) const {
  double sum = ssr();
  for (std::size_t left = columns_ - regressors; left > 1; --left) {
    const double* factor = &packed_[packed_.size() - packed_size(left)];
    sum += factor[0] * factor[left - 1] * factor[left - 1];
  }
  return sum;
}

}  // namespace tarstar
