#include "model/term.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string_view>

namespace tarstar {
namespace {

constexpr std::size_t kStackDepth = 32;

struct Function {
  std::string_view name;
  bool binary;
  double (*apply)(double, double);
};

constexpr double truth(bool value) { return value ? 1.0 : 0.0; }

// Keep in step with `term_functions` in R/design-dynamics.R.
constexpr std::array<Function, 26> kFunctions = {{
    {"+", true, [](double a, double b) { return a + b; }},
    {"-", true, [](double a, double b) { return a - b; }},
    {"*", true, [](double a, double b) { return a * b; }},
    {"/", true, [](double a, double b) { return a / b; }},
    {"^", true,
     [](double a, double b) { return b == 2.0 ? a * a : std::pow(a, b); }},
    {"<", true, [](double a, double b) { return truth(a < b); }},
    {"<=", true, [](double a, double b) { return truth(a <= b); }},
    {">", true, [](double a, double b) { return truth(a > b); }},
    {">=", true, [](double a, double b) { return truth(a >= b); }},
    {"==", true, [](double a, double b) { return truth(a == b); }},
    {"!=", true, [](double a, double b) { return truth(a != b); }},
    {"&", true, [](double a, double b) { return truth(a != 0.0 && b != 0.0); }},
    {"|", true, [](double a, double b) { return truth(a != 0.0 || b != 0.0); }},
    {"pmin", true, [](double a, double b) { return std::min(a, b); }},
    {"pmax", true, [](double a, double b) { return std::max(a, b); }},
    {"!", false, [](double a, double) { return truth(a == 0.0); }},
    {"abs", false, [](double a, double) { return std::abs(a); }},
    {"sign", false,
     [](double a, double) { return truth(a > 0.0) - truth(a < 0.0); }},
    {"sqrt", false, [](double a, double) { return std::sqrt(a); }},
    {"exp", false, [](double a, double) { return std::exp(a); }},
    {"log", false, [](double a, double) { return std::log(a); }},
    {"log10", false, [](double a, double) { return std::log10(a); }},
    {"log1p", false, [](double a, double) { return std::log1p(a); }},
    {"sin", false, [](double a, double) { return std::sin(a); }},
    {"cos", false, [](double a, double) { return std::cos(a); }},
    {"tanh", false, [](double a, double) { return std::tanh(a); }},
}};

}  // namespace

Term::Instruction Term::decode(const std::string& operation, double argument) {
  if (operation == "number") return {Kind::kNumber, argument};
  if (operation == "response") return {Kind::kResponse};
  const auto offset = static_cast<std::ptrdiff_t>(argument);
  if (operation == "lag") return {Kind::kLag, 0.0, offset};
  if (operation == "outside") return {Kind::kOutside, 0.0, offset - 1};
  for (const Function& function : kFunctions) {
    if (function.name == operation) {
      return {function.binary ? Kind::kBinary : Kind::kUnary, 0.0, 0,
              function.apply};
    }
  }
  throw std::invalid_argument("A term uses an unknown function.");
}

Term::Term(const std::vector<std::string>& operations,
           const std::vector<double>& arguments) {
  std::size_t depth = 0;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    program_.push_back(decode(operations[i], arguments.at(i)));
    const Kind kind = program_.back().kind;
    if (kind == Kind::kBinary) {
      --depth;
    } else if (kind != Kind::kUnary) {
      ++depth;
    }
    if (depth == 0 || depth > kStackDepth) {
      throw std::invalid_argument(
          "A term is nested too deeply to simulate: simplify the formula.");
    }
  }
  if (program_.size() != 1) return;
  const Instruction only = program_.front();
  if (only.kind == Kind::kLag) lag_ = only.offset;
  if (only.kind == Kind::kNumber) {
    constant_ = only.number;
    program_.clear();
  }
}

bool Term::uses_series() const {
  return std::any_of(program_.begin(), program_.end(),
                     [](const Instruction& i) { return i.kind == Kind::kLag; });
}

double Term::interpret(const Past& past, double response) const {
  // The top of the stack stays out of the array.
  std::array<double, kStackDepth> below;
  std::size_t depth = 0;
  double top = 0.0;
  for (const Instruction& instruction : program_) {
    if (instruction.kind < Kind::kUnary) below[depth++] = top;
    switch (instruction.kind) {
      case Kind::kNumber:
        top = instruction.number;
        break;
      case Kind::kLag:
        top = past.now[-instruction.offset];
        break;
      case Kind::kOutside:
        top = past.outside[instruction.offset];
        break;
      case Kind::kResponse:
        top = response;
        break;
      case Kind::kUnary:
        top = instruction.apply(top, 0.0);
        break;
      case Kind::kBinary:
        // The constructor made sure that two values are on the stack.
        // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage)
        top = instruction.apply(below[--depth], top);
        break;
    }
  }
  return top;
}

}  // namespace tarstar
