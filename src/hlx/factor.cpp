#include "hlx/factor.h"

#include <algorithm>
#include <cmath>

#include "numeric/row_qr.h"
#include "numeric/vectors.h"
#include "runtime/isa.h"

namespace tarstar::hlx {

TARSTAR_INLINE void Factor::reflect(double* block, std::size_t rows) {
  // Columns have a typical size of 1, so less than this is rounding error, and
  // dividing by it could overflow.
  constexpr double kNegligible = 1e-200;
  for (std::size_t j = 0; j < columns_; ++j) {
    const double* column = block + j * rows;
    const double squares = dot(column, column, rows);
    if (squares < kNegligible) continue;
    // The reflection is along (head, column). The pivot is never negative, so
    // `head` suffers no cancellation; the row's sign is then turned back.
    const double length = std::sqrt(at(j, j) * at(j, j) + squares);
    const double head = at(j, j) + length;
    const double scale = 1.0 / (length * head);
    at(j, j) = length;
    for (std::size_t k = j + 1; k < columns_; ++k) {
      double* other = block + k * rows;
      const double amount =
          scale * (head * at(j, k) + dot(column, other, rows));
      at(j, k) = amount * head - at(j, k);
      add_scaled(other, -amount, column, rows);
    }
  }
}

// A lag search adds single rows, for which the loops over rows compile away.
void Factor::add(double* block, std::size_t rows) {
  if (rows == 1) {
    reflect(block, 1);
  } else {
    reflect(block, rows);
  }
}

Factor Factor::select(const std::vector<std::size_t>& columns) const {
  std::vector<double> block(columns_ * columns.size(), 0.0);
  for (std::size_t j = 0; j < columns.size(); ++j) {
    std::copy_n(&r_[columns[j] * stride_], columns[j] + 1,
                &block[j * columns_]);
  }
  Factor selected(columns.size());
  selected.add(block.data(), columns_);
  return selected;
}

void Factor::drop_last_regressor() {
  const std::size_t response = columns_ - 1;
  const std::size_t last = response - 1;
  const double effect = at(last, response);
  std::copy_n(&at(0, response), last, &at(0, last));
  at(last, last) = std::sqrt(ssr() + effect * effect);
  --columns_;
}

double Factor::ssr() const {
  const double length = at(columns_ - 1, columns_ - 1);
  return length * length;
}

double Factor::last_t_ratio(std::size_t rows) const {
  const std::size_t response = columns_ - 1;
  return at(response - 1, response) /
         std::sqrt(ssr() / static_cast<double>(rows - response));
}

bool Factor::is_dependent(std::size_t column) const {
  const double* values = &r_[column * stride_];
  return !(values[column] >
           kCollinearShare * std::sqrt(dot(values, values, column + 1)));
}

}  // namespace tarstar::hlx
