#' A prior for the Bayesian models
#'
#' The coefficients are independent normals with mean zero, and each error
#' variance has
#' \deqn{1 / \sigma^2 \sim \mathrm{Gamma}(\nu / 2, \mathrm{rate} = \nu \mu^2 /
#' 2),}{1 / sigma^2 ~ Gamma(nu / 2, rate = nu mu^2 / 2),}
#' where \eqn{\nu}{nu} is `sigma_df` and \eqn{\mu}{mu} is `sigma_scale`. The
#' priors of thresholds and delays are uniform: see [edtar_fit()] and
#' [setar_bayes_fit()].
#'
#' What you leave out is scaled to the series, so that under `bayes_prior()`
#' model probabilities depend on neither its units nor its level. What you give
#' is taken as it stands, in the units of the series. Koop and Potter (2000) use
#' `bayes_prior(0.45, 0.45, 3, 10)` for the demeaned sunspot numbers.
#'
#' Bayes factors depend on the prior however long the series is, and a vaguer
#' prior favours the smaller model. That is why it must be proper, and why a
#' close comparison is worth repeating under another.
#'
#' @param coef_var The variance of each coefficient but the intercept. By
#'   default 0.45, which for a regressor that is not a lag of the response is
#'   multiplied by the response's variance over the regressor's.
#' @param intercept_var The variance of the intercept. By default the prior is
#'   put on the intercept of the demeaned variables instead, with the variance
#'   of the series.
#' @param sigma_df How many observations the prior of a variance is worth. By
#'   default 3.
#' @param sigma_scale A guess at the errors' standard deviation. By default the
#'   one-step prediction error of the series' best linear autoregression, as AIC
#'   estimates it, whatever the order that you fit. With outside regressors it
#'   is the residual standard deviation of the linear regression.
#' @param conjugate `TRUE` multiplies the coefficients' variances by
#'   \eqn{\sigma^2 / \mu^2}{sigma^2 / mu^2}. This natural conjugate prior gives
#'   the AR and the SETAR marginal likelihoods in closed form. It does not exist
#'   for an EDTAR with a variance for each regime.
#' @return An object of class `tarstar_prior`, which holds the arguments.
#' @references Koop, G. and Potter, S. M. (2000). Bayesian analysis of
#'   endogenous delay threshold models. Edinburgh School of Economics Discussion
#'   Paper 11.
#' @examples
#' bayes_prior()
#'
#' paper <- bayes_prior(
#'   coef_var = 0.45, intercept_var = 0.45, sigma_df = 3, sigma_scale = 10
#' )
#' setar_bayes_fit(sunspot.year - mean(sunspot.year), 3, prior = paper)
#' @export
bayes_prior <- function(coef_var = NULL, intercept_var = NULL, sigma_df = NULL,
                        sigma_scale = NULL, conjugate = FALSE) {
  structure(
    list(
      coef_var = check_proper(coef_var, "coef_var", 1e30),
      intercept_var = check_proper(intercept_var, "intercept_var", 1e150),
      sigma_df = check_proper(sigma_df, "sigma_df", 1e9) %||% 3,
      sigma_scale = check_proper(sigma_scale, "sigma_scale", 1e70),
      conjugate = check_flag(conjugate, "conjugate"),
      format_version = format_version
    ),
    class = "tarstar_prior"
  )
}

# Koop and Potter's, which has no units.
default_coef_var <- 0.45

#' Check one setting of a prior, or `NULL`
#' @param x,arg As in `refuse_argument()`.
#' @param limit It must lie between this and its reciprocal.
#' @noRd
check_proper <- function(x, arg, limit) {
  if (is.null(x)) {
    return(NULL)
  }
  if (!is_number(x) || x <= 0) {
    refuse_argument(
      x, arg, "one positive, finite number",
      "Otherwise the prior is improper, and has no marginal likelihood."
    )
  }
  check_number(x, arg, 1 / limit, limit)
}

#' Check a prior, or give the default
#' @param prior The user's value.
#' @noRd
check_prior <- function(prior) {
  prior <- prior %||% bayes_prior()
  if (!inherits(prior, "tarstar_prior")) {
    refuse_argument(prior, "prior", "made by bayes_prior()")
  }
  bayes_prior(
    prior$coef_var, prior$intercept_var, prior$sigma_df, prior$sigma_scale,
    prior$conjugate
  )
}

#' The one-step prediction error of the best linear autoregression
#' @param y The series.
#' @noRd
prediction_scale <- function(y) {
  criteria <- order_criteria(y)
  rows <- length(y) - length(criteria) + 1L
  max(exp(min(criteria) / (2 * rows)), 1e-8 * stats::sd(y))
}

#' The numbers of a prior for one design
#' @param prior From `bayes_prior()`.
#' @param design From `build_design()`.
#' @return What the core takes, with the `scale` of the linear model's errors.
#' @noRd
resolve_prior <- function(prior, design) {
  y <- design$observed$values
  constant <- design$intercept & seq_along(design$lag) == 1L
  outside <- is.na(design$lag) & !constant
  others <- design$x[, outside, drop = FALSE]
  scale <- sqrt(least_squares(design$x, design$y)$ssr / length(design$y))
  slope <- prior$coef_var %||% default_coef_var
  variances <- rep(slope, length(constant))
  variances[constant] <- prior$intercept_var %||% stats::var(y)
  if (is.null(prior$coef_var) && any(outside)) {
    spreads <- colMeans(scale(others, design$intercept, FALSE)^2)
    variances[outside] <- slope * stats::var(y) / spreads
  }
  centred <- design$intercept && is.null(prior$intercept_var)
  centres <- ifelse(constant, 0, mean(y))
  centres[outside] <- colMeans(others)
  list(
    variances = variances, centres = centred * centres,
    centre = centred * mean(y), theta_var = slope, sigma_df = prior$sigma_df,
    sigma_scale = prior$sigma_scale %||%
      if (any(outside)) scale else prediction_scale(y),
    conjugate = prior$conjugate, scale = scale
  )
}

#' A prior in one paragraph
#' @param prior From `bayes_prior()`.
#' @param sigma_scale The value that was used, if it is known.
#' @noRd
describe_prior <- function(prior, sigma_scale = prior$sigma_scale) {
  setting <- function(x) {
    if (is.null(x)) "scaled" else format_number(x)
  }
  sprintf(
    "%s: coef_var %s, intercept_var %s, sigma_df %s, sigma_scale %s",
    if (prior$conjugate) "Conjugate prior" else "Prior",
    setting(prior$coef_var %||% default_coef_var), setting(prior$intercept_var),
    setting(prior$sigma_df), setting(sigma_scale)
  )
}

#' @export
print.tarstar_prior <- function(x, ...) {
  cat_wrapped(
    describe_prior(x),
    if (is.null(x$intercept_var) || is.null(x$sigma_scale)) {
      "What is scaled will follow the units and level of the series."
    }
  )
  invisible(x)
}
