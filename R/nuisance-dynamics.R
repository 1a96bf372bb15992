# Alternatives in which the errors have dynamics. Each score is that of a
# regression on functions of the null's past residuals.

#' The sum of `gamma^j x[t - 1 - j]` over `j >= 0`, with zeros before the start
#' @param x Numbers.
#' @param gamma One number.
#' @noRd
discounted_past <- function(x, gamma) {
  c(0, stats::filter(x[-length(x)], gamma, "recursive"))
}

#' The grid of a gamma that is an autoregressive root
#' @inheritParams axis_values
#' @noRd
root_grid <- function(grid, ends, count) {
  gamma <- axis_values(grid, ends, count)
  if (any(abs(gamma) >= 1)) {
    refuse_argument(grid, "grid", "roots, strictly between -1 and 1")
  }
  list2DF(list(gamma = gamma))
}

#' A test against dynamics in the errors
#' @param null The null model.
#' @param regression The `x` and `y` of the regression that gives the score.
#' @param ... Passed to `regressor_problem()`.
#' @noRd
dynamic_problem <- function(null, regression, ...) {
  n <- length(null$y)
  null[c("x", "y", "scale")] <- list(regression$x, regression$y, 1)
  problem <- regressor_problem(null, ...)
  problem$n <- n
  problem$undefined <- c(
    rule_out(estimating_tests, "This alternative is not a regression that least
      squares can estimate, so only its score is known."),
    rule_out("hac", "Serial dependence is what this alternative looks for.")
  )
  problem
}

#' The test against ARMA(1, 1) errors
#' @param null The null model.
#' @param grid,trim The user's arguments.
#' @noRd
arma_problem <- function(null, grid, trim) {
  residuals <- null_residuals(null)
  grid <- root_grid(grid, c(-0.9, 0.9), 37L)
  dynamic_problem(
    null, null, "ARMA(1, 1) errors", grid, "theta",
    function(i) -discounted_past(residuals, grid$gamma[[i]])
  )
}

#' The null's residuals, for an alternative about their variance
#' @param null The null model.
#' @noRd
variance_residuals <- function(null) {
  if (null$kind == "glm") {
    tarstar_abort(
      c("This alternative changes the variance, which a {.fn glm} ties to the
         mean.",
        i = "Use a formula, or an {.fn lm} or {.fn nls} fit."),
      "model"
    )
  }
  residuals <- null_residuals(null)
  if (stats::sd(residuals^2) < 1e-8) {
    tarstar_abort(
      c("The null model's residuals are all of the same size.",
        i = "There is no change in variance to test: check the data."),
      "data"
    )
  }
  residuals
}

#' A test against a regressor in the variance
#' @param null The null model.
#' @param against,grid As in `regressor_problem()`.
#' @param added A function of the squared residuals and gamma.
#' @noRd
variance_problem <- function(null, against, grid, added) {
  squares <- variance_residuals(null)^2
  problem <- dynamic_problem(
    null, list(x = matrix(1, length(squares)), y = squares), against, grid,
    "theta", function(i) added(squares, grid$gamma[[i]])
  )
  problem$recommended <- "homoskedastic"
  problem
}

#' The test against GARCH(1, 1) errors
#' @inheritParams arma_problem
#' @noRd
garch_problem <- function(null, grid, trim) {
  variance_problem(
    null, "GARCH(1, 1) errors", root_grid(grid, c(0, 0.95), 20L),
    function(squares, gamma) discounted_past(squares - 1, gamma)
  )
}

#' The test against nonlinear ARCH errors
#' @inheritParams arma_problem
#' @noRd
narch_problem <- function(null, grid, trim) {
  variance_problem(
    null, "nonlinear ARCH errors",
    list2DF(list(gamma = axis_values(grid, c(0.1, 1.5), 15L))),
    function(squares, gamma) {
      powers <- box_cox(squares[-length(squares)], gamma)
      c(mean(powers), powers)
    }
  )
}

#' The test against coefficients that follow an AR(1)
#'
#' The score has a part in the mean, as past errors reveal the coefficient, and
#' a part in the variance. They are uncorrelated, so their two regressions are
#' stacked, each with errors of variance one.
#' @inheritParams arma_problem
#' @noRd
random_coefficient_problem <- function(null, grid, trim) {
  residuals <- variance_residuals(null)
  z <- random_regressors(null) * null$scale
  spread <- sqrt(mean((residuals^2 - 1)^2))
  stacked <- list(
    x = rbind(cbind(null$x, 0), cbind(0 * null$x, 1)),
    y = c(residuals, (residuals^2 - 1) / spread)
  )
  grid <- root_grid(grid, c(0, 0.95), 20L)
  problem <- dynamic_problem(
    null, stacked, "random coefficients", grid, colnames(z), function(i) {
      gamma <- grid$gamma[[i]]
      past <- gamma * apply(z * residuals, 2L, discounted_past, gamma)
      rbind(z * past, z^2 / spread)
    }
  )
  problem$recommended <- "homoskedastic"
  problem
}

#' The regressors whose coefficients may be random
#' @param null The null model.
#' @noRd
random_regressors <- function(null) {
  if (null$chosen) {
    return(null_variables(null))
  }
  z <- null$regressors[, free_columns(null), drop = FALSE]
  varying <- apply(z, 2L, function(column) any(column != column[[1L]]))
  z[, varying | !any(varying), drop = FALSE]
}
