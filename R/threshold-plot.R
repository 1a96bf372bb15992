#' Plot a threshold fit
#'
#' * `"series"`: the series, with each point marked by its regime.
#' * `"scatter"`: the response against the transition variable, with each
#'   regime's fitted piece. Along a piece, every other regressor follows its
#'   straight-line relation to the transition variable within that regime.
#' * `"ssr"`: the sum of squares against the threshold, for each delay or
#'   candidate. With three or more regimes this is the first, two-regime step.
#'   Several variables may differ in their units, so their thresholds are shown
#'   as quantiles.
#'
#' @param x A fit from [setar_fit()] or [threshold_fit()].
#' @param which One or more of the plots above.
#' @param ... Settings of the axes and titles, such as `main` or `ylim`.
#' @return `x`, invisibly.
#' @examples
#' fit <- setar_fit(log10(lynx), order = 2)
#' plot(fit)
#' plot(fit, which = "ssr")
#' @export
plot.tarstar_threshold <- function(x, which = c("series", "scatter", "ssr"),
                                   ...) {
  panels <- list(
    series = plot_threshold_series, scatter = plot_threshold_scatter,
    ssr = plot_threshold_ssr
  )
  which <- check_choice(which, "which", names(panels), several = TRUE)
  local_panels(length(which))
  widen_first_panel(length(which))
  for (panel in panels[which]) {
    panel(x, ...)
  }
  invisible(x)
}

#' The series by regime
#' @param fit A threshold fit.
#' @param ... The user's graphical parameters.
#' @noRd
plot_threshold_series <- function(fit, ...) {
  plot_regime_series(
    fit$design, fit$regime,
    regime_conditions(fit$transition, fit$thresholds, 4L),
    ...
  )
}

#' The response against the transition variable, with the fitted pieces
#' @inheritParams plot_threshold_series
#' @noRd
plot_threshold_scatter <- function(fit, ...) {
  design <- fit$design
  q <- design$q[, fit$candidate]
  colours <- plot_colours(fit$settings$regimes)
  open_panel(
    q, design$y,
    list(
      main = "The fitted pieces", xlab = fit$transition, ylab = design$label
    ),
    ...
  )
  graphics::abline(v = fit$thresholds, lty = 2L, col = "grey40")
  graphics::points(
    q, design$y, col = grDevices::adjustcolor(colours, 0.55)[fit$regime],
    pch = regime_marks(length(colours))[fit$regime], cex = 0.7
  )
  fitted <- design$y - fit$residuals
  for (j in seq_along(colours)) {
    own <- which(fit$regime == j)
    line <- fitted[own] - least_squares(cbind(1, q[own]), fitted[own])$residuals
    ends <- c(which.min(q[own]), which.max(q[own]))
    graphics::lines(q[own][ends], line[ends], col = colours[[j]], lwd = 2.5)
  }
}

#' The sum of squares against the threshold, for each candidate
#' @inheritParams plot_threshold_series
#' @noRd
plot_threshold_ssr <- function(fit, ...) {
  settings <- fit$settings
  settings$thresholds <- NULL
  curves <- ssr_curves(fit$design, settings)
  delays <- fit$design$delay
  estimates <- fit$thresholds
  ranked <- anyNA(delays) && length(curves) > 1L
  if (ranked) {
    share <- function(i, at) stats::ecdf(fit$design$q[, i])(at)
    for (i in seq_along(curves)) {
      curves[[i]]$threshold <- share(i, curves[[i]]$threshold)
    }
    estimates <- share(fit$candidate, estimates)
  }
  column <- function(name) unlist(lapply(curves, `[[`, name), use.names = FALSE)
  chosen <- seq_along(curves) == fit$candidate
  labels <- if (anyNA(delays)) names(curves) else delays
  columns <- if (anyNA(delays)) 2L else 6L
  rows <- ceiling(length(curves) / columns) + 1L
  open_panel(
    c(column("threshold"), estimates),
    with_headroom(c(column("ssr"), if (settings$regimes == 2L) deviance(fit)),
                  0.12 * rows),
    list(main = "Sum of squares with two regimes", ylab = "",
         xlab = if (ranked) "Threshold, as a quantile" else "Threshold"),
    ...
  )
  colours <- replace(plot_colours(length(curves)), chosen, "black")
  widths <- ifelse(chosen, 2.5, 1)
  for (i in order(chosen)) {
    graphics::lines(
      curves[[i]]$threshold, curves[[i]]$ssr, type = "s", col = colours[[i]],
      lwd = widths[[i]]
    )
  }
  graphics::rug(estimates, ticksize = 0.05, lwd = 2.5)
  panel_legend(
    "top", as.character(labels), col = colours, lwd = widths, ncol = columns,
    cex = 0.8, seg.len = 1, x.intersp = 0.4,
    title = if (!anyNA(delays)) "Delay"
  )
}
