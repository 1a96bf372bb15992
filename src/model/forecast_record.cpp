#include "model/forecast_record.h"

#include <utility>

namespace tarstar {

OneStep follow_record(const std::vector<Law>& laws, const Record& record,
                      const Runtime& runtime) {
  const std::size_t periods = record.periods();
  OneStep result{
      std::vector<double>(periods), std::vector<double>(periods), {}};
  const auto total = static_cast<double>(laws.size());
  run_interruptibly(runtime, [&](const Worker& worker) {
    double seen = 0.0;
    for (const Law& law : laws) {
      worker.checkpoint(seen / total);
      seen += 1.0;
      std::vector<double> state = law.state;
      for (std::size_t t = 0; t < periods; ++t) {
        const Step step = law.model->step(record.past(t), state.data());
        // Welford's update; `sd` holds the sum of squares until the end.
        const double gap = step.mean - result.mean[t];
        result.mean[t] += gap / seen;
        result.sd[t] +=
            gap * (step.mean - result.mean[t]) + step.scale * step.scale;
      }
      result.states.push_back(std::move(state));
    }
  });
  for (double& sd : result.sd) sd = std::sqrt(sd / total);
  return result;
}

}  // namespace tarstar
