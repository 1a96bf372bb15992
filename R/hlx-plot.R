#' Plot the evidence behind the weighted linearity test
#'
#' Shows the series and, for the regressions in levels and in differences, what
#' the linear terms leave unexplained. Each panel plots the residuals of the
#' linear regression against the variable whose square and cube are tested, with
#' a cubic fitted to them. Under linearity the curve is flat, up to noise. The
#' titles give the weight that each regression has in `W_lambda`.
#'
#' @param x A test from [hlx_test()].
#' @param which Any of `"series"`, `"levels"` and `"differences"`.
#' @param ... Settings of the axes and titles, such as `main` or `ylim`.
#' @return `x`, invisibly.
#' @examples
#' plot(hlx_test(sqrt(sunspot.year)))
#' @export
plot.tarstar_hlx_test <- function(x,
                                  which = c("series", "levels", "differences"),
                                  ...) {
  which <- check_choice(
    which, "which", c("series", "levels", "differences"), several = TRUE
  )
  local_panels(length(which))
  widen_first_panel(length(which))
  for (panel in which) {
    if (panel == "series") {
      plot_hlx_series(x, ...)
    } else {
      plot_hlx_residuals(x, panel, ...)
    }
  }
  invisible(x)
}

#' Plot the tested series
#' @param test The test.
#' @param ... The user's graphical parameters.
#' @noRd
plot_hlx_series <- function(test, ...) {
  times <- index_times(test$series$index)
  main <- sprintf(
    "%s = %s, p-value %s", names(test$statistic),
    format_number(test$statistic), format_p(test$p.value)
  )
  open_panel(
    times, test$series$values,
    list(main = main, xlab = "Time", ylab = test$data.name), ...
  )
  graphics::lines(times, test$series$values, col = plot_colours(1L))
}

#' The residuals of a linear regression of the test
#' @param test The test.
#' @param regression `"levels"` or `"differences"`.
#' @return The `residuals`, and the `variable` whose powers are tested.
#' @noRd
hlx_residuals <- function(test, regression) {
  y <- test$series$values
  lags <- test$order[[regression]]
  changes <- stats::embed(diff(y), lags + 1L)
  x <- changes[, -1L, drop = FALSE]
  if (regression == "levels") {
    variable <- y[lags + seq_len(nrow(x))]
    x <- cbind(1, variable - mean(variable), x)
  } else {
    variable <- x[, 1L]
  }
  list(
    variable = variable, residuals = least_squares(x, changes[, 1L])$residuals
  )
}

#' Plot those residuals, with a cubic
#' @param test,regression As in `hlx_residuals()`.
#' @param ... The user's graphical parameters.
#' @noRd
plot_hlx_residuals <- function(test, regression, ...) {
  points <- hlx_residuals(test, regression)
  in_levels <- regression == "levels"
  main <- sprintf(
    "In %s: weight %.2f", regression,
    if (in_levels) 1 - test$weight else test$weight
  )
  open_panel(points$variable, points$residuals, list(
    main = main, xlab = if (in_levels) "y[t-1]" else "y[t-1] - y[t-2]",
    ylab = "Linear residual"
  ), ...)
  graphics::abline(h = 0, col = "grey65")
  graphics::points(
    points$variable, points$residuals, pch = 16L, cex = 0.6,
    col = grDevices::adjustcolor(plot_colours(1L), 0.5)
  )
  ends <- range(points$variable)
  powers <- function(v) outer((v - mean(ends)) / diff(ends), 0:3, `^`)
  cubic <- least_squares(powers(points$variable), points$residuals)
  grid <- seq(ends[[1L]], ends[[2L]], length.out = 200L)
  curve <- colSums(t(powers(grid)) * cubic$coefficients, na.rm = TRUE)
  graphics::lines(grid, curve, col = plot_colours(2L)[[2L]], lwd = 2)
}
