// bind.h: conversions that the bindings share.
#pragma once

#include <RcppArmadillo.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "model/model.h"
#include "model/path.h"
#include "model/shocks.h"
#include "model/term.h"
#include "numeric/least_squares.h"
#include "runtime/parallel.h"

namespace tarstar {

template <class T>
T field(const Rcpp::List& list, const char* name) {
  return Rcpp::as<T>(list[name]);
}

// A plain vector: RcppArmadillo would make a one-column matrix.
inline Rcpp::NumericVector to_r(const arma::vec& values) {
  return {values.begin(), values.end()};
}

// The outside variables of a list, with a column for each period. Armadillo
// cannot transpose an empty matrix without undefined behaviour.
inline arma::mat read_outside(const Rcpp::List& list) {
  const auto rows = field<arma::mat>(list, "outside");
  return rows.is_empty() ? arma::mat(rows.n_cols, rows.n_rows) : rows.t();
}

// From resolve_seed().
inline std::uint64_t read_seed(double seed) {
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(seed));
}

// From local_runtime(). Its poll answers Ctrl-C and moves the progress bar.
Runtime read_runtime(const Rcpp::List& runtime);

// From term_program(), and from a list of them.
Term read_term(const Rcpp::List& program);
std::vector<Term> read_terms(const Rcpp::List& programs);

// From model_law(), new_origin() and new_shocks().
std::unique_ptr<Model> read_model(const Rcpp::List& law);
std::unique_ptr<Model> read_star_model(const Rcpp::List& law);
std::unique_ptr<Model> read_edtar_model(const Rcpp::List& law);
Origin read_origin(const Rcpp::List& origin);
std::unique_ptr<Shocks> read_shocks(const Rcpp::List& shocks);

Rcpp::List to_r(const LeastSquares& fit);

}  // namespace tarstar
