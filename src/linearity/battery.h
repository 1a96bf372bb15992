// linearity/battery.h: every test of linearity in the mean, on one series.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "hlx/weighted_test.h"
#include "numeric/sorting.h"
#include "numeric/types.h"
#include "runtime/parallel.h"
#include "star/auxiliary.h"
#include "star/factor.h"

namespace tarstar::linearity {

enum Test : std::uint8_t {
  kTwoRegimes,    // F12 of Hansen (1999)
  kThreeRegimes,  // F13
  kSupLm,         // Hansen (1991)
  kSmooth,        // FL of Teräsvirta (1994)
  kWeighted,      // W_lambda of Harvey, Leybourne and Xiao (2007)
  kNeural,
  kKeenan,
  kQuadratic,  // Tsay (1986)
  kArranged,   // Tsay (1989)
  kTests
};

struct Options {
  std::array<bool, kTests> wanted{};
  std::size_t order = 1;
  std::vector<std::size_t> delays;
  std::size_t presample = 1;  // the longest lag or delay

  // How many of the first lags and delays enter the alternatives of sup LM, FL
  // and the neural test. Studentised statistics lose their power with many.
  std::size_t active_lags = 1;
  std::size_t active_delays = 1;

  std::size_t regime_rows = 1;  // the least in a regime of F12 and F13
  // The sup LM test splits at the values with these ranks, counted from 1, if
  // that leaves `split_rows` on each side.
  std::vector<std::size_t> split_ranks;
  std::size_t split_rows = 1;
  arma::mat units;  // the neural test's weights: a row per unit, bias first
  std::size_t arranged_start = 0;
};

// A test's largest statistic over the delays, or NaN if it has none.
struct Finding {
  double statistic = kNaN;
  std::size_t delay = 0;  // 0 for a test that has none

  void consider(double value, std::size_t at = 0);
};

using Findings = std::array<Finding, kTests>;

// A test in the form that its paper gives, for errors of one variance.
struct Classical {
  Test test;
  std::size_t delay;
  star::LmTest result;
};

// Holds one series at a time, and scratch space. One per thread.
class Battery {
 public:
  // `options` must outlive it.
  Battery(const Options& options, Isa isa)
      : options_(&options), isa_(isa), factor_(isa) {}

  // The values must be finite, and of moderate size and level.
  void load(const std::vector<double>& series);

  // Each test in its heteroskedasticity-robust form, if it has one.
  Findings run(const Worker& worker);

  // The tests whose null distribution depends on how the variance moves with
  // the lags, for any response on the loaded regressors. F12 and F13 have no
  // studentised form, and the errors of an arranged autoregression are
  // correlated unless there is one variance.
  [[nodiscard]] Findings unpivotal(const arma::vec& y,
                                   const Worker& worker) const;

  // The wanted tests that have an F form, at each delay.
  [[nodiscard]] std::vector<Classical> classical(const Worker& worker) const;

  [[nodiscard]] hlx::Result weighted() const;

 private:
  [[nodiscard]] Findings regimes(const arma::vec& y,
                                 const Worker& worker) const;
  [[nodiscard]] Finding sup_lm(const Worker& worker) const;
  [[nodiscard]] Finding smooth(const Worker& worker);
  [[nodiscard]] Finding neural(const Worker& worker) const;
  [[nodiscard]] Finding arranged(const arma::vec& y,
                                 const Worker& worker) const;
  [[nodiscard]] arma::uvec admissible_cuts(std::size_t candidate) const;

  const Options* options_;
  Isa isa_;
  star::Factor factor_;
  Sorter sorter_;
  std::vector<double> series_;
  arma::mat x_;
  arma::vec y_;
  arma::mat q_;                     // a column per delay
  std::vector<arma::uvec> orders_;  // the rows, by each column of q
};

}  // namespace tarstar::linearity
