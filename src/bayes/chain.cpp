#include "bayes/chain.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "bayes/logs.h"

namespace tarstar::bayes {
namespace {

constexpr std::uint64_t kSurveyPurpose = 2;  // keeps clear of the chains

// Regime parameters, with what follows from them.
struct State {
  explicit State(const Problem& problem)
      : regression(problem.regression()), partition(problem.sample.size()) {}

  Regression regression;
  Partition partition;
  Point point;
  Precisions precisions{1.0, 1.0, 1.0};
};

// What both samplers do: the Gibbs steps for the coefficients and precisions.
class Chain {
 public:
  Chain(const Problem& problem, Stream& stream)
      : family_(*problem.family),
        stream_(stream),
        current_(problem),
        candidate_(problem) {
    load(family_.draw_prior(stream_));
    candidate_.regression.approximate();
    candidate_.precisions = candidate_.regression.propose(stream_);
    std::swap(current_, candidate_);
  }

  [[nodiscard]] Draw draw() const {
    return {current_.regression, current_.partition, beta_,
            current_.precisions};
  }

  [[nodiscard]] double acceptance() const { return accepted_ / proposed_; }

 protected:
  void load(const Point& point) {
    candidate_.point = point;
    family_.classify(point, candidate_.partition);
    candidate_.regression.load(candidate_.partition);
  }

  // Whether the candidate becomes the current state.
  bool decide(double log_ratio) {
    proposed_ += 1.0;
    if (!accept(log_ratio, stream_)) return false;
    accepted_ += 1.0;
    std::swap(current_, candidate_);
    return true;
  }

  // The regression must be factored at the current precisions.
  void draw_regression() {
    current_.regression.draw_coefficients(stream_, beta_);
    current_.precisions = current_.regression.draw_precisions(beta_, stream_);
  }

  // NOLINTBEGIN(*-non-private-member-variables-in-classes)
  const Family& family_;
  Stream& stream_;
  State current_;
  State candidate_;
  std::vector<double> beta_;
  // NOLINTEND(*-non-private-member-variables-in-classes)

 private:
  double proposed_ = 0.0;
  double accepted_ = 0.0;
};

// With new precisions proposed at each move, the weight is an unbiased estimate
// of the regimes' marginal likelihood, and takes its place in the ratios.
class JumpChain final : public Chain {
 public:
  JumpChain(const Problem& problem, const Proposal& proposal, Stream& stream)
      : Chain(problem, stream),
        proposal_(&proposal),
        log_weight_(current_.regression.log_weight(current_.precisions)) {}

  void sweep() {
    double log_density = proposal_->log_density(current_.point);
    for (std::size_t i = 0; i < proposal_->tries(); ++i) {
      const Point point = proposal_->draw(stream_);
      const double density = proposal_->log_density(point);
      if (move(point, log_density - density)) log_density = density;
    }
    if (const auto point = proposal_->wander(current_.point, stream_)) {
      move(*point, 0.0);
    }
    draw_regression();
    log_weight_ = current_.regression.log_weight(current_.precisions);
  }

 private:
  bool move(const Point& point, double log_proposal_ratio) {
    load(point);
    Regression& regression = candidate_.regression;
    regression.approximate();
    candidate_.precisions = regression.propose(stream_);
    const double log_weight = regression.log_weight(candidate_.precisions);
    if (!decide(log_weight - log_weight_ + log_proposal_ratio)) return false;
    log_weight_ = log_weight;
    return true;
  }

  const Proposal* proposal_;
  double log_weight_;
};

// Step 3 of the paper holds the coefficients, the precisions and the other
// regime parameters. Its ratio for the thresholds omits the width of r2's
// range, which depends on r1; here every ratio has the prior's density.
class PaperChain final : public Chain {
 public:
  PaperChain(const Problem& problem, const std::optional<Start>& start,
             Stream& stream)
      : Chain(problem, stream),
        edtar_(dynamic_cast<const EdtarFamily&>(family_)) {
    if (start) move_to(*start, problem.sample.scale());
    current_.regression.log_marginal(current_.precisions);
  }

  void sweep() {
    draw_regression();
    for (std::size_t side = 0; side < 2; ++side) {
      Point point = current_.point;
      point.at[side] = stream_.uniform();
      EdtarFamily::Thresholds proposed = thresholds();
      proposed[side] = edtar_.thresholds(point, candidate_.partition)[side];
      decide(log_ratio(point.label, proposed));
    }
    EdtarFamily::Choice choice =
        edtar_.choice(edtar_.draw_prior(stream_).label);
    choice[2] = edtar_.choice(current_.point.label)[2];
    decide(log_ratio(edtar_.label(choice), thresholds()));
    draw_varsigma();
    current_.regression.log_marginal(current_.precisions);
  }

 private:
  void move_to(const Start& start, double scale) {
    load(edtar_
             .locate(edtar_.label(start.choice), start.thresholds,
                     candidate_.partition)
             .point);
    for (std::size_t g = 0; g < start.sigmas.size(); ++g) {
      candidate_.precisions[g] = std::pow(scale / start.sigmas[g], 2);
    }
    std::swap(current_, candidate_);
  }

  [[nodiscard]] EdtarFamily::Thresholds thresholds() const {
    return {current_.partition.parameters[0], current_.partition.parameters[1]};
  }

  // Loads the candidate, and compares its conditional density with ours.
  double log_ratio(std::size_t label, const EdtarFamily::Thresholds& proposed) {
    Partition& scratch = candidate_.partition;
    const auto [point, prior] = edtar_.locate(label, proposed, scratch);
    if (!std::isfinite(prior)) return prior;
    const double own_prior =
        edtar_.locate(current_.point.label, thresholds(), scratch).log_density;
    load(point);
    candidate_.precisions = current_.precisions;
    const auto likelihood = [this](const State& state) {
      return state.regression.log_likelihood(beta_, state.precisions);
    };
    return likelihood(candidate_) + prior - likelihood(current_) - own_prior;
  }

  void draw_varsigma() {
    if (edtar_.shape()[2] == 1) return;
    EdtarFamily::Choice choice = edtar_.choice(current_.point.label);
    choice[2] = 1 - choice[2];
    const double odds = log_ratio(edtar_.label(choice), thresholds());
    if (stream_.uniform() < 1.0 / (1.0 + std::exp(-odds))) {
      std::swap(current_, candidate_);
    }
  }

  const EdtarFamily& edtar_;
};

template <class Kind>
double iterate(Kind& chain, const ChainOptions& options, const Stage& stage,
               const std::function<void(const Draw&)>& observer) {
  const std::size_t sweeps = options.burn_in + options.draws * options.thin;
  for (std::size_t i = 1; i <= sweeps; ++i) {
    stage.reach(i, sweeps);
    chain.sweep();
    if (i > options.burn_in && (i - options.burn_in) % options.thin == 0) {
      observer(chain.draw());
    }
  }
  return chain.acceptance();
}

// Writes one chain's draws in place, and counts its regimes.
class Recorder {
 public:
  Recorder(const Problem& problem, const PosteriorOptions& options,
           double* first)
      : options_(&options),
        next_(first),
        counts_(problem.sample.size() * problem.layout.regimes) {}

  void record(const Draw& draw) {
    const Regression& regression = draw.regression;
    const auto& parameters = draw.partition.parameters;
    values_.resize(regression.coefficients() + regression.groups());
    regression.report(draw.beta, draw.precisions, values_.data());
    values_.push_back(regression.r_squared(draw.beta));
    values_.insert(values_.end(), parameters.begin(), parameters.end());
    const std::size_t stride = options_->chain.draws * options_->chains;
    for (std::size_t j = 0; j < options_->kept.size(); ++j) {
      next_[j * stride] = values_[options_->kept[j]];
    }
    ++next_;
    const std::vector<std::uint8_t>& regime = draw.partition.regime;
    for (std::size_t t = 0, n = regime.size(); t < n; ++t) {
      ++counts_[regime[t] * n + t];
    }
  }

  [[nodiscard]] const std::vector<std::uint32_t>& counts() const {
    return counts_;
  }

 private:
  const PosteriorOptions* options_;
  double* next_;
  std::vector<double> values_;
  std::vector<std::uint32_t> counts_;
};

}  // namespace

double run_chain(const Problem& problem, const Proposal* proposal,
                 const ChainOptions& options, Stream& stream,
                 const Stage& stage,
                 const std::function<void(const Draw&)>& observer) {
  if (proposal == nullptr) {
    PaperChain chain(problem, options.start, stream);
    return iterate(chain, options, stage, observer);
  }
  JumpChain chain(problem, *proposal, stream);
  return iterate(chain, options, stage, observer);
}

Posterior sample_posterior(const Specification& specification,
                           const PosteriorOptions& options,
                           const Runtime& surveying, const Runtime& runtime,
                           double* draws) {
  std::optional<Problem> problem;
  std::unique_ptr<Proposal> proposal;
  run_interruptibly(surveying, [&](const Worker& worker) {
    problem.emplace(specification, runtime.isa, worker);
    if (options.paper) return;
    Stream stream(options.seed, 0, kSurveyPurpose);
    proposal = problem->survey(options.effort, stream, {&worker});
  });
  Posterior posterior{std::vector<double>(specification.data.rows *
                                          specification.layout.regimes),
                      std::vector<double>(options.chains)};
  std::mutex mutex;
  parallel_for(
      options.chains, runtime, [&](std::size_t i, const Worker& worker) {
        Stream stream(options.seed, i);
        Recorder recorder(*problem, options, draws + i * options.chain.draws);
        posterior.acceptance[i] = run_chain(
            *problem, proposal.get(), options.chain, stream, {&worker},
            [&](const Draw& draw) { recorder.record(draw); });
        // Sums of whole numbers are exact, so their order does not matter.
        const std::lock_guard<std::mutex> lock(mutex);
        for (std::size_t j = 0; j < recorder.counts().size(); ++j) {
          posterior.regime_shares[j] += recorder.counts()[j];
        }
      });
  for (double& share : posterior.regime_shares) {
    share /= static_cast<double>(options.chain.draws * options.chains);
  }
  return posterior;
}

}  // namespace tarstar::bayes
