#' Fit a threshold regression
#'
#' Fits, by exact least squares, the model with \eqn{m} regimes
#' \deqn{y_i = \alpha_j' z_i + \beta' w_i + e_i \quad \mathrm{if} \quad
#' \gamma_{j-1} < q_i \le \gamma_j,}{y[i] = a[j]' z[i] + b' w[i] + e[i]  if
#' g[j-1] < q[i] <= g[j],}
#' to a cross-section or a time series. \eqn{w} holds the `common` terms and
#' \eqn{z} the others; \eqn{q} is the candidate transition variable that fits
#' best. A value on a threshold belongs to the regime below it.
#'
#' Factors and interactions are coded as in [lm()]. A regressor that is constant
#' or collinear within a regime, as a dummy may be, has the coefficient `NA`
#' there, and is not counted in the degrees of freedom. All candidates are
#' compared on the same rows, so a row on which one of them is missing is left
#' out for all.
#'
#' The t statistics of such a fit do not show that there is a threshold: ask
#' [threshold_test()].
#'
#' @inheritSection setar_fit The search
#' @inheritParams setar_fit
#' @inheritParams threshold_test
#' @param lags Use exactly these lags of the response.
#' @return A fit of class `tarstar_threshold`, as from [setar_fit()]. It has
#'   [the usual methods][tarstar-fit], [confidence sets for the
#'   thresholds][confint.tarstar_threshold] and [HAC
#'   covariances][tarstar-sandwich]. Its fields include `transition`, the name
#'   of the chosen variable, and `na.action`, any rows that were left out as
#'   incomplete.
#' @references Hansen, B. E. (1999). Testing for linearity. *Journal of Economic
#'   Surveys*, 13, 551-576.
#'
#'   Hansen, B. E. (2000). Sample splitting and threshold estimation.
#'   *Econometrica*, 68, 575-603.
#' @examples
#' fit <- threshold_fit(
#'   log(Ozone) ~ Solar.R + Wind + Temp, airquality, ~ Wind + Temp,
#'   common = ~ Solar.R
#' )
#' fit
#' confint(fit, "threshold")
#' @export
threshold_fit <- function(x, data = NULL, transition = NULL, regimes = 2,
                          trim = 0.15, ..., common = NULL, subset = NULL,
                          weights = NULL,
                          na.action = na.omit, # nolint: object_name_linter.
                          order = NULL, lags = NULL, delay = NULL,
                          intercept = TRUE, thresholds = NULL, grid = NULL,
                          search = "sequential") {
  check_required()
  check_no_dots(...)
  call <- record_call()
  if (missing(regimes) && !is.null(thresholds)) {
    regimes <- length(thresholds) + 1L
  }
  settings <- search_settings(regimes, trim, grid, search, thresholds)
  design <- build_design(
    x, data, order, lags, delay, transition, common, intercept, substitute(x),
    sample = new_sample(rlang::enquo(subset), rlang::enquo(weights), na.action)
  )
  check_transitions(design$q)
  fit <- fit_threshold_model(design, settings, call)
  fit$na.action <- design$omitted
  fit
}

#' Refuse a transition variable that has only one value
#' @param variables A matrix of the candidates.
#' @noRd
check_transitions <- function(variables) {
  constant <- apply(variables, 2L, function(q) all(q == q[[1L]]))
  if (any(constant)) {
    tarstar_abort(
      c("The transition variable {.var {colnames(variables)[constant][[1L]]}}
         has only one value on the rows that the model uses.",
        i = "Choose a variable that varies."),
      "data"
    )
  }
}
