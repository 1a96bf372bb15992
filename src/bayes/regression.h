// bayes/regression.h: the regression that is left once the regimes are known.
//
// Given the precisions 1 / sigma^2, the coefficients integrate out by one
// Cholesky factorisation. The precisions are then nearly Gamma, which gives
// both an approximate marginal likelihood and a proposal for them.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "bayes/sample.h"
#include "runtime/random.h"

namespace tarstar::bayes {

struct Layout {
  std::size_t regimes = 1;
  bool switching = false;  // each regime has its own coefficients
  bool pressures = false;  // regimes 1 and 2 each have a theta
  bool regime_variances = false;
};

// One for each group of rows that share a variance, in the Sample's units.
using Precisions = std::array<double, 3>;

class Regression {
 public:
  Regression(const Sample& sample, const Layout& layout, Isa isa);

  [[nodiscard]] const Sample& sample() const { return *sample_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] std::size_t coefficients() const { return size_; }
  [[nodiscard]] std::size_t groups() const { return groups_; }

  // Takes the regimes: all of them, or the second of two.
  void load(const Partition& partition);
  void load(const Moments& second);

  // Nearly log p(y | regimes), and exactly that under a conjugate prior. The
  // next two functions need it to have been called since load().
  double approximate();
  Precisions propose(Stream& stream) const;

  // The log of an unbiased estimate of p(y | regimes), for proposed precisions.
  // It calls log_marginal().
  double log_weight(const Precisions& precisions);

  // log p(y | regimes, precisions). The next two functions condition on the
  // precisions of its last call.
  double log_marginal(const Precisions& precisions);
  void draw_coefficients(Stream& stream, std::vector<double>& beta) const;

  // The posterior density of theta = 0 over the prior's.
  [[nodiscard]] double log_theta_ratio() const;

  // These condition on coefficients from draw_coefficients().
  Precisions draw_precisions(const std::vector<double>& beta,
                             Stream& stream) const;
  [[nodiscard]] double log_conditional(const std::vector<double>& beta,
                                       const Precisions& precisions) const;
  [[nodiscard]] double r_squared(const std::vector<double>& beta) const;

  // These too, and only under an independent prior: the log-likelihood up to a
  // constant, and the Bayes factor of one variance against one per regime.
  [[nodiscard]] double log_likelihood(const std::vector<double>& beta,
                                      const Precisions& precisions) const;
  [[nodiscard]] double log_variance_ratio(
      const std::vector<double>& beta) const;

  [[nodiscard]] double log_prior(const Precisions& precisions) const;

  // Writes the coefficients and then the sigmas, in the user's units.
  void report(const std::vector<double>& beta, const Precisions& precisions,
              double* values) const;

 private:
  // The lower triangle, row by row, of a quadratic form in the coefficients
  // and, last, the response.
  using Form = std::vector<double>;

  struct Gamma {
    double shape = 1.0;
    double rate = 1.0;
  };

  void set_prior();
  void add(const Moments& moments, std::size_t regime, double weight,
           Form& form) const;
  void assemble();
  void solve(std::vector<double>& beta) const;
  [[nodiscard]] double squares(const Form& form,
                               const std::vector<double>& beta) const;
  [[nodiscard]] Gamma conditional(const std::vector<double>& beta,
                                  std::size_t group) const;
  [[nodiscard]] double fitted_share(std::size_t group) const;
  [[nodiscard]] std::size_t group_of(std::size_t regime) const {
    return layout_.regime_variances ? regime : 0;
  }

  const Sample* sample_;
  Layout layout_;
  Isa isa_;
  std::size_t blocks_;  // of coefficients on the regressors
  std::size_t size_;
  std::size_t groups_;

  Gamma prior_;               // of each precision
  Form prior_form_;           // the part that no precision multiplies
  std::vector<Form> owned_;   // the part that each one does
  Precisions owned_count_{};  // and how many coefficients that covers
  double theta_precision_ = 1.0;
  double constant_ = 0.0;

  std::vector<Moments> moments_;
  std::vector<double> buffer_;
  std::vector<Form> forms_;  // each group's rows, and its part of the prior
  Precisions counts_{};
  std::array<Gamma, 3> approximation_{};

  Form factor_;  // L of L D L', without its unit diagonal
  std::vector<double> pivots_;
  std::vector<double> scratch_;
  Precisions factored_at_{};
};

}  // namespace tarstar::bayes
