# Printouts of threshold fits.

#' The condition of each regime, such as "2.6 < L(y, 2) <= 3.3"
#' @param transition The transition variable's name.
#' @param thresholds In increasing order.
#' @param digits The least number of significant digits.
#' @noRd
regime_conditions <- function(transition, thresholds, digits = 7L) {
  # Enough digits to tell the thresholds apart, whatever their level.
  while (anyDuplicated(format_number(thresholds, digits)) && digits < 17L) {
    digits <- digits + 1L
  }
  values <- format_number(thresholds, digits)
  last <- length(values)
  c(
    paste(transition, "<=", values[[1L]]),
    sprintf("%s < %s <= %s", values[-last], transition, values[-1L]),
    paste(transition, ">", values[[last]])
  )
}

#' How a fit's transition variable and thresholds were found
#' @param object A threshold fit.
#' @noRd
describe_search <- function(object) {
  settings <- object$settings
  candidates <- ncol(object$design$q)
  how <- if (!is.null(settings$thresholds)) {
    "given"
  } else {
    paste0(
      if (settings$regimes > 2L) paste0(settings$search, " "), "search",
      if (!is.null(c(settings$grid_size, settings$grid_values))) " on a grid",
      ", trim ", settings$trim
    )
  }
  c(
    paste0(
      "Transition variable: ", object$transition,
      if (candidates > 1L) sprintf(" (the best of %d)", candidates)
    ),
    sprintf(
      "Threshold%s: %s (%s)", if (settings$regimes > 2L) "s" else "",
      toString(format_number(object$thresholds, 7L)), how
    )
  )
}

#' @export
fit_heading.tarstar_threshold <- function(object) {
  rows <- tabulate(object$regime)
  c(
    sprintf(
      "%s with %d regimes for %s",
      if (is.na(object$delay)) "Threshold model" else "SETAR model",
      length(rows), object$design$label
    ),
    describe_rows(object$design),
    describe_search(object),
    sprintf(
      "Regime %d: %s; %d rows (%s), error sd %s", seq_along(rows),
      regime_conditions(object$transition, object$thresholds), rows,
      format_share(rows / sum(rows)),
      format_number(sqrt(regime_variances(object)))
    )
  )
}

#' Print coefficients with a column for each regime
#' @param cells A character matrix with named rows.
#' @noRd
cat_regime_table <- function(cells) {
  colnames(cells) <- paste("Regime", seq_len(ncol(cells)))
  print(cells, quote = FALSE, right = TRUE, print.gap = 3L)
}

#' @export
print.tarstar_threshold <- function(x, digits = 4L, ...) {
  cat_wrapped(fit_heading(x))
  cat("\nCoefficients (White standard errors):\n")
  errors <- sqrt(diag(vcov(x, type = "white")))
  cells <- by_regime(x, format_estimates(coef(x), errors, digits), "")
  shared <- x$design$common
  rownames(cells)[shared] <- paste(rownames(cells)[shared], "(common)")
  cat_regime_table(cells)
  cat("\n")
  cat_wrapped(
    if (anyNA(coef(x))) "NA marks a regressor that is collinear in its regime.",
    describe_quality(x)
  )
  invisible(x)
}

#' Estimates with their standard errors in brackets
#' @param estimates,errors Numbers.
#' @param digits Decimals; or significant digits for a very large or small one.
#' @noRd
format_estimates <- function(estimates, errors, digits) {
  size <- pmax(abs(estimates), errors)
  plain <- size < 1e5 & size >= 10^(2 - digits)
  number <- function(x) {
    ifelse(plain, sprintf("%.*f", digits, x), sprintf("%.*g", digits - 1L, x))
  }
  cells <- sprintf("%s (%s)", number(estimates), number(errors))
  replace(cells, is.na(estimates), "NA")
}

#' @export
summary.tarstar_threshold <- function(object, ...) {
  summary <- NextMethod()
  summary$notes <- c(summary$notes, describe_residuals(object))
  summary
}
