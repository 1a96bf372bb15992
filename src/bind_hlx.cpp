// bind_hlx.cpp: the test of Harvey, Leybourne and Xiao (2007).
#include "bind.h"
#include "hlx/weighted_test.h"

// `order` has the fixed lag count of each regression, and `settings` the most
// lags to search, k and l; NA asks for the paper's choice. The result is one
// vector, laid out as `hlx_slots` says: simulations call this millions of
// times.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_hlx_test(const Rcpp::NumericVector& values,
                                 const std::vector<int>& order,
                                 const std::vector<int>& settings, double g,
                                 bool printed_kernel, bool hybrid,
                                 bool robust) {
  namespace hlx = tarstar::hlx;
  const auto size = static_cast<std::size_t>(values.size());
  const auto given_or = [](int given, std::size_t otherwise) {
    return given == NA_INTEGER ? otherwise : static_cast<std::size_t>(given);
  };
  hlx::Options options = hlx::paper_options(size);
  const std::size_t most = given_or(settings[0], options.lags[0].most);
  for (std::size_t r = 0; r < hlx::kRegressions; ++r) {
    options.lags[r] = {given_or(order[r], 0), given_or(order[r], most)};
  }
  options.k = given_or(settings[1], options.k);
  options.l = given_or(settings[2], options.l);
  options.g = g;
  options.printed_kernel = printed_kernel;
  options.hybrid = hybrid;
  options.robust = robust;
  options.poll = Rcpp::checkUserInterrupt;

  const hlx::Result result = hlx::weighted_test(values.begin(), size, options);
  std::vector<double> out{
      result.wald.w_lambda,  result.wald.w0,      result.wald.w1,
      result.wald.w_pretest, result.hybrid,       result.robust.w_lambda,
      result.robust.w0,      result.robust.w1,    result.robust.w_pretest,
      result.unit_root,      result.stationarity, result.weight};
  out.insert(out.end(), result.lags.begin(), result.lags.end());
  const std::array<std::size_t, 6> counts{
      most,           options.k,
      options.l,      static_cast<std::size_t>(result.status),
      result.culprit, hlx::least_size(options)};
  out.insert(out.end(), counts.begin(), counts.end());
  return out;
}
