# Fits as tables and summaries.

#' @rdname tarstar-fit
#' @export
tidy.tarstar_fit <- function(x,
                             conf.int = FALSE, # nolint: object_name_linter.
                             conf.level = 0.95, # nolint: object_name_linter.
                             type = NULL, ..., bandwidth = NULL) {
  check_foreign_dots(...)
  table <- coefficient_table(coef(x), vcov(x, type, bandwidth = bandwidth))
  if (check_flag(conf.int, "conf.int")) {
    bounds <- confint(x, NULL, conf.level, type, bandwidth = bandwidth)
    table$conf.low <- unname(bounds[table$term, 1L])
    table$conf.high <- unname(bounds[table$term, 2L])
  }
  table
}

#' Estimates with their normal tests
#' @param estimate Named numbers.
#' @param covariance Their covariance matrix.
#' @noRd
coefficient_table <- function(estimate, covariance) {
  error <- sqrt(unname(diag(covariance)))
  z <- unname(estimate) / error
  list2DF(list(
    term = names(estimate), estimate = unname(estimate), std.error = error,
    statistic = z, p.value = 2 * stats::pnorm(-abs(z))
  ))
}

#' @rdname tarstar-fit
#' @export
glance.tarstar_fit <- function(x, ...) {
  design <- x$design
  candidate <- x[["candidate"]] %||% NA_integer_
  weights <- weights(x) %||% rep(1, nobs(x))
  centre <- design$intercept * stats::weighted.mean(design$y, weights)
  total <- sum(weights * (design$y - centre)^2)
  list2DF(list(
    regimes = length(thresholds(x)) + 1L,
    order = max(0L, design$lag, na.rm = TRUE),
    delay = design$delay[candidate],
    transition = as.character(colnames(design$q))[candidate],
    r.squared = 1 - deviance(x) / total, sigma = sigma(x),
    logLik = as.numeric(logLik(x)), AIC = stats::AIC(x), BIC = stats::BIC(x),
    deviance = deviance(x), nobs = nobs(x)
  ))
}

#' @rdname tarstar-fit
#' @export
augment.tarstar_fit <- function(x, ...) {
  check_no_dots(...)
  design <- x$design
  regime <- as.vector(regimes(x))
  list2DF(c(
    list(
      .time = index_times(design$index), .response = design$y,
      .fitted = design$y - x$residuals, .resid = x$residuals,
      .regime = regime[!is.na(regime)]
    ),
    if (!is.null(x[["candidate"]])) list(.transition = design$q[, x$candidate])
  ))
}

#' The lines that open a fit's printout and its summary
#' @param object A fit.
#' @noRd
fit_heading <- function(object) {
  UseMethod("fit_heading")
}

#' The rows that a design covers, in words
#' @param design From `build_design()`.
#' @noRd
describe_rows <- function(design) {
  n <- length(design$y)
  ends <- index_labels(index_subset(design$index, c(1L, n)))
  paste0(
    count_of(n, if (is.null(design$weights)) "observation" else
      "weighted observation"),
    ", ", ends[[1L]], " to ", ends[[2L]],
    describe_omitted(length(design$omitted), design$weightless %||% 0L)
  )
}

#' How well a fit fits, in one line
#' @param object A fit.
#' @noRd
describe_quality <- function(object) {
  sprintf(
    "Residual sum of squares %s, sigma %s, AIC %.2f, BIC %.2f",
    format_number(deviance(object), 6L), format_number(sigma(object)),
    stats::AIC(object), stats::BIC(object)
  )
}

#' @rdname tarstar-fit
#' @export
summary.tarstar_fit <- function(object, type = NULL, ..., bandwidth = NULL) {
  check_no_dots(...)
  table <- tidy(object, type = type, bandwidth = bandwidth)
  structure(
    list(
      heading = fit_heading(object),
      coefficients = coefficient_matrix(table),
      type = type %||% names(object$covariances)[[1L]],
      glance = glance(object), notes = describe_quality(object),
      format_version = format_version
    ),
    class = "tarstar_summary"
  )
}

# The printouts of these results are their summaries.

#' @export
summary.tarstar_test <- function(object, ...) {
  check_no_dots(...)
  object
}

#' @export
summary.tarstar_backtest <- summary.tarstar_test

#' @export
summary.tarstar_diagnosis <- summary.tarstar_test

#' @export
summary.tarstar_forecast <- summary.tarstar_test

#' @export
summary.tarstar_model <- summary.tarstar_test

#' @export
summary.tarstar_response <- summary.tarstar_test

#' @export
summary.tarstar_skeleton <- summary.tarstar_test

#' A coefficient table in the shape that `summary.lm()` gives it
#' @param table From `coefficient_table()`.
#' @noRd
coefficient_matrix <- function(table) {
  values <- as.matrix(table[c("estimate", "std.error", "statistic", "p.value")])
  dimnames(values) <- list(
    table$term, c("Estimate", "Std. Error", "z value", "Pr(>|z|)")
  )
  values
}

#' @export
print.tarstar_summary <- function(x, digits = 4L, ...) {
  cat_wrapped(x$heading)
  type <- switch(x$type, white = "White", hac = "HAC", x$type)
  cat("\nCoefficients, with", type, "standard errors:\n")
  stats::printCoefmat(x$coefficients, digits = digits, signif.stars = FALSE)
  cat("\n")
  cat_wrapped(x$notes)
  invisible(x)
}

#' The Ljung-Box test of no autocorrelation
#' @param residuals Plain numbers.
#' @param fitted How many lag coefficients were estimated.
#' @param lags How many autocorrelations to use; by default ten more than
#'   `fitted`.
#' @return A named vector: `statistic`, `lags`, `df`, `p.value`.
#' @noRd
ljung_box <- function(residuals, fitted = 0L, lags = fitted + 10L) {
  lags <- min(lags, length(residuals) - 1L)
  df <- max(1L, lags - fitted)
  statistic <- unname(stats::Box.test(residuals, lags, "Ljung-Box")$statistic)
  c(
    statistic = statistic, lags = lags, df = df,
    p.value = stats::pchisq(statistic, df, lower.tail = FALSE)
  )
}

#' A Ljung-Box test in one line
#' @param test From `ljung_box()`.
#' @noRd
describe_ljung_box <- function(test) {
  sprintf(
    "Ljung-Box test of the residuals: Q(%d) = %s on %d df, p-value %s",
    test[["lags"]], format_number(test[["statistic"]]), test[["df"]],
    format_p(test[["p.value"]])
  )
}
