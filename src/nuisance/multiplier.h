// nuisance/multiplier.h: the null distribution by simulation (section 7).
//
// A draw multiplies each observation's score by a standard normal, the same at
// every gamma. All that does not depend on the draw is prepared once, in
// blocks; the draws then run through the blocks, sixteen side by side.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "nuisance/options.h"
#include "runtime/parallel.h"

namespace tarstar::nuisance {

// The rows of a regression that is to be split, a column for each.
struct SplitRows {
  arma::mat basis;  // orthonormal; the coefficients that switch come first
  arma::vec residuals;
  // For Wald processes: the distinct products of a row's basis with its basis
  // and residual. That of a and b is in row place(b, a), the residual last.
  arma::mat products;
  arma::umat place;
};

// Some gammas of one process.
struct Block {
  enum class Kind : std::uint8_t {
    // One gamma. `maps` has a column of whitened scores for each coefficient.
    kDense,
    // Splits, for which a draw is a running sum. `maps` has the whitening
    // triangle of each, row by row.
    kSplit,
    // Splits with their own residuals. `maps` has, for each, the two regimes'
    // weights on basis and residual, then the rows of the matrix that takes
    // the two regimes' scores to the whitened draw.
    kSplitWald
  };

  Kind kind = Kind::kDense;
  std::size_t process = 0;
  std::size_t width = 0;  // how many coefficients are tested
  std::vector<double> maps;
  std::vector<double> extras;  // Pointwise::extras, gamma by gamma
  // For splits: the rows, their order, and how many lie below each split.
  const SplitRows* rows = nullptr;
  const arma::uvec* order = nullptr;
  std::vector<std::size_t> cuts;
};

// Work for a thread, and about how many numbers it will hold.
struct Job {
  std::size_t size;
  std::function<std::vector<Block>(const Worker&)> prepare;
};

// The draws of each process over the blocks of all jobs, for `rows`
// observations. `job` is called in order, and on the calling thread only.
std::vector<arma::mat> simulate(std::size_t rows, std::size_t jobs,
                                const std::function<Job(std::size_t)>& job,
                                const Options& options, const Runtime& runtime);

}  // namespace tarstar::nuisance
