// bind_star.cpp: smooth transition models and their tests.
#include <string>

#include "bind.h"
#include "model/star_model.h"
#include "star/bootstrap.h"
#include "star/evaluation.h"
#include "star/inference.h"
#include "star/linearity.h"
#include "star/search.h"

namespace tarstar {
namespace {

Family read_family(const Rcpp::List& list) {
  return field<std::string>(list, "type") == "logistic" ? Family::kLogistic
                                                        : Family::kExponential;
}

star::Problem read_star_problem(const Rcpp::List& problem) {
  return {field<arma::mat>(problem, "fixed"), field<arma::mat>(problem, "base"),
          field<arma::mat>(problem, "slope"), field<arma::vec>(problem, "z"),
          read_family(problem)};
}

// A row for each end, and a column for each parameter.
Box read_box(const arma::mat& ends) {
  return {{ends(0, 0), ends(0, 1)}, {ends(1, 0), ends(1, 1)}};
}

// A row for each test: the chi-squared form, the F form, df1 and df2.
arma::mat lm_test_rows(const std::vector<star::LmTest>& tests) {
  arma::mat rows(tests.size(), 4);
  for (std::size_t i = 0; i < tests.size(); ++i) {
    rows.at(i, 0) = tests[i].chisq;
    rows.at(i, 1) = tests[i].f;
    rows.at(i, 2) = static_cast<double>(tests[i].df1);
    rows.at(i, 3) = static_cast<double>(tests[i].df2);
  }
  return rows;
}

}  // namespace

std::unique_ptr<Model> read_star_model(const Rcpp::List& law) {
  auto model = std::make_unique<StarModel>();
  model->regressors = read_terms(law["regressors"]);
  model->transition = read_term(law["transition"]);
  model->linear = field<std::vector<double>>(law, "linear");
  model->nonlinear = field<std::vector<double>>(law, "nonlinear");
  model->family = read_family(law);
  model->gamma = field<double>(law, "gamma");
  model->location = field<double>(law, "location");
  model->scale = field<double>(law, "sigma");
  return model;
}

}  // namespace tarstar

// The hypotheses for each column of q in turn, or for all at once if `joint`.
// [[Rcpp::export(rng = false)]]
arma::mat cpp_star_tests(const arma::mat& null, const arma::mat& switching,
                         const arma::vec& y, const arma::mat& q,
                         const std::vector<int>& hypotheses, bool joint,
                         bool robust, const Rcpp::List& runtime) {
  namespace star = tarstar::star;
  std::vector<star::Hypothesis> wanted;
  wanted.reserve(hypotheses.size());
  for (const int code : hypotheses) {
    wanted.push_back(static_cast<star::Hypothesis>(code));
  }
  const star::LinearityTests data(null, switching, y);
  const std::size_t count = joint ? 1 : q.n_cols;
  std::vector<star::LmTest> tests(count * wanted.size());
  tarstar::parallel_for(
      count, tarstar::read_runtime(runtime),
      [&](std::size_t d, const tarstar::Worker&) {
        const auto found =
            data.run(joint ? q : arma::mat(q.col(d)), wanted, robust);
        std::copy(found.begin(), found.end(), &tests[d * wanted.size()]);
      });
  return tarstar::lm_test_rows(tests);
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_star_bootstrap(const Rcpp::List& law, const Rcpp::List& origin,
                             const Rcpp::List& shocks,
                             const Rcpp::List& options,
                             const Rcpp::List& runtime) {
  using tarstar::field;
  const tarstar::star::SearchBootstrap settings{
      tarstar::read_terms(law["regressors"]),
      tarstar::read_terms(options["candidates"]),
      field<arma::uvec>(options, "switching"),
      field<bool>(options, "robust"),
      field<std::size_t>(options, "rows"),
      field<std::size_t>(options, "replicates"),
      tarstar::read_seed(field<double>(options, "seed"))};
  return tarstar::lm_test_rows(tarstar::star::bootstrap_search(
      *tarstar::read_model(law), tarstar::read_origin(origin),
      *tarstar::read_shocks(shocks), settings, tarstar::read_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_star_fit(const Rcpp::List& problem, const arma::mat& grid,
                        const arma::mat& bounds, std::size_t starts,
                        int max_iterations, const Rcpp::List& runtime) {
  namespace star = tarstar::star;
  const star::Problem data = tarstar::read_star_problem(problem);
  const tarstar::Box box = tarstar::read_box(bounds);
  const tarstar::Minimum best = star::search_transition(
      star::Profile(data, star::kSearchRidge),
      {tarstar::read_box(grid), box, starts, max_iterations},
      tarstar::read_runtime(runtime));
  const auto inside = [&](std::size_t i) {
    return best.point[i] > box.lower[i] && best.point[i] < box.upper[i];
  };
  const star::Estimate fit =
      star::estimate_at(data, best.point, {inside(0), inside(1)});
  return Rcpp::List::create(
      Rcpp::Named("point") = best.point,
      Rcpp::Named("converged") = best.converged,
      Rcpp::Named("iterations") = best.iterations,
      Rcpp::Named("coefficients") = tarstar::to_r(fit.coefficients),
      Rcpp::Named("residuals") = tarstar::to_r(fit.residuals),
      Rcpp::Named("weights") = tarstar::to_r(fit.weights),
      Rcpp::Named("unscaled") = fit.unscaled, Rcpp::Named("white") = fit.white,
      Rcpp::Named("positive_definite") = fit.positive_definite);
}

// The sum of squares at each row of `points`, which holds log gamma and c.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_star_surface(const Rcpp::List& problem,
                                     const arma::mat& points,
                                     const Rcpp::List& runtime) {
  std::vector<tarstar::Pair> pairs(points.n_rows);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    pairs[i] = {points(i, 0), points(i, 1)};
  }
  return tarstar::star::ssr_at(
      tarstar::star::Profile(tarstar::read_star_problem(problem), 0.0), pairs,
      tarstar::read_runtime(runtime));
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_star_gradient(const Rcpp::List& problem, double log_gamma,
                            double location) {
  return tarstar::star::mean_gradient(tarstar::read_star_problem(problem),
                                      {log_gamma, location});
}

// [[Rcpp::export(rng = false)]]
double cpp_mcleod_li(const arma::vec& residuals, std::size_t lags) {
  return tarstar::star::mcleod_li(residuals, lags);
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_autocorrelation_test(const arma::mat& gradient,
                                   const arma::vec& residuals, std::size_t lags,
                                   bool robust) {
  return tarstar::lm_test_rows(
      {tarstar::star::autocorrelation_test(gradient, residuals, lags, robust)});
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_transition_tests(const arma::mat& gradient,
                               const arma::vec& residuals,
                               const arma::mat& regressors,
                               const arma::vec& variable, bool robust) {
  return tarstar::lm_test_rows(tarstar::star::transition_tests(
      gradient, residuals, regressors, variable, robust));
}
