# The printout, tables and plot of a diagnosis.

#' @export
tidy.tarstar_diagnosis <- function(x, ...) {
  check_foreign_dots(...)
  x$tests
}

#' @export
glance.tarstar_diagnosis <- function(x, ...) {
  list2DF(c(
    unclass(x)[c("skewness", "excess_kurtosis", "aic", "sbic")],
    list(nobs = length(x$residuals))
  ))
}

#' @export
print.tarstar_diagnosis <- function(x, ...) {
  cat_wrapped(x$heading)
  cat("\n")
  print_diagnostic_tests(x$tests)
  cat("\n")
  cat_wrapped(
    sprintf(
      "Skewness %.3f, excess kurtosis %.3f", x$skewness, x$excess_kurtosis
    ),
    sprintf("AIC %.3f and SBIC %.3f, per observation", x$aic, x$sbic),
    sprintf(
      "Residual autocorrelations from lag 1 (standard error about %.2f):",
      1 / sqrt(length(x$residuals))
    )
  )
  cells <- sprintf("%6.2f", x$autocorrelations)
  lines <- split(cells, (seq_along(cells) - 1L) %/% 12L)
  writeLines(vapply(lines, paste, "", collapse = ""))
  print_roots(x$roots)
  invisible(x)
}

#' Print the table of tests
#' @param tests The diagnosis's `tests`.
#' @noRd
print_diagnostic_tests <- function(tests) {
  titles <- c(
    ljung_box = "Autocorrelation (Ljung-Box)", mcleod_li = "ARCH (McLeod-Li)",
    jarque_bera = "Non-normality (Jarque-Bera)",
    autocorrelation = "Error autocorrelation",
    nonlinearity = "Remaining nonlinearity", constancy = "Changing parameters"
  )
  detail <- ifelse(is.na(tests$order), "", paste("order", tests$order))
  named <- !is.na(tests$transition)
  detail[named] <- strtrim(tests$transition[named], 15L)
  chisq <- tests$method == "chisq"
  law <- ifelse(
    chisq, sprintf("chisq(%d)", tests$df1),
    sprintf("F(%d, %d)", tests$df1, tests$df2)
  )
  cat_table(
    list(
      "Test for" = ifelse(duplicated(tests$test), "", titles[tests$test]),
      " " = detail, statistic = sprintf("%.3f", tests$statistic),
      null = replace(law, is.na(tests$statistic), ""),
      "p-value" = format_p(tests$p.value)
    ),
    left = c("Test for", " ", "null")
  )
  cat_wrapped(character(), if (anyNA(tests$statistic)) {
    "NA: too few rows, lags or distinct values for the test."
  }, if (any(tests$errors == "heteroskedastic")) {
    "The F tests are robust to heteroskedasticity."
  })
}

#' Print the largest roots of each regime, a complex pair on one line
#' @param roots The diagnosis's `roots`.
#' @noRd
print_roots <- function(roots) {
  if (nrow(roots) == 0L) {
    cat("\nNo roots: the regimes have no lags, or are not linear in them.\n")
    return(invisible())
  }
  roots <- roots[Im(roots$root) >= 0, ]
  rank <- stats::ave(roots$modulus, roots$regime, FUN = seq_along)
  cat(if (any(rank > 4)) "\nThe largest roots:\n" else "\nRoots:\n")
  roots <- roots[rank <= 4, ]
  imaginary <- Im(roots$root)
  cat_table(
    list(
      regime = ifelse(duplicated(roots$regime), "", roots$regime),
      root = paste0(
        sprintf("%6.3f", Re(roots$root)),
        ifelse(imaginary > 0, sprintf(" +/- %.3fi", imaginary), "")
      ),
      modulus = sprintf("%.3f", roots$modulus),
      period = ifelse(is.na(roots$period), "", sprintf("%.1f", roots$period)),
      " " = ifelse(roots$modulus > 1, "explosive", "")
    ),
    left = c("regime", "root", " ")
  )
}

#' @export
plot.tarstar_diagnosis <- function(x, ...) {
  local_panels(4L)
  colour <- plot_colours(1L)
  open_panel(
    x$times, x$residuals, list(main = "Residuals", xlab = "Time", ylab = ""),
    ...
  )
  graphics::abline(h = 0, col = "grey55")
  graphics::lines(x$times, x$residuals, col = colour)
  normal <- stats::qqnorm(x$residuals, plot.it = FALSE)
  open_panel(
    normal$x, normal$y,
    list(main = "Residual quantiles", xlab = "Normal quantiles", ylab = ""), ...
  )
  stats::qqline(x$residuals, col = "grey55")
  graphics::points(normal, col = colour, pch = 16L, cex = 0.7)
  plot_autocorrelations(x$residuals, length(x$autocorrelations), ...)
  plot_roots(x$roots, ...)
  invisible(x)
}

#' Plot roots with the unit circle
#' @param roots The diagnosis's `roots`.
#' @param ... The user's graphical parameters.
#' @noRd
plot_roots <- function(roots, ...) {
  if (nrow(roots) == 0L) {
    return(invisible())
  }
  open_panel(
    c(-1, 1, Re(roots$root)), c(-1, 1, Im(roots$root)),
    list(main = "Roots", xlab = "Real part", ylab = "Imaginary part", asp = 1),
    ...
  )
  circle <- complex(argument = seq(0, 2 * pi, length.out = 200L))
  graphics::lines(circle, col = "grey55")
  regimes <- unique(roots$regime)
  colours <- plot_colours(length(regimes))
  marks <- rep_len(c(16L, 17L, 15L, 18L), length(regimes))
  at <- match(roots$regime, regimes)
  graphics::points(roots$root, col = colours[at], pch = marks[at])
  if (length(regimes) > 1L) {
    panel_legend(
      "topleft", regimes, title = "Regime", col = colours, pch = marks
    )
  }
}
