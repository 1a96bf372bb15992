// bayes/setar_family.h: the delay and threshold of a two-regime SETAR. With no
// candidates there is one regime, which is the linear autoregression.
//
// The likelihood is constant between neighbouring values of the transition
// variable, so the posterior has finitely many cells, and all are visited.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "bayes/family.h"

namespace tarstar::bayes {

struct SetarOptions {
  const double* candidates = nullptr;  // column by column
  std::size_t count = 0;
  std::size_t rows = 0;
  std::size_t least = 1;            // rows in a regime
  std::optional<double> threshold;  // if it is known
};

class SetarFamily final : public Family {
 public:
  // Positions between which the regimes stay the same.
  struct Cell {
    std::size_t label;
    double from;
    double to;
    double log_prior;
  };

  explicit SetarFamily(const SetarOptions& options);

  Point draw_prior(Stream& stream) const override;

  // The parameters are the threshold and the candidate, counted from 1.
  void classify(const Point& point, Partition& partition) const override;

  std::unique_ptr<Proposal> survey(Regression& regression, double effort,
                                   Stream& stream,
                                   const Stage& stage) const override;

  // Loads each cell in turn, in order of label and position.
  void visit(Regression& regression, const Stage& stage,
             const std::function<void(const Cell&)>& visitor) const;

 private:
  // Only those with admissible thresholds.
  struct Candidate {
    std::size_t column;
    const double* values;
    std::vector<std::uint32_t> order;  // of the rows, lowest value first
    double lower;
    double upper;
  };

  SetarOptions options_;
  std::vector<Candidate> candidates_;
};

}  // namespace tarstar::bayes
