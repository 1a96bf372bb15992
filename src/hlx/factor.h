// hlx/factor.h: the triangular factor of a tall matrix, a block at a time.
#pragma once

#include <cstddef>
#include <vector>

namespace tarstar::hlx {

// An upper triangular R with R'R = X'X, by Householder reflections. It stands
// in for X in any regression of one column on others, so several regressions
// can share one pass over the data. Unlike RowQr it works down the columns of
// a block, which vectorises.
class Factor {
 public:
  explicit Factor(std::size_t columns)
      : columns_(columns), stride_(columns), r_(columns * columns, 0.0) {}

  // Adds rows, given column by column, and overwrites them.
  void add(double* block, std::size_t rows);

  // The factor of these columns, in this order.
  [[nodiscard]] Factor select(const std::vector<std::size_t>& columns) const;

  // The rest treats the last column as the response.
  void drop_last_regressor();

  [[nodiscard]] double ssr() const;

  // The t ratio of the last regressor, when X has this many rows.
  [[nodiscard]] double last_t_ratio(std::size_t rows) const;

  // Whether the earlier columns leave next to nothing of this one.
  [[nodiscard]] bool is_dependent(std::size_t column) const;

  [[nodiscard]] std::size_t columns() const { return columns_; }

 private:
  inline void reflect(double* block, std::size_t rows);

  double& at(std::size_t i, std::size_t j) { return r_[j * stride_ + i]; }
  [[nodiscard]] double at(std::size_t i, std::size_t j) const {
    return r_[j * stride_ + i];
  }

  std::size_t columns_;
  std::size_t stride_;
  std::vector<double> r_;
};

}  // namespace tarstar::hlx
