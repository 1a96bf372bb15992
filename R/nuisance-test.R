#' Test when a nuisance parameter is not identified under the null
#'
#' Tests \eqn{\theta = 0}{theta = 0} in a model such as
#' \deqn{y_t = g(x_t, \beta) + \theta' h(x_t, \gamma) + e_t,}{
#' y[t] = g(x[t], beta) + theta' h(x[t], gamma) + e[t],}
#' where \eqn{\gamma}{gamma} means nothing once \eqn{\theta}{theta} is zero. A
#' statistic is computed at each \eqn{\gamma}{gamma} of a grid, and the null
#' distribution of their largest, or of an average, is simulated over the whole
#' grid jointly (Hansen 1991). A \eqn{\gamma}{gamma} at which the information
#' matrix is singular is left out, and counted in the printout.
#'
#' @section Named alternatives:
#' Below, `v` is a variable of `transition`, by default a regressor of the null
#' model; `z` holds the regressors that are not `common`; and `u` is the null's
#' residual over its standard deviation.
#'
#' * `"threshold"` adds `z * (v > gamma)`, as [threshold_test()] does.
#' * `"break"` adds `z * (t > gamma)` for every observation `t` that `trim`
#'   allows. A `grid` holds numbers of observations, or shares below 1.
#' * `"exponential"` adds `exp(gamma * v)` for each `v` in turn, with 30 values
#'   of `gamma * sd(v)` from -1.5 to 1.5.
#' * `"boxcox"` adds `(v^gamma - 1) / gamma` for each positive `v` in turn, with
#'   40 values from -2 to 2.
#' * `"bierens"` adds `exp(sum(gamma * atan(v)))` for all `k` variables at once,
#'   standardised. Up to 200 points fill the cube within `3 / sqrt(k)` of zero.
#' * `"neural"` adds `plogis(bias + sum(gamma * v))`, likewise, within 2 of
#'   zero. A `grid` has the bias in its first column.
#' * `"logistic"` adds `z * plogis(slope * (v - location))` for each `v` in
#'   turn. `slope * sd(v)` is 1, 2, 4, 8 or 16, at 15 quantiles (or as many as
#'   `grid` says) from `trim` to `1 - trim`. A `grid` has those two columns.
#' * `"arma"`: the errors follow
#'   `u[t] - gamma u[t-1] = e[t] - (gamma + theta) e[t-1]`, with 37 roots from
#'   -0.9 to 0.9. Positive autocorrelation is a negative `theta`.
#' * `"garch"`: their variance is `h[t] = a + gamma h[t-1] + theta u[t-1]^2`,
#'   with 20 values from 0 to 0.95.
#' * `"narch"`: the Box-Cox transformation of their variance, with power
#'   `gamma`, is linear in that of `u[t-1]^2`; 15 values from 0.1 to 1.5.
#' * `"random_coefficient"`: the coefficient of each `v` follows an AR(1) with
#'   root `gamma` and variance `theta`; 20 values from 0 to 0.95.
#'
#' @section Where the statistics are defined:
#' [threshold_test()] describes the statistics and the kinds of `errors`.
#' `"sup_lm"`, `"exp_lm"`, `"ave_lm"` and `"sup_t_lm"` need only the null fit,
#' and are always available. The others need the alternative to be estimated at
#' each gamma. A `glm` or `nls` null is then refitted with the added regressors,
#' which is slower, and a gamma at which that fails is left out and counted. An
#' `nls` fit's `z` is its gradient under the null. With `scores` they need the
#' `unrestricted` fits. They are not available for the last four alternatives
#' above, of which only the score is computed.
#'
#' Those four have no `"hac"` form, since serial dependence is what they look
#' for. The last three are alternatives of changing variance, so their headline
#' is the `"homoskedastic"` row, which assumes a constant kurtosis but not
#' normality. For a `glm`, `"homoskedastic"` means that its variance function is
#' right.
#'
#' @section Scores:
#' Give `scores = function(data, gamma)`, and leave out `x` and `alternative`,
#' for any other likelihood or GMM problem. The function returns a list of:
#'
#' * `scores`: a matrix with a row per observation and a column per parameter,
#'   evaluated at the estimates under the null.
#' * `tested`: the columns that the null sets to zero; by default all. The
#'   estimation of the others is allowed for.
#' * `information`: minus the Hessian of the summed criterion. By default the
#'   scores' cross-product, which is right only for a correct likelihood. For
#'   GMM with moments `m`, weight `W` and the Jacobian `J` of their mean, the
#'   scores are `-m %*% W %*% J` and the information is `n * t(J) %*% W %*% J`.
#' * `unrestricted`, optionally: a list of the `scores` and `information` at the
#'   estimates for this gamma, the `estimate` of the tested parameters, and
#'   `lr`, twice the rise in the criterion.
#'
#' A bare matrix stands for scores that are all tested, and must then be net of
#' any estimated parameters. `errors` is `"heteroskedastic"` or `"hac"`.
#'
#' @section The paper's examples:
#' 1. Additive nonlinearity: `"exponential"`, or your own function. The null may
#'    be an `nls` fit.
#' 2. Box-Cox transformation: `"boxcox"`, with `y ~ 1` and `transition = ~ x`.
#'    The response keeps the scale that you give it; to vary its power too, use
#'    `scores` with a grid of two columns.
#' 3. Structural change: `"break"`.
#' 4. Thresholds in a cross-section: [threshold_test()] on a formula. For two
#'    thresholds, use your own function with a grid of pairs.
#' 5. Threshold autoregression: [threshold_test()] on a series.
#' 6. Markov switching: the method does not apply. Once the mean is estimated,
#'    the score is zero at every gamma, so the information is singular.
#' 7. Common ARMA roots: `"arma"`, with `y ~ 1` or any other null.
#' 8. Non-expected utility: `scores` from the Euler equations, with risk
#'    aversion as gamma.
#' 9. Representative agent models: `scores` from the GMM criterion, with the
#'    parameters of the leisure polynomial as gamma.
#' 10. Nonlinear ARCH: `"narch"`.
#' 11. GARCH: `"garch"`. For GARCH in mean, use `scores` with a grid for the
#'     risk premium and the GARCH parameter.
#' 12. Stability against an AR(1) coefficient: `"random_coefficient"`. The test
#'     is of the variance, as the score of its root is zero.
#' 13. Consistent tests of functional form: `"bierens"`.
#' 14. Neural network tests: `"neural"`.
#'
#' @inheritParams threshold_test
#' @param x The null model: a formula, a series (for an autoregression), or an
#'   [lm()], [glm()] or [nls()] fit.
#' @param alternative One of the names below, or a `function(data, gamma)` that
#'   returns the added regressors: a vector or a matrix with a row for each row
#'   of `data`. Rows that the null model does not use are ignored. For a `glm`
#'   they are added to the linear predictor. The function is called once for
#'   each gamma, on R's own thread.
#' @param data A table with the variables, which your function gets as it is. By
#'   default that of the fit, or a data frame of the formula's variables.
#' @param grid The values of gamma: a vector; a matrix or data frame with a row
#'   for each, which arrives as a named vector; a named list of axes to cross;
#'   or an unnamed list of values. For a named alternative, one whole number
#'   says how many values to try, and `NULL` gives the default.
#' @param transition A one-sided formula of the variables that a named
#'   alternative acts on.
#' @param scores A `function(data, gamma)`; see below.
#' @param tests One or more of the statistics of [threshold_test()]; by default
#'   `"sup_lm"`, and `"sup_wald"` where it needs no refitting.
#' @inherit threshold_test return references
#' @seealso [threshold_test()]
#' @examples
#' nuisance_test(Nile ~ 1, "break", seed = 1)
#' nuisance_test(lm(dist ~ speed, cars), "boxcox", seed = 1)
#'
#' # A cycle of unknown period
#' cycle <- function(data, gamma) {
#'   angle <- 2 * pi * data$year / gamma
#'   cbind(cos(angle), sin(angle))
#' }
#' trapped <- data.frame(y = log10(c(lynx)), year = 1821:1934)
#' nuisance_test(y ~ 1, cycle, trapped, grid = seq(3, 20, by = 0.1), seed = 1)
#'
#' # The scores of a Poisson regression with a kink at an unknown magnitude
#' fit <- glm(stations ~ mag, poisson, quakes)
#' kink <- function(data, gamma) {
#'   x <- cbind(1, data$mag, pmax(data$mag - gamma, 0))
#'   list(
#'     scores = x * (data$stations - fitted(fit)), tested = 3,
#'     information = crossprod(x, x * fitted(fit))
#'   )
#' }
#' nuisance_test(scores = kink, data = quakes, grid = 43:55 / 10, seed = 1)
#' @export
nuisance_test <- function(x = NULL, alternative = NULL, data = NULL,
                          grid = NULL, errors = NULL, ..., tests = NULL,
                          scores = NULL, transition = NULL, common = NULL,
                          order = NULL, lags = NULL, intercept = TRUE,
                          trim = 0.15, subset = NULL, weights = NULL,
                          na.action = na.omit, # nolint: object_name_linter.
                          term = NULL, direction = "greater", bandwidth = NULL,
                          replicates = 10000, seed = NULL, threads = NULL) {
  check_no_dots(...)
  trim <- check_trim(trim)
  settings <- nuisance_settings(
    tests, errors, term, direction, bandwidth, replicates, seed, threads
  )
  given <- names(Filter(Negate(is.null), as.list(match.call())))
  formula_only <- c(
    "order", "lags", "intercept", "subset", "weights", "na.action"
  )
  if (!is.null(scores)) {
    if (!is.function(scores)) {
      refuse_argument(scores, "scores", "a function of data and gamma")
    }
    refuse_unused(
      given, c("x", "alternative", "transition", "common", formula_only),
      "when `scores` describes the model"
    )
    label <- short_label(substitute(scores))
    return(run_nuisance(score_problem(scores, data, grid, label), settings))
  }
  build <- find_alternative(alternative, given)
  in_time <- any(
    "hac" %in% settings$errors,
    rlang::is_string(alternative, c("break", "arma", "garch", "narch"))
  )
  null <- if (is_fitted_model(x)) {
    refuse_unused(given, formula_only, "when `x` is already fitted")
    fitted_null(x, data, transition, common)
  } else {
    sample <- new_sample(rlang::enquo(subset), rlang::enquo(weights), na.action)
    design <- build_design(
      x, data, order, lags, NULL, transition, common, intercept, substitute(x),
      switching = !is.null(transition), sample = sample, in_time = in_time
    )
    design_null(design, data)
  }
  if (is_fitted_model(x) && any(in_time, has_shifts(list(transition)))) {
    check_fit_in_time(null)
  }
  run_nuisance(build(null, grid, trim), settings)
}

#' The function that sets up the test against an alternative
#' @param alternative The user's value.
#' @param given The names of the arguments that the user gave.
#' @return A function of the null model, `grid` and `trim`.
#' @noRd
find_alternative <- function(alternative, given) {
  if (is.function(alternative)) {
    refuse_unused(
      given, c("transition", "common", "trim"), "with your own alternative"
    )
    return(function(null, grid, trim) user_problem(null, alternative, grid))
  }
  named <- list(
    threshold = threshold_problem, `break` = break_problem,
    exponential = exponential_problem, boxcox = boxcox_problem,
    bierens = bierens_problem, neural = neural_problem,
    logistic = logistic_problem, arma = arma_problem, garch = garch_problem,
    narch = narch_problem, random_coefficient = random_coefficient_problem
  )
  if (!rlang::is_string(alternative, names(named))) {
    refuse_argument(alternative, "alternative", paste(
      "a function(data, gamma) or one of", toString(dQuote(names(named), FALSE))
    ))
  }
  if (alternative %in% c("break", "arma", "garch", "narch")) {
    refuse_unused(given, "transition", "with this alternative")
  }
  splitting <- c("threshold", "break", "logistic")
  if (!alternative %in% c(splitting, "random_coefficient")) {
    refuse_unused(given, "common", "with this alternative")
  }
  if (!alternative %in% splitting) {
    refuse_unused(given, "trim", "with this alternative")
  }
  named[[alternative]]
}
