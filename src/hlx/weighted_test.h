// hlx/weighted_test.h: the linearity test of Harvey, Leybourne and Xiao (2007),
// which holds with or without a unit root. Equation numbers are the paper's.
//
// It works on a plain array and shares no state, so any thread may call it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "numeric/types.h"

namespace tarstar::hlx {

// Equations 9, 11 and 15, and the regression of W*, which has the nonlinear
// terms of both 9 and 11.
enum Regression : std::uint8_t { kLevels, kDifferences, kUnitRoot, kHybrid };
constexpr std::size_t kRegressions = 4;

// The search for a regression's lagged differences starts at `most` and stops
// at `least`; equal values fix them. kDifferences and kHybrid keep at least 1.
struct LagRange {
  std::size_t least = 0;
  std::size_t most = 0;
};

struct Options {
  std::array<LagRange, kRegressions> lags;
  double g = 0.1;               // equation 14
  std::size_t k = 1;            // equation 16
  std::size_t l = 0;            // equation 17
  bool printed_kernel = false;  // weights 1 - j/l in place of 1 - j/(l + 1)
  bool hybrid = false;          // also run the regression of W*
  bool robust = false;          // also allow for heteroskedasticity
};

// The paper's settings for a series of this length.
Options paper_options(std::size_t size);

// How many of the regressions are run, counting from the first.
std::size_t regression_count(const Options& options);

// The shortest series that leaves each regression ten degrees of freedom.
std::size_t least_size(const Options& options);

enum class Status : std::uint8_t {
  kOk,
  kTooShort,
  kStraightLine,  // or constant
  kExactFit,
  kCollinear,
  kNoVariance  // of the products in S
};

struct Statistics {
  double w_lambda = kNaN;  // equation 13
  double w0 = kNaN;
  double w1 = kNaN;
  double w_pretest = kNaN;
};

// Unless the status is kOk, w_lambda is NaN.
struct Result {
  Status status = Status::kOk;
  Regression culprit = kLevels;  // for kExactFit and kCollinear
  Statistics wald;
  Statistics robust;
  std::array<double, 3> w_star{kNaN, kNaN, kNaN};  // at 10%, 5% and 1%
  double unit_root = kNaN;                         // U
  double stationarity = kNaN;                      // S
  double weight = kNaN;                            // lambda, the weight on W1
  std::array<std::size_t, kRegressions> lags{};
};

Result weighted_test(const double* values, std::size_t size,
                     const Options& options);

}  // namespace tarstar::hlx
