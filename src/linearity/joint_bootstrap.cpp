#include "linearity/joint_bootstrap.h"

#include <algorithm>
#include <cmath>

#include "model/path.h"

namespace tarstar::linearity {
namespace {

// Beyond this size a path's errors are lost in the rounding of its powers.
bool is_testable(const std::vector<double>& series) {
  return std::all_of(series.begin(), series.end(),
                     [](double value) { return std::abs(value) < 1e8; });
}

void store(const Findings& findings, std::size_t row, arma::mat& draws) {
  for (arma::uword test = 0; test < draws.n_cols; ++test) {
    draws.at(row, test) = findings[test].statistic;
  }
}

}  // namespace

JointDraws joint_draws(const Model& null, const Options& options,
                       const JointBootstrap& bootstrap,
                       const Runtime& runtime) {
  JointDraws draws{arma::mat(bootstrap.replicates, kTests),
                   arma::mat(bootstrap.replicates, kTests)};
  draws.recursive.fill(kNaN);
  Origin origin;
  origin.history.assign(bootstrap.series.data(),
                        bootstrap.series.data() + options.presample);
  std::vector<Path> paths(runtime.threads);
  Battery observed(options, runtime.isa);
  std::vector<Battery> batteries(runtime.threads, observed);
  observed.load(bootstrap.series);
  parallel_for(
      bootstrap.replicates, runtime, [&](std::size_t i, const Worker& worker) {
        Stream stream(bootstrap.seed, i);
        std::vector<double> errors = bootstrap.residuals;
        for (double& error : errors) {
          error = bootstrap.resampled
                      ? bootstrap.residuals[stream.index(errors.size())]
                      : error * stream.sign();
        }
        store(observed.unpivotal(arma::vec(errors), worker), i, draws.fixed);

        Path& path = paths[worker.id()];
        simulate_path(null, origin, GivenShocks(errors, false), errors.size(),
                      stream, worker, path);
        if (!is_testable(path.series)) return;
        Battery& battery = batteries[worker.id()];
        battery.load(path.series);
        store(battery.run(worker), i, draws.recursive);
      });
  return draws;
}

}  // namespace tarstar::linearity
