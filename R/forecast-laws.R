# The laws from which a fit or a comparison forecasts.

#' Has a fit or a comparison a posterior?
#' @param object One of them.
#' @noRd
is_bayesian <- function(object) {
  inherits(object, c("tarstar_bayes", "tarstar_comparison"))
}

#' Check the source of errors, or choose it
#' @param method The user's value.
#' @param object A fit or a comparison.
#' @noRd
resolve_forecast_method <- function(method, object) {
  compared <- inherits(object, "tarstar_comparison")
  check_choice(
    method %||% if (is_bayesian(object)) "normal" else "bootstrap", "method",
    if (compared) "normal" else c("bootstrap", "normal", "skeleton")
  )
}

#' The errors of a method
#'
#' Pools are sorted, so that paths with the same random numbers draw errors of
#' the same rank even when they are in different regimes.
#' @param object A fit.
#' @param method From `resolve_forecast_method()`.
#' @noRd
method_shocks <- function(object, method) {
  switch(method,
    bootstrap = new_shocks("resampled", lapply(residual_pools(object), sort)),
    normal = new_shocks("normal"),
    skeleton = new_shocks("none")
  )
}

#' The fits of a comparison, each with its share of some draws
#'
#' Systematic sampling: each count is within 1 of its expectation.
#' @param object From `bayes_compare()`.
#' @param draws How many to share out.
#' @param threads The user's value.
#' @return A list with the `fit` and the `draws` of each model that gets any.
#' @noRd
compared_shares <- function(object, draws, threads) {
  table <- object$table
  counts <- diff(c(0, round(draws * cumsum(table$probability))))
  lapply(which(counts > 0), function(i) {
    fit <- compared_fit(
      object, table$model[[i]], table$order[[i]],
      max(1000L, 2L * draws), threads = threads
    )
    list(fit = fit, draws = counts[[i]])
  })
}

#' A fit's law, or the laws of its posterior
#' @param object A fit.
#' @param draws How many of the latter.
#' @noRd
fit_laws <- function(object, draws) {
  if (inherits(object, "tarstar_bayes")) {
    posterior_laws(object, draws)
  } else {
    list(predictive_law(object))
  }
}

#' A fit's law, with variances that allow for the degrees of freedom
#'
#' Residuals are smaller than the errors to come. A regime is charged for its
#' own coefficients, and for its share of the parameters that all have.
#' @param object A linear, threshold or smooth transition fit.
#' @noRd
predictive_law <- function(object) {
  law <- model_law(object)
  if (law$kind == "star") {
    law$sigma <- sigma(object)
    return(law)
  }
  count <- length(law$variances)
  rows <- tabulate(object[["regime"]] %||% rep(1L, nobs(object)), count)
  own <- tabulate(object$layout$regime[!is.na(coef(object))] %||% 0L, count)
  shared <- (object$parameters - 1L - sum(own)) * rows / sum(rows)
  law$variances <- law$variances * rows / pmax(rows - own - shared, 1)
  law
}

#' What a fit or a comparison forecasts with
#' @param object One of them.
#' @param settings From `forecast_settings()`.
#' @param env Where to find the functions in its formulas.
#' @return A list: the `design`, equally likely `laws`, the `shocks`, the names
#'   of the `regimes` (none if the models differ in them), and whether the law
#'   is `linear` in the series.
#' @noRd
new_forecaster <- function(object, settings, env) {
  shocks <- method_shocks(object, settings$method)
  if (inherits(object, "tarstar_comparison")) {
    shares <- compared_shares(object, settings$draws, settings$threads)
    # All share their rows, so the longest memory serves them all.
    memories <- vapply(shares, function(s) s$fit$design$dynamics$memory, 1L)
    laws <- lapply(shares, function(s) posterior_laws(s$fit, s$draws))
    return(list(
      design = shares[[which.max(memories)]]$fit$design, shocks = shocks,
      laws = unlist(laws, recursive = FALSE), linear = FALSE
    ))
  }
  refits <- if (!is_bayesian(object) && settings$draws > 0L) {
    refitted_laws(object, shocks, settings$draws, settings$seed)
  }
  object <- bridge_gaps(object, env)
  laws <- refits %||% if (settings$method == "skeleton") {
    list(model_law(object))
  } else {
    fit_laws(object, settings$draws)
  }
  list(
    design = object$design, laws = laws, shocks = shocks,
    regimes = paste0("regime", fit_regime_numbers(object)),
    linear = inherits(object, "tarstar_ar") && is.null(refits) &&
      (object$design$dynamics$memory == 0L || ncol(lag_slopes(object)) > 0L)
  )
}

#' The numbers of a fit's regimes, in the order of its law
#' @param object A fit.
#' @noRd
fit_regime_numbers <- function(object) {
  if (inherits(object, "tarstar_bayes")) {
    regime_numbers(object)
  } else {
    seq_len(length(thresholds(object)) + 1L)
  }
}

#' The laws of a fit estimated again on series simulated from it
#'
#' Weighted fits give each residual a random sign, which keeps its row's
#' variance.
#' @param object A linear, threshold or smooth transition fit.
#' @param shocks From `method_shocks()`.
#' @param count How many series.
#' @param seed From `resolve_seed()`.
#' @noRd
refitted_laws <- function(object, shocks, count, seed) {
  design <- object$design
  law <- model_law(object)
  origin <- design_origin(design)
  programs <- c(design$dynamics$x, design$dynamics$q)
  if (!is.null(design[["weights"]])) {
    shocks <- new_shocks("wild", object$residuals)
  }
  bounds <- explosion_bounds(design$y)
  runtime <- local_runtime(1L, "Simulating")
  laws <- lapply(cli::cli_progress_along(seq_len(count), "Refitting"), \(i) {
    path <- call_core(cpp_resample(
      law, origin, shocks, programs, length(design$y), seed, i, runtime
    ))
    if (!isTRUE(all(abs(path$y - bounds$centre) <= 2 * bounds$reach))) {
      return(NULL)
    }
    design$y <- path$y
    design$x[] <- path$columns[, seq_len(ncol(design$x))]
    design$q[] <- path$columns[, -seq_len(ncol(design$x))]
    tryCatch(
      predictive_law(refit_design(object, design)),
      tarstar_error = function(error) NULL
    )
  })
  keep_refits(Filter(Negate(is.null), laws), count)
}

#' Estimate a fit's model on another design of the same shape
#' @param object A linear, threshold or smooth transition fit.
#' @param design From `build_design()`.
#' @noRd
refit_design <- function(object, design) {
  if (inherits(object, "tarstar_star")) {
    control <- list(iterations = 200L, threads = 1L)
    estimate_star(design, object$spec, control, object$call)
  } else if (inherits(object, "tarstar_threshold")) {
    fit_threshold_model(design, object$settings, object$call)
  } else {
    new_ar(design)
  }
}

#' Report the refits that failed
#' @param laws Those of the others.
#' @param count How many were tried.
#' @noRd
keep_refits <- function(laws, count) {
  if (length(laws) == 0L) {
    tarstar_abort(
      c("All {count} series simulated from the fit exploded or could not be
         fitted again.",
        i = "Check the fit with {.fn skeleton}, or do without the bootstrap:
             {.code draws = NULL} in a forecast, {.code level = NULL} in an
             impulse response."),
      "model"
    )
  }
  if (length(laws) < count) {
    tarstar_warn(
      c("{count - length(laws)} of {count} series simulated from the fit
         exploded or could not be fitted again.",
        i = "The uncertainty of the parameters comes from the others."),
      "refit"
    )
  }
  laws
}

#' Check how many sets of parameters share the paths, or choose it
#' @param draws The user's value.
#' @param object A fit or a comparison.
#' @param method From `resolve_forecast_method()`.
#' @return For a fit that is not Bayesian, 0 takes its estimates as known.
#' @noRd
resolve_forecast_draws <- function(draws, object, method) {
  bayesian <- is_bayesian(object)
  if (is.null(draws)) {
    return(if (bayesian) 1000L else 0L)
  }
  if (method == "skeleton") {
    refuse_argument(
      draws, "draws", "NULL for a skeleton", "It has one set of parameters."
    )
  }
  check_count(draws, "draws", as.integer(bayesian), 1e5)
}

#' How far a path may stray before it counts as having exploded
#'
#' Ten times the range of the data, and as much again for each stretch as long
#' as the data, which leaves room for a trend.
#' @param y The observed response.
#' @noRd
explosion_bounds <- function(y) {
  ends <- range(y, finite = TRUE)
  reach <- 10 * diff(ends)
  list(centre = mean(ends), reach = reach, growth = reach / length(y))
}

#' Check levels in percent, or as fractions, and return them in percent
#' @param level The user's value.
#' @noRd
check_levels <- function(level) {
  hint <- "Give percentages such as c(80, 95), or fractions such as 0.95."
  values <- check_numbers(level, "level", hint)
  if (all(values < 1)) {
    values <- signif(100 * values, 12L)
  }
  if (any(values < 1 | values >= 100)) {
    refuse_argument(level, "level", "from 1 to below 100", hint)
  }
  sort(unique(values))
}
