# The Wald and likelihood-ratio tests of a glm or nls null, which refit it with
# the added regressors of each gamma.
#
# A refit is a function of those regressors. It returns `NULL` if it fails, or
# else the unweighted `regressors` (or gradient) of the null's parameters, the
# `residuals`, the `weights`, the added coefficients' `estimate`, and the `fall`
# in the deviance.

#' The refit of a `glm`
#' @param fit The null's fit.
#' @param parts From `glm_parts()`.
#' @noRd
glm_refit <- function(fit, parts) {
  x <- parts$regressors
  family <- fit$family
  y <- fit$y %||%
    (fit$fitted.values + fit$residuals * family$mu.eta(fit$linear.predictors))
  function(z) {
    refit <- attempt_fit(stats::glm.fit(
      cbind(x, z), y, fit$prior.weights, etastart = fit$linear.predictors,
      offset = fit$offset, family = family, control = fit$control
    ))
    if (isTRUE(refit$converged) && !anyNA(refit$coefficients)) {
      list(
        regressors = x, residuals = refit$residuals,
        weights = working_weights(refit), fall = fit$deviance - refit$deviance,
        estimate = refit$coefficients[-seq_len(ncol(x))]
      )
    }
  }
}

#' The refit of an `nls`
#' @param fit The null's fit.
#' @param parts From `nls_parts()`.
#' @noRd
nls_refit <- function(fit, parts) {
  formula <- stats::formula(fit)
  known <- Filter(Negate(is.null), mget(
    all.vars(formula), fit$m$getEnv(), ifnotfound = list(NULL)
  ))
  estimated <- vapply(names(known), function(name) {
    all(names(unlist(lapply(known[name], unname))) %in% parts$terms)
  }, NA)
  # c() drops the gradient that a self-starting model attaches.
  formula[[3L]] <- bquote(c(.(formula[[3L]])) + c(.added %*% .theta))
  own <- seq_along(parts$terms)
  function(z) {
    refit <- attempt_fit(do.call(stats::nls, list(
      formula, c(known[!estimated], list(.added = z)),
      c(known[estimated], list(.theta = numeric(ncol(z)))),
      weights = parts$weights
    )))
    if (!is.null(refit)) {
      found <- nls_parts(refit)
      list(
        regressors = found$regressors[, own, drop = FALSE],
        residuals = found$residuals, weights = parts$weights,
        fall = stats::deviance(fit) - stats::deviance(refit),
        estimate = stats::coef(refit)[-own]
      )
    }
  }
}

#' A fit, or `NULL` if it fails; its gamma is then left out and counted
#' @param code The call that fits.
#' @noRd
attempt_fit <- function(code) {
  tryCatch(suppressWarnings(code), error = function(error) NULL)
}

#' The refit of a null model, on the rows that have weight
#' @param fit The fit.
#' @param parts From `glm_parts()` or `nls_parts()`.
#' @param used Those rows.
#' @return A function of the added regressors. It returns `NULL`, or the `x`,
#'   `y` and `scale` of the regression at the new estimates, with `estimate` and
#'   `fall`.
#' @noRd
null_refit <- function(fit, parts, used) {
  refit <- (if (parts$kind == "glm") glm_refit else nls_refit)(fit, parts)
  function(z) {
    padded <- matrix(0, length(parts$weights), ncol(z))
    padded[used, ] <- z
    found <- refit(padded)
    if (!is.null(found)) {
      scale <- sqrt(found$weights[used])
      list(
        x = found$regressors[used, , drop = FALSE] * scale, scale = scale,
        y = found$residuals[used] * scale, estimate = found$estimate,
        fall = found$fall
      )
    }
  }
}

#' Call the core with the scores of the null and of each refit
#' @param null The null model.
#' @param added A function from a row of the grid to the unweighted regressors.
#' @param points The number of rows.
#' @param options,runtime For the core.
#' @noRd
run_refits <- function(null, added, points, options, runtime) {
  n <- length(null$y)
  dispersion <- function(model) {
    if (null$variance > 0) null$variance else mean(model$y^2)
  }
  ratios <- rep(NA_real_, points)
  fetch <- function(i) {
    z <- added(i)
    full <- null$refit(z)
    if (!is.null(full)) {
      fall <- full$fall / dispersion(full)
      ratios[[i]] <<- if (null$variance > 0) fall else n * log1p(fall / n)
    }
    Map(function(wald, errors) {
      model <- if (wald == 1L) full else null
      if (!is.null(model)) {
        regression_evidence(
          model, z, dispersion(null), if (errors == 0L) dispersion(model),
          null$collinear
        )
      }
    }, options$wald, options$errors)
  }
  core <- call_core(cpp_test_scores(n, points, fetch, options, runtime))
  core$ratio <- ratios
  core
}

#' What a regression says about added regressors
#' @param model Its `x`, `y` and `scale`, and any `estimate` of their effect.
#' @param z The added regressors.
#' @param unit The variance by which the criterion is divided.
#' @param variance The errors' variance, or `NULL` for robust scores.
#' @param collinear As in the null model.
#' @return As `net_evidence()`.
#' @noRd
regression_evidence <- function(model, z, unit, variance, collinear) {
  z <- z * model$scale
  net <- apply(z, 2L, function(column) least_squares(model$x, column)$residuals)
  if (any(colSums(net^2) <= collinear^2 * colSums(z^2))) {
    return(NULL)
  }
  information <- crossprod(net) / unit
  list(
    scores = net * (if (is.null(variance)) model$y else sqrt(variance)) / unit,
    information = information,
    total = if (is.null(model$estimate)) colSums(net * model$y) / unit else
      drop(information %*% model$estimate)
  )
}
