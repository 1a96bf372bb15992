#include "bayes/regression.h"

#include <algorithm>
#include <cmath>

#include "bayes/logs.h"
#include "numeric/vectors.h"

namespace tarstar::bayes {
namespace {

// Log precisions are proposed from Student's t with these degrees of freedom.
// Its tails outweigh the posterior's, so the weights are bounded.
constexpr double kProposalDf = 10.0;
const double kProposalConstant =
    log_gamma(0.5 * (kProposalDf + 1.0)) - log_gamma(0.5 * kProposalDf) -
    0.5 * (std::log(0.5 * kProposalDf) + kLogTwoPi);

// A pivot below this share of its diagonal entry is rounding error.
constexpr double kLeastPivot = 1e-14;

// A Gamma draw of tiny shape, for a regime without rows, can underflow.
constexpr double kLeastPrecision = 1e-100;

constexpr std::size_t row_start(std::size_t row) { return row * (row + 1) / 2; }

}  // namespace

Regression::Regression(const Sample& sample, const Layout& layout, Isa isa)
    : sample_(&sample),
      layout_(layout),
      isa_(isa),
      blocks_(layout.switching ? layout.regimes : 1),
      size_(blocks_ * sample.regressors() + (layout.pressures ? 2 : 0)),
      groups_(layout.regime_variances ? layout.regimes : 1),
      prior_form_(row_start(size_ + 1)),
      owned_(groups_, prior_form_),
      moments_(layout.regimes, sample.no_rows()),
      forms_(owned_),
      factor_(prior_form_),
      pivots_(size_ + 1),
      scratch_(size_ + 1) {
  set_prior();
}

void Regression::set_prior() {
  const Prior& prior = sample_->prior();
  const double variance = std::pow(prior.sigma_scale / sample_->scale(), 2);
  prior_ = {0.5 * prior.sigma_df, 0.5 * prior.sigma_df * variance};
  const double weight = prior.conjugate ? variance : 1.0;
  const auto form_for = [&](std::size_t group, std::size_t count) -> Form& {
    if (!prior.conjugate) return prior_form_;
    owned_count_[group] += static_cast<double>(count);
    return owned_[group];
  };
  const std::size_t k = sample_->regressors();
  double log_determinant = 0.0;
  for (std::size_t block = 0; block < blocks_; ++block) {
    add(sample_->prior_moments(), block, weight, form_for(group_of(block), k));
    log_determinant += sample_->prior_log_determinant() +
                       static_cast<double>(k) * std::log(weight);
  }
  theta_precision_ = weight / prior.theta_variance;
  for (std::size_t j = blocks_ * k; j < size_; ++j) {
    form_for(0, 1)[row_start(j) + j] = theta_precision_;
    log_determinant += std::log(theta_precision_);
  }
  constant_ = 0.5 * log_determinant -
              static_cast<double>(sample_->size()) *
                  (0.5 * kLogTwoPi + std::log(sample_->scale()));
}

// Adds a regime's cross-products where its coefficients stand.
void Regression::add(const Moments& moments, std::size_t regime, double weight,
                     Form& form) const {
  const std::size_t k = sample_->regressors();
  const std::size_t stride = sample_->stride();
  const std::size_t first = layout_.switching ? regime * k : 0;
  const auto add_row = [&](std::size_t from, std::size_t to, std::size_t size) {
    add_scaled(&form[row_start(to) + first], weight,
               &moments.sums[from * stride], size);
  };
  const auto add_entry = [&](std::size_t i, std::size_t j, std::size_t row,
                             std::size_t column) {
    form[row_start(row) + column] += weight * moments.sums[i * stride + j];
  };
  for (std::size_t i = 0; i < k; ++i) add_row(i, first + i, i + 1);
  add_row(k + 1, size_, k);
  add_entry(k + 1, k + 1, size_, size_);
  if (!layout_.pressures || regime == 0) return;
  const std::size_t theta = k + regime - 1;
  add_row(k, theta, k);
  add_entry(k, k, theta, theta);
  add_entry(k + 1, k, size_, theta);
}

void Regression::load(const Partition& partition) {
  for (std::size_t regime = 1; regime < layout_.regimes; ++regime) {
    sample_->sum_regime(partition, static_cast<std::uint8_t>(regime),
                        layout_.switching || layout_.regime_variances, isa_,
                        buffer_, moments_[regime]);
  }
  assemble();
}

void Regression::load(const Moments& second) {
  if (layout_.regimes > 1) moments_[1] = second;
  assemble();
}

// Regime 0 is what the others leave; its pressure entries are never read.
void Regression::assemble() {
  Moments& rest = moments_[0];
  rest = sample_->total();
  for (std::size_t regime = 1; regime < layout_.regimes; ++regime) {
    rest.count -= moments_[regime].count;
    add_scaled(rest.sums.data(), -1.0, moments_[regime].sums.data(),
               rest.sums.size());
  }
  forms_ = owned_;
  counts_ = {};
  for (std::size_t regime = 0; regime < layout_.regimes; ++regime) {
    const Moments& moments = moments_[regime];
    if (moments.count == 0 && layout_.regime_variances) continue;
    add(moments, regime, 1.0, forms_[group_of(regime)]);
    counts_[group_of(regime)] += static_cast<double>(moments.count);
  }
}

double Regression::log_marginal(const Precisions& precisions) {
  factored_at_ = precisions;
  factor_ = prior_form_;
  double result = constant_;
  for (std::size_t g = 0; g < groups_; ++g) {
    add_scaled(factor_.data(), precisions[g], forms_[g].data(), factor_.size());
    result += 0.5 * (counts_[g] + owned_count_[g]) * std::log(precisions[g]);
  }
  // Column by column, so that the updates of the rows below overlap.
  for (std::size_t j = 0; j <= size_; ++j) {
    pivots_[j] = kLeastPivot * factor_[row_start(j) + j];
  }
  double determinant = 1.0;
  double* column = scratch_.data();
  for (std::size_t j = 0; j < size_; ++j) {
    pivots_[j] = std::max(pivots_[j], factor_[row_start(j) + j]);
    const double inverse = 1.0 / pivots_[j];
    for (std::size_t i = j + 1; i <= size_; ++i) {
      double* row = &factor_[row_start(i)];
      column[i] = row[j];
      row[j] *= inverse;
      if (row[j] != 0.0)
        add_scaled(row + j + 1, -row[j], column + j + 1, i - j);
    }
    determinant *= pivots_[j];
    if (determinant < 1e-100 || determinant > 1e100) {
      result -= 0.5 * std::log(determinant);
      determinant = 1.0;
    }
  }
  return result - 0.5 * (std::log(determinant) + std::max(factor_.back(), 0.0));
}

// Adds the posterior mean to `beta`, which holds scaled noise or zeros, and
// ends it with the response's -1.
void Regression::solve(std::vector<double>& beta) const {
  beta[size_] = -1.0;
  for (std::size_t i = size_; i > 0; --i) {
    add_scaled(beta.data(), -beta[i], &factor_[row_start(i)], i);
  }
}

double Regression::squares(const Form& form,
                           const std::vector<double>& beta) const {
  double sum = 0.0;
  for (std::size_t i = 0; i <= size_; ++i) {
    const double* row = &form[row_start(i)];
    sum += beta[i] * (2.0 * dot(row, beta.data(), i) + row[i] * beta[i]);
  }
  return std::max(sum, 0.0);
}

// About how many of a group's degrees of freedom the coefficients take.
double Regression::fitted_share(std::size_t group) const {
  if (sample_->prior().conjugate) return 0.0;
  const double share =
      layout_.switching ? 1.0 / static_cast<double>(groups_)
                        : counts_[group] / static_cast<double>(sample_->size());
  return std::min(share * static_cast<double>(size_), 0.8 * counts_[group]);
}

// Alternates between coefficients and precisions until the precisions move by
// less than their posterior spread. Then p(y) = p(y, precisions) over their
// posterior density, for which the Gammas stand in.
double Regression::approximate() {
  constexpr int kMaxRounds = 30;
  Precisions precisions{1.0, 1.0, 1.0};
  for (int round = 1;; ++round) {
    double result = log_marginal(precisions) + log_prior(precisions);
    std::fill(scratch_.begin(), scratch_.end(), 0.0);
    solve(scratch_);
    Precisions next = precisions;
    double movement = 0.0;
    for (std::size_t g = 0; g < groups_; ++g) {
      const double shape = prior_.shape + 0.5 * (counts_[g] - fitted_share(g));
      const double rate = prior_.rate + 0.5 * squares(forms_[g], scratch_);
      approximation_[g] = {shape, rate};
      next[g] = shape / rate;
      const double ratio = next[g] / precisions[g];
      movement += shape * (ratio + 1.0 / ratio - 2.0);
    }
    if (movement < 2.0 || round == kMaxRounds) {
      for (std::size_t g = 0; g < groups_; ++g) {
        const auto [shape, rate] = approximation_[g];
        result += log_gamma_integral(shape, rate) + rate * precisions[g] -
                  (shape - 1.0) * std::log(precisions[g]);
      }
      return result;
    }
    precisions = next;
  }
}

Precisions Regression::propose(Stream& stream) const {
  Precisions precisions{1.0, 1.0, 1.0};
  for (std::size_t g = 0; g < groups_; ++g) {
    const auto [shape, rate] = approximation_[g];
    if (counts_[g] == 0.0) {
      precisions[g] = stream.gamma(prior_.shape) / prior_.rate;
    } else {
      const double mixing = stream.gamma(0.5 * kProposalDf) * 2.0 / kProposalDf;
      precisions[g] =
          shape / rate * std::exp(stream.normal() / std::sqrt(mixing * shape));
    }
    precisions[g] =
        std::clamp(precisions[g], kLeastPrecision, 1.0 / kLeastPrecision);
  }
  return precisions;
}

double Regression::log_weight(const Precisions& precisions) {
  double result = log_marginal(precisions);
  const double normaliser = log_gamma_integral(prior_.shape, prior_.rate);
  for (std::size_t g = 0; g < groups_; ++g) {
    if (counts_[g] == 0.0) continue;  // Its proposal is its prior.
    const auto [shape, rate] = approximation_[g];
    const double log_precision = std::log(precisions[g]);
    const double offset = log_precision - std::log(shape / rate);
    const double proposal =
        kProposalConstant + 0.5 * std::log(shape) -
        0.5 * (kProposalDf + 1.0) *
            std::log(1.0 + shape * offset * offset / kProposalDf);
    result += prior_.shape * log_precision - prior_.rate * precisions[g] -
              normaliser - proposal;
  }
  return result;
}

double Regression::log_prior(const Precisions& precisions) const {
  double result = -static_cast<double>(groups_) *
                  log_gamma_integral(prior_.shape, prior_.rate);
  for (std::size_t g = 0; g < groups_; ++g) {
    result += (prior_.shape - 1.0) * std::log(precisions[g]) -
              prior_.rate * precisions[g];
  }
  return result;
}

void Regression::draw_coefficients(Stream& stream,
                                   std::vector<double>& beta) const {
  beta.resize(size_ + 1);
  for (std::size_t j = 0; j < size_; ++j) {
    beta[j] = stream.normal() / std::sqrt(pivots_[j]);
  }
  solve(beta);
}

// Theta stands last, so its marginal posterior is in the last two pivots.
double Regression::log_theta_ratio() const {
  const double prior =
      theta_precision_ * (sample_->prior().conjugate ? factored_at_[0] : 1.0);
  double result = 0.0;
  for (std::size_t j = size_ - 2; j < size_; ++j) {
    const double mean = factor_[row_start(size_) + j];
    result += 0.5 * (std::log(pivots_[j] / prior) - pivots_[j] * mean * mean);
  }
  return result;
}

Regression::Gamma Regression::conditional(const std::vector<double>& beta,
                                          std::size_t group) const {
  return {prior_.shape + 0.5 * (counts_[group] + owned_count_[group]),
          prior_.rate + 0.5 * squares(forms_[group], beta)};
}

Precisions Regression::draw_precisions(const std::vector<double>& beta,
                                       Stream& stream) const {
  Precisions precisions{1.0, 1.0, 1.0};
  for (std::size_t g = 0; g < groups_; ++g) {
    const auto [shape, rate] = conditional(beta, g);
    precisions[g] = std::max(stream.gamma(shape) / rate, kLeastPrecision);
  }
  return precisions;
}

double Regression::log_conditional(const std::vector<double>& beta,
                                   const Precisions& precisions) const {
  double result = 0.0;
  for (std::size_t g = 0; g < groups_; ++g) {
    const auto [shape, rate] = conditional(beta, g);
    result += (shape - 1.0) * std::log(precisions[g]) - rate * precisions[g] -
              log_gamma_integral(shape, rate);
  }
  return result;
}

double Regression::r_squared(const std::vector<double>& beta) const {
  double ssr = 0.0;
  for (std::size_t g = 0; g < groups_; ++g) {
    ssr += squares(forms_[g], beta);
    if (owned_count_[g] > 0.0) ssr -= squares(owned_[g], beta);
  }
  return 1.0 - ssr / sample_->total_squares();
}

double Regression::log_likelihood(const std::vector<double>& beta,
                                  const Precisions& precisions) const {
  double result = 0.0;
  for (std::size_t g = 0; g < groups_; ++g) {
    result += 0.5 * (counts_[g] * std::log(precisions[g]) -
                     precisions[g] * squares(forms_[g], beta));
  }
  return result;
}

// Three Gamma priors, conditioned on being equal, are not the Gamma prior of a
// single precision, so the plain density ratio would be wrong. This is the
// ratio with that mended (Verdinelli and Wasserman 1995).
double Regression::log_variance_ratio(const std::vector<double>& beta) const {
  const double normaliser = log_gamma_integral(prior_.shape, prior_.rate);
  Gamma pooled = prior_;
  double separate = 0.0;
  for (std::size_t g = 0; g < groups_; ++g) {
    const auto [shape, rate] = conditional(beta, g);
    separate += log_gamma_integral(shape, rate) - normaliser;
    pooled.shape += shape - prior_.shape;
    pooled.rate += rate - prior_.rate;
  }
  return log_gamma_integral(pooled.shape, pooled.rate) - normaliser - separate;
}

void Regression::report(const std::vector<double>& beta,
                        const Precisions& precisions, double* values) const {
  const std::size_t k = sample_->regressors();
  std::copy_n(beta.begin(), size_, values);
  for (std::size_t block = 0; block < blocks_; ++block) {
    sample_->restore(&beta[block * k], values + block * k);
  }
  for (std::size_t g = 0; g < groups_; ++g) {
    values[size_ + g] = sample_->scale() / std::sqrt(precisions[g]);
  }
}

}  // namespace tarstar::bayes
