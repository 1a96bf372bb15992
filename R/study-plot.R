# Size and power curves.

#' @rdname tarstar-study
#' @export
plot.tarstar_study <- function(x, which = NULL, ..., along = NULL, level = 0.05,
                               null = NULL, test = NULL, cell = NULL) {
  if (nrow(x$outcomes) == 0L) {
    refuse_failed_study(x)
  }
  level <- check_number(level, "level", above = 0, below = 1)
  cells <- check_counts(
    cell %||% seq_len(nrow(x$design)), "cell", max = nrow(x$design)
  )
  outcomes <- plotted_outcomes(x, test)
  axes <- axis_columns(x$design, cells)
  which <- check_choice(
    which %||% if (length(axes) > 0L) "power" else "size", "which",
    c("power", "size")
  )
  if (which == "size") {
    if (!is.null(null)) cells <- null_design_rows(x$design, null)
    plot_size_curves(x, cells, outcomes, max(0.2, level), ...)
  } else {
    along <- check_along(along, axes)
    plot_power_curves(x, cells, outcomes, along, level, null, ...)
  }
  invisible(x)
}

#' The outcomes to plot: those with p-values, if any has them
#' @param study The study.
#' @param test The user's value.
#' @noRd
plotted_outcomes <- function(study, test) {
  known <- study$outcomes$test
  tests <- check_choice(test %||% known, "test", unique(known), TRUE)
  outcomes <- which(known %in% tests)
  tested <- Filter(function(k) has_p_values(study, k), outcomes)
  if (length(tested) > 0L) tested else outcomes
}

#' The columns that can be a horizontal axis, those with most values first
#' @param design The design.
#' @param cells The rows to plot.
#' @noRd
axis_columns <- function(design, cells) {
  simple <- Filter(function(x) is.atomic(x) && is.null(dim(x)), design)
  counts <- vapply(simple, function(x) length(unique(x[cells])), 0L)
  numeric <- vapply(simple, is.numeric, NA)
  intersect(names(simple)[order(!numeric, -counts)], names(which(counts > 1L)))
}

#' Check the column for the horizontal axis, or choose it
#' @param along The user's value.
#' @param axes As from `axis_columns()`.
#' @noRd
check_along <- function(along, axes) {
  if (length(axes) == 0L) {
    tarstar_abort(c(
      "A power curve needs a column of the design that varies.",
      i = "Use {.code which = \"size\"}, or plot more cells."
    ))
  }
  check_choice(along %||% axes[[1L]], "along", axes)
}

#' Plot rejection rates against the nominal level
#' @param study The study.
#' @param cells,outcomes Those to plot.
#' @param top The greatest level.
#' @param ... The user's graphical parameters.
#' @noRd
plot_size_curves <- function(study, cells, outcomes, top, ...) {
  if (!has_p_values(study, outcomes[[1L]])) {
    tarstar_abort(
      c("A size curve needs p-values, and these outcomes have none.",
        i = "Let {.arg analyse} return a test, or numbers named {.code p_*}."),
      "model"
    )
  }
  levels <- seq(0, top, length.out = 101L)
  band <- 2 * sqrt(levels * (1 - levels) / study$replicates)
  draw <- function(cell, style) {
    rates <- vapply(outcomes, function(k) {
      p <- sort(study$p.value[cell, , k])
      findInterval(levels, p) / length(p)
    }, levels)
    open_panel(levels, c(0, levels + band, rates), list(
      main = cell_title(study$design, cell, names(study$design)),
      xlab = "Nominal level", ylab = "Rejection rate"
    ), ...)
    graphics::polygon(
      c(levels, rev(levels)), c(levels - band, rev(levels + band)),
      col = "grey88", border = NA
    )
    graphics::abline(0, 1, col = "grey55")
    graphics::matlines(levels, rates, col = style$col, lty = style$lty, lwd = 2)
  }
  draw_study_panels(as.list(cells), draw, study, outcomes, marks = FALSE)
}

#' Plot rejection rates against a column of the design
#' @param study,cells,outcomes As in `plot_size_curves()`.
#' @param along The column's name.
#' @param level,null As in `tidy()`.
#' @param ... The user's graphical parameters.
#' @noRd
plot_power_curves <- function(study, cells, outcomes, along, level, null, ...) {
  tested <- has_p_values(study, outcomes[[1L]])
  figure <- power_figure(tested, !is.null(null), level)
  table <- tidy(study, level, null)
  by_cell <- function(column) {
    t(matrix(table[[column]], nrow(study$outcomes)))[, outcomes, drop = FALSE]
  }
  values <- by_cell(figure$value)
  low <- pmax(values - 2 * by_cell(figure$error), figure$bounds[[1L]])
  high <- pmin(values + 2 * by_cell(figure$error), figure$bounds[[2L]])
  setting <- study$design[[along]]
  labels <- if (!is.numeric(setting)) unique(setting)
  x <- if (is.null(labels)) setting else match(setting, labels)
  others <- panel_columns(study$design, along)
  heights <- c(0, figure$line, values[cells, ], low[cells, ], high[cells, ])

  draw <- function(rows, style) {
    rows <- rows[order(x[rows])]
    open_panel(x[cells], heights, list(
      main = cell_title(study$design, rows[[1L]], others), xlab = along,
      ylab = figure$label, xaxt = if (is.null(labels)) "s" else "n"
    ), ...)
    if (!is.null(labels)) graphics::axis(1L, seq_along(labels), format(labels))
    graphics::abline(h = figure$line, col = "grey55", lty = 3L)
    graphics::segments(
      x[rows], low[rows, ], y1 = high[rows, ],
      col = rep(style$col, each = length(rows))
    )
    graphics::matlines(
      x[rows], values[rows, , drop = FALSE], type = "o", col = style$col,
      lty = style$lty, pch = style$pch, lwd = 1.5, cex = 0.8
    )
  }
  keys <- design_keys(study$design, others)[cells]
  panels <- split(cells, match(keys, keys))
  draw_study_panels(panels, draw, study, outcomes, marks = TRUE)
}

#' What a power curve shows
#' @param tested Are there p-values?
#' @param adjusted Are there null cells?
#' @param level The level.
#' @return The columns of `tidy()` with its `value` and `error`, its `label`,
#'   its `bounds`, and the height of a reference `line`.
#' @noRd
power_figure <- function(tested, adjusted, level) {
  if (adjusted) {
    list(
      value = "adjusted", error = "adjusted.error", line = level, bounds = 0:1,
      label = paste("Size-adjusted power at", format_share(level))
    )
  } else if (tested) {
    list(
      value = "rejection", error = "mc.error", line = level, bounds = 0:1,
      label = paste("Rejection rate at", format_share(level))
    )
  } else {
    list(
      value = "mean", error = "mean.error", bounds = c(-Inf, Inf),
      label = "Mean"
    )
  }
}

#' The columns that define panels: those that the axis does not determine
#' @param design The design.
#' @param along The column on the axis.
#' @noRd
panel_columns <- function(design, along) {
  count <- function(columns) length(unique(design_keys(design, columns)))
  Filter(function(name) count(c(along, name)) > count(along), names(design))
}

#' A panel's title, such as "n = 100, phi = 0.5"
#' @param design The design.
#' @param cell A row in the panel.
#' @param columns The names of the columns to show.
#' @noRd
cell_title <- function(design, cell, columns) {
  if (length(columns) == 0L) {
    return("")
  }
  text <- design_text(design[columns], cell)
  toString(paste(names(text), "=", trimws(unlist(text))))
}

#' Draw up to twelve panels, with one legend
#' @param panels A list with the cells of each.
#' @param draw A function of a panel's cells and the lines' style.
#' @param study,outcomes As in `plot_size_curves()`.
#' @param marks Do the lines have points?
#' @noRd
draw_study_panels <- function(panels, draw, study, outcomes, marks) {
  if (length(panels) > 12L) {
    tarstar_inform(
      c("Showing the first 12 of {length(panels)} panels.",
        i = "Choose others with {.arg cells}."),
      "panels"
    )
    panels <- panels[1:12]
  }
  count <- length(outcomes)
  style <- list(
    legend = outcome_names(study$outcomes)[outcomes], col = plot_colours(count),
    lty = rep_len(c(1L, 2L, 4L, 5L, 6L), count), lwd = 1.5, bty = "n",
    pch = if (marks) rep_len(c(16L, 17L, 15L, 1L, 2L, 0L, 5L), count)
  )
  local_panels(length(panels))
  if (length(panels) == 1L) {
    draw(panels[[1L]], style)
    do.call(graphics::legend, c("topleft", style, cex = 0.85))
    return(invisible())
  }
  size <- grDevices::dev.size()
  rows <- round(sqrt(1.2 * length(panels) * size[[2L]] / size[[1L]]))
  columns <- ceiling(length(panels) / max(1L, rows))
  graphics::par(mfrow = c(ceiling(length(panels) / columns), columns))
  shrink_to_panel()
  widest <- max(graphics::strwidth(style$legend, "inches")) + 0.6
  across <- max(1L, min(count, floor(size[[1L]] / widest)))
  old <- graphics::par(oma = c(min(ceiling(count / across), 8) + 1, 0, 0, 0))
  on.exit(graphics::par(old), add = TRUE, after = FALSE)
  lapply(panels, draw, style)
  do.call(graphics::legend, c(style, list(
    x = graphics::grconvertX(0.5, "ndc"), y = graphics::grconvertY(0, "ndc"),
    xjust = 0.5, yjust = 0, ncol = across, xpd = NA,
    text.width = 1.15 * max(graphics::strwidth(style$legend))
  )))
}
