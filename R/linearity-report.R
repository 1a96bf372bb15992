# What linearity_tests() says: its printout, verdict and plot.

#' The call that the evidence suggests, as text
#' @param x The test's fields.
#' @param code The expression that the user gave as the series.
#' @param column Its name in a data frame, or `NULL`.
#' @noRd
suggest_call <- function(x, code, column) {
  if (!is.language(code) || nchar(deparse1(code)) > 200L) {
    code <- quote(x)
  }
  deparse1(if (x$unit_root && is.null(column)) {
    call("linearity_tests", call("diff", code))
  } else if (x$unit_root) {
    # A data frame's rows need not be in time order, which d() sees to.
    changes <- bquote(d(.(as.symbol(enc2native(column)))) ~ 1)
    call("star_test", changes, order = max(1, x$order - 1), data = code)
  } else if (!x$nonlinear) {
    call("ar_fit", code, order = as.double(x$order))
  } else {
    abrupt <- linearity_battery[x$strongest, "abrupt"]
    settings <- list(order = as.double(x$order))
    if (!identical(x$delays, seq_len(x$order))) {
      settings$delay <- as.double(x$delays)
    }
    as.call(c(
      as.symbol(if (abrupt) "setar_test" else "star_test"), code, settings
    ))
  })
}

#' The bootstrap rows of the single tests, strongest first if `sorted`
#' @param x The test.
#' @param sorted Sort them?
#' @noRd
single_rows <- function(x, sorted = FALSE) {
  rows <- x$table[x$table$method == "bootstrap" & x$table$test != "overall", ]
  rows[c("name", "against")] <- linearity_battery[rows$test, 1:2]
  if (sorted) rows[order(rows$adj.p.value, rows$p.value), ] else rows
}

#' What the evidence says about the mean
#' @param x The test.
#' @noRd
describe_mean <- function(x) {
  rows <- single_rows(x)
  best <- rows[rows$test == x$strongest, ]
  pointer <- paste0(
    best$name, ", which looks for ", best$against,
    if (!is.na(best$delay)) sprintf(" (delay %d)", best$delay)
  )
  if (x$table$replicates[[1L]] < 19L) {
    "There are too few replicates for a verdict: no p-value can reach 5%."
  } else if (x$nonlinear) {
    paste0(
      "The mean is nonlinear: linearity is rejected at ",
      if (x$p.value <= 0.01) "1%" else "5%",
      ". After adjustment, ", sum(rows$adj.p.value <= 0.05), " of ",
      count_of(nrow(rows), "test"), " would reject. The strongest is ", pointer,
      "."
    )
  } else if (x$p.value <= 0.1) {
    paste0(
      "There is weak evidence of a nonlinear mean: linearity is rejected at ",
      "10% but not at 5%. The most comes from ", pointer, "."
    )
  } else {
    paste0(
      "There is no evidence of a nonlinear mean: the data are consistent with ",
      "a linear AR(", x$order, ").",
      if (isTRUE(best$p.value <= 0.05)) {
        " A single p-value as small as the smallest here is common by chance."
      }
    )
  }
}

#' What else the user should know
#' @param x The test.
#' @noRd
describe_flags <- function(x) {
  c(
    if (x$heteroskedastic) {
      sprintf(
        "The errors look heteroskedastic (McLeod-Li p-value %s), which the
         classical p-values do not allow for.",
        format_p(x$table$p.value[x$table$test == "mcleod_li"])
      )
    },
    if (x$unit_root) {
      sprintf(
        "A unit root is not rejected (Dickey-Fuller statistic %.2f); a trend or
         a break can look like one. The overall p-value allows for a unit root,
         but the changes may be better to model than the levels.",
        x$integration[["dickey_fuller"]]
      )
    },
    if (isTRUE(x$ljung_box[["p.value"]] <= 0.01)) {
      sprintf(
        "The residuals are autocorrelated (Ljung-Box p-value %s), which can pass
         for nonlinearity. Try a higher order.",
        format_p(x$ljung_box[["p.value"]])
      )
    },
    if (length(x$omitted) > 0L) {
      paste0(
        "Left out, as there are too many lags or too few rows or distinct ",
        "values: ", toString(linearity_battery[x$omitted, "name"]), "."
      )
    }
  )
}

#' A test's textbook p-value, with Bonferroni's allowance for several delays
#' @param test Its label.
#' @param table The whole table.
#' @noRd
format_classical <- function(test, table) {
  p <- table$p.value[table$test == test & table$method != "bootstrap"]
  if (length(p) == 0L) "" else format_p(min(1, length(p) * p))
}

#' What the three columns of p-values mean
#' @param x The test.
#' @noRd
describe_columns <- function(x) {
  c(
    paste0(
      "Classical: assumes one variance",
      if (length(x$delays) > 1L) "; a Bonferroni bound over the delays", "."
    ),
    paste0(
      "Bootstrap: ", count_of(x$table$replicates[[1L]], "replicate"),
      if (x$table$errors[[1L]] == "wild") {
        " with random signs, which allow for a changing variance."
      } else {
        paste(
          " with resampled errors, as these are very skewed. If most values",
          "are zero, its p-values may still be too small."
        )
      }
    ),
    "Adjusted: also allows for running all the tests."
  )
}

#' @export
print.tarstar_linearity_tests <- function(x, ...) {
  rows <- single_rows(x)
  cat_wrapped(
    paste("Tests of linearity for", x$data.name), x$sample,
    paste0(
      "Order: ", x$order, if (x$chosen) " (by AIC)", "; delays: ",
      format_runs(x$delays)
    )
  )
  cat("\n")
  cat_table(
    list(
      Test = c(rows$name, "McLeod-Li"),
      Alternative = c(rows$against, "a changing variance"),
      Delay = c(ifelse(is.na(rows$delay), "", rows$delay), ""),
      Classical = vapply(
        c(rows$test, "mcleod_li"), format_classical, "", x$table
      ),
      Bootstrap = c(format_p(rows$p.value), ""),
      Adjusted = c(format_p(rows$adj.p.value), "")
    ),
    left = c("Test", "Alternative")
  )
  cat("\n")
  cat_wrapped(describe_columns(x))
  cat("\n")
  cat_wrapped(
    sprintf(
      "Overall p-value: %s (Monte Carlo error %s)", format_p(x$p.value),
      format_p(x$table$mc.error[[1L]])
    ),
    describe_mean(x), describe_flags(x)
  )
  cat("\nNext: ", x$next_call, "\n", sep = "")
  invisible(x)
}

#' Plot the evidence against linearity
#'
#' Shows each test's bootstrap p-value, and the same adjusted for running all
#' the tests, on a log scale. The smallest adjusted p-value is the overall one.
#'
#' @param x A result of [linearity_tests()].
#' @param ... Settings of the axes and titles, such as `main`.
#' @return `x`, invisibly.
#' @examples
#' plot(linearity_tests(log10(lynx), order = 2, replicates = 500, seed = 1))
#' @export
plot.tarstar_linearity_tests <- function(x, ...) {
  rows <- single_rows(x, sorted = TRUE)
  heights <- rev(seq_len(nrow(rows)))
  colours <- plot_colours(2L)
  local_panels()
  graphics::par(mar = c(4, 8, 2.2, 1))
  ends <- c(min(0.01, 1 / (1 + rows$replicates)), 1)
  open_panel(
    ends, c(0.5, nrow(rows) + 1.2),
    list(
      main = paste("Linearity: overall p-value", format_p(x$p.value)),
      xlab = "p-value", ylab = "", log = "x", xaxt = "n", yaxt = "n"
    ),
    ...
  )
  ticks <- c(10^(-7:0), 0.05)
  graphics::axis(1L, ticks, formatC(ticks, format = "fg"))
  graphics::axis(2L, heights, rows$name, tick = FALSE)
  graphics::segments(ends[[1L]], heights, 1, col = "grey90")
  graphics::segments(0.05, 0, y1 = nrow(rows) + 0.5, lty = 2L, col = "grey40")
  graphics::segments(rows$p.value, heights, rows$adj.p.value, col = "grey55")
  graphics::points(rows$p.value, heights, col = colours[[1L]], cex = 1.5)
  graphics::points(rows$adj.p.value, heights, col = colours[[2L]], pch = 16L)
  panel_legend(
    "top", c("on its own", "adjusted for all tests"), col = colours,
    pch = c(1L, 16L), horiz = TRUE
  )
  invisible(x)
}
