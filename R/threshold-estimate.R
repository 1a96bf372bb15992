# The class tarstar_threshold: the regression at given thresholds, as a fit.

#' Search for the thresholds, unless they are known, and fit the model
#' @param design From `build_design()`.
#' @param settings From `search_settings()`.
#' @param call The user's call.
#' @noRd
fit_threshold_model <- function(design, settings, call) {
  if (settings$regimes == 1L) {
    return(new_ar(design, call = call))
  }
  split <- if (is.null(settings$thresholds)) {
    search_thresholds(design, settings)[[settings$regimes]]
  } else {
    best_known_split(design, settings)
  }
  new_threshold(design, settings, split, call)
}

#' The candidate that fits best at known thresholds
#' @inheritParams fit_threshold_model
#' @noRd
best_known_split <- function(design, settings) {
  check_regime_room(design, settings)
  layout <- coefficient_layout(design, settings)
  sizes <- lengths(switching_columns(design, settings))
  ssr <- apply(design$q, 2L, function(q) {
    regime <- regime_of(q, settings$thresholds)
    if (any(tabulate(regime, settings$regimes) <= sizes)) {
      return(Inf)
    }
    regime_regression(design, layout, regime)$ssr
  })
  if (all(is.infinite(ssr))) {
    refuse_no_threshold(design, settings)
  }
  list(
    candidate = match(TRUE, ssr <= min(ssr) * (1 + 1e-12)),
    thresholds = settings$thresholds
  )
}

#' The regime of each value, counted from 1
#' @param q Values of the transition variable.
#' @param thresholds In increasing order.
#' @noRd
regime_of <- function(q, thresholds) {
  findInterval(q, thresholds, left.open = TRUE) + 1L
}

#' Which column of the design, in which regime, each coefficient belongs to
#' @inheritParams fit_threshold_model
#' @return A list of vectors: `column`, `regime` (0 if common) and `name`.
#' @noRd
coefficient_layout <- function(design, settings) {
  sets <- c(switching_columns(design, settings), list(which(design$common)))
  column <- unlist(sets)
  regime <- rep(c(seq_len(settings$regimes), 0L), lengths(sets))
  prefix <- ifelse(regime > 0L, sprintf("regime%d:", regime), "")
  list(
    column = column, regime = regime,
    name = paste0(prefix, colnames(design$x)[column])
  )
}

#' The regressors of a threshold model, a column for each coefficient
#' @param x The design's regressors.
#' @param layout From `coefficient_layout()`.
#' @param regime The regime of each row.
#' @noRd
regime_matrix <- function(x, layout, regime) {
  x <- x[, layout$column, drop = FALSE]
  for (j in setdiff(layout$regime, 0L)) {
    x[regime != j, layout$regime == j] <- 0
  }
  colnames(x) <- layout$name
  x
}

#' Least squares for given regimes
#' @inheritParams regime_matrix
#' @param design From `build_design()`, perhaps with `weights`.
#' @return As `least_squares()`, for the rows times the roots of their weights.
#' @noRd
regime_regression <- function(design, layout, regime) {
  fit <- call_core(cpp_regime_regression(
    design$x, design$y, as.double(design[["weights"]]), design$intercept,
    layout$column - 1L, layout$regime, regime
  ))
  name_least_squares(fit, layout$name)
}

#' Make a threshold fit
#' @inheritParams fit_threshold_model
#' @param split The `candidate` and its `thresholds`.
#' @noRd
new_threshold <- function(design, settings, split, call = quote(setar_fit())) {
  layout <- coefficient_layout(design, settings)
  regime <- regime_of(design$q[, split$candidate], split$thresholds)
  fit <- regime_regression(design, layout, regime)
  searched <- if (is.null(settings$thresholds)) settings$regimes - 1L else 0L
  new_fit(
    design, fit$coefficients, regression_covariances(fit),
    fit$residuals / sqrt(design[["weights"]] %||% 1),
    fit$rank + searched + 1L, call,
    list(
      thresholds = split$thresholds, delay = design$delay[[split$candidate]],
      transition = colnames(design$q)[[split$candidate]],
      candidate = split$candidate, regime = regime, layout = layout,
      settings = settings
    ),
    "tarstar_threshold"
  )
}

#' Values by coefficient as a matrix: a row per regressor, a column per regime
#' @param object A threshold fit.
#' @param values One for each coefficient.
#' @param absent What to put where a regime lacks a regressor.
#' @noRd
by_regime <- function(object, values = coef(object), absent = 0) {
  layout <- object$layout
  terms <- colnames(object$design$x)
  table <- matrix(
    absent, length(terms), object$settings$regimes, dimnames = list(terms, NULL)
  )
  for (j in seq_len(ncol(table))) {
    own <- layout$regime %in% c(0L, j)
    table[layout$column[own], j] <- values[own]
  }
  table
}

#' The mean squared residual of each regime
#' @param object A threshold fit.
#' @noRd
regime_variances <- function(object) {
  as.vector(tapply(object$residuals^2, object$regime, mean))
}

#' @export
model_law.tarstar_threshold <- function(object) {
  dynamics <- require_dynamics(object$design)
  threshold_law(
    dynamics$x, by_regime(object), regime_variances(object),
    dynamics$q[[object$candidate]], padded_thresholds(object)
  )
}

#' The thresholds, raised by a hair
#'
#' Each is an observed value. A path that retraces the data meets it again with
#' rounding error, and must still fall in the regime below.
#' @param object A threshold fit.
#' @noRd
padded_thresholds <- function(object) {
  q <- object$design$q[, object$candidate]
  hair <- 1e-7 * typical_spread(q)
  vapply(object$thresholds, function(threshold) {
    threshold + min(hair, (q[q > threshold] - threshold) / 2)
  }, 1)
}

#' @export
residual_pools.tarstar_threshold <- function(object) {
  lapply(unname(split(object$residuals, object$regime)), standardise_pool)
}
