# What all plots share.

#' Colours that stay distinct for colour-blind readers (Okabe and Ito)
#' @param count How many; past eight they lie along a ramp.
#' @noRd
plot_colours <- function(count) {
  if (count > 8L) {
    return(grDevices::hcl.colors(count, "viridis"))
  }
  c(
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9",
    "#000000", "#999999"
  )[seq_len(count)]
}

#' Plotting symbols, so that regimes differ in more than colour
#' @param count How many.
#' @noRd
regime_marks <- function(count) {
  rep_len(c(16L, 17L, 15L, 18L), count)
}

#' Set up panels, until the calling function returns
#'
#' One panel leaves the user's layout alone, so that it can be part of theirs.
#' @param panels How many.
#' @param stacked Put them all in one column?
#' @param env The frame on whose exit `par()` is restored.
#' @noRd
local_panels <- function(panels = 1L, stacked = FALSE, env = parent.frame()) {
  old <- graphics::par(c(
    if (panels > 1L) "mfrow", "cex", "mar", "mgp", "las", "bty"
  ))
  restore <- as.call(list(graphics::par, old))
  do.call(on.exit, list(restore, TRUE, FALSE), envir = env)
  if (panels > 1L) {
    shape <- if (stacked) c(panels, 1L) else grDevices::n2mfrow(panels)
    graphics::par(mfrow = shape)
  }
  shrink_to_panel()
  graphics::par(
    mar = c(3.6, 4.6, 2.2, 1), mgp = c(2.2, 0.7, 0), las = 1L, bty = "l"
  )
}

#' Shrink the text, and so the margins, where a panel has few lines of room
#'
#' Call it after any change of layout, which resets the size.
#' @noRd
shrink_to_panel <- function() {
  lines <- graphics::par("fin") / graphics::par("cin")[[2L]]
  fitting <- max(0.45, min(lines / c(21, 17)))
  graphics::par(cex = min(graphics::par("cex"), fitting))
}

#' Arrange three panels as a wide one over two, and leave others as they are
#' @param panels How many `local_panels()` has set up.
#' @noRd
widen_first_panel <- function(panels) {
  if (panels == 3L) {
    graphics::layout(rbind(c(1L, 1L), 2:3))
    shrink_to_panel()
  }
}

#' Open an empty panel, letting the user's settings override ours
#' @param x,y Values that the axes must cover.
#' @param settings Our settings, such as `main` and `xlab`.
#' @param ... The user's graphical parameters.
#' @noRd
open_panel <- function(x, y, settings, ...) {
  frame <- list(
    x = range(x, na.rm = TRUE), y = range(y, finite = TRUE), type = "n",
    font.main = 1L
  )
  settings <- utils::modifyList(c(frame, settings), check_graphical(list(...)))
  # Long numbers run along the axis, or they would run into its label.
  ticks <- format(pretty(settings[["ylim"]] %||% frame$y), trim = TRUE)
  if (is.null(settings[["las"]]) && max(nchar(ticks)) > 5L) {
    settings$las <- 0L
  }
  do.call(
    graphics::plot, utils::modifyList(settings, list(ann = FALSE)), quote = TRUE
  )
  if (!isFALSE(settings[["ann"]])) {
    label_panel(settings)
  }
}

#' Refuse what fell into a plot's dots but is not for its axes or titles
#' @param settings The dots, as a list.
#' @noRd
check_graphical <- function(settings) {
  known <- c(names(formals(graphics::plot.default)), names(graphics::par()))
  given <- names(settings) %||% character(length(settings))
  unknown <- setdiff(given, setdiff(known, c("x", "y", "type")))
  if (length(unknown) > 0L) {
    unknown[!nzchar(unknown)] <- "(unnamed)"
    tarstar_abort(c(
      "This plot has no argument{?s} {.arg {unknown}}.",
      i = "Besides its own, it takes settings of the axes and titles, such as
           {.arg main} and {.arg ylim}.",
      i = if ("type" %in% unknown) {
        "Where there are several views, {.arg which} chooses among them."
      }
    ))
  }
  settings
}

#' Write a panel's title and axis labels, no longer than there is room for
#' @param settings Those of `open_panel()`, with the user's.
#' @noRd
label_panel <- function(settings) {
  style <- settings[grepl("^(cex|col|font)\\.|^(family|adj)$", names(settings))]
  room <- graphics::par("pin") + 2 * graphics::par("mai")[4:3]
  write <- function(part, size, largest, room, ...) {
    text <- settings[[part]]
    if (is.language(text)) {
      text <- as.expression(text)
    }
    needed <- max(graphics::strwidth(text %||% "", "inches"), 0.01)
    ours <- list(text, max(0.6, min(largest, 0.97 * room / needed)), ...)
    names(ours)[1:2] <- c(part, size)
    do.call(graphics::title, utils::modifyList(ours, style))
  }
  write("main", "cex.main", 1.1, room[[1L]])
  write("xlab", "cex.lab", 1, room[[1L]])
  write("ylab", "cex.lab", 1, room[[2L]], line = 3.4)
  if (!is.null(settings[["sub"]])) {
    write("sub", "cex.sub", 0.7, room[[1L]], line = 2.7)
  }
}

#' Draw a legend without a box, no wider than its panel
#' @param where A position such as `"top"`.
#' @param labels The entries.
#' @param ... Other arguments of `legend()`.
#' @param ncol,horiz How many columns, or one for each entry.
#' @param cex The size of the text, where there is room.
#' @noRd
panel_legend <- function(where, labels, ..., ncol = 1L, horiz = FALSE,
                         cex = 0.85) {
  rows <- if (horiz) 1L else ceiling(length(labels) / ncol)
  column <- (seq_along(labels) - 1L) %/% rows
  draw <- function(cex, plot) {
    # The padding keeps an entry nearer its own symbol than the next one's.
    padded <- paste0(labels, ifelse(column < max(column), "  ", ""))
    widths <- tapply(abs(graphics::strwidth(padded, cex = cex)), column, max)
    graphics::legend(
      where, legend = labels, ..., ncol = length(widths), cex = cex, bty = "n",
      text.width = as.vector(widths), plot = plot
    )
  }
  room <- diff(graphics::par("usr")[1:2]) / draw(cex, FALSE)$rect$w
  invisible(draw(cex * min(1, abs(room)), TRUE))
}

#' A range with room above it for a legend
#' @param values Numbers.
#' @param share The room, as a share of their range.
#' @noRd
with_headroom <- function(values, share = 0.15) {
  ends <- range(values, finite = TRUE)
  ends + c(0, share * diff(ends))
}

#' The label of an axis along the rows: a cross-section has no time
#' @param design From `build_design()`.
#' @noRd
row_axis <- function(design) {
  if (is_in_time(design)) "Time" else "Row"
}

#' Plot a series with its points marked by regime
#' @param design From `build_design()`.
#' @param regime The regime of each row, counted from 1.
#' @param labels The regimes' names.
#' @param ... The user's graphical parameters.
#' @noRd
plot_regime_series <- function(design, regime, labels, ...) {
  times <- index_times(design$index)
  colours <- plot_colours(length(labels))
  marks <- regime_marks(length(labels))
  timed <- is_in_time(design)
  open_panel(
    times, with_headroom(design$y, 0.1 * ceiling(length(labels) / 3) + 0.05),
    list(
      main = paste(if (timed) "The series" else "The response", "by regime"),
      xlab = row_axis(design), ylab = design$label
    ),
    ...
  )
  if (timed) {
    graphics::lines(times, design$y, col = "grey65")
  }
  graphics::points(
    times, design$y, col = colours[regime], pch = marks[regime], cex = 0.7
  )
  panel_legend("top", labels, col = colours, pch = marks, ncol = 3L)
}

#' Plot residual autocorrelations with their 95% band
#' @param residuals Plain numbers.
#' @param lags How many.
#' @param ... The user's graphical parameters.
#' @noRd
plot_autocorrelations <- function(residuals, lags, ...) {
  correlations <- stats::acf(residuals, lags, plot = FALSE)$acf[-1L]
  band <- c(-1.96, 1.96) / sqrt(length(residuals))
  open_panel(
    c(1L, lags), c(correlations, band),
    list(main = "Residual autocorrelations", xlab = "Lag", ylab = ""), ...
  )
  graphics::abline(h = c(0, band), lty = c(1L, 2L, 2L), col = "grey55")
  graphics::lines(correlations, type = "h", lwd = 3, col = plot_colours(1L))
}

#' Plot simulated null densities beside the chi-squared, with the statistic
#'
#' The kernel is Epanechnikov's and the bandwidth Silverman's rule of thumb.
#' @param draws A matrix with a column per distribution, named for the legend.
#' @param statistic The observed value, named.
#' @param df The chi-squared's degrees of freedom, or `NULL` to leave it out.
#' @param main The title.
#' @param ... The user's graphical parameters.
#' @param kinds The names of the columns in all panels, which fix their styles.
#' @noRd
plot_null_densities <- function(draws, statistic, df, main, ...,
                                kinds = colnames(draws)) {
  samples <- lapply(asplit(draws, 2L), function(x) x[is.finite(x)])
  samples <- samples[lengths(samples) >= 2L]
  if (length(samples) == 0L) {
    tarstar_abort(
      c("There are too few null draws to estimate a density.",
        i = "Run the test again with more {.arg replicates}."),
      "model"
    )
  }
  tails <- vapply(samples, stats::quantile, numeric(2L), c(0, 0.99))
  ends <- range(0, 1.08 * tails, 1.08 * statistic, finite = TRUE)
  curves <- lapply(samples, function(sample) {
    stats::density(
      sample, bw = "nrd0", kernel = "epanechnikov",
      from = ends[[1L]], to = ends[[2L]]
    )$y
  })
  grid <- seq(ends[[1L]], ends[[2L]], length.out = length(curves[[1L]]))
  style <- match(names(samples), kinds)
  colours <- plot_colours(length(kinds))[style]
  if (!is.null(df)) {
    curves[[sprintf("chi-squared(%d)", df)]] <- stats::dchisq(grid, df)
    colours <- c(colours, "grey55")
  }
  top <- min(max(unlist(curves)), 3 * max(unlist(curves[seq_along(samples)])))
  open_panel(
    ends, c(0, 1.05 * top),
    list(main = main, xlab = names(statistic), ylab = "Density"), ...
  )
  types <- rep_len(c(1L, 2L, 4L, 5L, 6L), length(kinds))[style]
  types <- c(types, 1L)[seq_along(curves)]
  graphics::matlines(
    grid, do.call(cbind, curves), col = colours, lty = types, lwd = 2
  )
  key <- panel_legend(
    "topright", c(names(curves), paste("observed", format_number(statistic))),
    col = c(colours, "black"), lty = c(types, 3L), lwd = 2, seg.len = 3
  )$rect
  height <- if (statistic > key$left) key$top - key$h else key$top
  graphics::segments(statistic, 0, y1 = height, lty = 3L, lwd = 2)
}
