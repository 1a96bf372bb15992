#' Compare models by their forecasts out of sample
#'
#' At each origin, every model is fitted afresh to the data up to it, and its
#' [forecasts][forecast.tarstar_fit] are scored against what came next.
#'
#' A fit is repeated from its call. Whatever that call left open, such as the
#' order, the delay, the family, the thresholds or a prior's scale, is chosen
#' again from those rows alone, as is a setting computed from the series, such
#' as `thresholds = median(y)`. Whatever else it fixed keeps its value,
#' even if you chose it by looking at all the data. Outside variables take their
#' observed future values, so forecasts that need them are conditional.
#'
#' RMSE and MAE measure the errors of the forecast mean. The continuous ranked
#' probability score, \eqn{E|X - y| - E|X - X'| / 2} for an outcome \eqn{y} and
#' independent forecast draws \eqn{X} and \eqn{X'}, judges the whole
#' distribution (Gneiting and Raftery 2007). Lower is better for all three.
#'
#' The Diebold-Mariano test compares each model's `loss` with the linear
#' model's; a negative statistic favours the former. It is two-sided, with the
#' correction of Harvey, Leybourne and Newbold (1997). Its variance sums the
#' autocovariances over forecasts that overlap, with Bartlett's weights if the
#' plain sum is not positive. It judges these forecasts, with their estimation
#' error; it is not a test of linearity.
#'
#' If a model fails at an origin, a warning says why and that origin is left out
#' for all models.
#'
#' @param models A fit, a result of [bayes_compare()], or a function that takes
#'   the `data` up to an origin and returns one; or a list of these, perhaps
#'   named. The first from [ar_fit()] is the linear model. If there is none, one
#'   is added with the first model's formula, `order` and `lags`, and no
#'   weights; for a function, with the order that AIC chooses.
#' @param h The longest horizon.
#' @param ... Not used.
#' @param initial How many observations the first fit has. By default `window`,
#'   or else 70% of them.
#' @param window `NULL` lets the sample expand. A number makes it roll, with so
#'   many observations in each fit.
#' @param step The number of periods from one origin to the next.
#' @param data A series or a table, if any model is a function.
#' @param loss The loss for the test: `"squared"` or `"absolute"` error, or
#'   `"crps"`.
#' @param seed The forecasts from observation `t` use `seed + t`, as does the
#'   sampler of a fit whose call has no seed; a function must set its own.
#'   `NULL` draws one from R's generator.
#' @inheritParams forecast.tarstar_fit
#' @return A `tarstar_backtest`, with [its own methods][tarstar-backtest]:
#'   * `scores`: a row for each `model` and `horizon`, with the number `n` of
#'     forecasts, `rmse`, `mae`, `crps`, shares such as `coverage_95`, and the
#'     test's `statistic` and `p.value`.
#'   * `forecasts`: a row for each forecast, with its `model`, `origin`,
#'     `horizon`, `time`, `actual`, `mean`, `error`, `crps` and limits.
#'   * `linear`: the name of the linear model.
#'   * `origins`, `failed`: the times of those that are scored, and of the rest.
#' @references Diebold, F. X. and Mariano, R. S. (1995). Comparing predictive
#'   accuracy. *Journal of Business and Economic Statistics*, 13, 253-263.
#'
#'   Gneiting, T. and Raftery, A. E. (2007). Strictly proper scoring rules,
#'   prediction, and estimation. *Journal of the American Statistical
#'   Association*, 102, 359-378.
#'
#'   Harvey, D., Leybourne, S. and Newbold, P. (1997). Testing the equality of
#'   prediction mean squared errors. *International Journal of Forecasting*, 13,
#'   281-291.
#' @examples
#' y <- log10(lynx)
#' result <- backtest(setar_fit(y, order = 2), h = 3, seed = 1)
#' result
#'
#' # Any procedure, as a function of the data up to the origin
#' at_median <- function(y) setar_fit(y, 2, delay = 2, thresholds = median(y))
#' backtest(list(median = at_median), data = y, window = 90, seed = 1)
#' @export
backtest <- function(models, h = 1, ..., initial = NULL, window = NULL,
                     step = 1, data = NULL, level = c(80, 95),
                     loss = "squared", method = NULL, replicates = 2000,
                     seed = NULL, threads = NULL) {
  check_required()
  check_no_dots(...)
  plan <- list(
    h = check_count(h, "h", max = limits$horizon),
    step = check_count(step, "step"), level = check_levels(level),
    loss = check_choice(loss, "loss", c("squared", "absolute", "crps")),
    method = if (!is.null(method)) resolve_forecast_method(method, NULL),
    replicates = check_count(replicates, "replicates", 2L, limits$replicates),
    threads = resolve_threads(threads), seed = resolve_seed(seed)
  )
  if (identical(method, "skeleton")) {
    plan$level <- NULL
  }
  old <- options(tarstar.threads = plan$threads)
  on.exit(options(old), add = TRUE)
  entries <- align_entries(backtest_entries(models, data, parent.frame()))
  plan <- c(plan, plan_origins(entries[[1L]]$size, initial, window, plan$step))
  check_memory(
    min(plan$h, as.double(entries[[1L]]$size)) * length(plan$origins) *
      length(entries) * (20 + 4 * length(plan$level)),
    "Use a shorter horizon, or a longer `step`."
  )
  runs <- lapply(
    cli::cli_progress_along(plan$origins, "Backtesting"),
    function(i) lapply(entries, attempt_origin, plan$origins[[i]], plan)
  )
  new_backtest(entries, plan, runs, report_attempts(runs))
}

#' Number the observations that all entries share
#'
#' Each entry gets their `size`, and the `offset` from them to its own rows.
#' @param entries From `backtest_entries()`.
#' @noRd
align_entries <- function(entries) {
  ends <- vapply(entries, function(e) range(which(!is.na(e$y))), integer(2L))
  size <- min(ends[2L, ] - ends[1L, ]) + 1L
  Map(function(entry, last) c(entry, size = size, offset = last - size),
      entries, ends[2L, ])
}

#' The `origins` of a backtest, and its `window`
#' @param size The number of observations.
#' @param initial,window,step The user's arguments.
#' @noRd
plan_origins <- function(size, initial, window, step) {
  hint <- sprintf("Of the %d observations, one must be left to forecast.", size)
  if (!is.null(window)) {
    window <- check_count(window, "window", 3L, size - 1L, hint)
  }
  initial <- check_count(
    initial %||% window %||% floor(0.7 * size), "initial", window %||% 3L,
    size - 1L, hint
  )
  list(origins = seq.int(initial, size - 1L, by = step), window = window)
}

#' Fit one model at one origin, and forecast
#' @param entry From `align_entries()`.
#' @param origin The number of the last observation that may be used.
#' @param plan The checked arguments of `backtest()`.
#' @return A matrix with a row for each horizon that the data reach.
#' @noRd
forecast_origin <- function(entry, origin, plan) {
  last <- entry$offset + origin
  first <- if (is.null(plan$window)) 1L else last - plan$window + 1L
  ahead <- last + seq_len(min(plan$h, entry$size - origin))
  seed <- plan$seed + origin
  fit <- suppressMessages(entry$refit(first:last, seed), "tarstar_message")
  settings <- forecast_settings(
    fit, plan$level, plan$method, plan$replicates, seed, plan$threads
  )
  env <- entry$timeline$env
  forecaster <- new_forecaster(fit, settings, env)
  past <- forecast_past(forecaster$design, NULL, "history", env)
  if (!isTRUE(utils::tail(past$observed$values, 1L) == entry$y[[last]])) {
    tarstar_abort(
      "The fit does not reach the origin: its row is incomplete, or the response
       depends on the whole sample, as {.code y - mean(y)} does."
    )
  }
  future <- entry$timeline["columns"]
  timed <- setdiff(timed_variables(entry$design), response_only(entry$design))
  future$columns <- lapply(future$columns[timed], take_rows, ahead)
  future$absent <- setdiff(timed_variables(forecaster$design), timed)
  start <- start_from(forecaster, past, future, length(ahead))
  core <- run_forecast(forecaster, start, settings, entry$y[ahead])
  warn_exploded(core$exploded)
  limits <- core$quantiles[, -1L, drop = FALSE]
  cbind(entry$y[ahead], core$mean, core$crps, limits)
}

#' The variable of a response that has just one, which is never outside
#' @param design From `build_design()`.
#' @noRd
response_only <- function(design) {
  variables <- all.vars(design$recipe$response)
  if (length(variables) == 1L) variables
}

#' Run `forecast_origin()`, keeping its `value` or `error`, and its `warning`
#' @inheritParams forecast_origin
#' @noRd
attempt_origin <- function(entry, origin, plan) {
  warning <- NULL
  result <- withCallingHandlers(
    tryCatch(
      list(value = forecast_origin(entry, origin, plan)),
      tarstar_error = function(error) list(error = error)
    ),
    tarstar_warning = function(condition) {
      warning <<- warning %||% condition
      invokeRestart("muffleWarning")
    }
  )
  c(result, list(warning = warning))
}

#' Say once for each model what went wrong at the origins
#' @param runs For each origin, the results of `attempt_origin()` by model.
#' @return Whether all the models succeeded, by origin.
#' @noRd
report_attempts <- function(runs) {
  complete <- rep(TRUE, length(runs))
  for (model in names(runs[[1L]])) {
    of <- function(part) lapply(runs, function(run) run[[model]][[part]])
    errors <- of("error")
    complete <- complete & lengths(errors) == 0L
    if (!any(complete)) {
      tarstar_abort(
        c("No origin is left at which {.val {model}} can be compared.",
          x = "{first_message(errors)}",
          i = "If its samples are too short, raise {.arg initial} or
               {.arg window}."),
        "model"
      )
    }
    warn_of_origins(model, errors, "fails", "They are left out for all models.")
    warn_of_origins(model, of("warning"), "warns", "They are scored as usual.")
  }
  complete
}

#' The first message among some conditions and `NULL`s, on one line
#' @param conditions A list of them.
#' @noRd
first_message <- function(conditions) {
  first <- Find(Negate(is.null), conditions)
  gsub("\\s+", " ", cli::ansi_strip(first$message[[1L]]))
}

#' Warn that a model signalled conditions at some origins
#' @param model Its name.
#' @param conditions One or `NULL` for each origin.
#' @param verb,outcome What it did, and what follows, as plain text.
#' @noRd
warn_of_origins <- function(model, conditions, verb, outcome) {
  count <- sum(lengths(conditions) > 0L)
  if (count > 0L) {
    tarstar_warn(
      c("{.val {model}} {verb} at {count} of {length(conditions)} origin{?s}.
         {outcome}",
        i = "At the first: {first_message(conditions)}"),
      "backtest"
    )
  }
}

#' Make the result of `backtest()`
#' @param entries From `align_entries()`.
#' @param plan The checked arguments of `backtest()`.
#' @param runs,complete The argument and the result of `report_attempts()`.
#' @noRd
new_backtest <- function(entries, plan, runs, complete) {
  first <- entries[[1L]]
  index <- function(at) index_subset(first$timeline$index, first$offset + at)
  origins <- plan$origins[complete]
  steps <- pmin(plan$h, first$size - origins)
  origin <- rep(origins, steps)
  values <- do.call(rbind, lapply(names(entries), function(model) {
    do.call(rbind, lapply(runs[complete], function(run) run[[model]]$value))
  }))
  colnames(values) <- c(
    "actual", "mean", "crps", sprintf("lower_%s", plan$level),
    sprintf("upper_%s", plan$level)
  )
  each <- function(x) rep(x, length(entries))
  forecasts <- data.frame(
    model = rep(names(entries), each = length(origin)),
    origin = each(index_times(index(origin))), horizon = each(sequence(steps)),
    time = each(index_times(index(origin + sequence(steps)))),
    values[, 1:2, drop = FALSE], error = unname(values[, 1L] - values[, 2L]),
    values[, -(1:2), drop = FALSE]
  )
  linear <- names(entries)[[match(TRUE, vapply(entries, `[[`, NA, "linear"))]]
  structure(
    c(
      list(
        scores = score_forecasts(forecasts, linear, plan),
        forecasts = forecasts,
        linear = linear, origins = index_times(index(origins)),
        failed = index_times(index(plan$origins))[!complete],
        span = index_labels(index(range(origins))), series = first$design$label,
        conditional = any(vapply(entries, needs_future, NA, plan$h))
      ),
      plan[c("h", "step", "loss", "seed")],
      list(
        window = plan$window, level = plan$level,
        format_version = format_version
      )
    ),
    class = "tarstar_backtest"
  )
}

#' Do an entry's forecasts use values of outside variables after the origin?
#' @param entry An entry.
#' @param h The longest horizon.
#' @noRd
needs_future <- function(entry, h) {
  design <- entry$design
  terms <- design_expressions(design)
  outside <- setdiff(timed_variables(design), response_only(design))
  any(vapply(outside, function(name) least_lag(terms, name) < h, NA))
}
