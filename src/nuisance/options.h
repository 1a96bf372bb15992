// nuisance/options.h: what is asked of a test in which a nuisance parameter,
// gamma, is not identified under the null (Hansen 1991), and what comes back.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numeric/types.h"

namespace tarstar::nuisance {

// Sections 7.3, 7.2 and 7.4.
enum class Errors : std::uint8_t { kHomoskedastic, kHeteroskedastic, kHac };

// One chi-square process in gamma. Its variance comes from the residuals of the
// null (LM) or from those of each gamma (Wald). In a linear regression the
// homoskedastic Wald statistic follows from the LM, and has the same draws.
struct Process {
  Errors errors = Errors::kHeteroskedastic;
  bool wald = false;
};

struct Options {
  std::vector<Process> processes;
  std::size_t bandwidth = 0;  // Bartlett weights are 1 - j / (bandwidth + 1)
  double direction = 1.0;     // the sign that the one-sided tests look for
  // The functionals that cost extra.
  bool exponential = false;
  bool one_sided = false;
  bool at_estimate = false;
  std::size_t replicates = 0;  // none gives the statistics alone
  std::uint64_t seed = 0;
  // How many numbers are prepared before draws are run through them. It bounds
  // the memory, and never changes a result.
  std::size_t budget = std::size_t{1} << 24U;

  [[nodiscard]] std::size_t lags(const Process& process) const {
    return process.errors == Errors::kHac ? bandwidth : 0;
  }
};

// The columns of the draws. C is the chi-square process, and C* the limit of
// the pointwise likelihood ratio (Theorem 4).
enum Functional : std::uint8_t {
  kSup,
  kExp,         // log(mean(exp(C / 2)))
  kAve,         // mean(C)
  kSupT,        // the largest t statistic of the last coefficient
  kSupRatio,    // sup C*
  kAtEstimate,  // C where C* is largest
  kFunctionals
};

// The statistics at each gamma (rows) of each process (columns). NaN marks a
// gamma at which the information or the variance is singular.
struct Profile {
  Profile(arma::uword points, arma::uword processes)
      : statistic(points, processes) {
    statistic.fill(kNaN);
    t = statistic;
    gain = statistic;
  }

  arma::mat statistic;
  arma::mat t;
  arma::mat gain;  // in a regression, the fall in the sum of squares
};

struct Result {
  Profile profile;
  std::vector<arma::mat> draws;  // by process: replicates by functionals
};

}  // namespace tarstar::nuisance
