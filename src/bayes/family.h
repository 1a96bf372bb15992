// bayes/family.h: the regime parameters of a class of models.
//
// They are written so that their prior is uniform: a label for the discrete
// ones, and each threshold's position within its prior range. The widths of
// those ranges then drop out of every ratio.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>

#include "bayes/regression.h"
#include "bayes/sample.h"
#include "runtime/parallel.h"
#include "runtime/random.h"

namespace tarstar::bayes {

struct Point {
  std::size_t label = 0;
  std::array<double, 2> at{};  // between 0 and 1
};

// A stretch of a task's progress bar.
struct Stage {
  const Worker* worker;
  double from = 0.0;
  double to = 1.0;

  void reach(std::size_t done, std::size_t count) const {
    const double share = static_cast<double>(done) / static_cast<double>(count);
    worker->checkpoint(from + (to - from) * share);
  }

  [[nodiscard]] Stage part(double start, double end) const {
    return {worker, from + (to - from) * start, from + (to - from) * end};
  }

  // One of several equal parts.
  [[nodiscard]] Stage step(std::size_t index, std::size_t count) const {
    const double width = 1.0 / static_cast<double>(count);
    const double start = width * static_cast<double>(index);
    return part(start, start + width);
  }
};

// A distribution of points that is close to their posterior. How close decides
// the efficiency of what uses it, but never its validity.
class Proposal {
 public:
  Proposal() = default;
  Proposal(const Proposal&) = delete;
  Proposal& operator=(const Proposal&) = delete;
  virtual ~Proposal() = default;

  virtual Point draw(Stream& stream) const = 0;

  // Over the prior's density.
  [[nodiscard]] virtual double log_density(const Point& point) const = 0;

  // How many draws a chain should try in each sweep.
  [[nodiscard]] virtual std::size_t tries() const { return 1; }

  // A symmetric move that owes nothing to the approximation, if there is one.
  virtual std::optional<Point> wander(const Point& /*from*/,
                                      Stream& /*stream*/) const {
    return std::nullopt;
  }
};

class Family {
 public:
  Family() = default;
  Family(const Family&) = delete;
  Family& operator=(const Family&) = delete;
  virtual ~Family() = default;

  virtual Point draw_prior(Stream& stream) const = 0;
  virtual void classify(const Point& point, Partition& partition) const = 0;

  // Explores the posterior. `effort` scales the work of a random search.
  virtual std::unique_ptr<Proposal> survey(Regression& regression,
                                           double effort, Stream& stream,
                                           const Stage& stage) const = 0;
};

}  // namespace tarstar::bayes
