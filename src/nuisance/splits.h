// nuisance/splits.h: tests against a threshold or a break (section 8).
//
// The alternative adds z 1(q > gamma), where z is part of the null's x. With
// the rows sorted by q, every sum that a statistic or a draw needs is a running
// sum, so both cost time in proportion to the rows.
#pragma once

#include <cstddef>
#include <vector>

#include "nuisance/pointwise.h"
#include "runtime/parallel.h"

namespace tarstar::nuisance {

// The splits on one transition variable.
struct Splits {
  arma::uvec order;  // the rows, by increasing q
  arma::uvec cuts;   // how many of them lie below each split; increasing
};

// The first `switching` columns of the null's regressors are z. The profile has
// a row for each split, variable after variable.
Result test_splits(const NullModel& null, std::size_t switching,
                   const std::vector<Splits>& variables, const Options& options,
                   const Runtime& runtime);

// The robust LM statistic at each split of one variable, without draws and on
// the calling thread: for a bootstrap that tests each of its own samples.
arma::vec robust_lm_profile(const NullModel& null, std::size_t switching,
                            const Splits& splits, const Worker& worker);

}  // namespace tarstar::nuisance
