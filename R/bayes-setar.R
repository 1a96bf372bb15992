#' Fit a Bayesian SETAR or linear autoregression
#'
#' Draws from the posterior of
#' \deqn{y_t = \alpha_j' x_t + \sigma_j \varepsilon_t, \qquad j = 1 \;
#' \mathrm{if} \; y_{t-d} \le r, \; \mathrm{else} \; j = 2,}{y[t] = a[j]' x[t] +
#' sigma[j] e[t],  with j = 1 if y[t-d] <= r, else j = 2,}
#' where \eqn{x_t}{x[t]} holds a constant, lags of \eqn{y} and any outside
#' regressors, and the errors are standard normal. The delay \eqn{d} is uniform
#' over the candidates, and the threshold \eqn{r} over the interval that leaves
#' `ceiling(trim * n)` rows on each side. A delay with no such interval gets no
#' prior mass.
#'
#' The likelihood changes only where the threshold passes an observed value. The
#' sampler first visits every such stretch for every delay, and then proposes
#' delay, threshold and variances together, with the coefficients integrated
#' out. Its draws are close to independent, however many modes there are.
#'
#' @inheritParams tarstar-arguments
#' @param regimes 2, or 1 for a linear autoregression.
#' @param variance `"regime"` gives each regime its own error variance, and
#'   `"constant"` one to all.
#' @param prior From [bayes_prior()], whose default is scaled to the series.
#' @param presample How many leading values to condition on. By default as few
#'   as the model needs.
#' @param ... Not used.
#' @param thresholds A known threshold, to which `trim` does not apply.
#' @param trim The prior leaves at least `ceiling(trim * n)` of the `n` rows in
#'   each regime.
#' @param draws How many draws each chain keeps.
#' @param burn_in How many sweeps each chain discards first.
#' @param thin Keep one sweep in so many.
#' @param chains How many chains to run, each from its own draw from the prior
#'   of the thresholds and delays.
#' @return A fit of class `tarstar_setar_bayes`: see [tarstar-bayes] for its
#'   fields and methods. With `transition`, the draws of `delay` count the
#'   candidates, unless all are lags of the response.
#' @inherit bayes_prior references
#' @seealso [bayes_compare()] to choose the model, [setar_fit()] for least
#'   squares.
#' @examples
#' fit <- setar_bayes_fit(log10(lynx), order = 2, seed = 1)
#' summary(fit)
#' plot(fit, which = "thresholds")
#' @export
setar_bayes_fit <- function(x, order = NULL, regimes = 2, variance = "regime",
                            prior = NULL, presample = NULL, ..., lags = NULL,
                            delay = NULL, transition = NULL, data = NULL,
                            intercept = TRUE, thresholds = NULL, trim = 0.15,
                            draws = 5000, burn_in = 500, thin = 1, chains = 4,
                            seed = NULL, threads = NULL) {
  check_required()
  check_no_dots(...)
  call <- record_call()
  regimes <- check_count(regimes, "regimes", max = 2L)
  regime_variances <- has_regime_variances(variance)
  if (regimes == 1L && !is.null(c(delay, transition, thresholds))) {
    tarstar_abort(c(
      "A model with one regime has no delay, transition variable or threshold.",
      i = "Leave them out, or set {.code regimes = 2}."
    ))
  }
  threshold <- if (!is.null(thresholds)) check_thresholds(thresholds, regimes)
  settings <- list(
    prior = check_prior(prior), trim = check_trim(trim),
    run = chain_settings(draws, burn_in, thin, chains, seed, threads)
  )
  name <- substitute(x)
  design_after <- function(presample) {
    build_design(
      x, data, order, lags, delay, transition, intercept = intercept,
      name = name, switching = regimes == 2L, presample = presample
    )
  }
  design <- design_after(0L)
  values <- length(design$observed$values)
  memory <- values - length(design$y)
  settings$presample <- check_presample(
    presample, memory, values, max(5L, regimes * (ncol(design$x) + 1L))
  )
  if (settings$presample > memory) {
    design <- reread(design_after(settings$presample))
  }
  problem <- setar_problem(
    design, resolve_prior(settings$prior, design), regimes, regime_variances,
    settings$trim, threshold
  )
  fit_setar_bayes(design, problem, settings, call)
}

#' The problem of an AR or a SETAR
#' @inheritParams bayes_problem
#' @param trim The least share of rows in a regime.
#' @param threshold The known one, or `NULL`.
#' @noRd
setar_problem <- function(design, prior, regimes, regime_variances, trim,
                          threshold = NULL) {
  family <- list(
    q = design$q, least = max(1L, trimmed_rows(trim, length(design$y))),
    threshold = threshold
  )
  bayes_problem(design, prior, regimes, regime_variances, family)
}

#' What the draws of `delay` call each candidate
#' @param design From `build_design()`.
#' @noRd
delay_values <- function(design) {
  if (anyNA(design$delay)) seq_along(design$delay) else design$delay
}

#' Sample an AR or a SETAR, and make the fit
#' @param design From `build_design()`.
#' @param problem From `setar_problem()`.
#' @param settings,call As in `new_bayes_fit()`.
#' @noRd
fit_setar_bayes <- function(design, problem, settings, call) {
  delays <- delay_values(design)
  switching <- problem$regimes == 2L
  fixed <- c(
    numeric(), threshold = problem$family$threshold,
    delay = if (switching && length(delays) == 1L) delays
  )
  posterior <- sample_posterior(problem, settings$run, fixed)
  # The core counts the candidates. Relabelling them copies the draws.
  if (length(delays) > 1L && any(delays != seq_along(delays))) {
    posterior$draws[, "delay"] <- delays[posterior$draws[, "delay"]]
  }
  values <- typical_values(posterior)
  regime <- rep(1L, length(design$y))
  fields <- list()
  if (switching) {
    candidate <- match(values[["delay"]], delays)
    q <- design$q[, candidate]
    regime <- regime_of(q, values[["threshold"]])
    fields <- list(
      thresholds = problem$family$threshold %||% max(q[regime == 1L]),
      candidate = candidate, delay = design$delay[[candidate]],
      transition = colnames(design$q)[[candidate]]
    )
  }
  means <- design$x %*% regime_coefficients(design, values, problem$regimes)
  residuals <- design$y - means[cbind(seq_along(regime), regime)]
  settings$sigma_scale <- problem$prior$sigma_scale
  new_bayes_fit(
    design, posterior,
    list(values = values, residuals = residuals, regime = regime),
    settings, call, fields, "tarstar_setar_bayes"
  )
}

#' The leading values of a draw, with a column for each regime
#' @param design From `build_design()`.
#' @param values As in `law_at()`.
#' @param regimes How many have their own coefficients.
#' @noRd
regime_coefficients <- function(design, values, regimes) {
  matrix(values[seq_len(ncol(design$x) * regimes)], ncol = regimes)
}

#' @export
law_at.tarstar_setar_bayes <- function(object, values) {
  design <- object$design
  dynamics <- require_dynamics(design)
  regimes <- ncol(object$probabilities)
  coefficients <- regime_coefficients(design, values, regimes)
  variances <- unname(values[which(object$kinds == "sigma")])^2
  if (regimes == 1L) {
    return(threshold_law(dynamics$x, coefficients, variances))
  }
  threshold_law(
    dynamics$x, coefficients, variances,
    dynamics$q[[match(values[["delay"]], delay_values(design))]],
    values[["threshold"]]
  )
}

#' @export
fit_heading.tarstar_setar_bayes <- function(object) {
  design <- object$design
  linear <- ncol(object$probabilities) == 1L
  c(
    paste(
      "Bayesian", if (linear) "linear autoregression" else "SETAR model",
      "for", design$label
    ),
    describe_rows(design),
    if (!linear) {
      describe_bayes_regimes(
        object, regime_conditions(object$transition, object$thresholds)
      )
    }
  )
}
