// thresholds/null_draws.h: the whole search, repeated on data drawn under a
// null hypothesis (Hansen 1999, sections 5 to 7).
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/path.h"
#include "model/term.h"
#include "runtime/parallel.h"
#include "thresholds/problem.h"

namespace tarstar {

struct DrawOptions {
  std::size_t replicates = 0;
  std::uint64_t seed = 0;
  std::uint64_t purpose = 0;  // see Stream
};

// The process under the null, and how to rebuild x and q from one of its paths.
struct NullProcess {
  const Model& model;
  const Origin& origin;
  const Shocks& shocks;
  std::vector<Term> regressors;
  std::vector<Term> candidates;
};

struct NullDraws {
  // A row per replicate, with the least sum of squares for 1, 2, ... regimes.
  // It is NaN where the path overflowed, or its errors were lost in rounding,
  // and infinite where no partition was admissible.
  arma::mat ssr;
  // How many paths left the data's range by more than ten times its width.
  std::size_t exploded = 0;
  // The rows of a bootstrap's replicate, or 0 for asymptotic draws.
  std::size_t rows = 0;

  // For a bootstrap, the F of equation 6. An asymptotic draw is not a ratio:
  // it is the quadratic form of equation 18.
  [[nodiscard]] double statistic(arma::uword replicate, std::size_t null,
                                 std::size_t alternative) const {
    const double least = ssr.at(replicate, alternative - 1);
    const double gain = ssr.at(replicate, null - 1) - least;
    return rows > 0 ? static_cast<double>(rows) * gain / least : gain;
  }
};

NullDraws bootstrap_draws(const ThresholdData& data,
                          const SearchOptions& options,
                          const NullProcess& process, const DrawOptions& draws,
                          const Runtime& runtime);

// The regressors stay fixed, and the response is `scales` times independent
// standard normals. The fall in the sum of squares is then equation 18.
NullDraws asymptotic_draws(const ThresholdData& data,
                           const SearchOptions& options,
                           const arma::vec& scales, const DrawOptions& draws,
                           const Runtime& runtime);

}  // namespace tarstar
