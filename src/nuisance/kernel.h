// nuisance/kernel.h: one batch of draws, run through the prepared blocks.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "nuisance/batch.h"
#include "nuisance/multiplier.h"

namespace tarstar::nuisance {

// The functionals so far. Sums are not yet divided by their count.
using Tally = std::array<Slot, kFunctionals>;

// A thread's working space.
struct Scratch {
  std::vector<Slot> normals;
  std::vector<Slot> multipliers;  // of the current process, if it splits
  std::vector<Slot> total;        // their sums over all rows
  std::vector<Slot> running;
  std::vector<Slot> scores;
  std::vector<Slot> whitened;
};

template <std::size_t W>
class Kernel {
 public:
  TARSTAR_INLINE static void run(const std::vector<Block>& blocks,
                                 const Options& options, Scratch& scratch,
                                 Tally* tallies, const Worker& worker) {
    const Block* previous = nullptr;
    for (const Block& block : blocks) {
      worker.checkpoint();
      scratch.whitened.resize(block.width);
      Kernel kernel(block, options, scratch, tallies[block.process]);
      if (block.kind == Block::Kind::kDense) {
        kernel.dense();
        continue;
      }
      const bool fresh = !previous || previous->process != block.process;
      previous = &block;
      if (fresh) kernel.smooth();
      if (block.kind == Block::Kind::kSplit) {
        if (fresh) kernel.project();
        kernel.split();
      } else {
        if (fresh) kernel.sum_rows(block.rows->products);
        kernel.split_wald();
      }
    }
  }

 private:
  TARSTAR_INLINE Kernel(const Block& block, const Options& options,
                        Scratch& scratch, Tally& tally)
      : block_(block),
        options_(options),
        scratch_(scratch),
        tally_(tally),
        width_(block.width),
        whitened_(scratch.whitened.data()),
        extras_(block.extras.data()),
        has_extras_(!block.extras.empty()) {}

  // Element j of a whitened draw, whose squared length `value` is gathering.
  TARSTAR_INLINE void take(const Batch<W>& element, std::size_t j,
                           Batch<W>& value) {
    if (has_extras_) element.store(whitened_[j]);
    value.add_square(element);
  }

  // Counts the gamma whose whitened draw is ready, with its squared length.
  TARSTAR_INLINE void record(const Batch<W>& value) {
    value.raise(tally_[kSup]);
    value.add_to(tally_[kAve]);
    if (options_.exponential) {
      value.add_exp_to(tally_[kExp], static_cast<double>(width_));
    }
    if (options_.one_sided) {
      Batch<W> t;
      t.add(extras_, whitened_, width_);
      t.raise(tally_[kSupT]);
      extras_ += width_;
    }
    if (options_.at_estimate) {
      Batch<W> ratio;
      for (std::size_t j = 1; j <= width_; extras_ += j++) {
        Batch<W> element;
        element.add(extras_, whitened_, j);
        ratio.add_square(element);
      }
      ratio.raise(tally_[kSupRatio], value, tally_[kAtEstimate]);
    }
  }

  TARSTAR_INLINE void dense() {
    const std::size_t rows = block_.maps.size() / width_;
    Batch<W> value;
    for (std::size_t j = 0; j < width_; ++j) {
      Batch<W> element;
      element.add(&block_.maps[j * rows], scratch_.normals.data(), rows);
      take(element, j, value);
    }
    record(value);
  }

  // The multipliers are moving sums of the normals (section 7.4).
  TARSTAR_INLINE void smooth() {
    const std::size_t rows = block_.rows->residuals.n_elem;
    const std::size_t lags = options_.lags(options_.processes[block_.process]);
    const double weight = 1.0 / std::sqrt(static_cast<double>(lags + 1));
    scratch_.multipliers.resize(rows);
    const Slot* normals = scratch_.normals.data();
    Slot* multipliers = scratch_.multipliers.data();
    Batch<W> window;
    for (std::size_t i = 0; i < lags; ++i) window.add(weight, normals[i]);
    for (std::size_t i = 0; i < rows; ++i) {
      window.add(weight, normals[i + lags]);
      window.store(multipliers[i]);
      window.add(-weight, normals[i]);
    }
  }

  TARSTAR_INLINE void sum_rows(const arma::mat& values) {
    const std::size_t size = values.n_rows;
    scratch_.total.assign(size, Slot{});
    Slot* total = scratch_.total.data();
    const double* row = values.memptr();
    for (const Slot& slot : scratch_.multipliers) {
      const Batch<W> multiplier(slot);
      for (std::size_t j = 0; j < size; ++j)
        multiplier.add_to(total[j], row[j]);
      row += size;
    }
  }

  // Turns the multipliers into simulated errors, and those into their residuals
  // from the null. A split's score is then a plain sum over one regime.
  TARSTAR_INLINE void project() {
    const SplitRows& rows = *block_.rows;
    const std::size_t count = rows.residuals.n_elem;
    Slot* multipliers = scratch_.multipliers.data();
    if (options_.processes[block_.process].errors != Errors::kHomoskedastic) {
      for (std::size_t i = 0; i < count; ++i) {
        Batch<W> error;
        error.add(rows.residuals[i], multipliers[i]);
        error.store(multipliers[i]);
      }
    }
    sum_rows(rows.basis);
    for (std::size_t i = 0; i < count; ++i) {
      Batch<W> fitted;
      fitted.add(rows.basis.colptr(i), scratch_.total.data(),
                 rows.basis.n_rows);
      fitted.add_to(multipliers[i], -1.0);
    }
  }

  // Adds to the running sums the rows that join the lower regime up to `cut`.
  TARSTAR_INLINE void advance(std::size_t cut, const arma::mat& values,
                              double sign) {
    const std::size_t size = scratch_.running.size();
    Slot* sums = scratch_.running.data();
    for (; done_ < cut; ++done_) {
      const arma::uword index = (*block_.order)[done_];
      const Batch<W> multiplier(scratch_.multipliers[index]);
      const double* row = values.colptr(index);
      for (std::size_t j = 0; j < size; ++j) {
        multiplier.add_to(sums[j], sign * row[j]);
      }
    }
  }

  TARSTAR_INLINE void split() {
    scratch_.running.assign(width_, Slot{});
    // The upper regime's sum: as residuals, the two regimes' add up to zero.
    const Slot* upper = scratch_.running.data();
    const double* map = block_.maps.data();
    for (const std::size_t cut : block_.cuts) {
      advance(cut, block_.rows->basis, -1.0);
      Batch<W> value;
      for (std::size_t j = 0; j < width_; map += ++j) {
        Batch<W> element;
        element.add(map, upper, j + 1);
        take(element, j, value);
      }
      record(value);
    }
  }

  // A regime's residuals are linear in a row's basis and null residual, so its
  // score follows from the running sums of their products.
  TARSTAR_INLINE void split_wald() {
    const arma::mat& products = block_.rows->products;
    const std::size_t columns = block_.rows->basis.n_rows;
    scratch_.running.assign(products.n_rows, Slot{});
    scratch_.scores.resize(2 * columns);
    const Slot* scores = scratch_.scores.data();
    const double* map = block_.maps.data();
    for (const std::size_t cut : block_.cuts) {
      advance(cut, products, 1.0);
      regime_scores(map);
      map += 2 * (columns + 1);
      Batch<W> value;
      for (std::size_t j = 0; j < width_; ++j, map += 2 * columns) {
        Batch<W> element;
        element.add(map, scores, 2 * columns);
        take(element, j, value);
      }
      record(value);
    }
  }

  // Stores cost more than arithmetic, so the upper sums are not kept.
  TARSTAR_INLINE void regime_scores(const double* weights) {
    const std::size_t columns = block_.rows->place.n_cols;
    const arma::uword* place = block_.rows->place.memptr();
    const Slot* lower = scratch_.running.data();
    const Slot* total = scratch_.total.data();
    Slot* scores = scratch_.scores.data();
    for (std::size_t a = 0; a < columns; ++a) {
      Batch<W> below;
      Batch<W> above;
      for (std::size_t b = 0; b <= columns; ++b, ++place) {
        const Batch<W> sum(lower[*place]);
        below.add(weights[b], sum);
        above.add_excess(weights[columns + 1 + b], total[*place], sum);
      }
      below.store(scores[a]);
      above.store(scores[columns + a]);
    }
  }

  const Block& block_;
  const Options& options_;
  Scratch& scratch_;
  Tally& tally_;
  std::size_t width_;
  Slot* whitened_;
  const double* extras_;
  bool has_extras_;
  std::size_t done_ = 0;  // how many rows are in the lower regime
};

}  // namespace tarstar::nuisance
