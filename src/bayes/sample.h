// bayes/sample.h: the rows of a Bayesian regression, and their cross-products
// within a regime.
//
// Cross-products of raw lags would lose half the digits. So the regressors,
// with the prior appended as extra rows, are made orthonormal once, and the
// response is replaced by its residual from them. All that follows works in
// those coordinates, where the error's scale is near 1.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "runtime/isa.h"

namespace tarstar::bayes {

// Views of memory that outlives the computation.
struct Data {
  const double* x = nullptr;  // column by column
  const double* y = nullptr;
  std::size_t rows = 0;
  std::size_t regressors = 0;
};

struct Prior {
  // The coefficients are independent normals of mean zero, once the regressors
  // and the response have lost these centres. Centres need a leading constant.
  std::vector<double> variances;
  std::vector<double> centres;
  double response_centre = 0.0;
  double theta_variance = 1.0;
  // 1 / sigma^2 is Gamma(df / 2, rate df scale^2 / 2).
  double sigma_df = 3.0;
  double sigma_scale = 1.0;
  // Multiplies the coefficients' variances by (sigma / sigma_scale)^2.
  bool conjugate = false;
};

// What the regime parameters do to the rows.
struct Partition {
  explicit Partition(std::size_t rows) : regime(rows), pressure(rows) {}

  std::vector<std::uint8_t> regime;
  std::vector<double> pressure;        // the Z of the row's own regime
  std::array<double, 7> parameters{};  // their values, as they are reported
};

// Cross-products of the regressors, the pressure and the response, in that
// order. Only the lower triangle counts.
struct Moments {
  std::size_t count = 0;
  std::vector<double> sums;  // row by row, Sample::stride() apart
};

class Sample {
 public:
  // `scale` is about the size of the errors.
  Sample(const Data& data, Prior prior, double scale);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t regressors() const { return regressors_; }
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] const Prior& prior() const { return prior_; }

  // Of all rows, and of the prior's extra rows.
  [[nodiscard]] const Moments& total() const { return total_; }
  [[nodiscard]] const Moments& prior_moments() const { return prior_moments_; }

  // Of the prior's precision matrix, and the response's variation.
  [[nodiscard]] double prior_log_determinant() const { return log_det_; }
  [[nodiscard]] double total_squares() const { return total_squares_; }

  [[nodiscard]] Moments no_rows() const;
  void remove_row(std::size_t row, Moments& moments) const;

  // Unless the `whole` is wanted, products without the pressure may be left at
  // zero. `buffer` is scratch space.
  void sum_regime(const Partition& partition, std::uint8_t regime, bool whole,
                  Isa isa, std::vector<double>& buffer, Moments& moments) const;

  // Turns coefficients in these coordinates into the user's.
  void restore(const double* ours, double* users) const;

 private:
  std::vector<double> orthonormalise(const Data& data);
  void add_products(std::size_t row, double sign, Moments& moments) const;

  Prior prior_;
  double scale_;
  std::size_t size_;
  std::size_t regressors_;
  std::size_t stride_;
  std::vector<double> rows_;      // the data's, then the prior's
  std::vector<double> triangle_;  // the QR factor, with the response last
  Moments total_;
  Moments prior_moments_;
  double log_det_ = 0.0;
  double total_squares_ = 0.0;
};

}  // namespace tarstar::bayes
