// nuisance/regime_moments.h: the covariances of two regimes' sums, kept up to
// date as rows pass from the upper regime to the lower.
#pragma once

#include <vector>

#include "numeric/types.h"
#include "runtime/parallel.h"

namespace tarstar::nuisance {

// For values f with a column per row, in time order: the sums of
// w(s - t) f[s] f[t]' over s and t in given regimes, with Bartlett weights w.
class RegimeMoments {
 public:
  // All rows start in the upper regime. `values` must outlive the object.
  RegimeMoments(const arma::mat& values, arma::uword lags,
                const Worker& worker);

  void move_down(arma::uword row);

  [[nodiscard]] const arma::mat& lower() const { return lower_; }
  [[nodiscard]] const arma::mat& upper() const { return upper_; }

  // For s in the lower regime and t in the upper. Empty without lags.
  [[nodiscard]] const arma::mat& cross() const { return cross_; }

 private:
  // The weighted sum of the row's neighbours in one regime, plus `own` times
  // the row itself.
  [[nodiscard]] arma::vec neighbours(arma::uword row, bool lower,
                                     double own) const;

  const arma::mat& values_;
  arma::uword lags_;
  std::vector<bool> is_lower_;
  arma::mat lower_;
  arma::mat upper_;
  arma::mat cross_;
};

}  // namespace tarstar::nuisance
