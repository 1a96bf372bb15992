#' Methods for Bayesian fits
#'
#' The fits of [edtar_fit()] and [setar_bayes_fit()] answer
#' [the usual methods][tarstar-fit], with these differences.
#'
#' `coef()` and `vcov()` are the posterior mean and covariance of the regression
#' coefficients, and intervals are equal-tailed credible ones.
#'
#' An average over several modes describes no single model. So `residuals()`,
#' `fitted()`, `logLik()`, [thresholds()], [regimes()] and `simulate()` use the
#' fit's typical model: the likeliest delay, or the likeliest `K`, `J` and
#' `varsigma`, and given those the median thresholds and the means of the rest.
#'
#' `rhat` and `ess` are the rank-normalised split R-hat and bulk effective size
#' of Vehtari et al. (2021). A fit warns when one is above 1.01 or below 400.
#' `geweke` compares the chains' first tenths with their last, and is standard
#' normal once they have converged.
#'
#' @param object,x A Bayesian fit.
#' @param parm Parameters by name, which may include sigmas and thresholds, or
#'   by number; by default the coefficients.
#' @param level,conf.level The probability of a credible interval.
#' @param conf.int Add credible intervals?
#' @param type `"typical"` gives the regimes of the typical model, and
#'   `"probability"` a matrix with each regime's probability at each date.
#' @param ... Not used.
#' @return `tidy()` has a row for each coefficient, sigma and threshold, with
#'   its posterior mean (`estimate`), standard deviation (`std.error`) and
#'   diagnostics. `summary()` holds that table as `parameters`, and the
#'   posterior of the discrete parameters as `discrete`: the paper's Tables 3
#'   and 2. In `glance()`, `r.squared` is the posterior mean of R-squared.
#'   `augment()` adds the regimes' probabilities. `posterior::as_draws()` and
#'   `coda::as.mcmc.list()` give the draws of the parameters that are not fixed.
#'
#'   A fit's fields include `draws` (a matrix, with the chains one below the
#'   other), `typical`, `diagnostics`, `prior`, `presample`, and each chain's
#'   `acceptance` rate for the regime parameters.
#' @references Vehtari, A., Gelman, A., Simpson, D., Carpenter, B. and
#'   Bürkner, P.-C. (2021). Rank-normalization, folding, and localization: an
#'   improved R-hat for assessing convergence of MCMC. *Bayesian Analysis*, 16,
#'   667-718.
#' @seealso [plot.tarstar_bayes()]
#' @examples
#' fit <- setar_bayes_fit(log10(lynx), order = 2, seed = 1)
#' tidy(fit, conf.int = TRUE)
#' confint(fit, "threshold")
#' head(regimes(fit, type = "probability"))
#' @name tarstar-bayes
NULL

#' The names of a fit's parameters of some kinds
#' @param object A Bayesian fit.
#' @param kinds Names in `draw_names()`; by default the continuous parameters.
#' @noRd
bayes_terms <- function(object,
                        kinds = c("coefficient", "sigma", "threshold")) {
  names(object$kinds)[object$kinds %in% kinds]
}

#' @rdname tarstar-bayes
#' @export
confint.tarstar_bayes <- function(object, parm = NULL, level = 0.95, ...) {
  check_no_dots(...)
  level <- check_number(level, "level", above = 0, below = 1)
  terms <- bayes_terms(object)
  if (is.character(parm)) {
    parm <- check_choice(parm, "parm", terms, several = TRUE)
  } else if (!is.null(parm)) {
    check_counts(parm, "parm", max = length(terms))
    parm <- terms[parm]
  }
  tails <- c(1 - level, 1 + level) / 2
  bounds <- t(vapply(parm %||% names(coef(object)), function(term) {
    stats::quantile(object$draws[, term], tails, names = FALSE)
  }, tails))
  colnames(bounds) <- tail_labels(tails)
  bounds
}

#' @rdname tarstar-bayes
#' @export
tidy.tarstar_bayes <- function(x,
                               conf.int = FALSE, # nolint: object_name_linter.
                               conf.level = 0.95, # nolint: object_name_linter.
                               ...) {
  check_foreign_dots(...)
  terms <- bayes_terms(x)
  over_draws <- function(f) {
    vapply(terms, function(term) f(x$draws[, term]), 1, USE.NAMES = FALSE)
  }
  table <- list(
    term = terms, estimate = over_draws(mean), std.error = over_draws(stats::sd)
  )
  if (check_flag(conf.int, "conf.int")) {
    bounds <- unname(confint(x, terms, conf.level))
    table <- c(table, list(conf.low = bounds[, 1L], conf.high = bounds[, 2L]))
  }
  list2DF(c(table, x$diagnostics[match(terms, x$diagnostics$term), -1L]))
}

#' @rdname tarstar-bayes
#' @export
glance.tarstar_bayes <- function(x, ...) {
  table <- NextMethod()
  table$r.squared <- mean(x$draws[, "r.squared"])
  table$rhat <- max(x$diagnostics$rhat, na.rm = TRUE)
  table$ess <- min(x$diagnostics$ess, na.rm = TRUE)
  table
}

#' Each regime's probability at each date, with named columns
#' @param object A Bayesian fit.
#' @noRd
regime_probabilities <- function(object) {
  probabilities <- object$probabilities
  colnames(probabilities) <- paste0("regime", regime_numbers(object))
  probabilities
}

#' @rdname tarstar-bayes
#' @export
regimes.tarstar_bayes <- function(object, type = "typical", ...) {
  check_no_dots(...)
  type <- check_choice(type, "type", c("typical", "probability"))
  index_wrap(
    if (type == "typical") object$regime else regime_probabilities(object),
    object$design$index
  )
}

#' @rdname tarstar-bayes
#' @export
augment.tarstar_bayes <- function(x, ...) {
  probabilities <- as.data.frame(regime_probabilities(x))
  names(probabilities) <- paste0(".prob_", names(probabilities))
  cbind(NextMethod(), probabilities)
}

#' The posterior of the discrete parameters
#' @param object A Bayesian fit.
#' @return A matrix with a row for each value and a column for each parameter,
#'   `NA` where that is no candidate; or `NULL` if none was drawn.
#' @noRd
discrete_posterior <- function(object) {
  terms <- bayes_terms(object, "discrete")
  if (length(terms) == 0L) {
    return(NULL)
  }
  design <- object$design
  candidates <- object[["candidates"]] %||% list(delay = delay_values(design))
  values <- sort(unique(unlist(candidates[terms])))
  table <- vapply(terms, function(term) {
    counts <- tabulate(match(object$draws[, term], values), length(values))
    ifelse(values %in% candidates[[term]], counts / nrow(object$draws), NA)
  }, numeric(length(values)))
  rownames(table) <- if (anyNA(design$delay)) colnames(design$q) else values
  table
}

#' The regimes of the typical model, in words
#' @param object A Bayesian fit.
#' @param conditions What triggers each.
#' @noRd
describe_bayes_regimes <- function(object, conditions) {
  numbers <- regime_numbers(object)
  rows <- tabulate(match(object$regime, numbers), length(numbers))
  terms <- setdiff(bayes_terms(object, "discrete"), "varsigma")
  same <- lapply(terms, function(term) {
    object$draws[, term] == object$typical[[term]]
  })
  share <- mean(Reduce(`&`, same, TRUE))
  what <- if (identical(terms, "delay")) "delay" else "K and J"
  c(
    if (length(terms) > 0L) {
      sprintf("The likeliest %s, with probability %.2f:", what, share)
    },
    sprintf(
      "Regime %d: %s; %d rows (%s)", numbers, conditions, rows,
      format_share(rows / sum(rows))
    ),
    if (share < 0.8) {
      sprintf(
        "The estimates average over every %s, under which the regimes differ.
         Give %s to see one alone.",
        what, if (what == "delay") "`delay` or `transition`" else "`fixed`"
      )
    }
  )
}

#' How the draws were made, in words
#' @param object A Bayesian fit.
#' @noRd
describe_chains <- function(object) {
  run <- object$run
  poor <- unmixed_terms(object$diagnostics)
  c(
    sprintf(
      "%s of %s%s: %s", count_of(run$chains, "chain"),
      count_of(run$draws, "draw"),
      if (run$sampler == "paper") " by the paper's sampler" else "",
      describe_mixing(object$diagnostics)
    ),
    if (length(poor) > 0L) paste("Poorly mixed:", toString(poor))
  )
}

#' Print posterior summaries
#' @param table From `tidy()`, with intervals.
#' @param level Their probability.
#' @param digits Significant digits.
#' @param diagnostics Show those too?
#' @noRd
cat_posterior_table <- function(table, level, digits, diagnostics) {
  numbers <- table[c("estimate", "std.error", "conf.low", "conf.high")]
  # Each row to the decimals that its own spread calls for.
  decimals <- pmax(0, digits - 2 - floor(log10(table$std.error)))
  columns <- lapply(numbers, function(x) {
    ifelse(
      decimals > 7 | abs(x) >= 1e7, sprintf("%.*g", digits - 1L, x),
      sprintf("%.*f", as.integer(pmin(decimals, 7)), x)
    )
  })
  names(columns) <- c("Mean", "SD", tail_labels(c(1 - level, 1 + level) / 2))
  if (diagnostics) {
    columns$Geweke <- sprintf("%.2f", table$geweke)
    columns$`R-hat` <- sprintf("%.3f", table$rhat)
    columns$ESS <- sprintf("%.0f", table$ess)
  }
  cat_table(c(list(` ` = table$term), columns), left = " ")
}

#' @export
print.tarstar_bayes <- function(x, digits = 4L, ...) {
  cat_wrapped(fit_heading(x))
  cat("\n")
  cat_posterior_table(tidy(x, conf.int = TRUE), 0.95, digits, FALSE)
  cat("\n")
  cat_wrapped(describe_chains(x))
  invisible(x)
}

#' @rdname tarstar-bayes
#' @export
summary.tarstar_bayes <- function(object, level = 0.95, ...) {
  check_no_dots(...)
  overview <- glance(object)
  structure(
    list(
      heading = fit_heading(object), level = level,
      parameters = tidy(object, conf.int = TRUE, conf.level = level),
      discrete = discrete_posterior(object), glance = overview,
      notes = c(
        sprintf("Posterior mean of R-squared: %.3f", overview$r.squared),
        describe_prior(object$prior, object$sigma_scale),
        describe_chains(object)
      ),
      format_version = format_version
    ),
    class = "tarstar_bayes_summary"
  )
}

#' @export
print.tarstar_bayes_summary <- function(x, digits = 4L, ...) {
  cat_wrapped(x$heading)
  cat("\nPosterior of the continuous parameters:\n")
  cat_posterior_table(x$parameters, x$level, digits, TRUE)
  if (!is.null(x$discrete)) {
    cat("\nPosterior probabilities of the discrete parameters:\n")
    columns <- lapply(asplit(x$discrete, 2L), function(p) {
      ifelse(is.na(p), "", sprintf("%.3f", p))
    })
    cat_table(c(list(Value = rownames(x$discrete)), columns))
  }
  cat("\n")
  cat_wrapped(x$notes)
  invisible(x)
}

#' A fit's draws as an array: iteration by chain by parameter
#' @param object A Bayesian fit.
#' @noRd
draws_by_chain <- function(object) {
  terms <- object$diagnostics$term
  shape <- c(object$run$draws, object$run$chains, length(terms))
  array(object$draws[, terms], shape, list(NULL, NULL, terms))
}

#' @exportS3Method posterior::as_draws
as_draws.tarstar_bayes <- function(x, ...) { # nolint: object_name_linter.
  posterior::as_draws_array(draws_by_chain(x))
}

#' @exportS3Method coda::as.mcmc.list
as.mcmc.list.tarstar_bayes <- function(x, ...) { # nolint: object_name_linter.
  run <- x$run
  coda::mcmc.list(unname(lapply(
    asplit(draws_by_chain(x), 2L), coda::mcmc, start = run$burn_in + run$thin,
    thin = run$thin
  )))
}
