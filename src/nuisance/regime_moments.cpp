#include "nuisance/regime_moments.h"

#include <algorithm>

#include "numeric/vectors.h"

namespace tarstar::nuisance {
namespace {

// target += factor a b'.
void add_outer(arma::mat& target, double factor, const double* a,
               const double* b) {
  for (arma::uword j = 0; j < target.n_cols; ++j) {
    add_scaled(target.colptr(j), factor * b[j], a, target.n_rows);
  }
}

}  // namespace

RegimeMoments::RegimeMoments(const arma::mat& values, arma::uword lags,
                             const Worker& worker)
    : values_(values),
      lags_(lags),
      is_lower_(values.n_cols, false),
      lower_(values.n_rows, values.n_rows, arma::fill::zeros),
      upper_(lower_) {
  if (lags > 0) cross_ = lower_;
  for (arma::uword row = 0; row < values.n_cols; ++row) {
    worker.checkpoint();
    add_outer(upper_, 1.0, values.colptr(row),
              neighbours(row, false, 1.0).memptr());
  }
}

arma::vec RegimeMoments::neighbours(arma::uword row, bool lower,
                                    double own) const {
  arma::vec sum = own * values_.unsafe_col(row);
  const arma::uword end = std::min(values_.n_cols, row + lags_ + 1);
  for (arma::uword other = row - std::min(row, lags_); other < end; ++other) {
    if (other == row || is_lower_[other] != lower) continue;
    const arma::uword gap = std::max(row, other) - std::min(row, other);
    const double weight =
        1.0 - static_cast<double>(gap) / static_cast<double>(lags_ + 1);
    add_scaled(sum.memptr(), weight, values_.colptr(other), sum.n_elem);
  }
  return sum;
}

void RegimeMoments::move_down(arma::uword row) {
  const double* value = values_.colptr(row);
  is_lower_[row] = true;
  if (lags_ == 0) {
    add_outer(lower_, 1.0, value, value);
    add_outer(upper_, -1.0, value, value);
    return;
  }
  // With half of the row in each, two products count its own square once in
  // each regime, and not at all across them.
  const arma::vec below = neighbours(row, true, 0.5);
  const arma::vec above = neighbours(row, false, 0.5);
  add_outer(lower_, 1.0, value, below.memptr());
  add_outer(lower_, 1.0, below.memptr(), value);
  add_outer(upper_, -1.0, value, above.memptr());
  add_outer(upper_, -1.0, above.memptr(), value);
  add_outer(cross_, 1.0, value, above.memptr());
  add_outer(cross_, -1.0, below.memptr(), value);
}

}  // namespace tarstar::nuisance
