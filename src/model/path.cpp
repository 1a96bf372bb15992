#include "model/path.h"

#include <algorithm>

namespace tarstar {

void simulate_path(const Model& model, const Origin& origin,
                   const Shocks& shocks, std::size_t periods, Stream& stream,
                   const Worker& worker, Path& path) {
  const std::size_t start = origin.history.size();
  path.series.resize(start + periods);
  std::copy(origin.history.begin(), origin.history.end(), path.series.begin());
  path.response.resize(periods);
  path.regimes.resize(periods);
  path.state = origin.state;
  for (std::size_t t = 0; t < periods; ++t) {
    worker.checkpoint();
    const Past past = path.past(origin, t);
    const Step step = model.step(past, path.state.data());
    const double response = step.mean + shocks.error(step, t, stream);
    path.response[t] = response;
    path.regimes[t] = step.regime;
    path.series[start + t] =
        origin.restore ? (*origin.restore)(past, response) : response;
  }
}

arma::mat simulate_responses(const Model& model, const Origin& origin,
                             const Shocks& shocks,
                             const SimulationOptions& options,
                             const Runtime& runtime) {
  arma::mat responses(options.periods - options.burn_in, options.paths);
  std::vector<Path> scratch(runtime.threads);
  parallel_for(options.paths, runtime,
               [&](std::size_t i, const Worker& worker) {
                 Stream stream(options.seed, i);
                 Path& path = scratch[worker.id()];
                 simulate_path(model, origin, shocks, options.periods, stream,
                               worker, path);
                 std::copy_n(path.response.data() + options.burn_in,
                             responses.n_rows, responses.colptr(i));
               });
  return responses;
}

}  // namespace tarstar
