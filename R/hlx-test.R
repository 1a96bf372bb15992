#' Test linearity when a unit root is in doubt
#'
#' The usual linearity tests reject too often when a series has a unit root, and
#' lose their power when a stationary series is differenced. The test of Harvey,
#' Leybourne and Xiao (2007) weights one test in levels and one in differences
#' by the evidence for a unit root, and is chi-squared in either case.
#'
#' @section The statistics:
#' `W0` and `W1` test for the square and the cube in the `levels` regression
#' \deqn{y_t = \beta_0 + \beta_1 y_{t-1} + \beta_2 y_{t-1}^2 + \beta_3 y_{t-1}^3
#'   + \sum_{j=1}^p \gamma_j \Delta y_{t-j} + e_t}{y[t] = b0 + b1 y[t-1] +
#'   b2 y[t-1]^2 + b3 y[t-1]^3 + c1 d[t-1] + ... + cp d[t-p] + e[t]}
#' and in the `differences` regression, which has no constant,
#' \deqn{\Delta y_t = \beta_2 (\Delta y_{t-1})^2 + \beta_3 (\Delta y_{t-1})^3 +
#'   \sum_{j=1}^p \gamma_j \Delta y_{t-j} + e_t.}{d[t] = b2 d[t-1]^2 +
#'   b3 d[t-1]^3 + c1 d[t-1] + ... + cp d[t-p] + e[t], with d[t] = y[t] -
#'   y[t-1].}
#' Each is \eqn{n (SSR_0 / SSR_1 - 1)}{n (SSR0 / SSR1 - 1)} on the \eqn{n} rows
#' that its lags allow. The recommended statistic, `W_lambda`, is
#' \deqn{W_\lambda = (1 - \lambda) W_0 + \lambda W_1, \qquad
#'   \lambda = \exp(-g (U / S)^2),}{W_lambda = (1 - lambda) W0 + lambda W1,
#'   with lambda = exp(-g (U / S)^2),}
#' with 2 degrees of freedom. \eqn{U} is the augmented Dickey-Fuller statistic,
#' from the `unit_root` regression with a constant. \eqn{S} is the stationarity
#' statistic of Harris, McCabe and Leybourne (2003): the autocovariance at lag
#' `k`, divided by its standard error from a Bartlett kernel with `l` lags.
#'
#' The others are for comparison. `W0` holds only for a stationary series, and
#' `W1` only with a unit root. The pre-test `W_P` is `W1` if \eqn{S > 1.645},
#' and else `W0`; it rejects too often near a unit root.
#'
#' `W_star` is a reconstruction of the test of Harvey and Leybourne (2007): the
#' Wald statistic for all four squares and cubes in a `hybrid` regression that
#' has the terms of both, times \eqn{\exp(-b / |U|)}{exp(-b / |U|)}, with 4
#' degrees of freedom. The constants \eqn{b} = 0.245, 0.230 and 0.204, for the
#' levels 10%, 5% and 1%, are our calibration and not the published ones. Each
#' of the three p-values is to be compared only with its own level.
#'
#' The test assumes a delay of 1. It allows no deterministic trend, and no drift
#' beyond what the nonlinearity causes. A strong cycle can make \eqn{S} large
#' and so move the weight to differences although the series is stationary; the
#' printout says so when \eqn{S} is well below zero. Like any test of squares
#' and cubes, it rejects too often when most values are zero.
#'
#' @section Heteroskedasticity:
#' Changing variance, as in interest rates and returns, makes the paper's
#' statistics reject too often. `errors = "heteroskedastic"` is our extension,
#' which is not in the paper. It keeps the lags and the weight, and replaces
#' `W0` and `W1` by score statistics with White's covariance estimated under the
#' null (Wooldridge 1990). It has no `W_star`. Its size has been checked by
#' simulation, with the script `replication/harvey2007-robust.R` of this
#' package, and not proved.
#'
#' @param x A series, in any of the [usual forms][tarstar-data].
#' @param ... Not used.
#' @param order Fixes the number of lagged differences, \eqn{p}, so that 1 is an
#'   AR(2) in levels: one number for all regressions, or numbers named `levels`,
#'   `differences`, `unit_root` and `hybrid` for some of them.
#'   Each of the others starts at `max_order` and
#'   drops its longest lag until that lag's t ratio exceeds 1.645 in size, using
#'   all the rows available at each step. `differences` and `hybrid` always keep
#'   their first lag.
#' @param max_order Where the search starts. For a series of length \eqn{T} it
#'   is by default \eqn{8 (T / 100)^{1/4}}{8 (T / 100)^(1/4)}, rounded down.
#' @param tests Any of `"W_lambda"`, `"W0"`, `"W1"`, `"W_P"` and `"W_star"`. By
#'   default all.
#' @param method `"chisq"`, the only one.
#' @param errors `"homoskedastic"`, `"heteroskedastic"` or both. The first gives
#'   the recommended row.
#' @param g How quickly the weight moves to levels. The paper recommends 0.1.
#' @param k,l The lag and the bandwidth of \eqn{S}. By default
#'   \eqn{(2 T)^{1/2}}{sqrt(2 T)} and
#'   \eqn{12 (T / 100)^{1/4}}{12 (T / 100)^(1/4)}, rounded.
#' @param bartlett `"standard"` gives lag \eqn{j} the weight
#'   \eqn{1 - j / (l + 1)}, which reproduces the paper's results. `"printed"`
#'   gives it \eqn{1 - j / l}, as the paper's equation 17 reads.
#' @return A `tarstar_hlx_test`, which is an `htest`, with the further fields
#'   * `table`, as given by [tidy()][null_draws]: a row per statistic, with its
#'     `df`, its `p.value` and, for `W_star`, its `level`;
#'   * `unit_root` (\eqn{U}), `stationarity` (\eqn{S}) and `weight`
#'     (\eqn{\lambda}{lambda}, the weight on differences);
#'   * `order`, the number of lagged differences in each regression, and
#'     `searched`, whether the search chose it;
#'   * `settings`: `max_order`, `g`, `k`, `l` and `bartlett` as used;
#'   * `series`, its `values` and time `index`.
#' @references
#' Harvey, D. I., Leybourne, S. J. and Xiao, B. (2007). A powerful test for
#' linearity when the order of integration is unknown. Granger Centre Discussion
#' Paper 07/06, University of Nottingham.
#'
#' Harris, D., McCabe, B. P. and Leybourne, S. J. (2003). Some limit theory for
#' autocovariances whose order depends on sample size. *Econometric Theory*, 19,
#' 829-864.
#'
#' Harvey, D. I. and Leybourne, S. J. (2007). Testing for time series linearity.
#' *Econometrics Journal*, 10, 149-165.
#'
#' Wooldridge, J. M. (1990). A unified approach to robust, regression-based
#' specification tests. *Econometric Theory*, 6, 17-43.
#' @examples
#' test <- hlx_test(log(EuStockMarkets[, "FTSE"]))
#' test
#' plot(test)
#'
#' tidy(hlx_test(Nile, order = 1, errors = "heteroskedastic"))
#' @export
hlx_test <- function(x, ..., order = NULL, max_order = NULL, tests = NULL,
                     method = "chisq", errors = "homoskedastic", g = 0.1,
                     k = NULL, l = NULL, bartlett = "standard") {
  if (missing(x)) check_required()
  check_no_dots(...)
  # A study makes millions of calls, so defaults are not checked.
  if (!missing(method)) check_choice(method, "method", "chisq")
  if (!missing(g)) g <- check_number(g, "g", above = 0)
  if (!missing(bartlett)) {
    bartlett <- check_choice(bartlett, "bartlett", c("standard", "printed"))
  }
  rows <- if (is.null(tests) && missing(errors)) {
    hlx_paper_rows
  } else {
    hlx_rows(tests, errors)
  }
  order <- check_hlx_order(order)
  if (!is.null(max_order) && !anyNA(order)) {
    refuse_unused("max_order", "max_order", "when `order` fixes all the lags")
  }
  settings <- check_hlx_settings(max_order, k, l)
  series <- read_series(x)
  # The robust form holds each regression's columns, a few dozen of them.
  check_memory(
    length(series$values) * if (rows$robust) 100 else 6, "Use a shorter series."
  )

  core <- call_core(cpp_hlx_test(
    series$values, order, settings, g, bartlett == "printed", rows$hybrid,
    rows$robust
  ))
  if (!is.null(core$status)) {
    refuse_hlx_series(core, length(series$values))
  }
  name <- series$name %||% short_label(substitute(x))
  new_hlx_test(core, rows, series, name)
}

# The regressions, each with its lag count left to the search.
hlx_searched <- c(
  levels = NA_integer_, differences = NA, unit_root = NA, hybrid = NA
)

hlx_tests <- c("W_lambda", "W0", "W1", "W_P", "W_star")

# What cpp_hlx_test() computes.
hlx_statistics <- data.frame(
  test = hlx_tests[c(1:5, 5L, 5L, 1:4)], method = "chisq",
  errors = rep(c("homoskedastic", "heteroskedastic"), c(7L, 4L)),
  level = c(rep(NA, 4L), 0.1, 0.05, 0.01, rep(NA, 4L)), statistic = NA,
  df = rep(c(2L, 4L, 2L), c(4L, 3L, 4L)), p.value = NA
)

#' The rows of the test's table, and what they need
#' @param at Their places in `hlx_statistics`.
#' @noRd
new_hlx_rows <- function(at) {
  table <- lapply(hlx_statistics, `[`, at)
  headline <- match("W_lambda", table$test, nomatch = 1L)
  list(
    table = table, at = at, hybrid = any(table$test == "W_star"),
    robust = any(table$errors == "heteroskedastic"), headline = headline,
    parameter = c(df = table$df[[headline]])
  )
}

hlx_paper_rows <- new_hlx_rows(1:7)

#' The rows that the user asks for
#' @param tests,errors The user's values.
#' @noRd
hlx_rows <- function(tests, errors) {
  tests <- check_choice(tests %||% hlx_tests, "tests", hlx_tests, TRUE)
  errors <- check_choice(
    errors, "errors", c("homoskedastic", "heteroskedastic"), several = TRUE
  )
  rank <- 10L * match(hlx_statistics$errors, errors) +
    match(hlx_statistics$test, tests)
  if (all(is.na(rank))) {
    tarstar_abort(c(
      "{.val W_star} has no form for heteroskedastic errors.",
      i = "Use {.val W_lambda}, or {.code errors = \"homoskedastic\"}."
    ))
  }
  new_hlx_rows(order(rank, na.last = NA))
}

#' Check the fixed lag counts
#' @param order The user's value.
#' @return One for each regression, with `NA` where it is to be searched for.
#' @noRd
check_hlx_order <- function(order) {
  fixed <- hlx_searched
  if (is.null(order)) {
    return(fixed)
  }
  names <- names(order)
  at <- if (is.null(names) && length(order) == 1L) TRUE else
    pmatch(names, names(fixed))
  valid <- is.numeric(order) && length(at) > 0L && !anyNA(c(at, order)) &&
    all(order == round(order), order >= 0, order <= limits$order,
        names == names(fixed)[at])
  if (!valid) {
    refuse_argument(
      order, "order",
      sprintf("a whole number from 0 to %d, or several by name", limits$order),
      paste0("The regressions are named ", toString(names(fixed)), ".")
    )
  }
  fixed[at] <- as.integer(order)
  fixed
}

#' Check the settings whose defaults depend on the length of the series
#' @param max_order,k,l The user's values.
#' @return The three, with `NA` for a default.
#' @noRd
check_hlx_settings <- function(max_order, k, l) {
  c(
    if (is.null(max_order)) NA_integer_ else
      check_count(max_order, "max_order", 0L, limits$order),
    if (is.null(k)) NA_integer_ else check_count(k, "k"),
    if (is.null(l)) NA_integer_ else check_count(l, "l", 0L)
  )
}

#' Refuse a series on which the core could not run the test
#' @param core From `cpp_hlx_test()`, with the `status` of the failure.
#' @param n The length of the series.
#' @noRd
refuse_hlx_series <- function(core, n) {
  if (core$status == 1L && n >= core$least_size) {
    tarstar_abort(c(
      "{.arg k} and {.arg l} are too large: their sum must be below the length
       of the series, {n}.",
      i = "Leave them out for the paper's choice."
    ))
  }
  tarstar_abort(
    switch(
      core$status,
      c("{.arg x} is too short for the lag search or the lags asked for: it has
         {n} values, and these lags need {core$least_size}.",
        i = "Use a longer series, or a smaller {.arg max_order} or
             {.arg order}. With the fewest lags the test needs 19 values."),
      c("{.arg x} is an exact straight line: all its differences are equal.",
        i = "The test needs a series with some noise. Is this a time column?"),
      c("{.arg x} follows exactly from its past: the
         {.field {names(hlx_searched)[core$culprit]}} regression leaves no
         residuals.",
        i = "The test needs a series with some noise."),
      c("The terms of the {.field {names(hlx_searched)[core$culprit]}}
         regression are collinear: {.arg x} or its differences take too few
         distinct values, or a few values dwarf the rest.",
        i = "Squares and cubes need at least four distinct values. Use a series
             that is measured more finely, or its logarithm if it explodes."),
      c("The stationarity statistic is not defined: too many values of {.arg x}
         equal its mean.",
        i = "Use a series that varies throughout, or another {.arg k}.")
    ),
    "data"
  )
}

#' Make the result of `hlx_test()`
#' @param core From `cpp_hlx_test()`.
#' @param rows As from `new_hlx_rows()`.
#' @param series As from `read_series()`.
#' @param name What to call it.
#' @noRd
new_hlx_test <- function(core, rows, series, name) {
  table <- rows$table
  table$statistic <- core$statistics[rows$at]
  table$p.value <- stats::pchisq(table$statistic, table$df, lower.tail = FALSE)
  # new_test() gives it row names.
  class(table) <- "data.frame"
  new_test(
    table, rows$headline, rows$parameter,
    "Harvey-Leybourne-Xiao test of linearity", name,
    fields = c(core$fields, list(series = series[c("values", "index")])),
    class = "tarstar_hlx_test"
  )
}
