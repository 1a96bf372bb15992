# Plots of forecasts.

#' @rdname tarstar-forecast
#' @export
plot.tarstar_forecast <- function(x, which = "interval", include = NULL, ...) {
  which <- check_choice(which, "which", c("interval", "hdr", "regimes"))
  include <- check_count(
    include %||% max(40L, 4L * length(x$mean)), "include", 0L
  )
  local_panels()
  if (which == "regimes") {
    plot_forecast_regimes(x, ...)
  } else {
    plot_fan(x, which, include, ...)
  }
  invisible(x)
}

#' The times of a forecast, and half the step between them
#' @param x A forecast.
#' @noRd
forecast_steps <- function(x) {
  times <- as.double(x$time)
  last <- as.double(utils::tail(index_times(x$index$past), 1L))
  list(times = times, half = min(diff(c(last, times))) / 2)
}

#' Draw the end of the data, and the forecasts with their bands
#' @param x,which,include,... As in `plot.tarstar_forecast()`.
#' @noRd
plot_fan <- function(x, which, include, ...) {
  at <- x$index$past$at
  past <- utils::tail(index_times(x$index$past), include)
  values <- utils::tail(as.vector(x$x)[at - at[[1L]] + 1L], include)
  # A mean that exploding paths drag away must not flatten the rest.
  centre <- if (all(x$exploded == 0)) x$mean
  extent <- if (which == "hdr") x$hdr[c("lower", "upper")] else
    list(x$lower, x$upper)
  shown <- c(values, x$median, centre, unlist(extent), x$x[length(x$x)])
  open_panel(
    c(past, x$time), with_headroom(shown),
    list(main = paste("Forecasts from the", x$method), xlab = "Time",
         ylab = x$series),
    ...
  )
  colours <- plot_colours(2L)
  shades <- grDevices::colorRampPalette(c(colours[[1L]], "white"))(
    length(x$level) + 3L
  )[seq_along(x$level) + 2L]
  for (j in rev(seq_along(x$level))) {
    draw_forecast_band(x, which, j, shades[[j]])
  }
  graphics::lines(past, values, col = "grey25")
  style <- if (length(x$mean) == 1L) "p" else "l"
  random <- x$settings$method != "skeleton"
  graphics::lines(x$time, x$mean, style, col = colours[[1L]], lwd = 2)
  if (random) {
    graphics::lines(x$time, x$median, style, col = colours[[2L]], lty = 2L)
  }
  keyed <- unique(c(utils::head(seq_along(shades), 1L), length(shades)))
  lines <- seq_len(1L + random)
  kind <- if (which == "hdr") "region" else "interval"
  panel_legend(
    "top",
    c(if (random) c("mean", "median") else "skeleton",
      sprintf("%s%% %s", x$level[keyed], kind)),
    col = c(colours[lines], shades[keyed]), lty = c(lines, 0L, 0L),
    lwd = c(2, 1), pch = c(NA * lines, 15L, 15L), pt.cex = 2, horiz = TRUE
  )
}

#' Shade one level of a forecast
#' @param x,which As in `plot.tarstar_forecast()`.
#' @param j The level's position.
#' @param shade Its colour.
#' @noRd
draw_forecast_band <- function(x, which, j, shade) {
  steps <- forecast_steps(x)
  ends <- graphics::par("usr")[3:4]
  inside <- function(y) pmin(pmax(as.vector(y), ends[[1L]]), ends[[2L]])
  band <- if (which == "hdr") x$hdr[x$hdr$level == x$level[[j]], ] else
    list(horizon = 1L, lower = x$lower[, j], upper = x$upper[, j])
  if (which == "hdr" || length(steps$times) == 1L) {
    times <- steps$times[band$horizon]
    graphics::rect(
      times - 0.9 * steps$half, inside(band$lower), times + 0.9 * steps$half,
      inside(band$upper), col = shade, border = NA
    )
  } else {
    draw_band(steps$times, inside(band$lower), inside(band$upper), shade)
  }
}

#' Shade the area between two curves
#' @param x,lower,upper Their points.
#' @param colour The shade.
#' @noRd
draw_band <- function(x, lower, upper, colour) {
  graphics::polygon(c(x, rev(x)), c(lower, rev(upper)), col = colour,
                    border = NA)
}

#' Draw the probability of each regime
#' @param x,... As in `plot.tarstar_forecast()`.
#' @noRd
plot_forecast_regimes <- function(x, ...) {
  if (is.null(x$regimes)) {
    tarstar_abort(
      c("The models of a comparison do not share their regimes.",
        i = "Forecast from one fit to see their probabilities."),
      "model"
    )
  }
  count <- ncol(x$regimes)
  open_panel(
    x$time, c(0, 1.12),
    list(main = "Probability of each regime", xlab = "Time",
         ylab = "Probability", yaxp = c(0, 1, 5)),
    ...
  )
  graphics::matlines(
    as.double(x$time), unclass(x$regimes), "o", col = plot_colours(count),
    pch = regime_marks(count), lty = 1L
  )
  panel_legend(
    "top", sub("regime(.*)", "regime \\1", colnames(x$regimes)), lty = 1L,
    col = plot_colours(count), pch = regime_marks(count), horiz = TRUE
  )
}
