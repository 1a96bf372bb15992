// star/factor.h: the triangular factor of a regression that is refitted
// thousands of times, in a grid search or a bootstrap.
//
// Cross-products and Cholesky's method are several times as fast as QR, but
// lose twice as many digits. The pivots show how many were lost; when too few
// are left, the factor is made again by QR.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "numeric/types.h"
#include "runtime/isa.h"

namespace tarstar::star {

// Some rows of a matrix, for the caller to fill in.
struct RowBlock {
  std::size_t first = 0;
  std::size_t count = 0;
  double* values = nullptr;
  std::size_t stride = 0;

  [[nodiscard]] double* column(std::size_t j) const {
    return values + j * stride;
  }
};

// Reuse one per thread. The last column is the response.
class Factor {
 public:
  explicit Factor(Isa isa) : isa_(isa) {}

  // The matrix is asked for a block at a time, so that it stays in the cache.
  void compute(std::size_t rows, std::size_t columns,
               const std::function<void(const RowBlock&)>& fill);

  // The residual sum of squares and the rank of the first few regressors.
  [[nodiscard]] double ssr(std::size_t regressors) const;
  [[nodiscard]] std::size_t rank(std::size_t regressors) const;

  // With 0 for a regressor that depends on those before it.
  [[nodiscard]] arma::vec coefficients() const;

  // R^-T values, for a value per regressor.
  [[nodiscard]] arma::vec whiten(arma::vec values) const;

 private:
  bool cholesky();
  void from_qr(arma::mat matrix);

  Isa isa_;
  std::vector<double> block_;
  // R', whose last diagonal element is left squared: it is the sum of squares.
  arma::mat lower_;
};

}  // namespace tarstar::star
