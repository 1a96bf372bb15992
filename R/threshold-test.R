#' Test for a threshold
#'
#' Tests \eqn{\theta = 0}{theta = 0} in
#' \deqn{y_t = \beta' x_t + \theta' z_t 1(q_t > \gamma) + e_t,}{
#' y[t] = beta' x[t] + theta' z[t] 1(q[t] > gamma) + e[t],}
#' where \eqn{z} holds the regressors that are not `common`. Under the null
#' neither the threshold nor the choice of the transition variable \eqn{q} is
#' identified, so the usual tables do not apply. The null distribution is
#' simulated over all candidates jointly, as in Hansen (1991).
#'
#' @section Statistics:
#' Let \eqn{W(\gamma)}{W(gamma)} and \eqn{LM(\gamma)}{LM(gamma)} be the Wald and
#' Lagrange multiplier statistics for a known \eqn{\gamma}{gamma}. The first
#' takes its variance from the residuals at \eqn{\gamma}{gamma}, the second from
#' those of the null. Neither has a degrees-of-freedom correction.
#'
#' | `tests` | Statistic |
#' |---|---|
#' | `"sup_wald"`, `"sup_lm"` | The largest over the candidates. |
#' | `"exp_wald"`, `"exp_lm"` | `log(mean(exp(s / 2)))` over them. |
#' | `"ave_wald"`, `"ave_lm"` | Their mean. |
#' | `"lr"` | The likelihood ratio, `n * log(SSR0 / SSR1)` at the best fit. |
#' | `"wald"`, `"lm"` | The statistics at the best fit. |
#' | `"sup_t"`, `"sup_t_lm"` | The largest t of `term`, in Wald and LM form. |
#'
#' Each draw multiplies the scores by independent standard normals, the same at
#' every candidate. `errors` decides what the scores and their variance allow:
#'
#' * `"homoskedastic"`: one variance (section 7.3 of the paper).
#' * `"heteroskedastic"`: White's covariance (section 7.2).
#' * `"hac"`: serial correlation too, with Bartlett weights
#'   `1 - j / (bandwidth + 1)` (section 7.4). The rows in use count as
#'   consecutive.
#'
#' The robust Wald forms reject too often even with hundreds of rows, the HAC
#' ones far too often, so the headline is the robust `"sup_lm"`.
#'
#' `"lr"`, `"wald"` and `"lm"` are not robust even with a robust covariance, as
#' least squares picks the candidate (Theorem 6). Asking for them with robust
#' errors gives a warning, and p-values simulated from that theorem's limits.
#'
#' @inheritParams tarstar-arguments
#' @param errors One or more of `"homoskedastic"`, `"heteroskedastic"` and
#'   `"hac"`; by default the first two.
#' @param ... Not used.
#' @param tests One or more of the statistics below; by default `"sup_lm"` and
#'   `"sup_wald"`.
#' @param grid By default every observed value that `trim` allows is a
#'   candidate. One whole number asks for that many quantiles of each variable,
#'   and other numbers are the thresholds to try; `I(0)` is the single value 0.
#' @param subset,weights As in [lm()], and looked up in `data` first. Lags are
#'   taken before the subset. Rows of weight zero are left out.
#' @param na.action [na.omit] and [na.exclude] leave out incomplete rows, which
#'   the printout counts; [na.fail] refuses them.
#' @param term,direction The one-sided tests are against the alternative that
#'   the added coefficient of `term` (a name or a number; by default the first)
#'   is `"greater"` or `"less"` than zero. The null is still that all are zero.
#' @param bandwidth The longest lag for `"hac"`. By default it follows Andrews's
#'   (1991) rule, from an AR(1) for each score, up to `2 * sqrt(n)`.
#' @return An `htest` with [tables and draws][null_draws], and
#'   a [plot][plot.tarstar_nuisance_test]. `tidy()` adds the critical values
#'   `critical.10`, `critical.5` and `critical.1`; the `point`, or row of the
#'   grid, that gives each statistic; and how many candidates were left out as
#'   `singular`. The fields include:
#'   * `grid`: a data frame with a row per candidate, and `best`, the row that
#'     fits best. A threshold is the largest value of the lower regime.
#'   * `pointwise`: a matrix of the statistics at each candidate; `NA` where the
#'     information matrix or the variance of the score is singular.
#'   * `terms`, `n`, `bandwidth`, `replicates` and `seed`.
#' @references Hansen, B. E. (1991). Inference when a nuisance parameter is not
#'   identified under the null hypothesis. Working Paper 296, Rochester Center
#'   for Economic Research.
#'
#'   Andrews, D. W. K. (1991). Heteroskedasticity and autocorrelation consistent
#'   covariance matrix estimation. *Econometrica*, 59, 817-858.
#' @seealso [threshold_fit()], [nuisance_test()], [setar_test()]
#' @examples
#' threshold_test(log10(lynx), order = 2, seed = 1)
#'
#' test <- threshold_test(
#'   log(Ozone) ~ Solar.R + Wind + Temp, airquality, ~ Wind + Temp,
#'   errors = "hac", tests = c("sup_lm", "exp_lm", "ave_lm"), seed = 1
#' )
#' tidy(test)
#' @export
threshold_test <- function(x, data = NULL, transition = NULL, trim = 0.15,
                           errors = NULL, ..., tests = NULL, order = NULL,
                           lags = NULL, delay = NULL, common = NULL,
                           intercept = TRUE, grid = NULL, subset = NULL,
                           weights = NULL,
                           na.action = na.omit, # nolint: object_name_linter.
                           term = NULL, direction = "greater", bandwidth = NULL,
                           replicates = 10000, seed = NULL, threads = NULL) {
  check_required()
  check_no_dots(...)
  if (is_fitted_model(x)) {
    refuse_argument(
      x, "x", "a series or a formula",
      "For a fitted model use nuisance_test(x, \"threshold\")."
    )
  }
  trim <- check_trim(trim)
  settings <- nuisance_settings(
    tests, errors, term, direction, bandwidth, replicates, seed, threads
  )
  design <- build_design(
    x, data, order, lags, delay, transition, common, intercept, substitute(x),
    sample = new_sample(rlang::enquo(subset), rlang::enquo(weights), na.action),
    in_time = "hac" %in% settings$errors
  )
  run_nuisance(
    threshold_problem(design_null(design), grid, trim), settings,
    "tarstar_threshold_test"
  )
}
