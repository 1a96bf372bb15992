// model/threshold_model.h: the law of a threshold model; with no thresholds,
// that of a linear one.
#pragma once

#include <vector>

#include "model/model.h"
#include "numeric/types.h"

namespace tarstar {

struct ThresholdModel final : Model {
  std::vector<Term> regressors;
  Term transition;
  std::vector<double> thresholds;  // a regime is lower < transition <= upper
  arma::mat coefficients;          // a row per regressor, a column per regime

  // The error's variance is the regime's, plus these slopes (if any) times the
  // squared regressors, cut off at zero (Hansen 1999, section 5.2).
  std::vector<double> variances;
  std::vector<double> variance_slopes;

  Step step(const Past& past, double* state) const override;
};

}  // namespace tarstar
