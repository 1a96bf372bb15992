#' Fit a smooth transition model
#'
#' Fits
#' \deqn{y_t = \pi_1' x_t + \pi_2' x_t G(q_t) + e_t}{y[t] = p1'x[t] +
#' p2'x[t] G(q[t]) + e[t]}
#' by nonlinear least squares (Teräsvirta 1994, section 5), where
#' \eqn{x_t}{x[t]} holds the constant and the lags, and \eqn{q_t}{q[t]} is the
#' transition variable, by default \eqn{y_{t-d}}{y[t-d]}. The transition is
#' logistic or exponential:
#' \deqn{G(q) = \frac{1}{1 + e^{-\gamma (q - c) / s}}, \qquad
#' G(q) = 1 - e^{-\gamma (q - c)^2 / s^2}.}{G(q) = 1 / (1 + exp(-gamma (q - c) /
#' s)), G(q) = 1 - exp(-gamma (q - c)^2 / s^2).}
#' Here \eqn{s} is the standard deviation of the series, or of any other
#' transition variable, so that \eqn{\gamma}{gamma} is free of units. Given
#' several candidates, or `type = "auto"`, the rules of [star_test()] choose.
#'
#' @section The search:
#' The linear coefficients are concentrated out. The sum of squares is computed
#' on a grid whose points are closer in `c` the steeper the transition is, and
#' Newton's method, with exact first and second derivatives, polishes the 20
#' best of its local minima. The answer does not depend on the data's units.
#' The default bounds are:
#'
#' | | `gamma` | `c` |
#' |---|---|---|
#' | logistic | 0.1 to 100 | the central range |
#' | exponential | 0.01 to 100 | the data's range, widened by \eqn{s} each way |
#'
#' The central range runs from the 5% to the 95% point of the transition
#' variable. In short series it shrinks, at most to the 10% and 90% points, to
#' leave more rows than nonlinear coefficients on each side. If its ends are
#' equal it is the data's range. The grid covers the central range, or
#' `c_range`, and all of the range of `gamma`.
#'
#' @section Standard errors and warnings:
#' The default `"classical"` covariance comes from the full Hessian of the sum
#' of squares, and `type = "white"` gives the robust sandwich on it. A `gamma`
#' or `c` that is fixed or at a bound has no standard error, and the others take
#' it as known. A test of `gamma = 0` from its standard error is not valid; use
#' [star_test()].
#'
#' A warning, repeated in the printout, says when `gamma` is at its upper bound
#' (the transition is a step: see [setar_fit()]), an estimate is at another
#' bound, `c` is outside the data, a regime has too few observations, a
#' parameter cannot be estimated, or the search did not converge.
#'
#' @inheritParams tarstar-arguments
#' @param type `"logistic"`, `"exponential"` or `"auto"`.
#' @param lags Use exactly these lags; a list of two gives the linear and the
#'   nonlinear part each its own.
#' @param intercept `FALSE` drops the constants; two values are for the linear
#'   and the nonlinear part.
#' @param common A one-sided formula of terms for the linear part alone.
#' @param restrictions Linear equations in the names that [coef()] gives, such
#'   as `"linear:L(y, 2) = -nonlinear:L(y, 2)"`.
#' @param gamma,c Hold this parameter fixed. `gamma` is scaled as above, and `c`
#'   is in the units of the transition variable.
#' @param gamma_range,c_range Two bounds, in place of the defaults.
#' @param eliminate A significance level, or `TRUE` for 0.05. The term with the
#'   largest p-value above it is dropped and the model refitted, until there is
#'   none. Constants, restricted terms and the last nonlinear term stay. The
#'   standard errors do not allow for this selection.
#' @param max_iterations The most Newton steps from each start.
#' @param ... Not used.
#' @return A fit of class `tarstar_star`, with [the usual methods][tarstar-fit]
#'   and [plots][plot.tarstar_star]. [coef()] ends with the scaled `gamma` and
#'   `c`. [regimes()] is 2 where `G` is above a half and 1 elsewhere,
#'   [thresholds()] is `c`, and `augment()` has `G` as `.weight`. Fields:
#'   * `type`, `delay`, `transition`: the family, the delay (`NA` for another
#'     kind of variable) and the variable's name.
#'   * `gamma`: its `scaled` value, and the `unscaled` one that takes `s` as 1.
#'   * `bounds`: the ranges of `gamma` and `c`.
#'   * `converged`, `iterations`: of the best start.
#'   * `problems`: the warnings, as named text.
#'   * `eliminated`: the terms that were dropped, in order.
#' @references Teräsvirta, T. (1994). Specification, estimation, and evaluation
#'   of smooth transition autoregressive models. *Journal of the American
#'   Statistical Association*, 89, 208-218.
#' @seealso [star_test()], [star_model()], [diagnose()], [skeleton()]
#' @examples
#' star_fit(log10(lynx), order = 2)
#'
#' # Equation 6.4 of the paper
#' fit <- star_fit(
#'   log10(lynx), type = "logistic", lags = list(1, c(2, 3, 4, 9, 11)),
#'   delay = 3, intercept = FALSE
#' )
#' summary(fit)
#' plot(fit)
#' @export
star_fit <- function(x, order = NULL, type = "auto", ..., lags = NULL,
                     delay = NULL, transition = NULL, common = NULL,
                     data = NULL, intercept = TRUE, restrictions = NULL,
                     gamma = NULL, c = NULL, gamma_range = NULL, c_range = NULL,
                     eliminate = FALSE, max_iterations = 200, threads = NULL) {
  check_required()
  check_no_dots(...)
  call <- record_call()
  location <- check_star_range(c, c_range, "c")
  gamma <- check_star_range(gamma, gamma_range, "gamma", 1e-8, 1e8)
  type <- check_choice(type, "type", append("auto", star_types))
  level <- elimination_level(eliminate)
  control <- list(
    iterations = check_count(max_iterations, "max_iterations", max = 1e5),
    threads = resolve_threads(threads)
  )
  given <- !is.null(lags)
  lags <- lapply(by_part(lags, "lags"), check_counts, "lags", empty = TRUE)
  intercept <- vapply(
    by_part(as.list(intercept), "intercept"), check_flag, NA, "intercept"
  )
  design <- build_design(
    x, data, order, if (given) unique(unlist(lags)), delay, transition, common,
    any(intercept), substitute(x)
  )
  spec <- specify_star(
    design, star_terms(design, lags, intercept), type, restrictions, control
  )
  spec$ranges <- star_ranges(design, spec, gamma, location)
  fit <- eliminate_star(design, spec, level, control, call)
  for (kind in names(fit$problems)) {
    tarstar_warn("{fit$problems[[kind]]}", kind)
  }
  fit
}

#' The significance level of backward elimination; 1 for none
#' @param eliminate The user's value.
#' @noRd
elimination_level <- function(eliminate) {
  if (is.logical(eliminate)) {
    return(if (check_flag(eliminate, "eliminate")) 0.05 else 1)
  }
  check_number(
    eliminate, "eliminate", above = 0, below = 1,
    hint = "It is a significance level, or TRUE or FALSE."
  )
}

#' Settle the transition variable, the family and the restrictions
#' @param design From `build_design()`.
#' @param terms From `star_terms()`.
#' @param type,restrictions The user's arguments.
#' @param control The `iterations` and `threads`.
#' @noRd
specify_star <- function(design, terms, type, restrictions, control) {
  switching <- terms[, "nonlinear"]
  check_switching(design, switching)
  system <- read_restrictions(restrictions, star_names(terms))
  free <- ncol(solve_restrictions(system)$basis)
  check_enough_rows(design, free + 3L, "this smooth transition model")
  choice <- list(candidate = 1L)
  if (type == "auto" || ncol(design$q) > 1L) {
    check_enough_rows(
      design, auxiliary_columns(design, switching, "FL") + 1L,
      "the tests that choose the delay and the type, unless both are given"
    )
    choice <- choose_star(star_statistics(
      design, switching, star_sequence, "homoskedastic", control$threads
    ))
  }
  list(
    terms = terms, restrictions = system, candidate = choice$candidate,
    type = if (type == "auto") choice$type else type,
    close = if (type == "auto") choice$close else NA,
    scaling = transition_scaling(design, choice$candidate)
  )
}

#' Fit, dropping the least significant term until all are significant
#' @inheritParams estimate_star
#' @param level The significance level.
#' @noRd
eliminate_star <- function(design, spec, level, control, call) {
  restricted <- colnames(spec$restrictions)[colSums(spec$restrictions != 0) > 0]
  eliminated <- character()
  repeat {
    fit <- estimate_star(design, spec, control, call)
    fit$eliminated <- eliminated
    terms <- spec$terms
    names <- star_names(terms)
    stays <- design$intercept & row(terms) == 1L |
      col(terms) == 2L & sum(terms[, 2L]) == 1L
    p <- pmin(tidy(fit)$p.value[seq_along(names)], 1, na.rm = TRUE)
    p[stays[terms] | names %in% restricted] <- 0
    if (max(p) <= level) {
      return(fit)
    }
    eliminated <- c(eliminated, names[[which.max(p)]])
    spec$terms[which(terms)[[which.max(p)]]] <- FALSE
  }
}

#' Estimate one specification
#' @param design From `build_design()`.
#' @param spec From `specify_star()`, with the `ranges` of `star_ranges()`.
#' @param control The `iterations` and `threads`.
#' @param call The user's call.
#' @noRd
estimate_star <- function(design, spec, control, call) {
  problem <- star_problem(design, spec)
  boxes <- lapply(spec$ranges, standard_points, spec$scaling)
  runtime <- local_runtime(control$threads, "Searching")
  core <- call_core(cpp_star_fit(
    problem, boxes$grid, boxes$bounds, 20L, control$iterations, runtime
  ))
  point <- c(
    gamma = exp(core$point[[1L]]),
    c = spec$scaling[["centre"]] + spec$scaling[["sd"]] * core$point[[2L]]
  )
  # A parameter at a bound takes the bound's own value, free of rounding.
  core$at_bound <- boxes$bounds == rep(core$point, each = 2L)
  point[col(core$at_bound)[core$at_bound]] <- spec$ranges$bounds[core$at_bound]
  core$converged <- core$converged ||
    is_exact_fit(sum(core$residuals^2), design$y)
  core$stalled <- core$iterations < control$iterations
  new_star(design, spec, problem, core, point, call)
}

#' Make a smooth transition fit
#' @inheritParams estimate_star
#' @param problem From `star_problem()`.
#' @param core The core's result.
#' @param point The estimates of scaled gamma and c.
#' @noRd
new_star <- function(design, spec, problem, core, point, call) {
  known <- !is.nan(core$coefficients)
  basis <- problem$basis[, known, drop = FALSE]
  linear <- problem$offset + drop(basis %*% core$coefficients[known])
  aliased <- rowSums(problem$basis != 0) > 0L & rowSums(basis != 0) == 0L
  linear[aliased & linear == 0] <- NA_real_
  coefficients <- c(stats::setNames(linear, star_names(spec$terms)), point)
  bounds <- spec$ranges$bounds
  estimated <- sum(known) + sum(bounds[1L, ] < bounds[2L, ])
  variance <- sum(core$residuals^2) / (length(design$y) - estimated)
  covariances <- lapply(
    list(classical = variance * core$unscaled, white = core$white),
    star_covariance, problem$basis, c(point[["gamma"]], spec$scaling[["sd"]]),
    names(coefficients)
  )
  power <- match(spec$type, star_types)
  fit <- new_fit(
    design, coefficients, covariances, core$residuals, estimated + 1L, call,
    list(
      type = spec$type, candidate = spec$candidate,
      delay = design$delay[[spec$candidate]],
      transition = colnames(design$q)[[spec$candidate]],
      gamma = point[["gamma"]] /
        c(scaled = 1, unscaled = spec$scaling[["sd"]]^power),
      thresholds = point[["c"]], transition_weights = core$weights,
      regime = 1L + (core$weights > 0.5), bounds = bounds, spec = spec,
      converged = core$converged, iterations = core$iterations
    ),
    "tarstar_star"
  )
  fit$problems <- star_problems(fit, core)
  fit
}

#' Carry a covariance from the core's parameters to the model's
#' @param covariance The core's, with `NaN` for what was not estimated.
#' @param basis From `star_problem()`.
#' @param slopes Of gamma and c in the core's log gamma and standardised c.
#' @param names The coefficients' names.
#' @noRd
star_covariance <- function(covariance, basis, slopes, names) {
  jacobian <- rbind(
    cbind(basis, matrix(0, nrow(basis), 2L)),
    cbind(matrix(0, 2L, ncol(basis)), diag(slopes))
  )
  known <- !is.nan(diag(covariance))
  jacobian <- jacobian[, known, drop = FALSE]
  result <- jacobian %*% covariance[known, known, drop = FALSE] %*% t(jacobian)
  held <- rowSums(jacobian != 0) == 0L
  result[held, ] <- result[, held] <- NA_real_
  dimnames(result) <- list(names, names)
  result
}
