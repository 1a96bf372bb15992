// threshold/sweep_kernel.h: up to W sweeps of one shape, one in each lane.
//
// The update is Gentleman's (1973) square-root-free Givens rotation, with each
// row of the factor kept multiplied by its pivot. For pivot d, its row a, and a
// new row v with leading element p and weight w:
//
//   v <- v - (p / d) a,   a <- a + (w p) v,   d' = d + w p^2,   w <- w d / d'
//
// where both updates read the old values. That is as accurate as the usual
// form, and takes two fused multiply-adds an element instead of three
// operations. Rows go in blocks, so that the factor is loaded and stored once
// for several of them and their divisions overlap.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "runtime/isa.h"
#include "threshold/sweep.h"

namespace tarstar {

template <std::size_t W>
class SweepKernel {
 public:
  // Writes each row's sum of squares so far; or, when the tail is longer than
  // the response, what is left of the row's tail (see Sweeper).
  static TARSTAR_INLINE void run(const Sweep* sweeps, std::size_t used,
                                 std::vector<double>& scratch,
                                 const Worker& worker) {
    SweepKernel kernel(sweeps, used, scratch);
    // Sweeps come longest first.
    for (std::size_t first = 0; first < sweeps->count; first += kChunk) {
      worker.checkpoint();
      const std::size_t size = std::min(kChunk, sweeps->count - first);
      kernel.locate_rows(first);
      for (std::size_t i = 0; i < size; i += kBlock) kernel.add_block(i);
      kernel.deliver(first);
    }
  }

 private:
  using Vector = typename Lanes<W>::Vector;
  static constexpr std::size_t kBlock = 4;
  static constexpr std::size_t kChunk = 32;

  TARSTAR_INLINE SweepKernel(const Sweep* sweeps, std::size_t used,
                             std::vector<double>& scratch)
      : sweeps_(sweeps), used_(used), shape_(sweeps->shape) {
    const std::size_t width = shape_.width();
    const std::size_t factor_size = shape_.switching * (width + 1);
    std::size_t space = sizeof(Vector) * (2 + factor_size + kBlock * width +
                                          kChunk * shape_.tail);
    scratch.resize(space / sizeof(double));
    void* start = scratch.data();
    factor_ = static_cast<Vector*>(std::align(sizeof(Vector), 1, start, space));
    block_ = factor_ + factor_size;
    results_ = block_ + kBlock * width;
    // Each row of the factor: 1 / d, d, then a.
    Vector* row = factor_;
    for (std::size_t j = 0; j < shape_.switching; ++j) {
      *row++ = Vector{} + 1.0 / kPivotFloor;
      *row++ = Vector{} + kPivotFloor;
      for (std::size_t k = j + 1; k < width; ++k) *row++ = Vector{};
    }
  }

  // Idle lanes and finished sweeps repeat a row, and their results are unused.
  TARSTAR_INLINE void locate_rows(std::size_t first) {
    const std::size_t width = shape_.width();
    for (std::size_t lane = 0; lane < W; ++lane) {
      const Sweep sweep = sweeps_[std::min(lane, used_ - 1)];
      for (std::size_t i = 0; i < kChunk; ++i) {
        const auto at =
            static_cast<std::ptrdiff_t>(std::min(first + i, sweep.count - 1));
        rows_[i][lane] = sweep.rows + sweep.order[at * sweep.step] * width;
        __builtin_prefetch(rows_[i][lane]);
      }
    }
  }

  template <std::size_t... Lane>
  TARSTAR_INLINE void gather(std::size_t i, std::size_t b,
                             std::index_sequence<Lane...> /*lanes*/) {
    const std::array<const double*, W> rows = rows_[i];
    const std::size_t width = shape_.width();
    Vector* block = block_ + b;
    for (std::size_t k = 0; k < width; ++k) {
      block[kBlock * k] = Vector{rows[Lane][k]...};
    }
  }

  TARSTAR_INLINE void add_block(std::size_t i) {
    Vector weight[kBlock];
#pragma GCC unroll 8
    for (std::size_t b = 0; b < kBlock; ++b) {
      gather(i + b, b, std::make_index_sequence<W>());
      weight[b] = Vector{} + 1.0;
    }
    const std::size_t tail = shape_.tail;
    Vector* factor = factor_;
    Vector* lead = block_;
    for (std::size_t left = shape_.width() - 1; left >= tail; --left) {
      Vector remove[kBlock];
      Vector take[kBlock];
      Vector inverse = factor[0];
      Vector pivot = factor[1];
#pragma GCC unroll 8
      for (std::size_t b = 0; b < kBlock; ++b) {
        remove[b] = lead[b] * inverse;
        take[b] = lead[b] * weight[b];
        weight[b] *= pivot;
        pivot += take[b] * lead[b];
        inverse = 1.0 / pivot;
        weight[b] *= inverse;
      }
      factor[0] = inverse;
      factor[1] = pivot;
      factor += 2;
      lead += kBlock;
      Vector* column = lead;
      for (const Vector* end = factor + left; factor != end; ++factor) {
        Vector a = *factor;
#pragma GCC unroll 8
        for (std::size_t b = 0; b < kBlock; ++b) {
          const Vector v = column[b];
          column[b] = v - remove[b] * a;
          a += take[b] * v;
        }
        *factor = a;
        column += kBlock;
      }
    }
#pragma GCC unroll 8
    for (std::size_t b = 0; b < kBlock; ++b) record(i + b, lead + b, weight[b]);
  }

  TARSTAR_INLINE void record(std::size_t i, const Vector* tail,
                             const Vector& weight) {
    if (shape_.tail == 1) {
      ssr_ += weight * *tail * *tail;
      results_[i] = ssr_;
      return;
    }
    Vector root{};
    for (std::size_t l = 0; l < W; ++l) root[l] = std::sqrt(weight[l]);
    for (std::size_t k = 0; k < shape_.tail; ++k) {
      results_[kChunk * k + i] = root * tail[kBlock * k];
    }
  }

  TARSTAR_INLINE void deliver(std::size_t first) {
    const std::size_t stride = shape_.summary_size();
    for (std::size_t lane = 0; lane < used_; ++lane) {
      const Sweep& sweep = sweeps_[lane];
      if (sweep.count <= first) break;
      const std::size_t size = std::min(kChunk, sweep.count - first);
      for (std::size_t k = 0; k < shape_.tail; ++k) {
        double* out = sweep.summaries + first * stride + k;
        const Vector* results = results_ + kChunk * k;
        for (std::size_t i = 0; i < size; ++i) {
          out[i * stride] = results[i][lane];
        }
      }
    }
  }

  Vector ssr_{};
  const Sweep* sweeps_;
  std::size_t used_;
  RowShape shape_;
  Vector* factor_;
  Vector* block_;    // column after column, kBlock rows each
  Vector* results_;  // column after column, kChunk rows each
  std::array<std::array<const double*, W>, kChunk> rows_{};
};

}  // namespace tarstar
