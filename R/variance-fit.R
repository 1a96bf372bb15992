#' Test for heteroskedasticity, and model the conditional variance
#'
#' Regresses a fit's squared residuals on a constant for each regime and on the
#' squares of its regressors (Hansen 1999, section 4 and Table 3):
#' \deqn{e_t^2 = \sum_j \sigma_j^2 I_{jt} + \sum_i \beta_i x_{it}^2 + \xi_t.}{
#' e[t]^2 = sum_j s2[j] I[j, t] + sum_i b[i] x[i, t]^2 + u[t].}
#' This is the variance that the heteroskedastic bootstrap of [setar_test()]
#' simulates with.
#'
#' The statistic is \eqn{n (S_0 / S_1 - 1)}{n (S0 / S1 - 1)}, where
#' \eqn{S_1}{S1} is this regression's residual sum of squares and \eqn{S_0}{S0}
#' that of a constant alone. Under homoskedasticity it is asymptotically
#' chi-squared. The squares are not centred, so the result depends on the level
#' of the series, though not on its units. The residuals of a weighted fit are
#' weighted.
#'
#' `plot()` draws the fitted variance of each row. Nothing keeps it positive.
#'
#' @param object A fit.
#' @param x The result of `conditional_variance()`.
#' @param ... Settings of the axes and titles, such as `main` or `ylim`.
#' @return A test of class `tarstar_variance_test` and `htest`. Its field
#'   `coefficients` is the regression as a data frame, with White standard
#'   errors, and `variance` holds the fitted variances, at the `times`.
#' @references Hansen, B. E. (1999). Testing for linearity. *Journal of Economic
#'   Surveys*, 13, 551-576.
#' @examples
#' sunspots <- 2 * (sqrt(1 + sunspot.year) - 1)
#' test <- conditional_variance(setar_fit(sunspots, order = 11, delay = 2))
#' test
#' plot(test)
#' @export
conditional_variance <- function(object) {
  check_required()
  if (!inherits(object, "tarstar_fit")) {
    refuse_argument(object, "object", "a fit from this package")
  }
  fit <- variance_regression(object)
  test <- variance_test(fit)
  if (is.null(test)) {
    tarstar_abort(
      c("The squared residuals cannot be regressed on anything but a constant.",
        i = "The test needs a regressor whose square varies, and more rows than
             terms."),
      "model"
    )
  }
  new_test(
    test, 1L, c(df = test$df), "Test for conditional heteroskedasticity",
    object$design$label,
    fields = list(
      coefficients = coefficient_table(fit$coefficients, fit$white),
      variance = fit$fitted, times = index_times(object$design$index)
    ),
    class = "tarstar_variance_test"
  )
}

#' A fit's residuals times the roots of its weights, as plain numbers
#' @param object A fit.
#' @noRd
weighted_residuals <- function(object) {
  object$residuals * sqrt(weights(object) %||% 1)
}

#' Regress squared residuals on the regimes and the squared regressors
#' @param object A fit.
#' @return As `least_squares()`, with the `squares`, their `fitted` values, the
#'   `levels` of the regimes, and the `slopes`, one for each column of the
#'   design.
#' @noRd
variance_regression <- function(object) {
  design <- object$design
  regime <- object[["regime"]] %||% rep(1L, nobs(object))
  numbers <- sort(unique(regime))
  count <- length(numbers)
  moving <- seq_len(ncol(design$x)) > design$intercept
  x <- cbind(outer(regime, numbers, `==`), design$x[, moving, drop = FALSE]^2)
  colnames(x) <- c(
    if (count == 1L) "(Intercept)" else paste0("regime", numbers),
    sprintf("%s^2", colnames(design$x)[moving])
  )
  storage.mode(x) <- "double"
  squares <- weighted_residuals(object)^2
  fit <- least_squares(x, squares)
  estimates <- unname(fit$coefficients)
  c(fit, list(
    squares = squares, fitted = squares - fit$residuals,
    levels = estimates[seq_len(count)],
    slopes = c(if (design$intercept) 0, estimates[-seq_len(count)])
  ))
}

#' The test of that regression against a constant, or `NULL` if there is none
#' @param fit From `variance_regression()`.
#' @noRd
variance_test <- function(fit) {
  squares <- fit$squares
  if (fit$rank < 2L || is_exact_fit(fit$ssr, squares)) {
    return(NULL)
  }
  total <- sum((squares - mean(squares))^2)
  statistic <- length(squares) * (total / fit$ssr - 1)
  list2DF(list(
    test = "F_hetero", method = "chisq", errors = "homoskedastic",
    statistic = statistic, df = fit$rank - 1L,
    p.value = stats::pchisq(statistic, fit$rank - 1L, lower.tail = FALSE)
  ))
}

#' That test in one line
#' @param test From `variance_test()`.
#' @noRd
describe_variance_test <- function(test) {
  if (!is.null(test)) {
    sprintf(
      "Test for heteroskedasticity: %s on %d df, p-value %s",
      format_number(test$statistic), test$df, format_p(test$p.value)
    )
  }
}

#' Tests of a fit's residuals, as lines for its summary
#' @param object A fit.
#' @noRd
describe_residuals <- function(object) {
  lags <- sum(!is.na(object$design$lag))
  c(
    if (is_in_time(object$design)) {
      describe_ljung_box(ljung_box(weighted_residuals(object), lags))
    },
    describe_variance_test(variance_test(variance_regression(object)))
  )
}

#' @export
print.tarstar_variance_test <- function(x, digits = 4L, ...) {
  cat_wrapped(paste("Conditional variance of the fit to", x$data.name))
  cat("\nRegression of the squared residuals, with White standard errors:\n")
  stats::printCoefmat(
    coefficient_matrix(x$coefficients), digits = digits, signif.stars = FALSE
  )
  cat("\n")
  cat_wrapped(describe_variance_test(x$table))
  invisible(x)
}

#' @rdname conditional_variance
#' @export
plot.tarstar_variance_test <- function(x, ...) {
  local_panels()
  open_panel(
    x$times, c(0, x$variance),
    list(
      main = paste("Conditional variance of", x$data.name),
      xlab = "Time", ylab = "Fitted variance"
    ),
    ...
  )
  graphics::abline(h = 0, col = "grey55")
  graphics::lines(x$times, x$variance, col = plot_colours(1L))
  invisible(x)
}
