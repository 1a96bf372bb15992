#include "model/star_model.h"

namespace tarstar {

Step StarModel::step(const Past& past, double* /*state*/) const {
  const double weight =
      transition_weight(family, gamma, transition(past) - location);
  double base = 0.0;
  double shift = 0.0;
  for (std::size_t j = 0; j < regressors.size(); ++j) {
    const double x = regressors[j](past);
    base += linear[j] * x;
    shift += nonlinear[j] * x;
  }
  return {base + weight * shift, scale, weight > 0.5 ? 1U : 0U};
}

}  // namespace tarstar
