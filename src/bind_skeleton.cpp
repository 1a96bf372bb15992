// bind_skeleton.cpp: a model's long-run behaviour without noise.
#include "bind.h"
#include "model/skeleton.h"

// An orbit for each column of `starts`, which takes the place of the history.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_skeleton(const Rcpp::List& law, const Rcpp::List& origin,
                        const arma::mat& starts, std::size_t stretch,
                        std::size_t max_period, double tolerance,
                        const Rcpp::List& runtime) {
  const auto model = tarstar::read_model(law);
  const tarstar::Origin shared = tarstar::read_origin(origin);
  std::vector<tarstar::Orbit> orbits(starts.n_cols);
  tarstar::parallel_for(
      orbits.size(), tarstar::read_runtime(runtime),
      [&](std::size_t i, const tarstar::Worker& worker) {
        tarstar::Origin own = shared;
        own.history.assign(starts.begin_col(i), starts.end_col(i));
        orbits[i] = tarstar::follow_skeleton(
            *model, std::move(own), {stretch, max_period, tolerance}, worker);
      });
  Rcpp::List results(orbits.size());
  for (R_xlen_t i = 0; i < results.size(); ++i) {
    const tarstar::Orbit& orbit = orbits[i];
    results[i] = Rcpp::List::create(
        Rcpp::Named("behaviour") = static_cast<int>(orbit.behaviour),
        Rcpp::Named("settled") = orbit.settled,
        Rcpp::Named("period") = static_cast<int>(orbit.period),
        Rcpp::Named("mismatch") = orbit.mismatch,
        Rcpp::Named("head") = orbit.head, Rcpp::Named("tail") = orbit.tail);
  }
  return results;
}
