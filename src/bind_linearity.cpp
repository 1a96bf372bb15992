// bind_linearity.cpp: all the tests of linearity at once.
#include "bind.h"
#include "linearity/joint_bootstrap.h"

namespace tarstar::linearity {
namespace {

// From linearity_options().
Options read_battery(const Rcpp::List& list) {
  Options options;
  const auto wanted = field<std::vector<int>>(list, "wanted");
  for (std::size_t test = 0; test < kTests; ++test) {
    options.wanted[test] = wanted.at(test) != 0;
  }
  options.order = field<std::size_t>(list, "order");
  options.delays = field<std::vector<std::size_t>>(list, "delays");
  options.presample = field<std::size_t>(list, "presample");
  options.active_lags = field<std::size_t>(list, "active_lags");
  options.active_delays = field<std::size_t>(list, "active_delays");
  options.regime_rows = field<std::size_t>(list, "regime_rows");
  options.split_ranks = field<std::vector<std::size_t>>(list, "split_ranks");
  options.split_rows = field<std::size_t>(list, "split_rows");
  options.units = field<arma::mat>(list, "units");
  options.arranged_start = field<std::size_t>(list, "arranged_start");
  return options;
}

// A row per test, counted from 1: its delay, F and degrees of freedom.
arma::mat classical_table(const std::vector<Classical>& tests) {
  arma::mat table(tests.size(), 5);
  for (std::size_t i = 0; i < tests.size(); ++i) {
    table.at(i, 0) = tests[i].test + 1.0;
    table.at(i, 1) = static_cast<double>(tests[i].delay);
    table.at(i, 2) = tests[i].result.f;
    table.at(i, 3) = static_cast<double>(tests[i].result.df1);
    table.at(i, 4) = static_cast<double>(tests[i].result.df2);
  }
  return table;
}

}  // namespace
}  // namespace tarstar::linearity

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_linearity_statistics(const std::vector<double>& series,
                                    const Rcpp::List& options,
                                    const Rcpp::List& runtime) {
  namespace core = tarstar::linearity;
  const core::Options settings = core::read_battery(options);
  const tarstar::Runtime machine = tarstar::read_runtime(runtime);
  core::Findings findings;
  std::vector<core::Classical> classical;
  tarstar::hlx::Result weighted;
  tarstar::run_interruptibly(machine, [&](const tarstar::Worker& worker) {
    core::Battery battery(settings, machine.isa);
    battery.load(series);
    findings = battery.run(worker);
    classical = battery.classical(worker);
    weighted = battery.weighted();
  });
  std::vector<double> statistics;
  std::vector<int> delays;
  for (const core::Finding& finding : findings) {
    statistics.push_back(finding.statistic);
    delays.push_back(static_cast<int>(finding.delay));
  }
  return Rcpp::List::create(
      Rcpp::Named("statistic") = statistics, Rcpp::Named("delay") = delays,
      Rcpp::Named("classical") = core::classical_table(classical),
      Rcpp::Named("w_lambda") = weighted.wald.w_lambda,
      Rcpp::Named("dickey_fuller") = weighted.unit_root,
      Rcpp::Named("weight") = weighted.weight);
}

// `law` and `residuals` are those of the linear model of `series`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_linearity_draws(const std::vector<double>& series,
                               const Rcpp::List& law,
                               const std::vector<double>& residuals,
                               const Rcpp::List& options,
                               std::size_t replicates, double seed,
                               bool resampled, const Rcpp::List& runtime) {
  namespace core = tarstar::linearity;
  const core::JointDraws draws = core::joint_draws(
      *tarstar::read_model(law), core::read_battery(options),
      {series, residuals, replicates, tarstar::read_seed(seed), resampled},
      tarstar::read_runtime(runtime));
  return Rcpp::List::create(Rcpp::Named("recursive") = draws.recursive,
                            Rcpp::Named("fixed") = draws.fixed);
}
