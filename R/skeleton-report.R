# The printout, table and plot of a skeleton.

#' @export
tidy.tarstar_skeleton <- function(x, ...) {
  x$table
}

#' One attractor in words
#' @param attractor From `describe_orbit()`.
#' @param tolerance The skeleton's tolerance.
#' @noRd
describe_attractor <- function(attractor, tolerance) {
  # To about a hundredth of the tolerance, whatever the level of the series.
  show <- function(value) {
    format_number(round(value, 2L - floor(log10(tolerance))), 12L)
  }
  range <- paste("between", show(attractor$low), "and", show(attractor$high))
  text <- switch(attractor$type,
    "fixed point" = paste0("a fixed point at ", show(attractor$values), "."),
    "limit cycle" = paste0(
      "a limit cycle of period ", attractor$period, " ", range,
      if (length(attractor$subcycles) > 1L) {
        paste(", with subcycles of", toString(attractor$subcycles))
      },
      ".",
      if (attractor$mismatch > 1e-4 * tolerance) {
        paste0(
          " It repeats only to within ", format_number(attractor$mismatch, 2L),
          "."
        )
      }
    ),
    aperiodic = paste0("an aperiodic path ", range, "."),
    divergent = "a divergent path. The model is explosive from there."
  )
  moving <- !attractor$settled && attractor$type != "divergent"
  paste0(text, if (moving) " It was still changing when the run ended.")
}

#' @export
print.tarstar_skeleton <- function(x, ...) {
  counts <- tabulate(x$table$attractor)
  cat_wrapped(
    sprintf(
      "Skeleton of the model for %s, with tolerance %s", x$label,
      format_number(x$tolerance, 3L)
    ),
    sprintf(
      "From %d of %s: %s", counts, count_of(sum(counts), "start"),
      vapply(x$attractors, describe_attractor, "", x$tolerance)
    )
  )
  invisible(x)
}

#' @export
plot.tarstar_skeleton <- function(x, ...) {
  bounded <- which(vapply(x$attractors, `[[`, "", "type") != "divergent")
  local_panels(1L + (length(bounded) > 0L))
  colours <- plot_colours(length(x$attractors))
  # A path that diverges may leave the panel, unless all do.
  shown <- x$paths[, x$table$attractor %in% bounded]
  if (length(bounded) == 0L) {
    shown <- c(0, x$paths[1:20, ])
  }
  open_panel(
    c(1L, nrow(x$paths)), shown,
    list(main = "Paths without noise", xlab = "Period", ylab = x$label), ...
  )
  paths <- replace(x$paths, !is.finite(x$paths) | abs(x$paths) > 1e100, NA)
  lead <- !duplicated(x$table$attractor)
  for (j in order(lead)) {
    colour <- colours[[x$table$attractor[[j]]]]
    graphics::lines(
      paths[, j], lwd = 1 + lead[[j]],
      col = grDevices::adjustcolor(colour, if (lead[[j]]) 1 else 0.2)
    )
  }
  if (length(bounded) > 0L) {
    plot_attractors(x$attractors[bounded], colours[bounded], x, ...)
  }
  invisible(x)
}

#' Plot each attractor's values against those a period earlier
#' @param attractors Those that are bounded.
#' @param colours Their colours.
#' @param x From `skeleton()`.
#' @param ... The user's graphical parameters.
#' @noRd
plot_attractors <- function(attractors, colours, x, ...) {
  ends <- range(lapply(attractors, `[[`, "tail")) + c(-5, 5) * x$tolerance
  open_panel(
    ends, with_headroom(ends),
    list(main = "The long run", xlab = "Previous value", ylab = x$label), ...
  )
  graphics::abline(0, 1, lty = 3L, col = "grey55")
  for (i in seq_along(attractors)) {
    period <- attractors[[i]]$period
    values <- utils::tail(
      attractors[[i]]$tail, if (is.na(period)) Inf else period + 1L
    )
    graphics::points(
      utils::head(values, -1L), values[-1L], col = colours[[i]], pch = 16L,
      cex = if (is.na(period)) 0.4 else max(0.7, 1.6 / sqrt(period))
    )
  }
  labels <- vapply(attractors, function(a) {
    paste0(a$type, if (isTRUE(a$period > 1L)) paste(" of period", a$period))
  }, "")
  panel_legend(
    "topleft", labels, col = colours, pch = 16L
  )
}
