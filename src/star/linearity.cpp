#include "star/linearity.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "numeric/row_qr.h"
#include "numeric/vectors.h"

namespace tarstar::star {
namespace {

constexpr arma::uword kPowers = 3;

}  // namespace

LinearityTests::LinearityTests(arma::mat null, arma::mat switching, arma::vec y)
    : switching_(std::move(switching)),
      constant_(standardise_regressors(switching_)),
      null_(std::move(null)),
      residuals_(null_.residuals(std::move(y))) {
  standardise(residuals_.memptr(), residuals_.n_elem, false);
}

std::vector<LmTest> LinearityTests::run(
    const arma::mat& q, const std::vector<Hypothesis>& hypotheses,
    bool robust) const {
  // The regression on the null's columns, then on products for each power in
  // turn, of as many switching regressors as `widths` says.
  using Widths = std::array<arma::uword, kPowers>;
  const auto regress = [&](const Widths& widths) {
    arma::mat columns = null_.q();
    columns.resize(q.n_rows, null_.rank() + q.n_cols * (widths[0] + widths[1] +
                                                        widths[2]));
    arma::uword next = null_.rank();
    for (arma::uword power = 0; power < kPowers; ++power) {
      for (arma::uword d = 0; d < q.n_cols; ++d) {
        const arma::vec z = standardised_column(q, d);
        for (arma::uword j = 0; j < widths[power]; ++j, ++next) {
          arma::vec product = columns.unsafe_col(next);
          product = switching_.unsafe_col(j) % z;
          for (arma::uword i = 0; i < power; ++i) product %= z;
        }
      }
    }
    return NestedRegressions(std::move(columns), residuals_);
  };
  // The columns that a hypothesis tests lie between the ends of two powers.
  const auto powers_of = [](Hypothesis h) -> std::array<arma::uword, 2> {
    if (h == Hypothesis::kSecondOrder) return {0, 2};
    if (h == Hypothesis::kThirdOrder) return {0, 3};
    if (h == Hypothesis::kCubeAlone) return {2, 3};
    if (h == Hypothesis::kSquareAlone) return {1, 2};
    return {0, 1};
  };
  const arma::uword all = switching_.n_cols;
  const auto end_of = [&](arma::uword power) {
    return null_.rank() + power * all * q.n_cols;
  };
  Widths needed{};
  for (const Hypothesis hypothesis : hypotheses) {
    std::fill_n(needed.begin(), powers_of(hypothesis)[1], all);
  }
  std::optional<NestedRegressions> nested;
  std::vector<LmTest> tests;
  for (const Hypothesis hypothesis : hypotheses) {
    if (hypothesis == Hypothesis::kParsimonious) {
      const arma::uword one = constant_ ? 1 : 0;
      tests.push_back(
          regress({all, one, one}).test(end_of(0), end_of(kPowers), robust));
      continue;
    }
    if (!nested) nested = regress(needed);
    const auto [from, to] = powers_of(hypothesis);
    tests.push_back(nested->test(end_of(from), end_of(to), robust));
  }
  return tests;
}

std::vector<LmTest> LinearityTests::search(const arma::mat& q, bool robust,
                                           Factor& factor) const {
  std::vector<LmTest> tests;
  for (arma::uword d = 0; d < q.n_cols; ++d) {
    const arma::vec z = standardised_column(q, d);
    tests.push_back(robust ? robust_third_order(z, factor)
                           : third_order(z, factor));
  }
  return tests;
}

// When z is itself a switching regressor, the constant's products repeat
// others. Leaving them out keeps the regression on the fast path.
arma::uword LinearityTests::first_needed(const arma::vec& z) const {
  for (arma::uword j = 1; constant_ && j < switching_.n_cols; ++j) {
    if (std::equal(z.begin(), z.end(), switching_.colptr(j))) return 1;
  }
  return 0;
}

// Writes the switching regressors from `from` on, times each power of z.
void LinearityTests::fill_products(const double* z, arma::uword from,
                                   const RowBlock& block,
                                   std::size_t offset) const {
  const arma::uword width = switching_.n_cols - from;
  for (arma::uword j = 0; j < kPowers * width; ++j) {
    const double* lower = j < width ? switching_.colptr(from + j) + block.first
                                    : block.column(offset + j - width);
    multiply(block.column(offset + j), lower, z + block.first, block.count);
  }
}

LmTest LinearityTests::third_order(const arma::vec& z, Factor& factor) const {
  const arma::uword from = first_needed(z);
  const std::size_t rank0 = null_.rank();
  const std::size_t last = rank0 + kPowers * (switching_.n_cols - from);
  factor.compute(z.n_elem, last + 1, [&](const RowBlock& block) {
    for (std::size_t j = 0; j < rank0; ++j) {
      std::copy_n(null_.q().colptr(j) + block.first, block.count,
                  block.column(j));
    }
    fill_products(z.memptr(), from, block, rank0);
    std::copy_n(residuals_.memptr() + block.first, block.count,
                block.column(last));
  });
  return ordinary_test(factor.ssr(rank0), factor.ssr(last), rank0,
                       factor.rank(last), z.n_elem);
}

LmTest LinearityTests::robust_third_order(const arma::vec& z,
                                          Factor& factor) const {
  const arma::uword from = first_needed(z);
  const std::size_t rows = z.n_elem;
  const std::size_t last = kPowers * (switching_.n_cols - from);
  arma::mat products(rows, last);
  fill_products(z.memptr(), from, {0, rows, products.memptr(), rows}, 0);
  for (std::size_t j = 0; j < last; ++j) {
    arma::vec product = products.unsafe_col(j);
    const double before = dot(product.memptr(), product.memptr(), rows);
    null_.project_out(product);
    // What rounding leaves of one of the null's regressors is not a new one.
    if (dot(product.memptr(), product.memptr(), rows) <= kPivotFloor * before) {
      product.zeros();
    }
  }
  factor.compute(rows, last + 1, [&](const RowBlock& block) {
    for (std::size_t j = 0; j < last; ++j) {
      multiply(block.column(j), products.colptr(j) + block.first,
               residuals_.memptr() + block.first, block.count);
    }
    std::fill_n(block.column(last), block.count, 1.0);
  });
  return robust_test(factor.ssr(0) - factor.ssr(last), null_.rank(),
                     std::min(rows, null_.rank() + factor.rank(last)), rows);
}

}  // namespace tarstar::star
