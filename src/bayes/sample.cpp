#include "bayes/sample.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "numeric/vectors.h"

namespace tarstar::bayes {
namespace {

constexpr std::size_t kTile = 4;     // columns summed at once
constexpr std::size_t kChunk = 256;  // rows gathered at once

struct Gather {
  const double* rows;
  const Partition* partition;
  std::size_t stride;
  std::size_t pressure_column;
  double pressure_factor;
  std::uint8_t regime;
  std::size_t first;  // the first row of products that is wanted
};

// Copies a regime's rows side by side, a chunk at a time, and sums their outer
// products tile by tile in registers.
template <std::size_t W>
struct RegimeSums {
  static constexpr std::size_t kLanes = std::min(W, kTile);
  using Vector = typename Lanes<kLanes>::Vector;

  static TARSTAR_INLINE Vector* at(double* values) {
    return reinterpret_cast<Vector*>(values);
  }

  static TARSTAR_INLINE const Vector* at(const double* values) {
    return reinterpret_cast<const Vector*>(values);
  }

  static TARSTAR_INLINE void add_tile(const double* left, const double* right,
                                      std::size_t count, std::size_t stride,
                                      double* sums) {
    Vector s0{};
    Vector s1{};
    Vector s2{};
    Vector s3{};
    for (std::size_t i = 0; i < count * stride; i += stride) {
      const Vector values = *at(right + i);
      s0 += left[i] * values;
      s1 += left[i + 1] * values;
      s2 += left[i + 2] * values;
      s3 += left[i + 3] * values;
    }
    *at(sums) += s0;
    *at(sums + stride) += s1;
    *at(sums + 2 * stride) += s2;
    *at(sums + 3 * stride) += s3;
  }

  static TARSTAR_INLINE std::size_t gather(const Gather& job, std::size_t from,
                                           std::size_t to, double* buffer) {
    std::array<std::size_t, kChunk> members;  // NOLINT(*-member-init)
    const std::uint8_t* regime = job.partition->regime.data();
    const double* pressure = job.partition->pressure.data();
    const std::size_t stride = job.stride;
    std::size_t count = 0;
    for (std::size_t t = from; t < to; ++t) {
      members[count] = t;
      count += static_cast<std::size_t>(regime[t] == job.regime);
    }
    for (std::size_t i = 0; i < count; ++i, buffer += stride) {
      const double* row = job.rows + members[i] * stride;
      for (std::size_t j = 0; j < stride; j += kLanes) {
        *at(buffer + j) = *at(row + j);
      }
      buffer[job.pressure_column] = pressure[members[i]] * job.pressure_factor;
    }
    return count;
  }

  static TARSTAR_INLINE void run(const Gather job, double* buffer,
                                 Moments& moments) {
    const std::size_t size = job.partition->regime.size();
    const std::size_t stride = job.stride;
    for (std::size_t from = 0; from < size; from += kChunk) {
      const std::size_t count =
          gather(job, from, std::min(size, from + kChunk), buffer);
      moments.count += count;
      for (std::size_t i = job.first; i < stride; i += kTile) {
        for (std::size_t j = 0; j < i + kTile; j += kLanes) {
          add_tile(buffer + i, buffer + j, count, stride,
                   &moments.sums[i * stride + j]);
        }
      }
    }
  }
};

}  // namespace

Sample::Sample(const Data& data, Prior prior, double scale)
    : prior_(std::move(prior)),
      scale_(scale),
      size_(data.rows),
      regressors_(data.regressors),
      stride_((regressors_ + 1 + kTile) / kTile * kTile),
      rows_((size_ + regressors_) * stride_),
      triangle_(regressors_ * (regressors_ + 1)),
      total_(no_rows()),
      prior_moments_(no_rows()) {
  const std::vector<double> columns = orthonormalise(data);
  const std::size_t length = size_ + regressors_;
  for (std::size_t t = 0; t < length; ++t) {
    double* row = &rows_[t * stride_];
    for (std::size_t j = 0; j < regressors_; ++j) {
      row[j] = columns[j * length + t];
    }
    row[regressors_ + 1] = columns[regressors_ * length + t];
    add_products(t, 1.0, t < size_ ? total_ : prior_moments_);
  }
  total_.count = size_;
  const double mean =
      std::accumulate(data.y, data.y + size_, 0.0) / static_cast<double>(size_);
  for (std::size_t t = 0; t < size_; ++t) {
    total_squares_ += std::pow((data.y[t] - mean) / scale_, 2);
  }
}

// Modified Gram-Schmidt. Returns the columns, with the residual last.
std::vector<double> Sample::orthonormalise(const Data& data) {
  const std::size_t k = regressors_;
  const std::size_t length = size_ + k;
  std::vector<double> columns(length * (k + 1));
  for (std::size_t j = 0; j <= k; ++j) {
    double* column = &columns[j * length];
    const double* values = j < k ? data.x + j * size_ : data.y;
    const double centre = j < k ? prior_.centres[j] : prior_.response_centre;
    for (std::size_t t = 0; t < size_; ++t) {
      column[t] = (values[t] - centre) / scale_;
    }
    if (j < k) column[size_ + j] = 1.0 / std::sqrt(prior_.variances[j]);
    for (std::size_t i = 0; i < j; ++i) {
      const double share = dot(&columns[i * length], column, length);
      add_scaled(column, -share, &columns[i * length], length);
      triangle_[i * (k + 1) + j] = share;
    }
    if (j == k) break;
    const double norm = std::sqrt(dot(column, column, length));
    for (std::size_t t = 0; t < length; ++t) column[t] /= norm;
    triangle_[j * (k + 1) + j] = norm;
    log_det_ -= std::log(prior_.variances[j]) + 2.0 * std::log(norm);
  }
  return columns;
}

Moments Sample::no_rows() const {
  return {0, std::vector<double>(stride_ * stride_)};
}

void Sample::add_products(std::size_t row, double sign,
                          Moments& moments) const {
  const double* values = &rows_[row * stride_];
  for (std::size_t i = 0; i < regressors_ + 2; ++i) {
    add_scaled(&moments.sums[i * stride_], sign * values[i], values, i + 1);
  }
}

void Sample::remove_row(std::size_t row, Moments& moments) const {
  add_products(row, -1.0, moments);
  --moments.count;
}

void Sample::sum_regime(const Partition& partition, std::uint8_t regime,
                        bool whole, Isa isa, std::vector<double>& buffer,
                        Moments& moments) const {
  buffer.resize(kChunk * stride_);
  moments.count = 0;
  std::fill(moments.sums.begin(), moments.sums.end(), 0.0);
  dispatch<RegimeSums>(
      isa,
      Gather{rows_.data(), &partition, stride_, regressors_, 1.0 / scale_,
             regime, whole ? 0 : regressors_ / kTile * kTile},
      buffer.data(), moments);
}

void Sample::restore(const double* ours, double* users) const {
  const std::size_t k = regressors_;
  for (std::size_t j = k; j-- > 0;) {
    const double* row = &triangle_[j * (k + 1)];
    users[j] = (ours[j] + row[k] - dot(row + j + 1, users + j + 1, k - j - 1)) /
               row[j];
  }
  users[0] += prior_.response_centre - dot(prior_.centres.data(), users, k);
}

}  // namespace tarstar::bayes
