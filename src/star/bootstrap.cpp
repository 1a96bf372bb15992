#include "star/bootstrap.h"

#include <algorithm>
#include <utility>

#include "star/linearity.h"

namespace tarstar::star {
namespace {

arma::mat along_path(const std::vector<Term>& terms, const Path& path,
                     const Origin& origin) {
  arma::mat values(path.response.size(), terms.size(), arma::fill::none);
  for (std::size_t j = 0; j < terms.size(); ++j) {
    for (std::size_t t = 0; t < values.n_rows; ++t) {
      values.at(t, j) = terms[j](path.past(origin, t));
    }
  }
  return values;
}

}  // namespace

std::vector<LmTest> bootstrap_search(const Model& null, const Origin& origin,
                                     const Shocks& shocks,
                                     const SearchBootstrap& options,
                                     const Runtime& runtime) {
  const std::size_t candidates = options.candidates.size();
  std::vector<LmTest> draws(options.replicates * candidates);
  std::vector<Path> paths(runtime.threads);
  std::vector<Factor> factors(runtime.threads, Factor(runtime.isa));
  parallel_for(
      options.replicates, runtime, [&](std::size_t i, const Worker& worker) {
        Stream stream(options.seed, i);
        Path& path = paths[worker.id()];
        simulate_path(null, origin, shocks, options.rows, stream, worker, path);
        arma::mat x = along_path(options.regressors, path, origin);
        const arma::mat q = along_path(options.candidates, path, origin);
        arma::vec y(path.response);
        if (!x.is_finite() || !q.is_finite() || !y.is_finite()) return;
        arma::mat switching = x.cols(options.switching);
        const std::vector<LmTest> tests =
            LinearityTests(std::move(x), std::move(switching), std::move(y))
                .search(q, options.robust, factors[worker.id()]);
        std::copy(tests.begin(), tests.end(), &draws[i * candidates]);
      });
  return draws;
}

}  // namespace tarstar::star
