// numeric/vectors.h: loops over arrays that must not depend on R's BLAS, which
// may be slow, threaded, or sum in another order on another machine.
#pragma once

#include <cstddef>

namespace tarstar {

// Four partial sums, so that the additions overlap.
inline double dot(const double* a, const double* b, std::size_t size) {
  double s0 = 0.0;
  double s1 = 0.0;
  double s2 = 0.0;
  double s3 = 0.0;
  std::size_t i = 0;
  for (; i + 4 <= size; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < size; ++i) s0 += a[i] * b[i];
  return (s0 + s2) + (s1 + s3);
}

// target += factor * source, unrolled so that it is vectorised at -O2.
inline void add_scaled(double* __restrict target, double factor,
                       const double* __restrict source, std::size_t size) {
  std::size_t i = 0;
  for (; i + 4 <= size; i += 4) {
    target[i] += factor * source[i];
    target[i + 1] += factor * source[i + 1];
    target[i + 2] += factor * source[i + 2];
    target[i + 3] += factor * source[i + 3];
  }
  for (; i < size; ++i) target[i] += factor * source[i];
}

// target = a * b, element by element.
inline void multiply(double* __restrict target, const double* __restrict a,
                     const double* __restrict b, std::size_t size) {
  std::size_t i = 0;
  for (; i + 4 <= size; i += 4) {
    target[i] = a[i] * b[i];
    target[i + 1] = a[i + 1] * b[i + 1];
    target[i + 2] = a[i + 2] * b[i + 2];
    target[i + 3] = a[i + 3] * b[i + 3];
  }
  for (; i < size; ++i) target[i] = a[i] * b[i];
}

}  // namespace tarstar
