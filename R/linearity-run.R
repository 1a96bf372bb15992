# From a series to the statistics of linearity_tests() and their null draws.

# The tests of the mean, in the order of `Test` in src/linearity/battery.h.
linearity_battery <- data.frame(
  row.names = c(
    "F12", "F13", "sup_lm", "FL", "W_lambda", "neural", "keenan", "tsay_1986",
    "tsay_1989"
  ),
  name = c(
    "Hansen F12", "Hansen F13", "Hansen sup LM", "Terasvirta FL",
    "HLX W_lambda", "Neural network", "Keenan", "Tsay 1986", "Tsay 1989"
  ),
  against = c(
    "two regimes", "three regimes", "a threshold", "a smooth transition",
    "a cubic term", "a hidden unit", "a squared fit", "quadratic terms",
    "a threshold"
  ),
  abrupt = c(TRUE, TRUE, TRUE, FALSE, FALSE, FALSE, FALSE, FALSE, TRUE)
)

linearity_limits <- list(
  # The shortest series, and the degrees of freedom that a regression must keep.
  length = 30L, freedom = 10L,
  # The longest default delay, and the most lags whose products are tested.
  lags = 12L,
  # The most lags and default delays in sup LM, FL and the neural test.
  active = 3L,
  # How many thresholds and hidden units every replicate tries.
  grid = 20L
)

#' The linear model, in standard units
#'
#' All the tests work on this, so that none depends on the units or the level.
#' @param values The series.
#' @param order,delay The user's arguments.
#' @return The `series`, the linear `fit` to it, the `delays`, and whether they
#'   are the user's (`own_delays`).
#' @noRd
linearity_null <- function(values, order, delay) {
  n <- length(values)
  series <- (values - mean(values)) / stats::sd(values)
  # FL has 4 p + 1 coefficients and n - p rows.
  most <- (n - linearity_limits$freedom - 1L) %/% 5L
  if (n < linearity_limits$length) {
    tarstar_abort(
      c("{.arg x} has {n} values, and the tests need at least
         {linearity_limits$length}.",
        i = "So short a series cannot show whether it is linear."),
      "data"
    )
  }
  order <- if (is.null(order)) {
    select_order(
      series, min(most, resolve_max_order(series, NULL)), min_order = 1L
    )
  } else {
    check_count(
      order, "order", 1L, min(most, limits$order),
      hint = sprintf("The tests need about five of the %d values per lag.", n)
    )
  }
  delays <- check_counts(
    delay %||% seq_len(min(order, linearity_limits$lags)), "delay",
    hint = "A delay of 2 makes y[t-2] the transition variable."
  )
  if (n - max(delays) < 4L * order + 1L + linearity_limits$freedom) {
    refuse_argument(
      delay, "delay", "short enough to leave rows for the tests",
      sprintf("The series has %d values.", n)
    )
  }
  design <- build_design(series, order = order, delay = delays, name = quote(x))
  list(
    series = series, fit = new_ar(design), delays = delays,
    own_delays = !is.null(delay)
  )
}

#' The settings of the tests, as the core takes them
#' @param null From `linearity_null()`.
#' @param tests Row names of `linearity_battery`.
#' @noRd
linearity_options <- function(null, tests) {
  rows <- nobs(null$fit)
  order <- length(null$fit$lags)
  if (order > linearity_limits$lags ||
        choose(order + 2L, 2L) + linearity_limits$freedom > rows) {
    tests <- setdiff(tests, "tsay_1986")
  }
  grid <- linearity_limits$grid
  active <- min(order, linearity_limits$active)
  list(
    wanted = rownames(linearity_battery) %in% tests, order = order,
    delays = null$delays, presample = length(null$series) - rows,
    active_lags = active,
    active_delays = if (null$own_delays) length(null$delays) else active,
    # The default trimming of setar_test() and of threshold_test().
    regime_rows = trimmed_rows(0.1, rows),
    split_ranks = trimmed_rows(0.15 + 0.7 * seq_len(grid) / (grid + 1), rows),
    split_rows = max(trimmed_rows(0.15, rows), active + 2L),
    units = as.matrix(weight_grid(grid, paste0("w", 0:active), 2, grid)),
    arranged_start = length(null$series) %/% 10L + order
  )
}

#' The statistics of the data
#' @param null From `linearity_null()`.
#' @param options From `linearity_options()`.
#' @noRd
linearity_statistics <- function(null, options) {
  runtime <- local_runtime(label = "Testing")
  call_core(cpp_linearity_statistics(null$series, options, runtime))
}

#' The statistics of paths of the linear model, a column per test
#' @inheritParams linearity_statistics
#' @param replicates,seed,threads The checked arguments.
#' @param errors From `robust_errors()`.
#' @noRd
linearity_draws <- function(null, options, replicates, seed, threads,
                            errors = "wild") {
  runtime <- local_runtime(threads, "Simulating")
  draws <- call_core(cpp_linearity_draws(
    null$series, model_law(null$fit), null$fit$residuals, options, replicates,
    seed, errors != "wild", runtime
  ))
  widen_draws(draws$recursive, draws$fixed)
}

#' Widen the draws of the statistics that are not pivotal
#'
#' Random signs break any link between the variance and the sign or level of
#' past values, and F12, F13 and Tsay's arranged test would then reject too
#' often. Their draws on fixed regressors keep that link, but fail under a unit
#' root and are not joint with the other tests. So they only set a floor for the
#' upper tail.
#' @param recursive,fixed The draws; `fixed` is `NaN` for the other tests.
#' @noRd
widen_draws <- function(recursive, fixed) {
  reach <- function(x) mean(x, na.rm = TRUE) + 2 * stats::sd(x, na.rm = TRUE)
  for (j in seq_len(ncol(fixed))) {
    ratio <- reach(fixed[, j]) / reach(recursive[, j])
    recursive[, j] <- recursive[, j] * max(1, ratio, na.rm = TRUE)
  }
  recursive
}

#' The smallest p-value of the data and of each replicate
#'
#' The data count as one more replicate, and each is ranked among all, so that
#' under the null they are exchangeable. Many share a smallest p-value, since
#' every test has a replicate that comes first. Those ties go to the statistic
#' that lies the most standard deviations out, by a fraction of one rank.
#' @param statistics A matrix with a column per test: the data's row, then the
#'   replicates', with `NA` where one failed.
#' @return `single`, the data's p-values with that fraction taken off, and
#'   `smallest`, the least such p-value of each row.
#' @noRd
smallest_p_values <- function(statistics) {
  p <- apply(statistics, 2L, function(values) {
    rank <- rank(-values, na.last = "keep", ties.method = "max")
    distance <- (values - mean(values, na.rm = TRUE)) /
      max(stats::sd(values, na.rm = TRUE), .Machine$double.xmin, na.rm = TRUE)
    (rank - 1e-6 * stats::plogis(distance / 10)) / sum(!is.na(values))
  })
  list(
    single = p[1L, ],
    smallest = do.call(pmin, c(asplit(p, 2L), na.rm = TRUE))
  )
}
