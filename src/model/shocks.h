// model/shocks.h: where a simulation's errors come from.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "model/model.h"
#include "runtime/random.h"

namespace tarstar {

class Shocks {
 public:
  Shocks() = default;
  Shocks(const Shocks&) = delete;
  Shocks& operator=(const Shocks&) = delete;
  virtual ~Shocks() = default;

  // The error of period t, counted from 0, in the units of the response.
  virtual double error(const Step& step, std::size_t t,
                       Stream& stream) const = 0;
};

// The skeleton.
class NoShocks final : public Shocks {
 public:
  double error(const Step& /*step*/, std::size_t /*t*/,
               Stream& /*stream*/) const override {
    return 0.0;
  }
};

class NormalShocks final : public Shocks {
 public:
  double error(const Step& step, std::size_t /*t*/,
               Stream& stream) const override {
    return step.scale * stream.normal();
  }
};

// Draws standardised residuals from one pool, or from a pool per regime.
class ResampledShocks final : public Shocks {
 public:
  explicit ResampledShocks(std::vector<std::vector<double>> pools)
      : pools_(std::move(pools)) {}

  double error(const Step& step, std::size_t /*t*/,
               Stream& stream) const override {
    const std::vector<double>& pool =
        pools_[pools_.size() > 1 ? step.regime : 0];
    return step.scale * pool[stream.index(pool.size())];
  }

 private:
  std::vector<std::vector<double>> pools_;
};

// Each period has its own error; the wild bootstrap gives it a random sign.
class GivenShocks final : public Shocks {
 public:
  GivenShocks(std::vector<double> errors, bool wild)
      : errors_(std::move(errors)), wild_(wild) {}

  double error(const Step& /*step*/, std::size_t t,
               Stream& stream) const override {
    return wild_ ? stream.sign() * errors_[t] : errors_[t];
  }

 private:
  std::vector<double> errors_;
  bool wild_;
};

}  // namespace tarstar
