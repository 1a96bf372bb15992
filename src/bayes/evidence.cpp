#include "bayes/evidence.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "bayes/chain.h"
#include "bayes/logs.h"
#include "numeric/types.h"

namespace tarstar::bayes {
namespace {

constexpr std::uint64_t kEvidencePurpose = 1;  // keeps clear of a fit's chains
constexpr std::size_t kBurnIn = 200;
constexpr std::size_t kBatches = 40;

// Importance sampling doubles its draws, so many times at most, while fewer
// than this share of those asked for are effective.
constexpr double kEvenShare = 0.03;
constexpr int kDoublings = 3;

// The log of the mean of exp(logs), with the error that the means of `batches`
// stretches imply: one term each, if the terms are independent.
Estimate log_mean(const std::vector<double>& logs, std::size_t batches) {
  const auto count = static_cast<double>(logs.size());
  const double value = log_sum(logs) - std::log(count);
  std::vector<double> excess(batches);
  double squares = 0.0;
  for (std::size_t i = 0; i < logs.size(); ++i) {
    const double term = std::exp(logs[i] - value);
    excess[i * batches / logs.size()] += term - 1.0;
    squares += term * term;
  }
  double variance = 0.0;
  for (const double sum : excess) variance += sum * sum;
  variance /= 1.0 - 1.0 / static_cast<double>(batches);
  return {value, std::sqrt(variance) / count, count * count / squares};
}

class Estimator {
 public:
  Estimator(const EvidenceTask& task, const EvidenceOptions& options, Isa isa,
            const Worker& worker)
      : problem_(task.specification, isa, worker),
        regression_(problem_.regression()),
        options_(options),
        stream_(options.seed, task.key, kEvidencePurpose),
        stage_{&worker} {}

  Estimate run(Method method) {
    switch (method) {
      case Method::kExact:
        return {sum_cells(stage_, [this] { return regression_.approximate(); }),
                0.0, kInfinity};
      case Method::kChib:
        return chib();
      case Method::kThetaRatio:
        survey();
        return average(
            [](const Draw& draw) { return draw.regression.log_theta_ratio(); });
      case Method::kVarianceRatio:
        survey();
        return average([](const Draw& draw) {
          return draw.regression.log_variance_ratio(draw.beta);
        });
      default:
        return importance();
    }
  }

 private:
  void survey() {
    proposal_ =
        problem_.survey(options_.effort, stream_, stage_.part(0.0, 0.7));
  }

  // Uneven weights mean that a draw fell where the survey had seen too little.
  // More draws then put that one in proportion.
  Estimate importance() {
    survey();
    std::vector<double> weights;
    add_weights(options_.draws, stage_.part(0.7, 1.0), weights);
    Estimate result = log_mean(weights, weights.size());
    const double wanted = kEvenShare * static_cast<double>(options_.draws);
    for (int i = 0; i < kDoublings && result.effective < wanted; ++i) {
      add_weights(weights.size(), stage_.part(1.0, 1.0), weights);
      result = log_mean(weights, weights.size());
    }
    return result;
  }

  void add_weights(std::size_t count, const Stage& stage,
                   std::vector<double>& weights) {
    Partition partition(problem_.sample.size());
    for (std::size_t i = 0; i < count; ++i) {
      stage.reach(i, count);
      const Point point = proposal_->draw(stream_);
      problem_.family->classify(point, partition);
      regression_.load(partition);
      regression_.approximate();
      weights.push_back(regression_.log_weight(regression_.propose(stream_)) -
                        proposal_->log_density(point));
    }
  }

  // p(y) = p(y | s) p(s) / p(s | y) at the precisions s of a pilot run. The
  // first factor is exact, and the last is the mean of Gibbs conditionals.
  Estimate chib() {
    survey();
    Precisions centre{};
    run_chain(problem_, proposal_.get(), {kBurnIn, kBurnIn}, stream_,
              stage_.part(0.7, 0.7), [&](const Draw& draw) {
                for (std::size_t g = 0; g < centre.size(); ++g) {
                  centre[g] += draw.precisions[g] / kBurnIn;
                }
              });
    Estimate result = average([&](const Draw& draw) {
      return draw.regression.log_conditional(draw.beta, centre);
    });
    const double likelihood = sum_cells(stage_.part(1.0, 1.0), [&] {
      return regression_.log_marginal(centre);
    });
    result.value = likelihood + regression_.log_prior(centre) - result.value;
    return result;
  }

  // The posterior mean of a term, on the log scale.
  Estimate average(const std::function<double(const Draw&)>& log_term) {
    std::vector<double> terms;
    terms.reserve(options_.draws);
    run_chain(problem_, proposal_.get(), {options_.draws, kBurnIn}, stream_,
              stage_.part(0.7, 1.0),
              [&](const Draw& draw) { terms.push_back(log_term(draw)); });
    return log_mean(terms, kBatches);
  }

  // The prior mean of a term over a SETAR's cells, on the log scale.
  double sum_cells(const Stage& stage,
                   const std::function<double()>& log_term) {
    std::vector<double> terms;
    dynamic_cast<const SetarFamily&>(*problem_.family)
        .visit(regression_, stage, [&](const SetarFamily::Cell& cell) {
          terms.push_back(cell.log_prior + log_term());
        });
    return log_sum(terms);
  }

  Problem problem_;
  Regression regression_;
  EvidenceOptions options_;
  Stream stream_;
  Stage stage_;
  std::unique_ptr<Proposal> proposal_;
};

}  // namespace

std::vector<Estimate> estimate_evidence(const std::vector<EvidenceTask>& tasks,
                                        const EvidenceOptions& options,
                                        const Runtime& runtime) {
  std::vector<Estimate> estimates(tasks.size());
  parallel_for(tasks.size(), runtime, [&](std::size_t i, const Worker& worker) {
    // Backwards, so that the threads do not end on the largest models.
    const std::size_t index = tasks.size() - 1 - i;
    const EvidenceTask& task = tasks[index];
    estimates[index] =
        Estimator(task, options, runtime.isa, worker).run(task.method);
  });
  return estimates;
}

}  // namespace tarstar::bayes
