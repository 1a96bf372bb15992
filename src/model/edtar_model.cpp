#include "model/edtar_model.h"

namespace tarstar {

Step EdtarModel::step(const Past& past, double* state) const {
  const auto signal = [&](std::size_t side, std::size_t back) {
    const std::size_t span = rule.span[side];
    return edtar_signal(lags[back](past), lags[back + span](past), span);
  };
  bool high = true;
  for (std::size_t back = 0; high && back < rule.wait[0]; ++back) {
    high = signal(0, back) > rule.threshold[0];
  }
  bool low = true;
  for (std::size_t back = 0; low && back < rule.wait[1]; ++back) {
    low = signal(1, back) < rule.threshold[1];
  }
  const std::size_t regime =
      rule.advance(high, low, signal(0, 0), signal(1, 0), state);
  double mean = theta[0] * state[0] + theta[1] * state[1];
  for (std::size_t j = 0; j < regressors.size(); ++j) {
    mean += coefficients[j] * regressors[j](past);
  }
  return {mean, sigma[regime], regime};
}

}  // namespace tarstar
