#' Plot a smooth transition fit
#'
#' * `"series"`: the series, with each point marked by its regime.
#' * `"time"`: the transition function `G` at each date.
#' * `"transition"`: `G` against the transition variable, with the observations
#'   on it.
#' * `"surface"`: the sum of squares over `gamma` and `c`, darkest where it is
#'   least, with a cross at the estimate.
#'
#' @param x A fit from [star_fit()].
#' @param which One or more of the plots above.
#' @param ... Settings of the axes and titles, such as `main` or `ylim`.
#' @return `x`, invisibly.
#' @examples
#' fit <- star_fit(log10(lynx), order = 2)
#' plot(fit)
#' plot(fit, which = "surface")
#' @export
plot.tarstar_star <- function(x,
                              which = c("series", "time", "transition",
                                        "surface"),
                              ...) {
  panels <- list(
    series = plot_star_series, time = plot_star_time,
    transition = plot_star_transition, surface = plot_star_surface
  )
  which <- check_choice(which, "which", names(panels), several = TRUE)
  local_panels(length(which))
  for (panel in panels[which]) {
    panel(x, ...)
  }
  invisible(x)
}

#' The series by regime
#' @inheritParams plot.tarstar_star
#' @noRd
plot_star_series <- function(x, ...) {
  plot_regime_series(x$design, x$regime, c("G <= 0.5", "G > 0.5"), ...)
}

#' The transition over time
#' @inheritParams plot.tarstar_star
#' @noRd
plot_star_time <- function(x, ...) {
  times <- index_times(x$design$index)
  timed <- is_in_time(x$design)
  main <- paste("The transition", if (timed) "over time" else "by row")
  open_panel(
    times, c(0, 1), list(main = main, xlab = row_axis(x$design), ylab = "G"),
    ...
  )
  graphics::abline(h = 0.5, lty = 3L, col = "grey55")
  graphics::lines(
    times, x$transition_weights, if (timed) "l" else "p", col = plot_colours(1L)
  )
}

#' The transition function with the observations on it
#' @inheritParams plot.tarstar_star
#' @noRd
plot_star_transition <- function(x, ...) {
  q <- x$design$q[, x$candidate]
  ends <- range(q, x$thresholds)
  along <- seq(ends[[1L]], ends[[2L]], length.out = 1000L)
  along <- sort(c(along, x$thresholds))
  exponent <- x$gamma[["unscaled"]] * (along - x$thresholds)
  curve <- if (x$type == "logistic") {
    stats::plogis(exponent)
  } else {
    -expm1(-exponent * (along - x$thresholds))
  }
  open_panel(
    ends, c(0, 1),
    list(main = "The transition function", xlab = x$transition, ylab = "G"), ...
  )
  graphics::abline(v = x$thresholds, lty = 3L, col = "grey55")
  graphics::lines(along, curve, col = "grey40")
  graphics::points(
    q, x$transition_weights, col = plot_colours(2L)[x$regime],
    pch = c(16L, 17L)[x$regime], cex = 0.7
  )
}

#' The least sum of squares at each pair of values
#' @param fit From `star_fit()`.
#' @param gamma,location Values of scaled gamma, and of c.
#' @return A matrix with a row for each `location`.
#' @noRd
star_surface <- function(fit, gamma, location) {
  points <- cbind(rep(gamma, each = length(location)), location)
  runtime <- local_runtime(NULL, "Computing the sum of squares")
  ssr <- call_core(cpp_star_surface(
    star_problem(fit$design, fit$spec),
    standard_points(points, fit$spec$scaling), runtime
  ))
  matrix(ssr, length(location))
}

#' The sum of squares over gamma and c
#' @inheritParams plot.tarstar_star
#' @noRd
plot_star_surface <- function(x, ...) {
  # A fixed parameter is shown over its usual range too.
  usual <- star_ranges(x$design, x$spec, NULL, NULL)$grid
  ends <- apply(
    rbind(usual, x$spec$ranges$grid, utils::tail(coef(x), 2L)), 2L, range
  )
  gamma <- exp(seq(log(ends[1L, 1L]), log(ends[2L, 1L]), length.out = 40L))
  location <- seq(ends[1L, 2L], ends[2L, 2L], length.out = 80L)
  ssr <- star_surface(x, gamma, location)
  open_panel(
    location, gamma,
    list(
      main = "The sum of squares", xlab = "c", ylab = "gamma (scaled)",
      log = "y", yaxt = "n"
    ),
    ...
  )
  ticks <- 10^(-8:8)
  graphics::axis(2L, ticks, format_number(ticks))
  graphics::image(
    location, gamma, array(rank(ssr), dim(ssr)), add = TRUE,
    col = grDevices::hcl.colors(30L, "Blues 3")[-(1:11)]
  )
  if (diff(range(ssr)) > 1e-8 * max(ssr)) {
    levels <- stats::quantile(ssr, c(0.03, 0.15, 0.4, 0.7), names = FALSE)
    graphics::contour(
      location, gamma, ssr, levels = levels, labels = format_number(levels),
      add = TRUE, labcex = 0.7
    )
  }
  graphics::points(
    x$thresholds, x$gamma[["scaled"]], pch = 4L, lwd = 3, cex = 1.4,
    col = plot_colours(2L)[[2L]]
  )
}
