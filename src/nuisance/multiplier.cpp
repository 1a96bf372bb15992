#include "nuisance/multiplier.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "nuisance/kernel.h"
#include "runtime/random.h"

namespace tarstar::nuisance {
namespace {

// What all threads together may hold in multipliers, unless they are only two.
constexpr std::size_t kScratchBytes = std::size_t{1} << 28U;

class Simulation {
 public:
  Simulation(std::size_t rows, const Options& options)
      : options_(options),
        normals_(rows),
        batches_((options.replicates + kBatch - 1) / kBatch),
        counts_(options.processes.size(), 0) {
    for (const Process& process : options.processes) {
      normals_ = std::max(normals_, rows + options.lags(process));
    }
    Tally start{};
    start[kSupT].draw.fill(-kInfinity);
    tallies_.assign(batches_ * counts_.size(), start);
  }

  // A replicate's normals are drawn anew for each set of blocks, from its own
  // stream, so that they need never be held for all replicates.
  void run(const std::vector<Block>& blocks, Runtime runtime) {
    if (blocks.empty()) return;
    for (const Block& block : blocks) {
      counts_[block.process] += std::max<std::size_t>(1, block.cuts.size());
      width_ = block.width;
    }
    const std::size_t room = kScratchBytes / (2 * sizeof(Slot) * normals_);
    runtime.threads = std::min(runtime.threads, std::max<std::size_t>(2, room));
    std::vector<Scratch> scratches(runtime.threads);
    parallel_for(batches_, runtime,
                 [&](std::size_t batch, const Worker& worker) {
                   Scratch& scratch = scratches[worker.id()];
                   scratch.normals.resize(normals_);
                   for (std::size_t lane = 0; lane < kBatch; ++lane) {
                     Stream stream(options_.seed, batch * kBatch + lane);
                     for (Slot& slot : scratch.normals)
                       slot.draw[lane] = stream.normal();
                     worker.checkpoint();
                   }
                   dispatch<Kernel>(runtime.isa, blocks, options_, scratch,
                                    &tallies_[batch * counts_.size()], worker);
                 });
  }

  [[nodiscard]] arma::mat draws(std::size_t process) const {
    const auto count = static_cast<double>(counts_[process]);
    arma::mat draws(options_.replicates, kFunctionals);
    for (std::size_t i = 0; i < options_.replicates; ++i) {
      const Tally& tally = tallies_[i / kBatch * counts_.size() + process];
      for (std::size_t j = 0; j < kFunctionals; ++j) {
        draws.at(i, j) = tally[j].draw[i % kBatch];
      }
      draws.at(i, kAve) /= count;
      if (options_.exponential) {
        draws.at(i, kExp) = std::log(draws.at(i, kExp) / count) +
                            0.5 * static_cast<double>(width_);
      }
    }
    return draws;
  }

 private:
  const Options& options_;
  std::size_t normals_;
  std::size_t batches_;
  std::size_t width_ = 0;
  std::vector<std::size_t> counts_;  // the gammas of each process
  std::vector<Tally> tallies_;       // by batch, then process
};

std::vector<Block> prepare(const std::vector<Job>& jobs,
                           const Runtime& runtime) {
  std::vector<std::vector<Block>> prepared(jobs.size());
  parallel_for(jobs.size(), runtime, [&](std::size_t i, const Worker& worker) {
    prepared[i] = jobs[i].prepare(worker);
  });
  std::vector<Block> blocks;
  for (std::vector<Block>& some : prepared) {
    for (Block& block : some) blocks.push_back(std::move(block));
  }
  return blocks;
}

}  // namespace

std::vector<arma::mat> simulate(std::size_t rows, std::size_t jobs,
                                const std::function<Job(std::size_t)>& job,
                                const Options& options,
                                const Runtime& runtime) {
  Simulation simulation(rows, options);
  for (std::size_t next = 0; next < jobs;) {
    std::vector<Job> group;
    for (std::size_t size = 0; next < jobs && size < options.budget;) {
      group.push_back(job(next++));
      size += group.back().size;
    }
    simulation.run(prepare(group, runtime), runtime);
  }
  std::vector<arma::mat> draws;
  for (std::size_t i = 0; i < options.processes.size(); ++i) {
    draws.push_back(simulation.draws(i));
  }
  return draws;
}

}  // namespace tarstar::nuisance
