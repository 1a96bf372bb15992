// model/forecast_record.h: models read along observed data, which gives their
// one-step predictions and the state from which a simulation starts.
#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <vector>

#include "model/model.h"
#include "numeric/types.h"
#include "runtime/parallel.h"

namespace tarstar {

// One model, or one of many equally likely ones, such as a posterior's draws.
struct Law {
  std::unique_ptr<Model> model;
  std::vector<double> state;  // see Model::step
};

struct Record {
  std::vector<double> series;  // `memory` values, then one per period
  std::size_t memory = 0;
  arma::mat outside;  // a column per period, or none at all

  [[nodiscard]] std::size_t periods() const { return series.size() - memory; }

  // What was known at the start of period t.
  [[nodiscard]] Past past(std::size_t t) const {
    return {series.data() + memory + t,
            outside.is_empty() ? nullptr : outside.colptr(t)};
  }
};

// The moments of each period's response, over the mixture of the laws.
struct OneStep {
  std::vector<double> mean;
  std::vector<double> sd;
  std::vector<std::vector<double>> states;  // each law's, after the last period
};

OneStep follow_record(const std::vector<Law>& laws, const Record& record,
                      const Runtime& runtime);

// Where a simulated response counts as having exploded. The limit widens with
// the horizon, so that a trend or a random walk stays inside.
struct Bounds {
  double centre = 0.0;
  double reach = kInfinity;
  double growth = 0.0;  // of the reach, per period

  [[nodiscard]] bool hold(double value, std::size_t t) const {
    return std::abs(value - centre) <= reach + growth * static_cast<double>(t);
  }
};

}  // namespace tarstar
