#' Is this series linear? Every test at once, with one verdict
#'
#' Fits a linear autoregression, runs nine tests of it against nonlinear
#' alternatives, and gives one p-value for the hypothesis that the mean is
#' linear:
#' \deqn{E(y_t \mid y_{t-1}, y_{t-2}, \dots) = \alpha_0 + \alpha_1 y_{t-1} +
#' \dots + \alpha_p y_{t-p}.}{
#' E(y[t] | past) = a0 + a1 y[t-1] + ... + ap y[t-p].}
#' The variance may change, and the series may have a unit root. The printout
#' says what the evidence supports and which call to run next.
#'
#' @section The tests:
#' | `test` | Alternative | As in |
#' |---|---|---|
#' | `F12`, `F13` | Two or three regimes (Hansen 1999) | [setar_test()] |
#' | `sup_lm` | A threshold (Hansen 1991) | [threshold_test()], `grid = 20` |
#' | `FL` | A smooth transition (Teräsvirta 1994) | [star_test()] |
#' | `W_lambda` | A cubic in the last level or change | [hlx_test()] |
#' | `neural` | A hidden unit | [nuisance_test()], `grid = 20` |
#' | `keenan` | The square of the linear fit | Keenan (1985) |
#' | `tsay_1986` | All squares and products of lags | Tsay (1986) |
#' | `tsay_1989` | A threshold, by arranged autoregression | Tsay (1989) |
#'
#' Robust statistics have little power against alternatives with many terms. So
#' in the bootstrap of `sup_lm`, `FL` and `neural` only the first three lags
#' enter the nonlinear part, and by default only the first three delays. The
#' linear part, and the other tests, have them all.
#'
#' `tsay_1989` sorts the rows by the delayed value, predicts each from those
#' before it, starting after \eqn{n / 10 + p} of them, and regresses the
#' standardised errors on the lags. `tsay_1986` is left out beyond 12 lags, or
#' when the rows are too few for its terms. `W_lambda` chooses its own lags.
#' `keenan` has a constant in its regressions, as in the paper; the TSA
#' package's version has none, and so depends on the level of the series.
#'
#' `mcleod_li`, the Ljung-Box test of the squared residuals on ten lags, is a
#' test of the variance. It never enters the overall p-value.
#'
#' @section The overall p-value:
#' The smallest of nine p-values is below 5% far more often than one time in
#' twenty. So the linear model is simulated from the observed first values, each
#' date keeping its own residual with a random sign (the wild bootstrap). Every
#' path gets all the tests, with their searches over delays and thresholds. The
#' overall p-value is the share of paths whose smallest p-value is as small as
#' that of the data (Westfall and Young 1993). Ties go to the statistic that
#' lies the most standard deviations from the mean of its draws. The order is
#' not chosen afresh.
#'
#' The paths keep the size of each date's error, and with it any clustering of
#' the variance. All the statistics but `F12` and `F13` are also studentised for
#' heteroskedasticity (Wooldridge 1990). Those two and `tsay_1989` would still
#' reject too often when the variance follows the level of the series. So their
#' draws are scaled up, if need be, until their mean plus two standard
#' deviations reaches that of draws on the data's own regressors. The size has
#' been checked by simulation, with the script `replication/linearity.R` of this
#' package, and not proved.
#'
#' Random signs make the errors symmetric, and reject too often when they are
#' far from it, as when most values are zero. So if the residuals' skewness is
#' beyond 2 in size, the paths are also drawn with resampled residuals. The
#' bootstrap with the larger overall p-value is reported; the `errors` of the
#' second are `"homoskedastic"`. With 92% zeros the test still rejects twice as
#' often as it should.
#'
#' A rejection says that this autoregression is wrong. Too few lags, outliers, a
#' break or seasonality can cause that too. Many lags in a short series cost
#' power: the 114 values of `log10(lynx)` reject far more clearly with 2 lags
#' than with the 11 that AIC chooses.
#'
#' @inheritParams tarstar-arguments
#' @param x A series, in any of the [usual forms][tarstar-data].
#' @param order Use lags 1 to `order`. By default it is chosen by AIC, and is at
#'   least 1.
#' @param ... Not used.
#' @param delay The candidate delays: 2 makes `y[t-2]` the transition variable.
#'   By default every lag in the model, up to 12.
#' @param tests Which of the nine tests of the mean to combine; by default all.
#' @param replicates How many paths to simulate.
#' @return A test of class `tarstar_linearity_tests` and `htest`. Its `p.value`
#'   is the overall one, and its `statistic` is `-log10()` of the smallest
#'   p-value. [tidy()][null_draws] has these rows:
#'   * `overall`.
#'   * Each test with `method = "bootstrap"`, at the `delay` with the largest
#'     statistic. Its `p.value` allows for the search over delays, and its
#'     `adj.p.value` for the other tests too.
#'   * The textbook `"F"` and `"chisq"` forms, with `df1` and `df2`, and a row
#'     for each delay. They assume one variance and allow for no search.
#'
#'   The other fields:
#'   * `order`, `delays` and `seed`, as used.
#'   * `nonlinear`: is the overall p-value at most 5%?
#'   * `strongest`: the test with the smallest p-value.
#'   * `heteroskedastic`: does `mcleod_li` reject at 5%?
#'   * `unit_root`: does the Dickey-Fuller test keep a unit root at 5%, while
#'     [hlx_test()] puts most of its weight on one? `integration` has those two
#'     figures.
#'   * `omitted`: the tests that this series does not allow.
#'   * `next_call`: the suggested call, as text.
#' @references Keenan, D. M. (1985). A Tukey nonadditivity-type test for time
#'   series nonlinearity. *Biometrika*, 72, 39-44.
#'
#'   McLeod, A. I. and Li, W. K. (1983). Diagnostic checking ARMA time series
#'   models using squared-residual autocorrelations. *Journal of Time Series
#'   Analysis*, 4, 269-273.
#'
#'   Teräsvirta, T. (1994). Specification, estimation, and evaluation of smooth
#'   transition autoregressive models. *Journal of the American Statistical
#'   Association*, 89, 208-218.
#'
#'   Tsay, R. S. (1986). Nonlinearity tests for time series. *Biometrika*, 73,
#'   461-466.
#'
#'   Tsay, R. S. (1989). Testing and modeling threshold autoregressive
#'   processes. *Journal of the American Statistical Association*, 84, 231-240.
#'
#'   Westfall, P. H. and Young, S. S. (1993). *Resampling-Based Multiple
#'   Testing*. Wiley.
#'
#'   Wooldridge, J. M. (1990). A unified approach to robust, regression-based
#'   specification tests. *Econometric Theory*, 6, 17-43.
#' @seealso [plot.tarstar_linearity_tests()]; the pages in the table above have
#'   the other sources.
#' @examples
#' tests <- linearity_tests(log10(lynx), order = 2, seed = 1)
#' tests
#' plot(tests)
#' subset(tidy(tests), method == "F", c(test, delay, statistic, p.value))
#'
#' linearity_tests(lh, seed = 1)
#' @export
linearity_tests <- function(x, order = NULL, ..., delay = NULL, tests = NULL,
                            replicates = 1000, seed = NULL, threads = NULL) {
  check_required()
  check_no_dots(...)
  known <- rownames(linearity_battery)
  tests <- check_choice(tests %||% known, "tests", known, several = TRUE)
  replicates <- check_replicates(replicates)
  check_memory(8 * length(known) * replicates, "Ask for fewer replicates.")
  threads <- resolve_threads(threads)
  series <- read_series(x)
  null <- linearity_null(series$values, order, delay)
  seed <- resolve_seed(seed)

  options <- linearity_options(null, tests)
  found <- linearity_statistics(null, options)
  options$wanted <- !is.na(found$statistic)
  if (!any(options$wanted)) {
    tarstar_abort(
      c("{.val {tests}} cannot be computed for this series.",
        i = "It may have too few rows for its lags, or too few distinct values.
             Lower {.arg order}, or ask for other {.arg tests}."),
      "data"
    )
  }
  joints <- lapply(robust_errors(null$fit$residuals), function(errors) {
    draws <- linearity_draws(null, options, replicates, seed, threads, errors)
    joint_rows(found, draws, errors)
  })
  overall <- vapply(joints, function(joint) joint$table$p.value[[1L]], 1)
  joint <- joints[[which.max(overall)]]
  new_linearity_tests(joint, found, null, list(
    series = series, code = substitute(x), chosen = is.null(order),
    column = if (is.data.frame(x)) series$name, tests = tests,
    replicates = replicates, seed = seed
  ))
}

#' Rows of the table, with `NA` for the columns that they do not have
#' @param test,method,errors Their labels.
#' @param ... Other columns, by name.
#' @noRd
linearity_rows <- function(test, method, errors, ...) {
  columns <- utils::modifyList(
    list(
      test = test, method = method, errors = errors, delay = NA_integer_,
      statistic = NA_real_, df1 = NA_integer_, df2 = NA_integer_,
      p.value = NA_real_, adj.p.value = NA_real_, mc.error = NA_real_,
      replicates = NA_integer_, failed = NA_integer_
    ),
    list(...)
  )
  list2DF(lapply(columns, rep_len, length(test)))
}

#' The overall test and the bootstrap of each single one
#' @param found From `linearity_statistics()`.
#' @param draws From `linearity_draws()`.
#' @param errors Their label.
#' @return Their `table` and `draws`, and which test is `strongest`.
#' @noRd
joint_rows <- function(found, draws, errors = "wild") {
  used <- which(!is.na(found$statistic))
  draws <- draws[, used, drop = FALSE]
  if (all(is.na(draws))) {
    tarstar_abort(
      c("Every path of the linear model exploded or could not be tested.",
        i = "If {.arg x} grows exponentially, test its logarithm."),
      "data"
    )
  }
  ranked <- smallest_p_values(rbind(found$statistic[used], draws))
  extremes <- -log10(c(ranked$smallest))
  statistic <- c(extremes[[1L]], found$statistic[used])
  draws <- c(list(extremes[-1L]), lapply(seq_along(used), \(j) draws[, j]))
  adjusted <- simulated_p_values(
    c(extremes[[1L]], -log10(ranked$single)), rep(draws[1L], length(draws))
  )
  tests <- rownames(linearity_battery)[used]
  table <- do.call(linearity_rows, c(
    list(
      c("overall", tests), "bootstrap", errors, statistic = statistic,
      delay = c(NA, positive_or_na(found$delay[used])),
      adj.p.value = adjusted$p.value
    ),
    simulated_p_values(statistic, draws)
  ))
  if (any(table$failed > 0L)) {
    tarstar_warn(
      c("Up to {max(table$failed)} of {length(extremes) - 1L} replicate{?s}
         failed: the path exploded, or a statistic was not defined on it.",
        i = "The p-values rest on the others; {.fn tidy} has the counts."),
      "replicates"
    )
  }
  list(
    table = table, draws = draws, strongest = tests[[which.min(ranked$single)]]
  )
}

#' Whole numbers, with `NA` for the core's 0
#' @param x Numbers.
#' @noRd
positive_or_na <- function(x) {
  replace(as.integer(x), x == 0, NA_integer_)
}

#' The tests in their textbook forms
#' @param found From `linearity_statistics()`.
#' @param null From `linearity_null()`.
#' @param tests Those that were asked for.
#' @noRd
classical_rows <- function(found, null, tests) {
  f <- found$classical
  squares <- ljung_box(null$fit$residuals^2)
  statistic <- c(found$w_lambda, squares[["statistic"]])
  df <- c(2L, as.integer(squares[["df"]]))
  rows <- rbind(
    linearity_rows(
      rownames(linearity_battery)[f[, 1L]], "F", "homoskedastic",
      delay = positive_or_na(f[, 2L]), statistic = f[, 3L],
      df1 = as.integer(f[, 4L]), df2 = as.integer(f[, 5L]),
      p.value = stats::pf(f[, 3L], f[, 4L], f[, 5L], lower.tail = FALSE)
    ),
    linearity_rows(
      c("W_lambda", "mcleod_li"), "chisq", "homoskedastic",
      statistic = statistic, df1 = df,
      p.value = stats::pchisq(statistic, df, lower.tail = FALSE)
    )
  )
  rows[rows$test %in% c(tests, "mcleod_li") & !is.na(rows$p.value), ]
}

#' Make the result of `linearity_tests()`
#' @param joint From `joint_rows()`.
#' @param found,null As in `classical_rows()`.
#' @param asked The `series` and the `code` and `column` that gave it, whether
#'   the order was `chosen`, and the `tests`, `replicates` and `seed`.
#' @noRd
new_linearity_tests <- function(joint, found, null, asked) {
  classical <- classical_rows(found, null, asked$tests)
  table <- rbind(joint$table, classical)
  design <- null$fit$design
  design$index <- index_subset(asked$series$index, design$rows)
  fields <- list(
    order = length(null$fit$lags), chosen = asked$chosen, delays = null$delays,
    nonlinear = table$p.value[[1L]] <= 0.05, strongest = joint$strongest,
    heteroskedastic = any(table$p.value[table$test == "mcleod_li"] <= 0.05),
    # The Dickey-Fuller test's 5% point, with a constant.
    unit_root = isTRUE(found$dickey_fuller > -2.86 && found$weight > 0.5),
    integration = unlist(found[c("dickey_fuller", "weight")]),
    ljung_box = null$fit$ljung_box,
    omitted = setdiff(asked$tests, joint$table$test),
    sample = describe_rows(design), seed = asked$seed
  )
  fields$next_call <- suggest_call(fields, asked$code, asked$column)
  new_test(
    table, 1L, c(replicates = asked$replicates), "Tests of linearity",
    asked$series$name %||% short_label(asked$code),
    c(joint$draws, vector("list", nrow(classical))), fields,
    "tarstar_linearity_tests"
  )
}
