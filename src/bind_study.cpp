// bind_study.cpp: a state of R's generator for each replicate of a study.
#include "bind.h"
#include "runtime/random.h"

// One value of .Random.seed per column, keyed by seed, cell and replicate. The
// period is 2^191, so streams that start at random points do not meet.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerMatrix cpp_study_states(double seed, const std::vector<int>& cells,
                                     const std::vector<int>& replicates) {
  // L'Ecuyer-CMRG, with normals by inversion and sample() by rejection.
  constexpr int kKind = 10407;
  constexpr int kWords = 6;
  // Words from 1 to 2^31 - 1 are valid for the generator, and never R's NA.
  constexpr double kValues = 2147483646.0;

  Rcpp::IntegerMatrix states(1 + kWords, static_cast<int>(cells.size()));
  int* word = states.begin();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::uint64_t task = static_cast<std::uint64_t>(cells[i]) << 32U |
                               static_cast<std::uint64_t>(replicates[i]);
    tarstar::Stream stream(tarstar::read_seed(seed), task);
    *word++ = kKind;
    for (int j = 0; j < kWords; ++j) {
      *word++ = 1 + static_cast<int>(kValues * stream.uniform());
    }
  }
  return states;
}
