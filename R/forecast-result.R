# The class tarstar_forecast.

#' Make a forecast
#' @param object The fit or the comparison.
#' @inheritParams run_forecast
#' @param core From `run_forecast()`.
#' @noRd
new_forecast <- function(object, forecaster, start, settings, core) {
  observed <- start$past$observed
  index <- index_extend(observed$index, start$h)
  timed <- function(values, names = NULL) {
    if (is.matrix(values)) {
      colnames(values) <- names
    }
    if (length(values) > 0L) index_as_ts(values, index)
  }
  level <- settings$level
  limits <- function(columns) {
    timed(core$quantiles[, columns, drop = FALSE], sprintf("%s%%", level))
  }
  regimes <- forecaster$regimes
  past <- lapply(
    forecast_fitted(object, forecaster, start), index_as_ts, observed$index
  )
  structure(
    list(
      mean = timed(core$mean), median = timed(core$quantiles[, 1L]),
      sd = if (settings$method != "skeleton") timed(core$sd), level = level,
      lower = limits(1L + seq_along(level)),
      upper = limits(1L + length(level) + seq_along(level)),
      hdr = region_table(core$regions, level, index),
      regimes = timed(
        core$regimes[, seq_along(regimes), drop = FALSE], regimes
      ),
      exploded = core$exploded,
      paths = timed(core$paths, sprintf("sim_%d", seq_len(ncol(core$paths)))),
      time = index_times(index), x = past$x, fitted = past$fitted,
      residuals = past$x - past$fitted,
      series = start$original$label %||% forecaster$design$label,
      method = model_title(object), model = object,
      settings = c(
        settings[c("method", "replicates", "seed")],
        laws = length(forecaster$laws)
      ),
      index = list(past = observed$index, future = index),
      format_version = format_version
    ),
    class = c("tarstar_forecast", "forecast")
  )
}

#' The observed values before a forecast, and the one-step fit to them
#' @inheritParams new_forecast
#' @noRd
forecast_fitted <- function(object, forecaster, start) {
  x <- start$past$observed$values
  fitted <- if (start$own && inherits(object, "tarstar_fit")) {
    object$design$y - object$residuals
  } else {
    replace(start$fitted, is.na(start$fitted), NA_real_)
  }
  fitted <- utils::tail(c(rep(NA_real_, length(x)), fitted), length(x))
  original <- start$original
  if (is.null(original)) {
    return(list(x = x, fitted = fitted))
  }
  # The program that restores the series, with the fit in place of the response.
  restore <- original$origin$restore
  restore$arguments[restore$operations == "response"] <- 1
  restore$operations[restore$operations == "response"] <- "outside"
  memory <- program_memory(list(restore))
  outside <- matrix(NA_real_, length(original$series))
  outside[original$rows] <- fitted
  restored <- call_core(cpp_one_step(
    list(threshold_law(list(restore), 1, 0)),
    list(
      series = c(rep(NA_real_, memory), original$series), memory = memory,
      outside = outside
    ),
    local_runtime()
  ))$mean[original$rows]
  list(
    x = original$series[original$rows],
    fitted = replace(restored, is.na(restored), NA_real_)
  )
}

#' The highest-density regions as a data frame
#' @param regions The core's numbers, four for each piece.
#' @param level The levels.
#' @param index That of the forecasts.
#' @noRd
region_table <- function(regions, level, index) {
  pieces <- matrix(regions, 4L)
  list2DF(list(
    horizon = as.integer(pieces[1L, ]), time = index_times(index)[pieces[1L, ]],
    level = as.double(level)[pieces[2L, ]], lower = pieces[3L, ],
    upper = pieces[4L, ]
  ))
}

#' A short name for a fit or a comparison, such as "2-regime SETAR(1)"
#' @param object One of them.
#' @noRd
model_title <- function(object) {
  if (inherits(object, "tarstar_comparison")) {
    return(paste("Bayesian average of", count_of(nrow(object$table), "model")))
  }
  order <- max(0L, object$design$lag, na.rm = TRUE)
  family <- model_family(object)
  if (order == 0L && !object$design$recipe$series && family != "EDTAR") {
    family <- switch(family,
      AR = "linear", LSTAR = , ESTAR = "smooth transition", "threshold"
    )
    name <- paste(family, "regression")
  } else {
    # Some authors count the regimes in the brackets, so they are spelt out.
    regimes <- if (family %in% c("SETAR", "TAR")) {
      sprintf("%d-regime ", length(thresholds(object)) + 1L)
    }
    name <- paste0(regimes, family, "(", order, ")")
  }
  paste0(if (inherits(object, "tarstar_bayes")) "Bayesian ", name)
}

#' The usual abbreviation for a fit's kind of model
#' @param object A fit.
#' @noRd
model_family <- function(object) {
  if (inherits(object, "tarstar_edtar")) {
    "EDTAR"
  } else if (inherits(object, "tarstar_star")) {
    c(logistic = "LSTAR", exponential = "ESTAR")[[object$type]]
  } else if (length(thresholds(object)) == 0L) {
    "AR"
  } else if (is.na(object$delay)) {
    "TAR"
  } else {
    "SETAR"
  }
}

#' Methods for forecasts
#'
#' `plot()` draws a fan chart, with a band for each `level` of the forecast: ask
#' [forecast()][forecast.tarstar_fit] for `level = 1:9 * 10` to get a finer one.
#' `accuracy()` hands over to the forecast package, which must be installed.
#'
#' @param x,object A forecast; for `accuracy()` also a fit, whose one-step
#'   errors are then measured.
#' @param which `"interval"` for the equal-tailed intervals, `"hdr"` for the
#'   highest-density regions, or in a plot `"regimes"` for their probabilities.
#' @param include How many observations to draw before the forecasts. By default
#'   four times the horizon, and at least 40.
#' @param digits Significant digits.
#' @param ... For `plot()`, settings such as `main`. For `accuracy()`, the
#'   values that came about, and the other arguments of `forecast::accuracy()`.
#' @return `tidy()` has a row for each horizon, with its `time`, `mean`,
#'   `median` and `sd`, limits such as `lower_95`, and probabilities such as
#'   `prob_regime1`. With `which = "hdr"` a row is one piece of a region.
#' @examples
#' y <- log10(lynx)
#' ahead <- forecast(setar_fit(window(y, end = 1920), 2), h = 14, seed = 1)
#' head(tidy(ahead))
#' plot(ahead, which = "hdr")
#' plot(ahead, which = "regimes")
#' if (requireNamespace("forecast", quietly = TRUE)) accuracy(ahead, y)
#' @name tarstar-forecast
NULL

#' @rdname tarstar-forecast
#' @export
tidy.tarstar_forecast <- function(x, which = "interval", ...) {
  check_foreign_dots(...)
  if (check_choice(which, "which", c("interval", "hdr")) == "hdr") {
    return(x$hdr)
  }
  table <- list(horizon = seq_along(x$mean), time = x$time)
  for (name in c("mean", "median", "sd")) {
    table[[name]] <- as.vector(x[[name]])
  }
  for (j in seq_along(x$level)) {
    table[[paste0("lower_", x$level[[j]])]] <- as.vector(x$lower[, j])
    table[[paste0("upper_", x$level[[j]])]] <- as.vector(x$upper[, j])
  }
  for (name in colnames(x$regimes)) {
    table[[paste0("prob_", name)]] <- as.vector(x$regimes[, name])
  }
  list2DF(table)
}

#' How some paths were simulated, in words
#' @param method From `resolve_forecast_method()`.
#' @noRd
describe_errors <- function(method) {
  c(
    bootstrap = "resampled residuals", normal = "normal errors",
    skeleton = "no errors"
  )[[method]]
}

#' Columns of numbers to the same decimals, which their spread decides
#' @param columns A list of numeric vectors.
#' @param spread A typical difference among them.
#' @param digits Significant digits of that difference.
#' @noRd
format_columns <- function(columns, spread, digits) {
  usable <- is.finite(spread) && spread > 0
  decimals <- if (usable) digits - 1L - floor(log10(spread)) else digits
  lapply(columns, function(x) {
    ifelse(
      is.na(x) | (decimals <= 8 & abs(x) < 1e9),
      sprintf("%.*f", as.integer(min(max(decimals, 0), 8)), x),
      sprintf("%.*g", digits, x)
    )
  })
}

#' Print a table in as many parts as 80 columns need
#' @param columns A named list of character vectors.
#' @param keys How many leading columns each part repeats.
#' @param left As in `cat_table()`.
#' @noRd
cat_wide_table <- function(columns, keys = 1L, left = character()) {
  widths <- 2L + pmax(
    nchar(names(columns), "width"),
    vapply(columns, function(x) max(nchar(x, "width")), 1L)
  )
  rest <- seq_along(columns)[-seq_len(keys)]
  room <- min(80L, getOption("width")) - sum(widths[seq_len(keys)])
  while (length(rest) > 0L) {
    part <- rest[seq_len(max(1L, sum(cumsum(widths[rest]) <= room)))]
    cat_table(columns[c(seq_len(keys), part)], left)
    rest <- setdiff(rest, part)
    if (length(rest) > 0L) cat("\n")
  }
}

#' The lines above and below a forecast's table
#' @param x A forecast.
#' @noRd
describe_forecast <- function(x) {
  settings <- x$settings
  bayesian <- inherits(x$model, c("tarstar_bayes", "tarstar_comparison"))
  split <- unique(x$hdr$horizon[duplicated(x$hdr[c("horizon", "level")]) &
                                  x$hdr$level == x$level[1L]])
  list(
    above = c(
      paste("Forecasts of", x$series, "from the", x$method),
      if (settings$method == "skeleton") {
        "The skeleton: one path with no errors"
      } else {
        paste0(
          count_of(settings$replicates, "path"), " with ",
          describe_errors(settings$method),
          if (settings$laws > 1L) {
            paste(", over", count_of(
              settings$laws, if (bayesian) "posterior draw" else "refit"
            ))
          }
        )
      }
    ),
    below = c(
      if (length(split) > 0L) {
        sprintf(
          "The %s%% highest-density region is in pieces at horizon %s: see
           plot(x, which = \"hdr\").", x$level[[1L]], format_runs(split)
        )
      },
      if (any(x$exploded > 0)) {
        paste(format_share(max(x$exploded)), "of the paths explode: prefer the
              median to the mean.")
      }
    )
  )
}

#' @rdname tarstar-forecast
#' @export
print.tarstar_forecast <- function(x, digits = 3L, ...) {
  notes <- describe_forecast(x)
  table <- tidy(x)
  random <- x$settings$method != "skeleton"
  shown <- grep(if (random) "^(mean|median|lower|upper)" else "^mean",
                names(table))
  columns <- format_columns(
    table[shown], stats::sd(x$residuals, na.rm = TRUE),
    check_count(digits, "digits", max = 15L)
  )
  names(columns) <- c(
    if (random) c("Mean", "Median") else "Skeleton",
    sprintf(c("Lo %s", "Hi %s"), rep(x$level, each = 2L))
  )
  regimes <- if (NCOL(x$regimes) > 1L) colnames(x$regimes)
  columns[sprintf("P(%s)", sub("regime", "", regimes))] <- lapply(
    table[sprintf("prob_%s", regimes)], sprintf, fmt = "%.2f"
  )
  cat_wrapped(notes$above)
  cat("\n")
  cat_wide_table(c(list(` ` = index_labels(x$index$future)), columns))
  below <- c(
    if (length(regimes) > 0L) "P(j) is the probability of regime j.",
    notes$below
  )
  if (length(below) > 0L) {
    cat_wrapped("", below)
  }
  invisible(x)
}

#' Load the forecast package, whose methods measure accuracy
#' @noRd
require_forecast_package <- function() {
  if (!suppressMessages(is_available("forecast"))) {
    tarstar_abort(c(
      "{.fn accuracy} needs the forecast package.",
      i = "Install it, or measure accuracy with {.fn backtest}."
    ))
  }
}

#' @rdname tarstar-forecast
#' @export
accuracy.tarstar_forecast <- function(object, ...) {
  require_forecast_package()
  given <- list(...)
  k <- match("x", names(given), nomatch = 1L)
  if (length(given) == 0L || is_bare_series(given[[k]])) {
    return(NextMethod())
  }
  given[[k]] <- outcomes_of(object$index$future, given[[k]])
  do.call(accuracy, c(list(object), given))
}

#' The values that came about in the periods of a forecast
#' @param future The index of those periods.
#' @param x The user's series.
#' @noRd
outcomes_of <- function(future, x) {
  series <- read_series(x)
  times <- times_like(series$index, future)
  if (is.null(times)) {
    return(series$values)
  }
  at <- match(round(times_like(future, future), 6L), round(times, 6L))
  if (all(is.na(at)) || !same_frequency(series$index, future)) {
    tarstar_abort(
      c("{.arg x} does not have the periods of the forecast.",
        i = "Give values from {index_labels(future)[[1L]]} on."),
      "data"
    )
  }
  series$values[at]
}

#' @rdname tarstar-forecast
#' @export
accuracy.tarstar_fit <- function(object, ...) {
  check_no_dots(...)
  require_forecast_package()
  design <- object$design
  x <- index_as_ts(design$y, design$index)
  residuals <- index_as_ts(object$residuals, design$index)
  accuracy(structure(
    list(x = x, fitted = x - residuals, residuals = residuals),
    class = "forecast"
  ))
}
