// bayes/chain.h: the Markov chains.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "bayes/problem.h"

namespace tarstar::bayes {

// Where the paper's sampler starts, in place of a draw from the prior. Geweke's
// joint-distribution test needs this: that sampler is too slow for any other.
struct Start {
  EdtarFamily::Choice choice;
  EdtarFamily::Thresholds thresholds;
  std::vector<double> sigmas;
};

struct ChainOptions {
  std::size_t draws = 1;
  std::size_t burn_in = 0;
  std::size_t thin = 1;
  std::optional<Start> start = std::nullopt;
};

// The regression is loaded with the partition and factored at the precisions.
struct Draw {
  const Regression& regression;
  const Partition& partition;
  const std::vector<double>& beta;
  const Precisions& precisions;
};

// Starts from the prior of the regime parameters, and shows each kept draw to
// the observer. Returns the share of proposals for them that were accepted.
//
// With a proposal, it integrates the coefficients out and moves all the regime
// parameters and the variances at once. Without one it is the EDTAR's sampler
// of Koop and Potter (2000, section 3.3).
double run_chain(const Problem& problem, const Proposal* proposal,
                 const ChainOptions& options, Stream& stream,
                 const Stage& stage,
                 const std::function<void(const Draw&)>& observer);

struct PosteriorOptions {
  ChainOptions chain;
  bool paper = false;   // use the paper's sampler
  double effort = 1.0;  // of the survey
  std::size_t chains = 1;
  std::uint64_t seed = 0;
  // Which values to keep, from: the coefficients, the sigmas, R-squared, and
  // the family's parameters.
  std::vector<std::size_t> kept;
};

struct Posterior {
  std::vector<double> regime_shares;  // a column of rows for each regime
  std::vector<double> acceptance;     // of each chain
};

// Fills `draws`, an array of draws by chains by kept values. The survey and
// the chains each report their own progress.
Posterior sample_posterior(const Specification& specification,
                           const PosteriorOptions& options,
                           const Runtime& surveying, const Runtime& runtime,
                           double* draws);

}  // namespace tarstar::bayes
