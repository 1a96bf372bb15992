// model/term.h: a regressor or transition variable as a function of the past,
// so that a simulation can rebuild it from its own path.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace tarstar {

// What is known when the next value is about to be drawn.
struct Past {
  const double* now = nullptr;      // now[-k] is the series k periods ago
  const double* outside = nullptr;  // this period's outside variables
};

// A small postfix program, compiled from a formula by R/design-dynamics.R.
class Term {
 public:
  // The constant 0.
  Term() = default;

  // "number", "lag" and "outside" push a value given by their argument, and
  // "response" the value just drawn. The rest are named after R's functions.
  Term(const std::vector<std::string>& operations,
       const std::vector<double>& arguments);

  double operator()(const Past& past, double response = 0.0) const {
    if (lag_ > 0) return past.now[-lag_];
    if (program_.empty()) return constant_;
    return interpret(past, response);
  }

  // The lag if the term is nothing but a lag of the series, else 0.
  [[nodiscard]] std::size_t plain_lag() const {
    return static_cast<std::size_t>(lag_);
  }

  // Whether the term depends on the series at all.
  [[nodiscard]] bool uses_series() const;

 private:
  enum class Kind : std::uint8_t {
    kNumber,
    kLag,
    kOutside,
    kResponse,
    kUnary,
    kBinary
  };

  struct Instruction {
    Kind kind = Kind::kNumber;
    double number = 0.0;
    std::ptrdiff_t offset = 0;
    double (*apply)(double, double) = nullptr;
  };

  static Instruction decode(const std::string& operation, double argument);
  [[nodiscard]] double interpret(const Past& past, double response) const;

  // Plain lags and constants, by far the commonest terms, need no program.
  std::ptrdiff_t lag_ = 0;
  double constant_ = 0.0;
  std::vector<Instruction> program_;
};

}  // namespace tarstar
