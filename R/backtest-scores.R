# Scores of out-of-sample forecasts, and the methods that show them.

#' Score forecasts by model and horizon
#'
#' A forecast whose outcome is missing is not scored.
#' @param forecasts The table of `backtest()`; all models have the same rows.
#' @param linear The name of the linear model.
#' @param plan The checked arguments of `backtest()`.
#' @noRd
score_forecasts <- function(forecasts, linear, plan) {
  forecasts <- forecasts[!is.na(forecasts$actual), ]
  loss <- switch(plan$loss,
    squared = forecasts$error^2, absolute = abs(forecasts$error),
    crps = forecasts$crps
  )
  model <- factor(forecasts$model, unique(forecasts$model))
  cells <- split(seq_along(loss), list(forecasts$horizon, model))
  scores <- lapply(unname(cells), function(rows) {
    own <- forecasts[rows, ]
    horizon <- own$horizon[[1L]]
    base <- loss[model == linear & forecasts$horizon == horizon]
    covered <- lapply(plan$level, function(level) {
      mean(own$actual >= own[[paste0("lower_", level)]] &
             own$actual <= own[[paste0("upper_", level)]])
    })
    list2DF(c(
      list(
        model = own$model[[1L]], horizon = horizon, n = length(rows),
        rmse = sqrt(mean(own$error^2)), mae = mean(abs(own$error)),
        crps = mean(own$crps)
      ),
      stats::setNames(covered, sprintf("coverage_%s", plan$level)),
      diebold_mariano(loss[rows] - base, ceiling(horizon / plan$step))
    ))
  })
  do.call(rbind, scores)
}

#' The Diebold-Mariano test, as Harvey, Leybourne and Newbold (1997) correct it
#' @param gaps The differences in loss, in time order.
#' @param span How many neighbouring forecasts overlap, each counting itself.
#' @return The `statistic` and `p.value`: `NA` if the gaps are too few, constant
#'   or not finite.
#' @noRd
diebold_mariano <- function(gaps, span) {
  n <- length(gaps)
  if (n <= span || !isTRUE(stats::var(gaps) > 0)) {
    return(list(statistic = NA_real_, p.value = NA_real_))
  }
  lags <- seq_len(span) - 1L
  terms <- (1 + (lags > 0L)) *
    drop(stats::acf(gaps, span - 1L, "covariance", plot = FALSE)$acf)
  variance <- if (sum(terms) > 0) sum(terms) else sum(terms * (1 - lags / span))
  statistic <- mean(gaps) *
    sqrt((n + 1 - 2 * span + span * (span - 1) / n) / variance)
  list(statistic = statistic, p.value = 2 * stats::pt(-abs(statistic), n - 1))
}

#' Methods for backtests
#'
#' `plot()` draws RMSE, MAE, CRPS and the coverage of the widest interval
#' against the horizon.
#'
#' @param x,object From [backtest()].
#' @param digits Significant digits.
#' @param ... For `plot()`, settings such as `main`.
#' @return `tidy()` and `accuracy()` give the backtest's `scores`, and
#'   `augment()` its `forecasts`.
#' @examples
#' fit <- setar_fit(log10(lynx), order = 2)
#' result <- backtest(fit, h = 4, step = 2, seed = 1)
#' tidy(result)
#' head(augment(result))
#' plot(result)
#' @name tarstar-backtest
NULL

#' @rdname tarstar-backtest
#' @export
tidy.tarstar_backtest <- function(x, ...) {
  check_foreign_dots(...)
  x$scores
}

#' @rdname tarstar-backtest
#' @export
accuracy.tarstar_backtest <- function(object, ...) {
  check_no_dots(...)
  object$scores
}

#' @rdname tarstar-backtest
#' @export
augment.tarstar_backtest <- function(x, ...) {
  check_no_dots(...)
  x$forecasts
}

#' The lines that open the printout of a backtest
#' @param x A backtest.
#' @noRd
describe_backtest <- function(x) {
  c(
    paste("Out-of-sample forecasts of", x$series),
    sprintf(
      "%s, %s to %s, with refits on %s", count_of(length(x$origins), "origin"),
      x$span[[1L]], x$span[[2L]],
      if (is.null(x$window)) "an expanding sample" else
        paste("the last", count_of(x$window, "observation"))
    ),
    if (length(x$failed) > 0L) {
      paste(count_of(length(x$failed), "origin"), "left out: a model failed")
    },
    if (x$conditional) "Outside variables take their observed future values"
  )
}

#' @rdname tarstar-backtest
#' @export
print.tarstar_backtest <- function(x, digits = 3L, ...) {
  scores <- x$scores[order(x$scores$horizon), ]
  measures <- format_columns(
    scores[c("rmse", "mae", "crps")], stats::median(scores$crps, na.rm = TRUE),
    check_count(digits, "digits", max = 15L)
  )
  coverage <- lapply(scores[sprintf("coverage_%s", x$level)], function(share) {
    sprintf("%.0f%%", 100 * share)
  })
  tested <- function(text) ifelse(scores$model == x$linear, "", text)
  once <- function(values) ifelse(duplicated(scores$horizon), "", values)
  cat_wrapped(describe_backtest(x), "")
  cat_wide_table(
    c(
      list(h = once(scores$horizon), n = once(scores$n), Model = scores$model),
      stats::setNames(measures, toupper(names(measures))),
      stats::setNames(coverage, sprintf("In %s%%", x$level)),
      if (any(scores$model != x$linear)) {
        list(
          DM = tested(sprintf("%.2f", scores$statistic)),
          `p-value` = tested(format_p(scores$p.value))
        )
      }
    ),
    keys = 3L, left = "Model"
  )
  if (any(scores$model != x$linear)) {
    cat_wrapped("", sprintf(
      "DM tests for equal %s; below zero, the model beats %s.",
      if (x$loss == "crps") "CRPS" else paste(x$loss, "error"), x$linear
    ))
  }
  invisible(x)
}

#' @rdname tarstar-backtest
#' @export
plot.tarstar_backtest <- function(x, ...) {
  level <- utils::tail(x$level, 1L)
  titles <- c(rmse = "RMSE", mae = "MAE", crps = "CRPS")
  titles[sprintf("coverage_%s", level)] <- sprintf("Share in the %s%% interval",
                                                   level)
  models <- unique(x$scores$model)
  horizons <- unique(x$scores$horizon)
  colours <- plot_colours(length(models))
  marks <- regime_marks(length(models))
  local_panels(length(titles))
  for (measure in names(titles)) {
    values <- matrix(x$scores[[measure]], length(horizons))
    target <- if (startsWith(measure, "coverage")) level / 100
    room <- if (measure == "rmse") 0.2 * ceiling(length(models) / 2) else 0
    open_panel(
      range(horizons) + c(-0.2, 0.2),
      with_headroom(c(values, target %||% 0), room),
      list(main = titles[[measure]], xlab = "Horizon", ylab = "", xaxt = "n"),
      ...
    )
    graphics::axis(1L, horizons)
    graphics::abline(h = target, lty = 2L, col = "grey55")
    graphics::matlines(
      horizons, values, "o", col = colours, pch = marks, lty = 1L
    )
    if (room > 0) {
      panel_legend(
        "top", models, col = colours, pch = marks, lty = 1L,
        ncol = 2L
      )
    }
  }
  invisible(x)
}
