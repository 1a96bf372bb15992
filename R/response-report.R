#' Methods for impulse responses
#'
#' `plot()` has a panel for each value of `from`. By default it divides each
#' response by its shock, sign included. The curves of a linear model then
#' coincide, and any gap between them is asymmetry.
#'
#' @param x From [impulse_response()].
#' @param relative Divide each response by its shock?
#' @param digits Significant digits.
#' @param ... For `plot()`, settings such as `main`.
#' @return `tidy()` has a row for each `from`, `shock` and `horizon`, with the
#'   `estimate` and, if there are bands, `conf.low` and `conf.high`.
#' @examples
#' fit <- setar_fit(log10(lynx), order = 2)
#' response <- impulse_response(fit, shock = c(-2, 2), draws = 50, seed = 1)
#' head(tidy(response))
#' plot(response, relative = FALSE)
#' @name tarstar-response
NULL

#' @rdname tarstar-response
#' @export
tidy.tarstar_response <- function(x, ...) {
  check_foreign_dots(...)
  at <- arrayInd(seq_along(x$estimate), dim(x$estimate))
  table <- list(
    from = names(x$histories)[at[, 3L]], shock = x$shock[at[, 2L]],
    horizon = at[, 1L] - 1L, estimate = as.vector(x$estimate)
  )
  table$conf.low <- as.vector(x$lower)
  table$conf.high <- as.vector(x$upper)
  list2DF(table)
}

#' The shocks of a response, such as "+2 sd"
#' @param x A response.
#' @noRd
shock_labels <- function(x) {
  paste0(
    ifelse(x$shock > 0, "+", ""), format_number(x$shock),
    if (x$units == "sd") " sd"
  )
}

#' The histories of a response, in words
#' @param x A response.
#' @noRd
history_labels <- function(x) {
  from <- names(x$histories)
  if (identical(from, "all")) {
    sprintf("Over all %s histories", format(x$histories, big.mark = ","))
  } else if (all(startsWith(from, "regime "))) {
    sprintf("Shock in %s (%s)", from, vapply(x$histories, count_of, "", "date"))
  } else {
    paste("Shock at", from)
  }
}

#' The lines that open the printout of a response
#' @param x A response.
#' @noRd
describe_response <- function(x) {
  c(
    paste(
      if (x$cumulative) "Cumulated" else "Generalised", "impulse responses of",
      x$series, "in the", x$model
    ),
    paste0(
      "Futures with ", describe_errors(x$method),
      if (x$units == "sd" && any(x$shock != 0)) {
        paste("; 1 sd is", format_number(max(x$size / x$shock, na.rm = TRUE)))
      }
    ),
    if (x$exploded > 0) paste(format_share(x$exploded), "of the paths explode")
  )
}

#' @rdname tarstar-response
#' @export
print.tarstar_response <- function(x, digits = 3L, ...) {
  digits <- check_count(digits, "digits", max = 15L)
  h <- nrow(x$estimate) - 1L
  shown <- if (h <= 12L) 0:h else sort(unique(c(0:4, pretty(c(0, h), 8L), h)))
  shown <- shown[shown <= h]
  cat_wrapped(describe_response(x))
  for (g in seq_along(x$histories)) {
    columns <- lapply(seq_along(x$shock), function(j) {
      cell <- function(values) values[shown + 1L, j, g]
      text <- format_columns(list(cell(x$estimate)), max(abs(x$size)), digits)
      clear <- if (x$draws > 0L) cell(x$lower) > 0 | cell(x$upper) < 0
      paste0(text[[1L]], ifelse(clear & shown > 0L, "*", " "))
    })
    names(columns) <- paste0(shock_labels(x), if (x$draws > 0L) " ")
    cat_wrapped("", paste0(history_labels(x)[[g]], ":"))
    cat_wide_table(c(list(Horizon = format(shown)), columns))
  }
  if (x$draws > 0L) {
    cat_wrapped("", sprintf(
      "* The %s%% band, from %s, excludes zero; tidy() has the limits.",
      x$level,
      count_of(x$draws, if (x$bayesian) "posterior draw" else "refit")
    ))
  }
  invisible(x)
}

#' @rdname tarstar-response
#' @export
plot.tarstar_response <- function(x, relative = TRUE, ...) {
  relative <- check_flag(relative, "relative") && all(x$size != 0)
  panels <- length(x$histories)
  if (panels > 12L) {
    tarstar_abort(c(
      "{panels} dates are too many to plot, with a panel for each.",
      i = "Choose at most 12, or draw the result of {.fn tidy}."
    ))
  }
  curves <- Filter(Negate(is.null), x[c("estimate", "lower", "upper")])
  if (relative) {
    curves <- lapply(curves, sweep, 2L, x$size, "/")
  }
  horizons <- seq_len(nrow(x$estimate)) - 1L
  rows <- ceiling(length(x$shock) / 4)
  local_panels(panels)
  for (g in seq_len(panels)) {
    open_panel(
      horizons, with_headroom(c(0, unlist(curves)), 0.05 + 0.12 * rows),
      list(
        main = history_labels(x)[[g]], xlab = "Horizon",
        ylab = paste0(
          if (x$cumulative) "Cumulated response" else "Response",
          if (relative) " / shock"
        )
      ),
      ...
    )
    draw_responses(x, horizons, lapply(curves, function(values) {
      matrix(values[, , g], length(horizons))
    }))
  }
  invisible(x)
}

#' Draw one panel: colour gives a shock's sign, and the line its size
#' @param x A response.
#' @param horizons From 0 up.
#' @param curves Matrices with a column for each shock: the `estimate`, and
#'   perhaps `lower` and `upper`.
#' @noRd
draw_responses <- function(x, horizons, curves) {
  colours <- plot_colours(2L)[1L + (x$shock < 0)]
  types <- match(abs(x$shock), sort(unique(abs(x$shock)), decreasing = TRUE))
  if (!is.null(curves$lower)) {
    far <- 10 * max(abs(graphics::par("usr")[3:4]))
    inside <- function(y) pmin(pmax(y, -far), far)
    for (j in seq_along(colours)) {
      draw_band(
        horizons, inside(curves$lower[, j]), inside(curves$upper[, j]),
        grDevices::adjustcolor(colours[[j]], 0.12)
      )
    }
  }
  graphics::abline(h = 0, col = "grey55")
  graphics::matlines(
    horizons, curves$estimate, if (length(horizons) > 1L) "l" else "p",
    col = colours, lty = types, lwd = 2, pch = 16L
  )
  panel_legend(
    "top", shock_labels(x), col = colours, lty = types, lwd = 2,
    ncol = min(4L, length(colours)), seg.len = 2.5
  )
}
