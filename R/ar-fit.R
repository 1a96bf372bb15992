#' Fit a linear autoregression
#'
#' Fits
#' \deqn{y_t = \alpha_0 + \alpha_1 y_{t-1} + \dots + \alpha_p y_{t-p} + e_t}{
#' y[t] = a0 + a1 y[t-1] + ... + ap y[t-p] + e[t]}
#' by least squares: the model against which the others are tested.
#'
#' When a series comes with neither `order` nor `lags`, every candidate is
#' fitted to the same rows, those after the first `max_order` values, and scored
#' by \eqn{n \log(SSR / n)}{n log(SSR / n)} plus 2 (AIC) or
#' \eqn{\log n}{log(n)} (BIC) for each coefficient. The winner is then refitted
#' to all the rows that its lags allow.
#'
#' @inheritParams tarstar-arguments
#' @param select Choose the best `"order"`, or the best `"subset"` among all
#'   sets of lags up to `max_order`, which may then be at most 40.
#' @param criterion `"aic"` or `"bic"`.
#' @param max_order The longest lag to consider. By default the least of
#'   `10 * log10(n)`, `n / 6` and 30 for a series of length `n`.
#' @param ... Not used.
#' @return A fit of class `tarstar_ar`, with [the usual methods][tarstar-fit]
#'   and White standard errors by default. `plot()` draws the series with its
#'   fit, and the residual autocorrelations. Its fields include:
#'   * `lags`: the lags of the response in the model.
#'   * `ljung_box`: the test of the residuals, on ten autocorrelations more than
#'     there are lags, with its `statistic`, `lags`, `df` and `p.value`.
#'   * `selection`: `NULL`, or how the lags were chosen, with the `scores` of
#'     the orders from 0 up.
#' @references Ljung, G. M. and Box, G. E. P. (1978). On a measure of lack of
#'   fit in time series models. *Biometrika*, 65, 297-303.
#' @seealso [setar_fit()], [conditional_variance()]
#' @examples
#' ar_fit(log10(lynx))
#' ar_fit(log10(lynx), select = "subset", criterion = "bic")
#' @export
ar_fit <- function(x, order = NULL, ..., lags = NULL, data = NULL,
                   intercept = TRUE, select = "order", criterion = "aic",
                   max_order = NULL) {
  check_required()
  check_no_dots(...)
  call <- record_call()
  select <- check_choice(select, "select", c("order", "subset"))
  criterion <- check_choice(criterion, "criterion", c("aic", "bic"))
  intercept <- check_flag(intercept, "intercept")
  selection <- NULL
  if (!is.null(c(order, lags)) || inherits(x, "formula")) {
    refuse_unused(
      names(call), c("select", "criterion", "max_order"),
      "when `order`, `lags` or a formula gives the lags"
    )
  } else {
    series <- reread(read_series(x))
    selection <- choose_lags(
      series$values, select, max_order, criterion, intercept
    )
    lags <- selection$lags
  }
  design <- build_design(
    x, data, order, lags, intercept = intercept, name = substitute(x),
    switching = FALSE
  )
  new_ar(design, selection, call)
}

#' Choose the lags of an autoregression
#' @param y The series.
#' @param select,max_order,criterion,intercept As in `ar_fit()`.
#' @noRd
choose_lags <- function(y, select, max_order, criterion, intercept) {
  scores <- order_criteria(y, max_order, criterion, intercept)
  lags <- if (select == "subset") {
    select_lags(y, max_order, criterion, intercept)
  } else {
    seq_len(which.min(scores) - 1L)
  }
  list(
    lags = if (intercept || length(lags) > 0L) lags else 1L,
    select = select, criterion = criterion,
    scores = stats::setNames(scores, seq_along(scores) - 1L)
  )
}

#' Make a linear fit
#' @param design From `build_design()`.
#' @param selection From `choose_lags()`, or `NULL`.
#' @param call The user's call.
#' @noRd
new_ar <- function(design, selection = NULL, call = quote(ar_fit())) {
  scale <- sqrt(design[["weights"]] %||% 1)
  fit <- least_squares(design$x * scale, design$y * scale)
  lags <- sort(design$lag)
  new_fit(
    design, fit$coefficients, regression_covariances(fit),
    fit$residuals / scale, fit$rank + 1L, call,
    list(
      lags = lags, ljung_box = ljung_box(fit$residuals, length(lags)),
      selection = selection
    ),
    "tarstar_ar"
  )
}

#' @export
model_law.tarstar_ar <- function(object) {
  threshold_law(
    require_dynamics(object$design)$x, coef(object),
    deviance(object) / nobs(object)
  )
}

#' @export
fit_heading.tarstar_ar <- function(object) {
  selection <- object$selection
  c(
    paste("Linear autoregression for", object$design$label),
    describe_rows(object$design),
    paste0(
      "Lags: ", format_runs(object$lags),
      if (!is.null(selection)) {
        sprintf(
          " (the best %s by %s, up to lag %d)", selection$select,
          toupper(selection$criterion), length(selection$scores) - 1L
        )
      }
    )
  )
}

#' @export
print.tarstar_ar <- function(x, digits = 4L, ...) {
  cat_wrapped(fit_heading(x))
  cat("\n")
  print(coef(x), digits = digits)
  cat("\n")
  cat_wrapped(describe_quality(x), describe_ljung_box(x$ljung_box))
  invisible(x)
}

#' @export
summary.tarstar_ar <- function(object, ...) {
  summary <- NextMethod()
  summary$notes <- c(summary$notes, describe_residuals(object))
  summary
}

#' @export
plot.tarstar_ar <- function(x, ...) {
  local_panels(2L)
  design <- x$design
  times <- index_times(design$index)
  colours <- c("grey55", plot_colours(1L))
  open_panel(
    times, with_headroom(design$y),
    list(main = "The series and its fit", xlab = "Time", ylab = design$label),
    ...
  )
  graphics::lines(times, design$y, col = colours[[1L]])
  graphics::lines(times, design$y - x$residuals, col = colours[[2L]])
  panel_legend(
    "top", c("observed", "fitted"), col = colours, lty = 1L, horiz = TRUE
  )
  plot_autocorrelations(x$residuals, x$ljung_box[["lags"]])
  invisible(x)
}
