#include "star/profile.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numeric/least_squares.h"
#include "numeric/vectors.h"

namespace tarstar::star {
namespace {

double inner(const arma::vec& a, const arma::vec& b) {
  return dot(a.memptr(), b.memptr(), a.n_elem);
}

double inner(const arma::mat& a, arma::uword column, const arma::vec& b) {
  return dot(a.colptr(column), b.memptr(), b.n_elem);
}

}  // namespace

Weights::Weights(const arma::vec& z, Family family, const Pair& point)
    : value(z.n_elem) {
  for (arma::vec& column : first) column.set_size(z.n_elem);
  for (arma::vec& column : second) column.set_size(z.n_elem);
  const double gamma = std::exp(point[0]);
  const bool logistic = family == Family::kLogistic;
  for (arma::uword t = 0; t < z.n_elem; ++t) {
    const double distance = z[t] - point[1];
    const double g = value[t] = transition_weight(family, gamma, distance);
    // G is a function of an exponent u, which is its own slope in log gamma.
    const double u = gamma * distance * (logistic ? 1.0 : distance);
    const double u_c = -gamma * (logistic ? 1.0 : 2.0 * distance);
    const double u_cc = logistic ? 0.0 : 2.0 * gamma;
    const double g_u = (1.0 - g) * (logistic ? g : 1.0);
    const double g_uu = g_u * (logistic ? 1.0 - 2.0 * g : -1.0);
    first[0][t] = g_u * u;
    first[1][t] = g_u * u_c;
    second[0][t] = (g_uu * u + g_u) * u;
    second[1][t] = (g_uu * u + g_u) * u_c;
    second[2][t] = g_uu * u_c * u_c + g_u * u_cc;
  }
}

double transition_width(Family family, double log_gamma) {
  return family == Family::kLogistic ? 1.5 * std::exp(-log_gamma)
                                     : 0.4 * std::exp(-0.5 * log_gamma);
}

void fill_rows(const Problem& problem, const double* weights,
               const RowBlock& block) {
  const arma::uword fixed = problem.fixed.n_cols;
  for (arma::uword j = 0; j < fixed; ++j) {
    std::copy_n(problem.fixed.colptr(j) + block.first, block.count,
                block.column(j));
  }
  for (arma::uword j = 0; j < problem.base.n_cols; ++j) {
    double* column = block.column(fixed + j);
    multiply(column, problem.slope.colptr(j) + block.first,
             weights + block.first, block.count);
    add_scaled(column, 1.0, problem.base.colptr(j) + block.first, block.count);
  }
}

Errors::Errors(const Problem& problem, const arma::vec& weights,
               const arma::vec& coefficients) {
  const arma::uword rows = weights.n_elem;
  const arma::uword fixed = problem.fixed.n_cols;
  const arma::uword moving = problem.base.n_cols - 1;
  residuals = problem.base.col(moving);
  gap = -problem.slope.col(moving);
  for (arma::uword j = 0; j < fixed; ++j) {
    add_scaled(residuals.memptr(), -coefficients[j], problem.fixed.colptr(j),
               rows);
  }
  for (arma::uword j = 0; j < moving; ++j) {
    const double coefficient = coefficients[fixed + j];
    add_scaled(residuals.memptr(), -coefficient, problem.base.colptr(j), rows);
    add_scaled(gap.memptr(), coefficient, problem.slope.colptr(j), rows);
  }
  residuals -= weights % gap;
}

Profile::Profile(Problem problem, double ridge) : problem_(std::move(problem)) {
  const arma::uword rows = problem_.z.n_elem;
  const Qr fixed(std::move(problem_.fixed));
  problem_.fixed = fixed.q();
  for (arma::uword j = 0; j < problem_.base.n_cols; ++j) {
    arma::vec column = problem_.base.unsafe_col(j);
    fixed.project_out(column);
  }
  // One change of basis must serve for every G, so base and slope share it.
  arma::mat stacked = arma::join_cols(problem_.base, problem_.slope);
  const arma::vec response = stacked.col(stacked.n_cols - 1);
  stacked.shed_col(stacked.n_cols - 1);
  const Qr moving(std::move(stacked));
  stacked = arma::join_rows(moving.q(), moving.residuals(response));
  problem_.base = stacked.head_rows(rows);
  problem_.slope = stacked.tail_rows(rows);
  // The penalty is a row for each coefficient, in which the weight has no part.
  const arma::uword all = rows + moving.rank();
  for (arma::mat* part : {&problem_.fixed, &problem_.base, &problem_.slope}) {
    part->resize(all, part->n_cols);
  }
  problem_.z.resize(all);
  for (arma::uword j = 0; j < moving.rank(); ++j) {
    problem_.base.at(rows + j, j) = std::sqrt(ridge);
  }
}

void Profile::regress(const arma::vec& weights, Factor& factor) const {
  factor.compute(weights.n_elem, problem_.fixed.n_cols + problem_.base.n_cols,
                 [&](const RowBlock& block) {
                   fill_rows(problem_, weights.memptr(), block);
                 });
}

double Profile::ssr(const Pair& point, Factor& factor) const {
  const double gamma = std::exp(point[0]);
  arma::vec weights = problem_.z;
  for (double& weight : weights) {
    weight = transition_weight(problem_.family, gamma, weight - point[1]);
  }
  regress(weights, factor);
  return factor.ssr(problem_.fixed.n_cols + problem_.base.n_cols - 1);
}

Expansion Profile::expand(const Pair& point, Factor& factor) const {
  const Weights weights(problem_.z, problem_.family, point);
  regress(weights.value, factor);
  const arma::vec coefficients = factor.coefficients();
  const Errors errors(problem_, weights.value, coefficients);
  const arma::uword fixed = problem_.fixed.n_cols;

  // The slopes of the mean, and the block of the Hessian that links them to
  // the linear coefficients, whitened so that its square is what those absorb.
  std::array<arma::vec, 2> slopes;
  std::array<arma::vec, 2> links;
  for (std::size_t i = 0; i < 2; ++i) {
    slopes[i] = weights.first[i] % errors.gap;
    const arma::vec weighted =
        weights.value % slopes[i] - weights.first[i] % errors.residuals;
    arma::vec link(coefficients.n_elem);
    for (arma::uword j = 0; j < link.n_elem; ++j) {
      link[j] = j < fixed ? inner(problem_.fixed, j, slopes[i])
                          : inner(problem_.base, j - fixed, slopes[i]) +
                                inner(problem_.slope, j - fixed, weighted);
    }
    links[i] = factor.whiten(std::move(link));
  }
  const arma::vec bend = errors.residuals % errors.gap;
  Expansion at;
  at.value = inner(errors.residuals, errors.residuals);
  for (std::size_t i = 0; i < 2; ++i) {
    at.gradient[i] = -2.0 * inner(errors.residuals, slopes[i]);
    for (std::size_t j = 0; j <= i; ++j) {
      at.hessian[i][j] = at.hessian[j][i] =
          2.0 * (inner(slopes[i], slopes[j]) - inner(links[i], links[j]) -
                 inner(bend, weights.second[i + j]));
    }
  }
  at.reach = {0.7, std::min(1.0, transition_width(problem_.family, point[0]))};
  return at;
}

}  // namespace tarstar::star
