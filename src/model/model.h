// model/model.h: a model is its one-step law.
#pragma once

#include <cstddef>

#include "model/term.h"

namespace tarstar {

// The next response is mean + scale * shock.
struct Step {
  double mean = 0.0;
  double scale = 1.0;
  std::size_t regime = 0;
};

// Shared between threads, so `step` must change nothing but `state`.
class Model {
 public:
  Model() = default;
  Model(const Model&) = default;
  Model(Model&&) = default;
  Model& operator=(const Model&) = default;
  Model& operator=(Model&&) = default;
  virtual ~Model() = default;

  // `state` is for a model that remembers more than its lags. It starts as
  // Origin::state, and each call moves it on by one period.
  virtual Step step(const Past& past, double* state) const = 0;
};

}  // namespace tarstar
