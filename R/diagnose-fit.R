#' Evaluate a fitted model
#'
#' The evaluation step of Teräsvirta (1994), for linear, threshold and smooth
#' transition fits: tests of the residuals, information criteria, and the roots
#' of each regime.
#'
#' @section The tests:
#' * `ljung_box`: no autocorrelation up to `max_lag`. One degree of freedom is
#'   taken off for each lag in the model, which is exact only for a linear one.
#' * `mcleod_li`: no autocorrelation of the squared residuals (no ARCH).
#' * `jarque_bera`: normality, by the Lomnicki-Jarque-Bera statistic
#'   \eqn{n (sk^2 / 6 + ek^2 / 24)}{n (sk^2 / 6 + ek^2 / 24)}.
#'
#' The others are the F tests of Eitrheim and Teräsvirta (1996). Each regresses
#' the residuals on the gradient of the fitted mean, and tests further terms:
#' * `autocorrelation`: lagged residuals, with zeros before the first.
#' * `nonlinearity`: the regressors times the powers up to 3 of a variable, for
#'   each of the fit's candidate transition variables and lags. There are
#'   several, so expect one small p-value now and then.
#' * `constancy`: each regime's regressors times the powers of time up to
#'   `order` 1, 2 or 3. Higher orders detect changes that are not monotonic.
#'
#' Thresholds are taken as known. A test for which there are too few rows is
#' `NA`. The residuals of a weighted fit are weighted.
#'
#' @section Roots:
#' These solve \eqn{z^p - a_1 z^{p-1} - \dots - a_p = 0}{z^p - a1 z^(p-1) - ...
#' - ap = 0} for each regime's coefficients; a smooth transition has the regimes
#' `G = 0` and `G = 1`. A modulus above 1 makes a regime explosive, which the
#' model as a whole need not be: see [skeleton()]. There are no roots when a
#' regime is not linear in the lags of the series.
#'
#' @param object A fit from [ar_fit()], [setar_fit()] or [star_fit()].
#' @param max_lag How many residual autocorrelations; by default ten more than
#'   there are lags in the model, and at least 12.
#' @param ... Not used.
#' @param arch_order,error_order The orders of the tests `mcleod_li` and
#'   `autocorrelation`.
#' @param errors `"heteroskedastic"` makes the F tests robust, as in
#'   [star_test()]. Use it when the regimes differ in variance.
#' @return An object of class `tarstar_diagnosis`, with `print()` and `plot()`.
#'   `tidy()` gives the `tests`, and `glance()` the single numbers. Fields:
#'   * `tests`: a data frame with `test`, `order`, `transition`, `method`,
#'     `errors`, `statistic`, `df1`, `df2` and `p.value`.
#'   * `autocorrelations`, `skewness`, `excess_kurtosis`: of the residuals.
#'   * `aic`, `sbic`: \eqn{\log(SSR / n)}{log(SSR / n)} plus \eqn{2 / n}{2 / n}
#'     or \eqn{\log(n) / n}{log(n) / n} for each parameter of the mean, as in
#'     the paper. On the same rows they rank models as [AIC()] and [BIC()] do.
#'   * `roots`: a data frame with `regime`, `root`, `modulus` and `period`,
#'     which is `NA` for a positive real root.
#' @references Teräsvirta, T. (1994). Specification, estimation, and evaluation
#'   of smooth transition autoregressive models. *Journal of the American
#'   Statistical Association*, 89, 208-218.
#'
#'   Eitrheim, Ø. and Teräsvirta, T. (1996). Testing the adequacy of smooth
#'   transition autoregressive models. *Journal of Econometrics*, 74, 59-75.
#'
#'   McLeod, A. I. and Li, W. K. (1983). Diagnostic checking ARMA time series
#'   models using squared-residual autocorrelations. *Journal of Time Series
#'   Analysis*, 4, 269-273.
#' @examples
#' checks <- diagnose(star_fit(log10(lynx), order = 2))
#' checks
#' plot(checks)
#'
#' tidy(diagnose(ar_fit(log10(lynx), order = 2)))
#' @export
diagnose <- function(object, max_lag = NULL, ..., arch_order = 4,
                     error_order = 4, errors = "homoskedastic") {
  check_required()
  check_no_dots(...)
  errors <- check_choice(
    errors, "errors", c("homoskedastic", "heteroskedastic")
  )
  mean <- linearise_fit(object)
  n <- nobs(object)
  fitted <- sum(!is.na(object$design$lag))
  most <- min(n - 1L, limits$order)
  orders <- list(
    max_lag = max_lag %||% min(most, max(12L, fitted + 10L)),
    arch_order = if (missing(arch_order)) min(most, 4L) else arch_order,
    error_order = if (missing(error_order)) min(most, 4L) else error_order
  )
  orders <- Map(check_count, orders, names(orders), max = most)
  scales <- sqrt(object$design[["weights"]] %||% 1)
  residuals <- scales * object$residuals
  shape <- residual_shape(residuals)
  tests <- rbind(
    residual_tests(residuals, shape, fitted, orders),
    adequacy_tests(
      object$design, lapply(mean, `*`, scales), residuals, orders$error_order,
      errors
    )
  )
  correlations <- stats::acf(residuals, orders$max_lag, plot = FALSE)$acf[-1L]
  fit <- log(sum(residuals^2) / n)
  size <- (object$parameters - 1L) / n
  structure(
    list(
      heading = fit_heading(object)[1:2], tests = tests,
      autocorrelations = correlations, skewness = shape[["skewness"]],
      excess_kurtosis = shape[["excess_kurtosis"]], aic = fit + 2 * size,
      sbic = fit + log(n) * size, roots = regime_roots(object),
      residuals = residuals, times = index_times(object$design$index),
      format_version = format_version
    ),
    class = "tarstar_diagnosis"
  )
}

#' A fit's mean, to first order in its parameters
#' @param object A fit.
#' @return Matrices with a row per observation: the `gradient` of the mean, its
#'   `linear` columns (those of the linear coefficients), and the regressors
#'   `x`.
#' @noRd
linearise_fit <- function(object) {
  UseMethod("linearise_fit")
}

#' @export
linearise_fit.default <- function(object) {
  refuse_argument(
    object, "object", "a linear, threshold or smooth transition fit",
    "Make one with ar_fit(), setar_fit() or star_fit()."
  )
}

#' @export
linearise_fit.tarstar_threshold <- function(object) {
  x <- object$design$x
  centred <- object
  # Beside each regime's own constant this spans the same space, and a high
  # level no longer passes for collinearity.
  if (object$design$intercept && !object$design$common[[1L]]) {
    centred$design$x <- sweep(x, 2L, c(0, colMeans(x)[-1L]))
  }
  linear <- model.matrix(centred)
  list(gradient = linear, linear = linear, x = x)
}

#' @export
linearise_fit.tarstar_ar <- linearise_fit.tarstar_threshold

#' @export
linearise_fit.tarstar_star <- function(object) {
  spec <- object$spec
  point <- standard_points(rbind(utils::tail(coef(object), 2L)), spec$scaling)
  gradient <- call_core(cpp_star_gradient(
    star_problem(object$design, spec), point[[1L]], point[[2L]]
  ))
  linear <- seq_len(ncol(gradient) - 2L)
  free <- which(object$bounds[1L, ] < object$bounds[2L, ])
  x <- object$design$x[, rowSums(spec$terms) > 0L, drop = FALSE]
  list(
    gradient = gradient[, c(linear, length(linear) + free), drop = FALSE],
    linear = if (length(linear) > 0L) gradient[, linear, drop = FALSE] else x,
    x = x
  )
}

#' The skewness and excess kurtosis of residuals
#' @param residuals Plain numbers.
#' @noRd
residual_shape <- function(residuals) {
  centred <- residuals - mean(residuals)
  z <- centred / sqrt(mean(centred^2))
  c(skewness = mean(z^3), excess_kurtosis = mean(z^4) - 3)
}

#' Rows for the table of tests
#' @param test,order,transition,errors The labels.
#' @param statistic,df1,df2 The statistic, which is F if it has `df2`.
#' @noRd
diagnostic_rows <- function(test, order, statistic, df1, df2 = NA_integer_,
                            transition = NA_character_,
                            errors = "homoskedastic") {
  statistic[is.nan(statistic) | df1 < 1L] <- NA_real_
  chisq <- anyNA(df2)
  columns <- list(
    test = test, order = as.integer(order), transition = transition,
    method = if (chisq) "chisq" else "F", errors = errors,
    statistic = statistic, df1 = as.integer(df1), df2 = as.integer(df2),
    p.value = if (chisq) {
      stats::pchisq(statistic, df1, lower.tail = FALSE)
    } else {
      stats::pf(statistic, df1, df2, lower.tail = FALSE)
    }
  )
  list2DF(lapply(columns, rep_len, length(statistic)))
}

#' The tests that need only the residuals
#' @param residuals Plain numbers.
#' @param shape From `residual_shape()`.
#' @param fitted How many lags the model has.
#' @param orders The checked `max_lag` and `arch_order`.
#' @noRd
residual_tests <- function(residuals, shape, fitted, orders) {
  diagnostic_rows(
    c("ljung_box", "mcleod_li", "jarque_bera"),
    c(orders$max_lag, orders$arch_order, NA),
    c(
      ljung_box(residuals, fitted, orders$max_lag)[["statistic"]],
      call_core(cpp_mcleod_li(residuals, orders$arch_order)),
      length(residuals) * sum(shape^2 / c(6, 24))
    ),
    c(max(0L, orders$max_lag - fitted), orders$arch_order, 2L)
  )
}

#' The tests of Eitrheim and Teräsvirta
#' @param design From `build_design()`.
#' @param mean From `linearise_fit()`.
#' @param residuals Plain numbers.
#' @param lags The order of the test for autocorrelation.
#' @param errors The user's argument, checked.
#' @noRd
adequacy_tests <- function(design, mean, residuals, lags, errors) {
  check_memory(
    3 * length(residuals) * (5 * ncol(mean$gradient) + lags),
    "Use a smaller model or fewer rows."
  )
  robust <- errors == "heteroskedastic"
  rows <- function(values, test, order, ...) {
    diagnostic_rows(
      test, order, values[, 2L], values[, 3L], values[, 4L], ...,
      errors = errors
    )
  }
  against <- function(regressors, variable) {
    call_core(cpp_transition_tests(
      mean$gradient, residuals, regressors, variable, robust
    ))
  }
  candidates <- cbind(design$x[, !is.na(design$lag), drop = FALSE], design$q)
  names <- unique(colnames(candidates))
  cubic <- vapply(names, function(name) {
    against(mean$x, candidates[, name])[3L, ]
  }, numeric(4L), USE.NAMES = FALSE)
  serial <- call_core(
    cpp_autocorrelation_test(mean$gradient, residuals, lags, robust)
  )
  rbind(
    rows(serial, "autocorrelation", lags),
    if (length(names) > 0L) {
      rows(t(cubic), "nonlinearity", 3L, transition = names)
    },
    rows(against(mean$linear, seq_along(residuals)), "constancy", 1:3)
  )
}
