// numeric/row_qr.h: a QR factor that grows one row at a time.
#pragma once

#include <cstddef>
#include <vector>

namespace tarstar {

// A column counts as collinear when no more than this share of it is left
// after those before it.
constexpr double kCollinearShare = 1e-9;

// Each pivot starts here instead of at zero. For columns of typical size 1
// this is a ridge far below anything that the data can show, yet far above
// rounding error, which a collinear column would otherwise be fitted to.
constexpr double kPivotFloor = kCollinearShare * kCollinearShare;

// Square-root-free Givens rotations (Gentleman 1973): the rows so far have the
// cross-product U'DU, with U unit upper triangular. The last column is the
// response. Scale the regressors to a typical size of 1: see kPivotFloor.
class RowQr {
 public:
  explicit RowQr(std::size_t columns = 1) { reset(columns); }

  void reset(std::size_t columns);

  // Adds a row, which it overwrites. Returns the row's recursive residual: its
  // prediction error from the earlier rows, scaled to the error's variance.
  double add(double* row, double weight = 1.0);

  // Adds the rows of another factor, given by its packed().
  void merge(const double* other);

  // The residual sum of squares on all regressors, or on the first few.
  [[nodiscard]] double ssr() const { return packed_.back(); }
  [[nodiscard]] double ssr(std::size_t regressors) const;

  // Row by row: the pivot D[j], then U[j, j + 1], U[j, j + 2], ...
  [[nodiscard]] const std::vector<double>& packed() const { return packed_; }

  static constexpr std::size_t packed_size(std::size_t columns) {
    return columns * (columns + 1) / 2;
  }

 private:
  double add_from(std::size_t first, double* row, double weight);

  std::size_t columns_ = 0;
  std::vector<double> packed_;
  std::vector<double> scratch_;
};

}  // namespace tarstar
