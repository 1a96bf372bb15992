// thresholds/sweep_kernel.h: up to W sweeps of one shape, one in each lane.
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
#include "thresholds/sweep.h"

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
      const std::size_t size = rows_in_chunk(*sweeps, first);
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

  // The rotations of a block of rows against one row of the factor.
  struct Rotation {
    TARSTAR_INLINE Rotation(Vector* factor, const Vector* lead,
                            Vector* weight) {
      Vector inverse = factor[0];
      Vector pivot = factor[1];
#pragma GCC unroll 4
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
    }

    TARSTAR_INLINE void apply(Vector* a, Vector* v, std::size_t b) const {
      const Vector old = *v;
      *v -= remove[b] * *a;
      *a += take[b] * old;
    }

    TARSTAR_INLINE void apply(Vector* element, Vector* column) const {
      Vector a = *element;
#pragma GCC unroll 4
      for (std::size_t b = 0; b < kBlock; ++b) apply(&a, column + b, b);
      *element = a;
    }

    Vector remove[kBlock];
    Vector take[kBlock];
  };

  // Idle lanes and finished sweeps run on a row whose results go unused.
  TARSTAR_INLINE void locate_rows(std::size_t first) {
    const std::size_t width = shape_.width();
    for (std::size_t lane = 0; lane < W; ++lane) {
      const Sweep sweep = sweeps_[std::min(lane, used_ - 1)];
      const std::size_t size = rows_in_chunk(sweep, first);
      auto at = static_cast<std::ptrdiff_t>(first) * sweep.step;
      for (std::size_t i = 0; i < size; ++i, at += sweep.step) {
        rows_[i][lane] = sweep.rows + sweep.order[at] * width;
        __builtin_prefetch(rows_[i][lane]);
      }
      for (std::size_t i = size; i < kChunk; ++i) rows_[i][lane] = sweep.rows;
    }
  }

  static std::size_t rows_in_chunk(const Sweep& sweep, std::size_t first) {
    return sweep.count > first ? std::min(kChunk, sweep.count - first) : 0;
  }

  // Puts row i of each lane into the block, and sets its weight. The rotation
  // against a constant only takes out a running mean, and is done on the way.
  template <std::size_t... Lane>
  TARSTAR_INLINE void gather(std::size_t i, Vector* block, Vector* weight,
                             std::index_sequence<Lane...> /*lanes*/) {
    const std::array<const double*, W> rows = rows_[i];
    const std::size_t width = shape_.width();
    if (!shape_.constant) {
      for (std::size_t k = 0; k < width; ++k) {
        block[kBlock * k] = Vector{rows[Lane][k]...};
      }
      *weight = Vector{} + 1.0;
      return;
    }
    const double share = 1.0 / (seen_ + 1.0);
    Vector* mean = factor_ + 1;
#pragma GCC unroll 2
    for (std::size_t k = 1; k < width; ++k) {
      const Vector before = mean[k];
      const Vector centred = Vector{rows[Lane][k]...} - before;
      mean[k] = before + share * centred;
      block[kBlock * k] = centred;
    }
    *weight = Vector{} + seen_ * share;
    seen_ += 1.0;
  }

  TARSTAR_INLINE void add_block(std::size_t i) {
    Vector weight[kBlock];
    for (std::size_t b = 0; b < kBlock; ++b) {
      gather(i + b, block_ + b, weight + b, std::make_index_sequence<W>());
    }
    const std::size_t tail = shape_.tail;
    // The next row of the factor, its leading column, and how many follow that.
    Vector* factor = factor_;
    Vector* lead = block_;
    std::size_t left = shape_.width() - 1;
    const auto advance = [&] {
      factor += 2 + left;
      lead += kBlock;
      --left;
    };
    if (shape_.constant) advance();
    // Two rows of the factor in one pass, which halves the block's stores.
    while (left > tail) {
      const Rotation first(factor, lead, weight);
      first.apply(factor + 2, lead + kBlock);
      Vector* upper = factor + 3;
      advance();
      const Rotation second(factor, lead, weight);
      rotate_twice(first, upper, second, factor + 2, lead + kBlock, left);
      advance();
    }
    if (left == tail) {
      const Rotation last(factor, lead, weight);
      for (std::size_t k = 0; k < left; ++k) {
        last.apply(factor + 2 + k, lead + kBlock * (k + 1));
      }
      advance();
    }
#pragma GCC unroll 4
    for (std::size_t b = 0; b < kBlock; ++b)
      record(i + b, lead + b, weight + b);
  }

  static TARSTAR_INLINE void rotate_twice(const Rotation& first, Vector* upper,
                                          const Rotation& second, Vector* lower,
                                          Vector* column, std::size_t columns) {
    for (std::size_t k = 0; k < columns; ++k, column += kBlock) {
      Vector a = upper[k];
      Vector c = lower[k];
#pragma GCC unroll 4
      for (std::size_t b = 0; b < kBlock; ++b) {
        Vector v = column[b];
        first.apply(&a, &v, b);
        second.apply(&c, &v, b);
        column[b] = v;
      }
      upper[k] = a;
      lower[k] = c;
    }
  }

  TARSTAR_INLINE void record(std::size_t i, const Vector* tail,
                             const Vector* weight) {
    if (shape_.tail == 1) {
      ssr_ += *weight * *tail * *tail;
      results_[i] = ssr_;
      return;
    }
    Vector root{};
    for (std::size_t l = 0; l < W; ++l) root[l] = std::sqrt((*weight)[l]);
    for (std::size_t k = 0; k < shape_.tail; ++k) {
      results_[kChunk * k + i] = root * tail[kBlock * k];
    }
  }

  TARSTAR_INLINE void deliver(std::size_t first) {
    const std::size_t stride = shape_.summary_size();
    for (std::size_t lane = 0; lane < used_; ++lane) {
      const Sweep& sweep = sweeps_[lane];
      const std::size_t size = rows_in_chunk(sweep, first);
      if (size == 0) break;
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
  double seen_ = 0.0;
  const Sweep* sweeps_;
  std::size_t used_;
  RowShape shape_;
  Vector* factor_;
  Vector* block_;    // column after column, kBlock rows each
  Vector* results_;  // column after column, kChunk rows each
  std::array<std::array<const double*, W>, kChunk> rows_{};
};

}  // namespace tarstar
