// star/bootstrap.h: the null distribution of the search over transition
// variables, by simulating the linear model and testing each path.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/path.h"
#include "star/auxiliary.h"

namespace tarstar::star {

struct SearchBootstrap {
  std::vector<Term> regressors;
  std::vector<Term> candidates;
  arma::uvec switching;  // among the regressors
  bool robust = false;
  std::size_t rows = 0;
  std::size_t replicates = 0;
  std::uint64_t seed = 0;
};

// FL for each candidate of each replicate in turn; NaN if the path overflows.
std::vector<LmTest> bootstrap_search(const Model& null, const Origin& origin,
                                     const Shocks& shocks,
                                     const SearchBootstrap& options,
                                     const Runtime& runtime);

}  // namespace tarstar::star
