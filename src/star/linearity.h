// star/linearity.h: tests of linearity against smooth transition
// (Teräsvirta 1994, sections 3 and 4).
//
// The transition function is replaced by a cubic in the transition variable q,
// so the alternative adds the switching regressors times q, q^2 and q^3.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numeric/types.h"
#include "star/auxiliary.h"
#include "star/factor.h"

namespace tarstar::star {

enum class Hypothesis : std::uint8_t {
  kFirstOrder,    // LM1, equation 3.5; also F2, equation 4.5
  kSecondOrder,   // LM3, equation 3.16
  kThirdOrder,    // LM2 and FL, equation 3.10
  kCubeAlone,     // F4, equation 4.3
  kSquareAlone,   // F3, equation 4.4
  kParsimonious,  // the first order, and the constant times q^2 and q^3
};

// Holds one data set, standardised so that its powers are well conditioned.
class LinearityTests {
 public:
  // `null` has the regressors under the null hypothesis, and `switching` those
  // whose coefficients may change. Each has any constant first.
  LinearityTests(arma::mat null, arma::mat switching, arma::vec y);

  // Tests against a transition in any column of `q`. Several columns give the
  // tests for an unknown delay of Luukkonen, Saikkonen and Teräsvirta (1988).
  [[nodiscard]] std::vector<LmTest> run(
      const arma::mat& q, const std::vector<Hypothesis>& hypotheses,
      bool robust) const;

  // kThirdOrder for each column of `q` in turn, several times as fast as run()
  // and good to about seven digits: for bootstraps.
  [[nodiscard]] std::vector<LmTest> search(const arma::mat& q, bool robust,
                                           Factor& factor) const;

 private:
  [[nodiscard]] LmTest third_order(const arma::vec& z, Factor& factor) const;
  [[nodiscard]] LmTest robust_third_order(const arma::vec& z,
                                          Factor& factor) const;
  [[nodiscard]] arma::uword first_needed(const arma::vec& z) const;
  void fill_products(const double* z, arma::uword from, const RowBlock& block,
                     std::size_t offset) const;

  arma::mat switching_;
  bool constant_;  // is the first switching regressor a constant?
  Qr null_;
  arma::vec residuals_;
};

}  // namespace tarstar::star
