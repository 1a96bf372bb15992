# Covariances that allow for serial correlation, and what sandwich needs.

#' HAC covariances, and working with sandwich and lmtest
#'
#' Linear and threshold fits have three covariances, chosen by `type` in
#' `vcov()`, `confint()`, `summary()` and `tidy()`. With regressors \eqn{x_t}{
#' x[t]} (one column for each coefficient) and residuals \eqn{e_t}{e[t]}, the
#' `"hac"` one is
#' \deqn{(X'X)^{-1} \left[\sum_{|s - t| \le m} \left(1 - \frac{|s - t|}{m + 1}
#' \right) x_s e_s e_t x_t' \right] (X'X)^{-1},}{
#' solve(X'X) [sum of (1 - |s - t| / (m + 1)) x[s] e[s] e[t] x[t]'] solve(X'X),}
#' for the `bandwidth` \eqn{m}, with no prewhitening and no small-sample
#' correction. By default \eqn{m} follows Andrews's (1991) rule, from an AR(1)
#' for each score, up to `2 * sqrt(n)`; 0 gives `"white"`. The rows in use count
#' as consecutive, in the order that the fit has them, and thresholds as known.
#'
#' The other methods let the estimators of the sandwich package, and the tests
#' of lmtest that take a covariance, work on these fits.
#'
#' @param object,x,model A fit from [ar_fit()], [setar_fit()] or
#'   [threshold_fit()].
#' @param ... Not used.
#' @return `vcov()` has `NA` for a coefficient that is `NA`. `estfun()` and
#'   `bread()` leave such a coefficient out, as they do for `lm()`.
#' @references Newey, W. K. and West, K. D. (1987). A simple, positive
#'   semi-definite, heteroskedasticity and autocorrelation consistent covariance
#'   matrix. *Econometrica*, 55, 703-708.
#' @examples
#' fit <- setar_fit(log10(lynx), order = 2)
#' tidy(fit, type = "hac", bandwidth = 4)
#'
#' if (requireNamespace("sandwich") && requireNamespace("lmtest")) {
#'   lmtest::coeftest(fit, vcov. = sandwich::vcovHC(fit, "HC3"))
#' }
#' @name tarstar-sandwich
#' @importFrom stats hatvalues model.matrix
NULL

#' The HAC covariance of a linear or threshold fit
#' @param object The fit.
#' @param bandwidth The user's value.
#' @noRd
hac_covariance <- function(object, bandwidth) {
  x <- weighted_regressors(object)
  residuals <- sqrt(weights(object) %||% 1) * object$residuals
  # The core judges collinearity net of the constants, if they come first.
  first <- order(!endsWith(colnames(x), "(Intercept)"))
  x <- x[, first, drop = FALSE]
  lags <- resolve_bandwidth(bandwidth, orthonormal(x) * residuals)
  kept <- which(!is.na(coef(object)))[first]
  covariance <- object$covariances[[1L]]
  covariance[kept, kept] <- call_core(cpp_hac_covariance(x, residuals, lags))
  covariance
}

#' @rdname tarstar-sandwich
#' @export
model.matrix.tarstar_threshold <- function(object, ...) {
  if (is.null(object[["layout"]])) object$design$x else
    regime_matrix(object$design$x, object$layout, object$regime)
}

#' @export
model.matrix.tarstar_ar <- model.matrix.tarstar_threshold

#' The regressors that have a coefficient, times the roots of the weights
#' @param fit A linear or threshold fit.
#' @noRd
weighted_regressors <- function(fit) {
  model.matrix(fit)[, !is.na(coef(fit)), drop = FALSE] *
    sqrt(weights(fit) %||% 1)
}

#' @rdname tarstar-sandwich
#' @export
hatvalues.tarstar_threshold <- function(model, ...) {
  rowSums(qr.Q(qr(weighted_regressors(model), LAPACK = TRUE))^2)
}

#' @export
hatvalues.tarstar_ar <- hatvalues.tarstar_threshold

# nolint start: object_name_linter. The generics are sandwich's.

#' @rdname tarstar-sandwich
#' @exportS3Method sandwich::estfun tarstar_threshold
estfun.tarstar_threshold <- function(x, ...) {
  weighted_regressors(x) * sqrt(weights(x) %||% 1) * x$residuals
}

#' @exportS3Method sandwich::estfun tarstar_ar
estfun.tarstar_ar <- function(x, ...) {
  estfun.tarstar_threshold(x)
}

#' @rdname tarstar-sandwich
#' @exportS3Method sandwich::bread tarstar_threshold
bread.tarstar_threshold <- function(x, ...) {
  kept <- !is.na(coef(x))
  nobs(x) / sigma(x)^2 * x$covariances$classical[kept, kept, drop = FALSE]
}

#' @exportS3Method sandwich::bread tarstar_ar
bread.tarstar_ar <- function(x, ...) {
  bread.tarstar_threshold(x)
}

# nolint end

#' Refuse a bandwidth that would have no effect
#' @param bandwidth The user's value.
#' @param kinds The kinds of covariance that are asked for.
#' @param arg The argument that asks for them.
#' @noRd
check_bandwidth_used <- function(bandwidth, kinds, arg) {
  if (!is.null(bandwidth) && !"hac" %in% kinds) {
    tarstar_abort(c(
      "{.arg bandwidth} is used only for a HAC covariance.",
      i = "Add {.code {arg} = \"hac\"}."
    ))
  }
}

#' An orthonormal basis of some regressors
#'
#' Scores made from it give a bandwidth that is free of the regressors' levels.
#' @param x A matrix, with any constants first.
#' @noRd
orthonormal <- function(x) {
  qr.Q(qr(x, tol = 1e-14))
}

#' Check the number of lags of a HAC covariance, or choose it
#'
#' The rule is Andrews's (1991) for Bartlett weights, with an AR(1) fitted to
#' each score. Scores count equally whatever their units.
#' @param bandwidth The user's value, or `NULL`.
#' @param scores A matrix with a row per observation, in time order.
#' @noRd
resolve_bandwidth <- function(bandwidth, scores) {
  n <- nrow(scores)
  if (!is.null(bandwidth)) {
    return(check_count(
      bandwidth, "bandwidth", 0L, n - 1L,
      hint = "It is the longest lag whose autocovariance is used."
    ))
  }
  scores <- sweep(scores, 2L, colMeans(scores))
  rho <- colSums(scores[-1L, , drop = FALSE] * scores[-n, , drop = FALSE]) /
    colSums(scores^2)
  rho <- c(rho[is.finite(rho)], if (!any(is.finite(rho))) 0)
  weight <- ((1 + rho) / (1 - rho))^2
  alpha <- sum(weight * (2 * rho / (1 - rho^2))^2) / sum(weight)
  as.integer(min(1.1447 * (alpha * n)^(1 / 3), 2 * sqrt(n), n - 1L))
}
