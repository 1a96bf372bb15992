// bayes/evidence.h: marginal likelihoods and Bayes factors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "bayes/problem.h"

namespace tarstar::bayes {

enum class Method : std::uint8_t {
  // Independent draws from the family's survey of the posterior.
  kImportance,
  // The closed form, for an AR or SETAR under a conjugate prior.
  kExact,
  // Chib (1995), for an AR or SETAR.
  kChib,
  // Savage-Dickey ratios, for an EDTAR: the evidence of the model with theta =
  // 0, or with one variance, over this model's.
  kThetaRatio,
  kVarianceRatio
};

// The log of an average, and what is known of its error.
struct Estimate {
  double value = 0.0;
  double error = 0.0;
  double effective = 0.0;  // how many equal terms would be as even as these
};

struct EvidenceTask {
  Specification specification;
  Method method = Method::kImportance;
  std::uint64_t key = 0;  // names its random stream
};

struct EvidenceOptions {
  std::size_t draws = 1;
  double effort = 1.0;
  std::uint64_t seed = 0;
};

std::vector<Estimate> estimate_evidence(const std::vector<EvidenceTask>& tasks,
                                        const EvidenceOptions& options,
                                        const Runtime& runtime);

}  // namespace tarstar::bayes
