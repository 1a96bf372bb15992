# What all fits share: the constructor and the accessors.

#' Make a fit
#' @param design From `build_design()`.
#' @param coefficients Named numbers; `NA` where one is not estimable.
#' @param covariances A named list of matrices; the first is the default.
#' @param residuals Plain numbers, one for each row of the design.
#' @param parameters How many parameters the likelihood has, the variance too.
#' @param call From `record_call()`.
#' @param fields The class's own fields, by name.
#' @param class Its own class.
#' @noRd
new_fit <- function(design, coefficients, covariances, residuals, parameters,
                    call, fields = list(), class) {
  structure(
    c(
      list(
        coefficients = coefficients, covariances = covariances,
        residuals = residuals, parameters = parameters, design = design,
        call = plain_call(call), arguments = attr(call, "values")
      ),
      fields, list(format_version = format_version)
    ),
    class = c(class, "tarstar_fit")
  )
}

#' The White and classical covariances of a regression
#' @param fit From `least_squares()`.
#' @noRd
regression_covariances <- function(fit) {
  variance <- fit$ssr / (length(fit$residuals) - fit$rank)
  list(white = fit$white, classical = variance * fit$unscaled)
}

#' Methods for fitted models
#'
#' Every fit answers these, and [simulate()][simulate.tarstar_fit].
#'
#' Standard errors treat estimated thresholds as known, which is right in large
#' samples. Tests and intervals use the normal distribution. The log-likelihood
#' is Gaussian with one variance, given the first values of the series; its
#' degrees of freedom count the coefficients, the estimated thresholds and the
#' variance. `AIC()` compares fits only if they have the same rows, and so the
#' same longest lag.
#'
#' @param object,x A fit.
#' @param type The covariance: `"white"` is robust to heteroskedasticity, with
#'   no small-sample correction, and `"classical"` assumes one variance, which
#'   it estimates as `lm()` does. `NULL` gives the default that the fit's help
#'   page states. Linear and threshold fits also have
#'   `"hac"`; see [tarstar-sandwich].
#' @param bandwidth The longest lag for `"hac"`.
#' @param complete `FALSE` leaves out the coefficients that are `NA`.
#' @param parm The coefficients, by name or number; by default all.
#' @param level,conf.level The confidence level.
#' @param conf.int Add confidence limits?
#' @param formula. Changes to the formula, as in [update.formula()].
#' @param evaluate Refit, or return the new call?
#' @param ... For `update()`, the arguments to change.
#' @return `residuals()` and `fitted()` keep the time index of the data.
#'   `deviance()` is the residual sum of squares, with any weights, and
#'   `df.residual()` the rows less the estimated coefficients. `tidy()` has a
#'   row per coefficient. `glance()` has one row, with `regimes`, `order`,
#'   `delay`, `transition`, `r.squared`, `sigma`, `logLik`, `AIC`, `BIC`,
#'   `deviance` and `nobs`. `augment()` has a row per observation, with `.time`,
#'   `.response`, `.fitted`, `.resid`, `.regime` and, where there is one,
#'   `.transition`.
#' @examples
#' fit <- ar_fit(log10(lynx), order = 2)
#' summary(fit)
#' confint(fit, type = "classical")
#' glance(update(fit, order = 3))
#' head(augment(fit))
#' @name tarstar-fit
#' @importFrom stats coef confint deviance fitted logLik nobs residuals sigma
#' @importFrom stats df.residual update vcov weights
NULL

#' @rdname tarstar-fit
#' @export
coef.tarstar_fit <- function(object, ...) {
  refuse_unused(...names(), "regime", "here: the names show each regime's")
  object$coefficients
}

#' @rdname tarstar-fit
#' @export
vcov.tarstar_fit <- function(object, type = NULL, ..., bandwidth = NULL,
                             complete = TRUE) {
  check_no_dots(...)
  types <- c(
    names(object$covariances),
    if (inherits(object, c("tarstar_ar", "tarstar_threshold"))) "hac"
  )
  type <- check_choice(type %||% types[[1L]], "type", types)
  check_bandwidth_used(bandwidth, type, "type")
  covariance <- object$covariances[[type]] %||%
    hac_covariance(object, bandwidth)
  kept <- check_flag(complete, "complete") | !is.na(coef(object))
  covariance[kept, kept, drop = FALSE]
}

#' @rdname tarstar-fit
#' @export
confint.tarstar_fit <- function(object, parm = NULL, level = 0.95, type = NULL,
                                ...) {
  level <- check_number(level, "level", above = 0, below = 1)
  estimate <- coef(object)
  if (is.character(parm)) {
    parm <- check_choice(parm, "parm", names(estimate), several = TRUE)
  } else if (!is.null(parm)) {
    check_counts(parm, "parm", max = length(estimate))
  }
  tails <- c(1 - level, 1 + level) / 2
  error <- sqrt(diag(vcov(object, type = type, ...)))
  bounds <- estimate + outer(error, stats::qnorm(tails))
  dimnames(bounds) <- list(names(estimate), tail_labels(tails))
  bounds[parm %||% TRUE, , drop = FALSE]
}

#' Column names for confidence limits
#' @param tails The two probabilities.
#' @noRd
tail_labels <- function(tails) {
  paste(format(100 * tails, trim = TRUE, scientific = FALSE, digits = 3L), "%")
}

#' @rdname tarstar-fit
#' @export
residuals.tarstar_fit <- function(object, ...) {
  # These are the names by which other packages ask for plain residuals.
  check_choice(
    list(...)[["type"]] %||% "response", "type", c("response", "innovation")
  )
  wrap_rows(object$residuals, object$design)
}

#' @rdname tarstar-fit
#' @export
fitted.tarstar_fit <- function(object, ...) {
  wrap_rows(object$design$y - object$residuals, object$design)
}

#' @rdname tarstar-fit
#' @export
nobs.tarstar_fit <- function(object, ...) {
  length(object$residuals)
}

#' @rdname tarstar-fit
#' @export
deviance.tarstar_fit <- function(object, ...) {
  sum((weights(object) %||% 1) * object$residuals^2)
}

#' @rdname tarstar-fit
#' @export
weights.tarstar_fit <- function(object, ...) {
  object$design[["weights"]]
}

#' @rdname tarstar-fit
#' @export
df.residual.tarstar_fit <- function(object, ...) {
  nobs(object) - sum(!is.na(coef(object)))
}

#' @rdname tarstar-fit
#' @export
sigma.tarstar_fit <- function(object, ...) {
  sqrt(deviance(object) / df.residual(object))
}

#' @rdname tarstar-fit
#' @export
logLik.tarstar_fit <- function(object, ...) {
  n <- nobs(object)
  structure(
    -n / 2 * (log(2 * pi * deviance(object) / n) + 1) +
      sum(log(weights(object) %||% 1)) / 2,
    df = object$parameters, nobs = n, class = "logLik"
  )
}

#' @rdname tarstar-fit
#' @export
update.tarstar_fit <- function(object,
                               formula., # nolint: object_name_linter.
                               ..., evaluate = TRUE) {
  call <- object$call
  changes <- match.call(expand.dots = FALSE)$...
  if (sum(nzchar(names(changes))) < length(changes)) {
    tarstar_abort("Name each argument to change, as in {.code order = 3}.")
  }
  if (!missing(formula.)) {
    old <- eval(call$x, parent.frame())
    if (!inherits(old, "formula") || !inherits(formula., "formula")) {
      tarstar_abort(c(
        "Only a fit made from a formula can take a new one.",
        i = "Name the argument to change, as in {.code x = z, order = 3}."
      ))
    }
    call$x <- as.call(as.list(stats::update(old, formula.)))
  }
  # Each of these excludes its rival, so a new one replaces the old rival.
  rivals <- c(
    order = "lags", lags = "order", delay = "transition", transition = "delay"
  )
  dropped <- c(names(changes), rivals[intersect(names(changes), names(rivals))])
  call <- as.call(c(
    as.list(call)[!names(call) %in% dropped], Filter(Negate(is.null), changes)
  ))
  if (check_flag(evaluate, "evaluate")) eval(call, parent.frame()) else call
}

#' Thresholds and regimes of a fit
#'
#' A regime is `lower < q <= upper`, where `q` is the transition variable. An
#' estimated threshold is the largest observed value in the regime below it.
#'
#' @param object A fit, or for `thresholds()` also a model.
#' @param ... Not used.
#' @return `thresholds()` gives the thresholds in increasing order; a linear fit
#'   has none. `regimes()` gives the regime of each observation, counted from 1
#'   for the lowest values of `q`, with the time index of the data. For a smooth
#'   transition see [star_fit()], and for an EDTAR, whose regimes are 0, 1 and
#'   2, [edtar_fit()].
#' @examples
#' fit <- setar_fit(log10(lynx), order = 2)
#' thresholds(fit)
#' table(regimes(fit))
#' @export
thresholds <- function(object, ...) {
  check_required()
  UseMethod("thresholds")
}

#' @export
thresholds.default <- function(object, ...) {
  refuse_argument(object, "object", "a fit or a model from this package")
}

#' @export
thresholds.tarstar_fit <- function(object, ...) {
  check_no_dots(...)
  object[["thresholds"]] %||% numeric()
}

#' @export
thresholds.tarstar_model <- thresholds.tarstar_fit

#' @rdname thresholds
#' @export
regimes <- function(object, ...) {
  check_required()
  UseMethod("regimes")
}

#' @export
regimes.default <- function(object, ...) {
  refuse_argument(object, "object", "a fit from this package")
}

#' @export
regimes.tarstar_fit <- function(object, ...) {
  check_no_dots(...)
  regime <- object[["regime"]] %||% rep(1L, nobs(object))
  wrap_rows(regime, object$design)
}
