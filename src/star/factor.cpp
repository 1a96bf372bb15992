#include "star/factor.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/least_squares.h"
#include "numeric/vectors.h"

namespace tarstar::star {
namespace {

constexpr std::size_t kBlockRows = 320;

// The kernel takes the columns three by three: nine sums fit the registers.
constexpr std::size_t kTile = 3;

// A pivot this far below its column's sum of squares has half its digits left.
constexpr double kLeastPivotShare = 1e-8;

constexpr std::size_t round_up(std::size_t value, std::size_t multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

// Adds a block's cross-products to the lower triangle of `sums`. The block is
// padded with zeros to whole vectors and whole tiles.
template <std::size_t W>
struct AddCrossProducts {
  using Vector = typename Lanes<W>::Vector;

  static TARSTAR_INLINE void tile(const RowBlock& block, std::size_t i,
                                  std::size_t j, arma::mat& sums) {
    Vector total[kTile * kTile] = {};
    for (std::size_t t = 0; t < block.count; t += W) {
#pragma GCC unroll 9
      for (std::size_t k = 0; k < kTile * kTile; ++k) {
        total[k] +=
            *reinterpret_cast<const Vector*>(block.column(i + k / kTile) + t) *
            *reinterpret_cast<const Vector*>(block.column(j + k % kTile) + t);
      }
    }
#pragma GCC unroll 9
    for (std::size_t k = 0; k < kTile * kTile; ++k) {
      double sum = 0.0;
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < W; ++lane) sum += total[k][lane];
      if (std::max(i + k / kTile, j + k % kTile) < sums.n_rows) {
        sums.at(i + k / kTile, j + k % kTile) += sum;
      }
    }
  }

  static TARSTAR_INLINE void run(const RowBlock& block, arma::mat& sums) {
    for (std::size_t j = 0; j < sums.n_cols; j += kTile) {
      for (std::size_t i = j; i < sums.n_rows; i += kTile) {
        tile(block, i, j, sums);
      }
    }
  }
};

}  // namespace

void Factor::compute(std::size_t rows, std::size_t columns,
                     const std::function<void(const RowBlock&)>& fill) {
  const std::size_t stride = round_up(std::min(rows, kBlockRows), kMaxLanes);
  block_.resize(stride * round_up(columns, kTile));
  lower_.zeros(columns, columns);
  for (std::size_t first = 0; first < rows; first += kBlockRows) {
    const RowBlock block{first, std::min(kBlockRows, rows - first),
                         block_.data(), stride};
    fill(block);
    for (std::size_t j = 0; j < columns; ++j) {
      std::fill(block.column(j) + block.count, block.column(j + 1), 0.0);
    }
    dispatch<AddCrossProducts>(isa_, block, lower_);
  }
  if (cholesky()) return;
  arma::mat matrix(rows, columns);
  fill({0, rows, matrix.memptr(), rows});
  from_qr(std::move(matrix));
}

bool Factor::cholesky() {
  const std::size_t size = lower_.n_rows;
  for (std::size_t j = 0; j < size; ++j) {
    double* column = lower_.colptr(j) + j;
    const double whole = column[0];
    for (std::size_t k = 0; k < j; ++k) {
      add_scaled(column, -lower_.at(j, k), lower_.colptr(k) + j, size - j);
    }
    if (!(column[0] > kLeastPivotShare * whole)) return false;
    if (j + 1 == size) break;
    const double factor = 1.0 / std::sqrt(column[0]);
    for (std::size_t i = 0; i < size - j; ++i) column[i] *= factor;
  }
  return true;
}

void Factor::from_qr(arma::mat matrix) {
  const arma::uword last = matrix.n_cols - 1;
  arma::vec response = matrix.col(last);
  matrix.shed_col(last);
  const Qr qr(std::move(matrix));
  const arma::vec effects = qr.project_out(response);
  const arma::uvec& kept = qr.kept();
  lower_.zeros();
  for (arma::uword j = 0; j < qr.rank(); ++j) {
    for (arma::uword i = j; i < qr.rank(); ++i) {
      lower_.at(kept[i], kept[j]) = qr.r().at(j, i);
    }
    lower_.at(last, kept[j]) = effects[j];
  }
  lower_.at(last, last) =
      dot(response.memptr(), response.memptr(), response.n_elem);
}

double Factor::ssr(std::size_t regressors) const {
  const std::size_t last = lower_.n_rows - 1;
  double sum = lower_.at(last, last);
  for (std::size_t j = regressors; j < last; ++j) {
    sum += lower_.at(last, j) * lower_.at(last, j);
  }
  return sum;
}

std::size_t Factor::rank(std::size_t regressors) const {
  std::size_t count = 0;
  for (std::size_t j = 0; j < regressors; ++j) {
    count += lower_.at(j, j) > 0.0 ? 1 : 0;
  }
  return count;
}

arma::vec Factor::coefficients() const {
  const std::size_t last = lower_.n_rows - 1;
  arma::vec solved(last, arma::fill::zeros);
  for (std::size_t j = last; j-- > 0;) {
    const double* column = lower_.colptr(j);
    if (!(column[j] > 0.0)) continue;
    const double known =
        dot(column + j + 1, solved.memptr() + j + 1, last - j - 1);
    solved[j] = (column[last] - known) / column[j];
  }
  return solved;
}

arma::vec Factor::whiten(arma::vec values) const {
  for (std::size_t j = 0; j < values.n_elem; ++j) {
    const double* column = lower_.colptr(j);
    values[j] = column[j] > 0.0 ? values[j] / column[j] : 0.0;
    add_scaled(values.memptr() + j + 1, -values[j], column + j + 1,
               values.n_elem - j - 1);
  }
  return values;
}

}  // namespace tarstar::star
