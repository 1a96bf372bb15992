// bind_hlx.cpp: the test of Harvey, Leybourne and Xiao (2007).
#include "bind.h"
#include "hlx/weighted_test.h"

namespace {

namespace hlx = tarstar::hlx;

std::size_t given_or(int given, std::size_t otherwise) {
  return given == NA_INTEGER ? otherwise : static_cast<std::size_t>(given);
}

// In the order of `hlx_statistics`.
Rcpp::NumericVector hlx_statistics(const hlx::Result& result) {
  const hlx::Statistics& wald = result.wald;
  const hlx::Statistics& robust = result.robust;
  return {wald.w_lambda,    wald.w0,          wald.w1,          wald.w_pretest,
          result.w_star[0], result.w_star[1], result.w_star[2], robust.w_lambda,
          robust.w0,        robust.w1,        robust.w_pretest};
}

// The fields that the R object takes over as they are: a study makes millions.
Rcpp::List hlx_fields(const hlx::Result& result, const hlx::Options& options,
                      const Rcpp::IntegerVector& fixed, std::size_t most) {
  const int count = static_cast<int>(hlx::regression_count(options));
  const Rcpp::CharacterVector all_names = fixed.names();
  Rcpp::CharacterVector names(count);
  Rcpp::IntegerVector order(count);
  Rcpp::LogicalVector searched(count);
  for (int r = 0; r < count; ++r) {
    names[r] = all_names[r];
    order[r] = static_cast<int>(result.lags[r]);
    searched[r] = static_cast<int>(fixed[r] == NA_INTEGER);
  }
  order.names() = names;
  searched.names() = names;
  return Rcpp::List::create(
      Rcpp::Named("unit_root") = result.unit_root,
      Rcpp::Named("stationarity") = result.stationarity,
      Rcpp::Named("weight") = result.weight, Rcpp::Named("order") = order,
      Rcpp::Named("searched") = searched,
      Rcpp::Named("settings") = Rcpp::List::create(
          Rcpp::Named("max_order") = static_cast<int>(most),
          Rcpp::Named("g") = options.g,
          Rcpp::Named("k") = static_cast<int>(options.k),
          Rcpp::Named("l") = static_cast<int>(options.l),
          Rcpp::Named("bartlett") =
              options.printed_kernel ? "printed" : "standard"));
}

}  // namespace

// `order` has the fixed lag count of each regression, by name, and `settings`
// the most lags to search, k and l. NA asks for the paper's choice.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_hlx_test(const Rcpp::NumericVector& values,
                        const Rcpp::IntegerVector& order,
                        const Rcpp::IntegerVector& settings, double g,
                        bool printed_kernel, bool hybrid, bool robust) {
  const auto size = static_cast<std::size_t>(values.size());
  hlx::Options options = hlx::paper_options(size);
  const std::size_t most = given_or(settings[0], options.lags[0].most);
  for (std::size_t r = 0; r < hlx::kRegressions; ++r) {
    const int fixed = order[static_cast<R_xlen_t>(r)];
    options.lags[r] = {given_or(fixed, 0), given_or(fixed, most)};
  }
  options.k = given_or(settings[1], options.k);
  options.l = given_or(settings[2], options.l);
  options.g = g;
  options.printed_kernel = printed_kernel;
  options.hybrid = hybrid;
  options.robust = robust;

  const hlx::Result result = hlx::weighted_test(values.begin(), size, options);
  if (result.status != hlx::Status::kOk) {
    return Rcpp::List::create(
        Rcpp::Named("status") = static_cast<int>(result.status),
        Rcpp::Named("culprit") = 1 + static_cast<int>(result.culprit),
        Rcpp::Named("least_size") = static_cast<int>(hlx::least_size(options)));
  }
  return Rcpp::List::create(
      Rcpp::Named("statistics") = hlx_statistics(result),
      Rcpp::Named("fields") = hlx_fields(result, options, order, most));
}
