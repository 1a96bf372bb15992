#' Fit a Bayesian endogenous-delay threshold autoregression
#'
#' Draws from the posterior of Koop and Potter's (2000) EDTAR,
#' \deqn{y_t = \phi' x_t + \theta_1 Z_{1t} + \theta_2 Z_{2t} + \sigma_m
#' \varepsilon_t,}{y[t] = phi' x[t] + theta1 Z1[t] + theta2 Z2[t] + sigma[m]
#' e[t],}
#' in which a ceiling and a floor push harder the longer the series stays beyond
#' them. Here \eqn{x_t}{x[t]} holds a constant, lags of \eqn{y} and any outside
#' regressors, \eqn{m} is the regime, and the errors are standard normal.
#'
#' @section Regimes:
#' Each side watches a signal: \eqn{f_t = y_t}{f[t] = y[t]} if its \eqn{K} is 0,
#' else the mean change \eqn{(y_t - y_{t-K}) / K}{(y[t] - y[t-K]) / K}. Regime
#' 1, the ceiling, holds when the last `J1` signals were all above `r1`. Regime
#' 2, the floor, holds when the last `J2` were all below `r2`. If both are
#' triggered the ceiling wins when `varsigma` is 1, and the floor when it is 0.
#' Otherwise the regime is 0, which thus owns both boundaries. The pressure of
#' regime \eqn{m} is
#' \deqn{Z_{mt} = Z_{m,t-1} + f_{t-1} - r_m}{Zm[t] = Zm[t-1] + f[t-1] - rm}
#' while that regime holds, and zero otherwise and before the first row.
#'
#' @section Prior:
#' The `K`, the `J` and `varsigma` are uniform. Given them, `r1` is uniform over
#' the values that leave room for `ceiling(trim * n)` rows in each regime, and
#' given `r1` so is `r2`. As in the paper, rows are counted as if the ceiling
#' won. Values of `K` and `J` with no such thresholds get no prior mass, and the
#' rest is renormalised. A fixed threshold needs only one row in its regime.
#'
#' @section Named cases:
#' * `"ledtar"` has \eqn{\theta = 0}{theta = 0}: a linear mean, with regimes in
#'   the variance only.
#' * `"cdr"` is Beaudry and Koop's model for a growth rate. It has no ceiling,
#'   and \eqn{Z_2}{Z2} is last period's current depth of recession: how far the
#'   cumulated series lay below its peak. Its variance is constant unless you
#'   ask otherwise.
#' * `"floor_ceiling"` follows Pesaran and Potter. The floor starts when growth
#'   falls below `r2`, with \eqn{Z_2}{Z2} at the shortfall. Each later growth
#'   rate is added to it, and the floor lasts while the sum is negative. Outside
#'   the floor, the ceiling holds after two periods of growth above `r1`. The
#'   prior counts only the rows below `r2` as the floor's, so a deep floor needs
#'   a low `trim`.
#'
#' @section Samplers:
#' The posterior has separate modes, because a threshold that suits one `K` and
#' `J` means nothing for another. With `sampler = "jump"` an annealed survey
#' first finds them. Each chain then proposes all regime parameters and
#' variances at once from that survey, with the coefficients integrated out, and
#' adds local moves and moves from the prior.
#'
#' `sampler = "paper"` is that of the paper's section 3.3, with the width of the
#' range of `r2` restored to the acceptance ratios. It has the same target, but
#' it holds the thresholds while it proposes `K` and `J`, and so can stay in one
#' mode for good.
#'
#' @inheritParams setar_bayes_fit
#' @param presample How many leading values to condition on. By default the
#'   longest lag or the largest `K + J`, whichever is more.
#' @param type `"edtar"`, or one of the named cases.
#' @param fixed A named list that holds any of `r1`, `r2`, `K1`, `K2`, `J1`,
#'   `J2` and `varsigma` at a value. Several values of a `K` or a `J` are its
#'   candidates.
#' @param max_k,max_j The largest `K` and `J`; by default the longest lag, or 12
#'   if that is less.
#' @param sampler `"jump"` or `"paper"`.
#' @param effort Multiplies the work of the survey. Raise it if fits with
#'   different seeds disagree.
#' @return A fit of class `tarstar_edtar`: see [tarstar-bayes] for its fields
#'   and methods. [regimes()] numbers the regimes 0, 1 and 2, as above.
#' @inherit bayes_prior references
#' @seealso `vignette("koop-potter", package = "tarstar")`; [bayes_compare()] to
#'   choose the model, and [edtar_model()] to simulate one.
#' @examples
#' fit <- edtar_fit(sunspot.year, order = 3, draws = 2000, seed = 1)
#' summary(fit)
#' plot(fit)
#'
#' # Both regimes triggered by last year's change
#' update(fit, fixed = list(K1 = 1, K2 = 1, J1 = 1, J2 = 1))
#' @export
edtar_fit <- function(x, order = NULL, variance = "regime", prior = NULL,
                      presample = NULL, ..., type = "edtar", fixed = NULL,
                      max_k = NULL, max_j = NULL, lags = NULL, data = NULL,
                      intercept = TRUE, trim = 0.15, sampler = "jump",
                      draws = 5000, burn_in = 500, thin = 1, chains = 4,
                      effort = 1, seed = NULL, threads = NULL) {
  check_required()
  check_no_dots(...)
  call <- record_call()
  type <- check_choice(type, "type", names(edtar_types))
  regime_variances <- has_regime_variances(variance) &&
    !(type == "cdr" && missing(variance))
  settings <- list(
    prior = check_prior(prior), trim = check_edtar_trim(trim),
    run = chain_settings(
      draws, burn_in, thin, chains, seed, threads, effort, sampler
    )
  )
  check_edtar_variance(type, regime_variances, settings)
  design <- build_design(
    x, data, order, lags, intercept = intercept, name = substitute(x),
    switching = FALSE
  )
  longest <- max(0L, design$lag, na.rm = TRUE)
  space <- edtar_space(type, longest, fixed, max_k, max_j)
  settings$presample <- check_presample(
    presample, max(longest, edtar_memory(space)),
    length(design$observed$values), edtar_least_rows(ncol(design$x))
  )
  # The lags that the triggers watch take the place of transition variables.
  name <- substitute(x)
  design <- reread(build_design(
    x, data, order, lags, seq_len(edtar_memory(space)), intercept = intercept,
    name = name, presample = settings$presample
  ))
  problem <- edtar_problem(
    design, resolve_prior(settings$prior, design), type, regime_variances,
    space, settings$trim
  )
  fit_edtar(design, problem, type, settings, call)
}

#' The fewest rows for an EDTAR: its coefficients, and one for each regime
#' @param regressors How many it has besides the pressures.
#' @noRd
edtar_least_rows <- function(regressors) {
  regressors + 5L
}

#' Refuse variances that the model or the prior cannot have
#' @param type,regime_variances The model.
#' @param settings As in `new_bayes_fit()`.
#' @noRd
check_edtar_variance <- function(type, regime_variances, settings) {
  if (type == "ledtar" && !regime_variances) {
    tarstar_abort(c(
      "With a constant variance the LEDTAR is a linear autoregression.",
      i = "Fit that with {.code setar_bayes_fit(regimes = 1)}."
    ))
  }
  if (regime_variances && settings$prior$conjugate) {
    tarstar_abort(c(
      "There is no conjugate prior for regimes that share their coefficients but
       not their variance.",
      i = "Use {.code conjugate = FALSE}, or an EDTAR with a constant variance."
    ))
  }
}

#' The response with the values before its first row, as the core takes it
#' @param design From `build_design()`, with lags 1, 2, ... as its `q`.
#' @noRd
edtar_history <- function(design) {
  list(
    values = c(rev(unname(design$q[1L, ])), design$y), memory = ncol(design$q),
    rows = length(design$y)
  )
}

#' The problem of an EDTAR
#' @inheritParams bayes_problem
#' @inheritParams edtar_history
#' @param type A name in `edtar_types`.
#' @param space From `edtar_space()`.
#' @param trim The least share of rows in a regime.
#' @noRd
edtar_problem <- function(design, prior, type, regime_variances, space, trim) {
  n <- length(design$y)
  sizes <- lengths(space[edtar_discrete])
  check_memory(
    as.double(n) * (sizes[[1L]] * sizes[[3L]] + sizes[[2L]] * sizes[[4L]]),
    "Lower `max_k` and `max_j`, or the order."
  )
  free <- c(is.null(space[["r1"]]), is.null(space[["r2"]]))
  least <- ifelse(c(any(free), free), max(1L, trimmed_rows(trim, n)), 1L)
  least[[2L]] <- least[[2L]] * (type != "cdr")
  if (sum(least) > n) {
    tarstar_abort(c(
      "With {.code trim = {trim}}, three regimes need {sum(least)} rows between
       them, and there are {n}.",
      i = "Lower {.arg trim}."
    ))
  }
  family <- c(
    space[edtar_discrete],
    list(
      r1 = space[["r1"]], r2 = space[["r2"]], least = least,
      history = edtar_history(design), recovery = edtar_types[[type]]$recovery
    )
  )
  bayes_problem(design, prior, 3L, regime_variances, family, type != "ledtar")
}

#' Sample an EDTAR, and make the fit
#' @inheritParams edtar_problem
#' @param problem From `edtar_problem()`.
#' @param settings,call As in `new_bayes_fit()`.
#' @noRd
fit_edtar <- function(design, problem, type, settings, call) {
  space <- problem$family[c("r1", "r2", edtar_discrete)]
  fixed <- c(
    numeric(), unlist(space[lengths(space) == 1L]), edtar_types[[type]]$absent
  )
  posterior <- sample_posterior(problem, settings$run, fixed)
  values <- typical_values(posterior)
  rule <- edtar_rule(values, type)
  path <- call_core(cpp_edtar_regimes(rule, problem$family$history))
  theta <- c(0, values[c("theta1", "theta2")])[path$regime + 1L]
  means <- drop(design$x %*% regime_coefficients(design, values, 1L)) +
    theta * path$pressure
  settings$sigma_scale <- problem$prior$sigma_scale
  new_bayes_fit(
    design, posterior,
    list(
      values = values, residuals = design$y - unname(means),
      regime = path$regime
    ),
    settings, call,
    list(
      type = type, thresholds = rule_thresholds(rule),
      candidates = space[edtar_discrete]
    ),
    "tarstar_edtar"
  )
}

#' The regime parameters among a draw's values
#' @param values As in `law_at()`.
#' @param type A name in `edtar_types`.
#' @noRd
edtar_rule <- function(values, type) {
  c(
    as.list(values[c("r1", "r2", edtar_discrete)]),
    recovery = edtar_types[[type]]$recovery
  )
}

#' @export
law_at.tarstar_edtar <- function(object, values) {
  dynamics <- require_dynamics(object$design)
  constant <- sum(object$kinds == "sigma") == 1L
  edtar_law(
    dynamics$x, dynamics$q, values[seq_along(dynamics$x)],
    values[c("theta1", "theta2")],
    unname(values[if (constant) "sigma" else paste0("sigma", 0:2)]),
    edtar_rule(values, object$type)
  )
}

#' @export
fit_heading.tarstar_edtar <- function(object) {
  conditions <- edtar_conditions(edtar_rule(object$typical, object$type))
  name <- edtar_types[[object$type]]$name
  c(
    paste("Bayesian", name, "for", object$design$label),
    describe_rows(object$design), describe_bayes_regimes(object, conditions)
  )
}
