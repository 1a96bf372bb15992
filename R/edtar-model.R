#' An endogenous-delay threshold model from its parameters
#'
#' Defines, for [simulate()][simulate.tarstar_model], the process
#' \deqn{y_t = \phi' x_t + \theta_1 Z_{1t} + \theta_2 Z_{2t} + \sigma_m
#' \varepsilon_t,}{y[t] = phi' x[t] + theta1 Z1[t] + theta2 Z2[t] + sigma[m]
#' e[t],}
#' with standard normal errors. [edtar_fit()] defines the regimes \eqn{m} and
#' their pressures \eqn{Z}. Regime 1 is the ceiling and regime 2 the floor, and
#' pairs of values are theirs in that order. One value serves for both.
#'
#' @param coefficients The intercept, then the coefficients of lags 1, 2 and so
#'   on.
#' @param theta The coefficients of the two pressures.
#' @param thresholds `r1` and `r2`, in that order or by name. They may overlap.
#'   `r1 = Inf` switches the ceiling off, and `r2 = -Inf` the floor.
#' @param sigma The error's standard deviation: one, or those of regimes 0, 1
#'   and 2.
#' @param ... Not used.
#' @param k `K1` and `K2`: 0 watches the level of the series, and a higher value
#'   its average change over so many periods.
#' @param j `J1` and `J2`: how many periods in a row the signal must be beyond
#'   its threshold.
#' @param varsigma Who wins when both are triggered: 1 for the ceiling, 0 for
#'   the floor.
#' @param recovery `TRUE` makes the floor last until the series has made up its
#'   fall, as in the named cases of [edtar_fit()].
#' @return A model of class `tarstar_edtar_model`, with the fields
#'   `coefficients`, `theta`, `sigma`, `thresholds` (in increasing order, with
#'   their names) and `rule`, a list of all that sets the regime.
#' @inherit bayes_prior references
#' @examples
#' model <- edtar_model(c(0.4, 0.4), theta = -0.5, thresholds = c(1.2, 0))
#' model
#' plot.ts(simulate(model, n = 250, seed = 1))
#'
#' # Growth that is pulled back by the current depth of recession
#' edtar_model(c(0.3, 0.4), c(0, -0.3), c(Inf, 0), recovery = TRUE)
#' @export
edtar_model <- function(coefficients, theta, thresholds, sigma = 1, ..., k = 0,
                        j = 1, varsigma = 1, recovery = FALSE) {
  check_no_dots(...)
  if (missing(coefficients) || missing(theta) || missing(thresholds)) {
    tarstar_abort(
      "A model needs its {.arg coefficients}, {.arg theta} and
       {.arg thresholds}."
    )
  }
  coefficients <- check_numbers(coefficients, "coefficients")
  lags <- seq_along(coefficients[-1L])
  names(coefficients) <- c("(Intercept)", sprintf("L(y, %d)", lags))
  sigma <- check_numbers(sigma, "sigma")
  if (any(sigma < 0) || !length(sigma) %in% c(1L, 3L)) {
    refuse_argument(
      sigma, "sigma", "one standard deviation, or those of regimes 0, 1 and 2"
    )
  }
  k <- vapply(check_pair(k, "k"), check_count, 1L, "k", 0L, limits$order)
  j <- vapply(check_pair(j, "j"), check_count, 1L, "j", 1L, limits$order)
  thresholds <- check_edtar_thresholds(thresholds)
  rule <- list(
    r1 = thresholds[["r1"]], r2 = thresholds[["r2"]], K1 = k[[1L]],
    K2 = k[[2L]], J1 = j[[1L]], J2 = j[[2L]],
    varsigma = check_count(varsigma, "varsigma", 0L, 1L),
    recovery = check_flag(recovery, "recovery")
  )
  new_model(
    list(
      coefficients = coefficients, theta = check_pair(theta, "theta"),
      sigma = rep_len(sigma, 3L), thresholds = rule_thresholds(rule),
      rule = rule
    ),
    max(lags, k + j), "tarstar_edtar_model"
  )
}

# The discrete regime parameters, in the order of the core.
edtar_discrete <- c("K1", "K2", "J1", "J2", "varsigma")

#' Check the ceiling's value and the floor's, or one for both
#' @param x,arg As in `refuse_argument()`.
#' @noRd
check_pair <- function(x, arg) {
  if (length(check_numbers(x, arg)) > 2L) {
    refuse_argument(x, arg, "one number, or the ceiling's and the floor's")
  }
  rep_len(as.double(x), 2L)
}

#' Check the two thresholds of a model, and name them
#' @param thresholds The user's value.
#' @noRd
check_edtar_thresholds <- function(thresholds) {
  wanted <- c("r1", "r2")
  values <- if (setequal(names(thresholds), wanted)) thresholds[wanted] else
    thresholds
  if (!is.numeric(values) || length(thresholds) != 2L || anyNA(values) ||
        any(values == c(-Inf, Inf))) {
    refuse_argument(
      thresholds, "thresholds", "two numbers: the ceiling's and the floor's"
    )
  }
  stats::setNames(as.double(values), wanted)
}

#' The finite thresholds of a rule, in increasing order
#' @param rule The regime parameters by name, and `recovery`.
#' @noRd
rule_thresholds <- function(rule) {
  thresholds <- unlist(rule[c("r2", "r1")])
  sort(thresholds[is.finite(thresholds)])
}

#' The law of an EDTAR; its state is the two pressures
#' @param regressors,lags Programs: the regressors, and lags 1, 2, ... of the
#'   response.
#' @param coefficients,theta,sigma Numbers; `sigma` has one value or three.
#' @param rule The regime parameters by name, and `recovery`.
#' @noRd
edtar_law <- function(regressors, lags, coefficients, theta, sigma, rule) {
  list(
    kind = "edtar", regressors = regressors, lags = lags,
    coefficients = unname(coefficients), theta = unname(theta),
    sigma = rep_len(sigma, 3L), rule = rule, state = c(0, 0)
  )
}

#' @export
model_law.tarstar_edtar_model <- function(object) {
  edtar_law(
    lag_programs(seq_along(object$coefficients[-1L]), intercept = TRUE),
    lag_programs(seq_len(object$memory)), object$coefficients, object$theta,
    object$sigma, object$rule
  )
}

#' What triggers regimes 0, 1 and 2, in words
#' @inheritParams rule_thresholds
#' @noRd
edtar_conditions <- function(rule) {
  trigger <- function(name, k, j, sign, threshold) {
    if (!is.finite(threshold)) {
      return(paste("no", name))
    }
    signal <- if (k < 2L) c("level", "change")[[k + 1L]] else
      sprintf("mean change over %d periods", k)
    paste0(
      name, ", ", signal, " ", sign, " ", format_number(threshold),
      if (j > 1L) sprintf(", %d times running", j)
    )
  }
  c(
    "neither",
    trigger("ceiling", rule$K1, rule$J1, ">", rule$r1),
    paste0(
      trigger("floor", rule$K2, rule$J2, "<", rule$r2),
      if (rule$recovery) ", until the fall is made up"
    )
  )
}

#' @export
print.tarstar_edtar_model <- function(x, digits = 4L, ...) {
  cat_wrapped(
    "Endogenous-delay threshold model",
    sprintf(
      "Regime %d: %s; sigma %s", 0:2, edtar_conditions(x$rule),
      format_number(x$sigma, digits)
    ),
    sprintf("Regime %d wins when both are triggered", 2L - x$rule$varsigma)
  )
  cat("\n")
  print(
    c(x$coefficients, theta1 = x$theta[[1L]], theta2 = x$theta[[2L]]),
    digits = digits
  )
  invisible(x)
}
