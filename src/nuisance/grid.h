// nuisance/grid.h: tests over any grid of gammas, each with its own regressors
// or scores. A draw costs one product with the scores of each gamma.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "nuisance/pointwise.h"
#include "runtime/parallel.h"

namespace tarstar::nuisance {

// In both tests the function is called once for each of the `points` gammas, in
// order and on the calling thread, and must give the same shape each time.

// The alternative adds regressors to the null.
Result test_regressors(const NullModel& null, std::size_t points,
                       const std::function<arma::mat(std::size_t)>& added,
                       const Options& options, const Runtime& runtime);

// Any criterion that is a sum over `rows` observations, with the evidence of
// each process. Empty scores mark a gamma to leave out.
Result test_scores(
    std::size_t rows, std::size_t points,
    const std::function<std::vector<Evidence>(std::size_t)>& evidence,
    const Options& options, const Runtime& runtime);

}  // namespace tarstar::nuisance
