// linearity/joint_bootstrap.h: the joint null distribution of all the tests,
// from running each of them on the same paths of the linear model.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "linearity/battery.h"
#include "model/model.h"

namespace tarstar::linearity {

struct JointBootstrap {
  std::vector<double> series;     // with a standard deviation of 1
  std::vector<double> residuals;  // of the linear model
  std::size_t replicates = 0;
  std::uint64_t seed = 0;
  bool resampled = false;  // or else each residual gets a random sign
};

// A row per replicate.
struct JointDraws {
  // A column per Test, on the path that those errors drive. It is NaN for a
  // test that is not wanted or not defined, and for all if the path explodes.
  arma::mat recursive;
  // Likewise for Battery::unpivotal() of the same errors on the data's own
  // regressors, which keep any link between the variance and the lags.
  arma::mat fixed;
};

JointDraws joint_draws(const Model& null, const Options& options,
                       const JointBootstrap& bootstrap, const Runtime& runtime);

}  // namespace tarstar::linearity
