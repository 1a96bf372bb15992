#' Plot a Bayesian fit
#'
#' Shows the regimes, the posterior of the thresholds, or whether the chains
#' agree.
#'
#' @param x A fit from [edtar_fit()] or [setar_bayes_fit()].
#' @param which What to show:
#'   * `"series"`: the series by its typical regimes, over each regime's
#'     probability at each date. A linear fit shows its densities instead.
#'   * `"thresholds"`: the posterior of each threshold. A threshold means
#'     something else under another delay or `K`, so those are told apart.
#'   * `"trace"`: each chain's draws.
#'   * `"density"`: each chain's estimate of the posterior density.
#' @param parm The parameters whose traces or densities to show. By default the
#'   last twelve continuous ones, which include the sigmas and thresholds.
#' @param ... Settings of the axes and titles, such as `main` or `ylim`.
#' @return `x`, invisibly.
#' @examples
#' fit <- edtar_fit(log10(lynx), order = 2, draws = 1000, seed = 1)
#' plot(fit)
#' plot(fit, which = "thresholds")
#' plot(fit, which = "trace", parm = c("r1", "K1"))
#' @export
plot.tarstar_bayes <- function(x, which = "series", parm = NULL, ...) {
  if (missing(which) && ncol(x$probabilities) == 1L) {
    which <- "density"
  }
  which <- check_choice(
    which, "which", c("series", "thresholds", "trace", "density")
  )
  parm <- check_choice(
    parm %||% utils::tail(bayes_terms(x), 12L), "parm", colnames(x$draws),
    several = TRUE
  )
  switch(which,
    series = plot_regime_probabilities(x, ...),
    thresholds = plot_threshold_posterior(x, ...),
    plot_chains(x, parm, which == "trace", ...)
  )
  invisible(x)
}

#' Plot the series by regime, over the regimes' probabilities
#' @param fit A Bayesian fit.
#' @param ... The user's graphical parameters.
#' @noRd
plot_regime_probabilities <- function(fit, ...) {
  local_panels(2L, stacked = TRUE)
  numbers <- regime_numbers(fit)
  labels <- paste("Regime", numbers)
  if (length(numbers) == 3L) {
    labels <- paste(labels, c("(neither)", "(ceiling)", "(floor)"))
  }
  plot_regime_series(fit$design, match(fit$regime, numbers), labels, ...)
  times <- index_times(fit$design$index)
  open_panel(
    times, c(0, 1),
    list(main = "The probability of each regime", xlab = "Time", ylab = "")
  )
  # Steps that change half-way between dates.
  at <- as.double(times)
  edges <- rep(c(at[[1L]], at[-1L] - diff(at) / 2, at[[length(at)]]), each = 2L)
  top <- rep(1, length(at))
  for (j in seq_along(numbers)) {
    graphics::polygon(
      edges, c(0, rep(top, each = 2L), 0), border = NA,
      col = plot_colours(length(numbers))[[j]]
    )
    top <- top - fit$probabilities[, j]
  }
}

#' Plot a histogram of each threshold, stacked by what it applies to
#' @inheritParams plot_regime_probabilities
#' @noRd
plot_threshold_posterior <- function(fit, ...) {
  terms <- bayes_terms(fit, "threshold")
  if (length(terms) == 0L) {
    tarstar_abort(
      c("This fit has no unknown threshold.",
        i = "Try {.code which = \"density\"}."),
      "model"
    )
  }
  local_panels(length(terms), stacked = TRUE)
  for (term in terms) {
    by <- c(threshold = "delay", r1 = "K1", r2 = "K2")[[term]]
    values <- fit$draws[, term]
    group <- if (by %in% colnames(fit$draws)) fit$draws[, by] else
      rep(fit$fixed[[by]], length(values))
    shares <- sort(proportions(table(group)), decreasing = TRUE)
    shares <- utils::head(shares[shares >= min(0.005, shares[[1L]])], 8L)
    shares <- shares[order(as.double(names(shares)))]
    ends <- stats::quantile(values[group %in% names(shares)], c(0.001, 0.999))
    breaks <- seq(ends[[1L]], ends[[2L]], length.out = 81L)
    heights <- vapply(names(shares), function(name) {
      tabulate(findInterval(values[group == name], breaks), 80L)
    }, numeric(80L)) / (length(values) * diff(ends) / 80)
    tops <- heights %*% upper.tri(diag(length(shares)), diag = TRUE)
    colours <- plot_colours(length(shares))
    open_panel(
      breaks, with_headroom(c(0, tops), 0.3),
      list(main = paste("Posterior of", term), xlab = term, ylab = "Density"),
      ...
    )
    graphics::rect(
      breaks[-81L], tops - heights, breaks[-1L], tops, border = NA,
      col = colours[col(tops)]
    )
    labels <- sprintf("%s = %s (%s)", by, names(shares), format_share(shares))
    panel_legend("top", labels, fill = colours, border = NA, ncol = 4L)
  }
}

#' Plot each chain's trace or density
#' @inheritParams plot_regime_probabilities
#' @param terms The parameters.
#' @param trace Traces, or densities?
#' @noRd
plot_chains <- function(fit, terms, trace, ...) {
  check_count(length(terms), "length(parm)", max = 16L)
  local_panels(length(terms))
  graphics::par(mar = c(2.4, 3.6, 2, 0.8))
  chains <- fit$run$chains
  for (term in terms) {
    y <- matrix(fit$draws[, term], ncol = chains)
    if (trace) {
      x <- unique(round(seq(1, nrow(y), length.out = 1000L)))
      y <- y[x, , drop = FALSE]
    } else {
      ends <- stats::quantile(y, c(0.0005, 0.9995), names = FALSE)
      x <- seq(ends[[1L]], ends[[2L]], length.out = 512L)
      y <- apply(y, 2L, function(chain) {
        stats::density(chain, from = ends[[1L]], to = ends[[2L]])$y
      })
    }
    open_panel(x, y, list(main = term, xlab = "", ylab = ""), ...)
    graphics::matlines(
      x, y, lty = 1L,
      col = grDevices::adjustcolor(plot_colours(chains), if (trace) 0.5 else 1)
    )
  }
}
