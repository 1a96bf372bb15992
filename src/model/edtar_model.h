// model/edtar_model.h: the endogenous-delay threshold autoregression of Koop
// and Potter (2000). Regime 1 is the ceiling, 2 the floor and 0 lies between.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/model.h"

namespace tarstar {

// What sets the regime. Arrays hold the ceiling's value, then the floor's.
struct EdtarRule {
  std::array<std::size_t, 2> span{};  // K: 0 watches levels, else changes
  std::array<std::size_t, 2> wait{};  // J: periods beyond the threshold
  std::array<double, 2> threshold{};  // r; finite
  bool ceiling_wins = true;           // varsigma
  // The floor lasts until the series has made up its fall (equations 6 and 7).
  bool recovery = false;

  // Finds a period's regime from the two triggers, and moves the pressures Z
  // on by last period's signals f. Products stand in for branches, which the
  // processor could not predict.
  std::uint8_t advance(bool high, bool low, double high_signal,
                       double low_signal, double* pressure) const {
    double depth = pressure[1] + (low_signal - threshold[1]);
    if (recovery && pressure[1] < 0.0) {
      depth = pressure[1] + low_signal;
      low = depth < 0.0;
    }
    const unsigned yields = ceiling_wins ? 0U : static_cast<unsigned>(low);
    const unsigned ceiling = static_cast<unsigned>(high) & ~yields;
    const unsigned floor = static_cast<unsigned>(low) & ~ceiling;
    pressure[0] = (pressure[0] + (high_signal - threshold[0])) * ceiling;
    pressure[1] = depth * floor;
    return static_cast<std::uint8_t>(ceiling + 2U * floor);
  }
};

// Equation 12 without its threshold; `earlier` lies `span` periods back.
inline double edtar_signal(double value, double earlier, std::size_t span) {
  return span == 0 ? value : (value - earlier) / static_cast<double>(span);
}

// Its state is the two pressures.
struct EdtarModel final : Model {
  std::vector<Term> regressors;
  std::vector<Term> lags;  // of the response, from 1 to span + wait at least
  std::vector<double> coefficients;
  std::vector<double> theta;  // on the two pressures
  std::vector<double> sigma;  // of regimes 0, 1 and 2
  EdtarRule rule;

  Step step(const Past& past, double* state) const override;
};

}  // namespace tarstar
