// bayes/problem.h: one model with its data and its prior.
#pragma once

#include <memory>
#include <variant>

#include "bayes/edtar_family.h"
#include "bayes/regression.h"
#include "bayes/sample.h"
#include "bayes/setar_family.h"

namespace tarstar::bayes {

// Light to copy: the data are views.
struct Specification {
  Data data;
  Prior prior;
  double scale = 1.0;  // about the size of the errors
  Layout layout;
  std::variant<SetarOptions, EdtarOptions> family;
};

// Constant once made, so that chains can share it.
struct Problem {
  Problem(const Specification& specification, Isa instructions,
          const Worker& worker)
      : sample(specification.data, specification.prior, specification.scale),
        layout(specification.layout),
        isa(instructions) {
    if (const auto* setar = std::get_if<SetarOptions>(&specification.family)) {
      family = std::make_unique<SetarFamily>(*setar);
    } else {
      family = std::make_unique<EdtarFamily>(
          std::get<EdtarOptions>(specification.family), worker);
    }
  }

  [[nodiscard]] Regression regression() const { return {sample, layout, isa}; }

  std::unique_ptr<Proposal> survey(double effort, Stream& stream,
                                   const Stage& stage) const {
    Regression scratch = regression();
    return family->survey(scratch, effort, stream, stage);
  }

  Sample sample;
  Layout layout;
  Isa isa;
  std::unique_ptr<Family> family;
};

}  // namespace tarstar::bayes
