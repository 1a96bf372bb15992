# From a design, a model and a prior to posterior draws and a fit.
#
# A "problem" is what the core takes: `x`, `y`, the resolved `prior`, `regimes`
# (1 is the AR, 2 the SETAR, 3 the EDTAR), `pressures`, `regime_variances`, and
# the `family` of regime parameters.

#' Check the settings of the chains
#' @param draws,burn_in,thin,chains,seed,threads,effort,sampler The user's
#'   arguments.
#' @noRd
chain_settings <- function(draws, burn_in, thin, chains, seed, threads,
                           effort = 1, sampler = "jump") {
  list(
    draws = check_count(draws, "draws", 4L, limits$replicates),
    burn_in = check_count(burn_in, "burn_in", 0L, limits$replicates),
    thin = check_count(thin, "thin", max = 1e4),
    chains = check_count(chains, "chains", max = 100L),
    effort = check_number(effort, "effort", 0, 100),
    sampler = check_choice(sampler, "sampler", c("jump", "paper")),
    threads = resolve_threads(threads), seed = resolve_seed(seed)
  )
}

#' Check whether the regimes have their own variances
#' @param variance The user's value.
#' @noRd
has_regime_variances <- function(variance) {
  check_choice(variance, "variance", c("regime", "constant")) == "regime"
}

#' Check how many leading values to condition on, or give the default
#' @param presample The user's value.
#' @param memory How many the model needs.
#' @param values How many the series has.
#' @param rows How many must be left.
#' @noRd
check_presample <- function(presample, memory, values, rows) {
  presample <- check_count(
    presample %||% memory, "presample", memory, limits$length,
    hint = sprintf("The lags and triggers look back %d periods.", memory)
  )
  if (values < presample + rows) {
    tarstar_abort(
      c("The series is too short for a presample of {presample} value{?s}: it
         has {values}, and at least {presample + rows} are needed.",
        i = "Use more data, or a lower order and so a shorter presample."),
      "data"
    )
  }
  presample
}

#' Assemble a problem
#' @param design From `build_design()`.
#' @param prior From `resolve_prior()`.
#' @param regimes,regime_variances,family,pressures See the top of the file.
#' @noRd
bayes_problem <- function(design, prior, regimes, regime_variances,
                          family = list(), pressures = FALSE) {
  list(
    x = design$x, y = design$y, prior = prior, scale = prior$scale,
    regimes = regimes, regime_variances = regime_variances && regimes > 1L,
    pressures = pressures, family = family
  )
}

#' The names of the values that the core reports for a draw, by kind
#' @param problem From `bayes_problem()`.
#' @noRd
draw_names <- function(problem) {
  # A regressor that bears the name of a parameter gets a suffix.
  taken <- c(
    "theta1", "theta2", paste0("sigma", c("", 0:2)), "r.squared", "threshold",
    "r1", "r2", "delay", edtar_discrete
  )
  terms <- make.unique(c(taken, colnames(problem$x)))[-seq_along(taken)]
  regimes <- problem$regimes
  if (regimes == 2L) {
    terms <- paste0(rep(c("regime1:", "regime2:"), each = length(terms)), terms)
  }
  list(
    coefficient = c(terms, if (problem$pressures) c("theta1", "theta2")),
    sigma = paste0(
      "sigma", if (problem$regime_variances) seq_len(regimes) - (regimes == 3L)
    ),
    fit = "r.squared",
    threshold = list(NULL, "threshold", c("r1", "r2"))[[regimes]],
    discrete = list(NULL, "delay", edtar_discrete)[[regimes]]
  )
}

#' Run the chains
#' @param problem From `bayes_problem()`.
#' @param run From `chain_settings()`.
#' @param fixed The values, by name, of the parameters that are not drawn.
#' @return The `draws`, with the chains one below the other; the `kinds` of
#'   their columns; `fixed`; each row's `shares` of draws in each regime; and
#'   each chain's `acceptance` rate.
#' @noRd
sample_posterior <- function(problem, run, fixed = numeric()) {
  kinds <- draw_names(problem)
  names <- unlist(kinds, use.names = FALSE)
  kinds <- rep(names(kinds), lengths(kinds))
  kept <- which(!names %in% names(fixed))
  check_memory(
    # The diagnostics work on about 20 copies of one parameter.
    as.double(run$draws) * run$chains * (length(kept) + 20),
    "Keep fewer draws, and raise `thin` instead."
  )
  surveying <- local_runtime(label = "Finding the modes")
  runtime <- local_runtime(run$threads, "Sampling")
  posterior <- call_core(
    cpp_bayes_sample(problem, run, kept - 1L, names[kept], surveying, runtime)
  )
  dim(posterior$shares) <- c(length(problem$y), problem$regimes)
  posterior$kinds <- stats::setNames(kinds[kept], names[kept])
  posterior$fixed <- fixed
  posterior
}

#' The one set of values that stands for a posterior
#'
#' Averages across modes would describe no model. So these are the likeliest
#' discrete values and, given them, median thresholds and other means.
#' @param posterior From `sample_posterior()`.
#' @noRd
typical_values <- function(posterior) {
  draws <- posterior$draws
  cell <- numeric(nrow(draws))
  for (j in which(posterior$kinds == "discrete")) {
    cell <- cell * (max(draws[, j]) + 1) + draws[, j]
  }
  cell <- match(cell, cell)
  rows <- which(cell == which.max(tabulate(cell)))
  values <- vapply(seq_len(ncol(draws)), function(j) {
    averaged <- !posterior$kinds[[j]] %in% c("threshold", "discrete")
    (if (averaged) mean else stats::median)(draws[rows, j])
  }, 1)
  c(stats::setNames(values, colnames(draws)), posterior$fixed)
}

#' Make a Bayesian fit, and warn if its chains have not mixed
#' @param design From `build_design()`.
#' @param posterior From `sample_posterior()`.
#' @param typical The `values` from `typical_values()`, with the `residuals`
#'   and the `regime` that they give each row.
#' @param settings The `prior`, the `sigma_scale` that it came to, the
#'   `presample`, the `trim` and the chains' `run`.
#' @param call,fields,class As in `new_fit()`.
#' @noRd
new_bayes_fit <- function(design, posterior, typical, settings, call, fields,
                          class) {
  kinds <- posterior$kinds
  slopes <- kinds == "coefficient"
  covariance <- stats::cov(posterior$draws)[slopes, slopes, drop = FALSE]
  settings$run$threads <- NULL
  diagnostics <- chain_diagnostics(
    posterior$draws, settings$run$chains, names(kinds)[kinds != "fit"]
  )
  warn_unmixed(diagnostics, settings$run)
  new_fit(
    design, colMeans(posterior$draws)[slopes], list(posterior = covariance),
    typical$residuals, sum(!kinds %in% c("fit", "discrete")), call,
    c(
      list(
        draws = posterior$draws, kinds = kinds, fixed = posterior$fixed,
        typical = typical$values, regime = typical$regime,
        probabilities = posterior$shares, diagnostics = diagnostics,
        acceptance = posterior$acceptance
      ),
      settings, fields
    ),
    c(class, "tarstar_bayes")
  )
}

#' The law of a Bayesian fit at given values of its parameters
#' @param object A Bayesian fit.
#' @param values Named numbers: a draw, and the fixed parameters.
#' @noRd
law_at <- function(object, values) {
  UseMethod("law_at")
}

#' @export
model_law.tarstar_bayes <- function(object) {
  law_at(object, object$typical)
}

#' The laws of evenly spaced posterior draws
#'
#' Each is as `model_law()` gives it, with the state at the start of the data.
#' @param object A Bayesian fit.
#' @param draws How many; a fit that has fewer gives all that it has.
#' @noRd
posterior_laws <- function(object, draws) {
  UseMethod("posterior_laws")
}

#' @export
posterior_laws.tarstar_bayes <- function(object, draws) {
  total <- nrow(object$draws)
  count <- min(check_replicates(draws, "draws"), total)
  lapply(ceiling((seq_len(count) - 0.5) * total / count), function(row) {
    law_at(object, c(object$draws[row, ], object$fixed))
  })
}

#' @export
residual_pools.tarstar_bayes <- function(object) {
  pooled <- standardise_pool(object$residuals)
  if (sum(object$kinds == "sigma") == 1L) {
    return(list(pooled))
  }
  lapply(regime_numbers(object), function(regime) {
    errors <- object$residuals[object$regime == regime]
    if (length(errors) < 5L) pooled else standardise_pool(errors)
  })
}

#' The numbers of a Bayesian fit's regimes; the EDTAR's start from 0
#' @param object A Bayesian fit.
#' @noRd
regime_numbers <- function(object) {
  seq_len(ncol(object$probabilities)) - inherits(object, "tarstar_edtar")
}
