#' Fit a self-exciting threshold autoregression
#'
#' Fits, by exact least squares, the model with \eqn{m} regimes
#' \deqn{y_t = \alpha_j' x_t + e_t \quad \mathrm{if} \quad \gamma_{j-1} <
#' y_{t-d} \le \gamma_j,}{y[t] = a[j]' x[t] + e[t]  if  g[j-1] < y[t-d] <=
#' g[j],}
#' where \eqn{x_t}{x[t]} holds a constant, lags of \eqn{y} and any outside
#' regressors, \eqn{d} is the delay and the \eqn{\gamma_j}{g[j]} are the
#' thresholds. A value on a threshold belongs to the regime below it.
#'
#' @section The search:
#' Every delay is compared on the same rows, at every observed value that `trim`
#' allows. Tied values are never split. A threshold is reported as the largest
#' observed value of the regime below it. Equal fits go to the smallest delay,
#' then the smallest threshold.
#'
#' For three or more regimes the sequential method keeps the delay of the
#' two-regime model, adds one threshold at a time, and after each searches the
#' earlier ones once more (Hansen 1999, section 4.3). If the thresholds so far
#' leave no room for another, it starts them all afresh. The joint search tries
#' every pair of thresholds with every delay, in a time that grows with the
#' square of the number of rows.
#'
#' `grid = N` tries only the sorted values at the ranks
#' `ceiling(n * (trim + (1 - 2 * trim) * (1:N) / (N + 1)))`. The sequential
#' method uses that grid for its first step and is exact afterwards, which with
#' `N = 100` gives Hansen's (1999) models. A grid is not needed for speed.
#'
#' @inheritParams tarstar-arguments
#' @param regimes The number of regimes. One gives a linear fit.
#' @param lags Use exactly these lags. A list gives each regime its own, from
#'   the lowest regime up.
#' @param thresholds Known thresholds, to which `trim` does not apply. The delay
#'   is still chosen among the candidates.
#' @param grid One whole number says how many thresholds to try, and other
#'   numbers are those to try; `I(0)` is the single value 0. By default the
#'   search is exact.
#' @param search For three regimes, `"sequential"` or `"joint"`.
#' @param ... Not used.
#' @return A fit of class `tarstar_threshold` (`tarstar_ar` with one regime),
#'   with [the usual methods][tarstar-fit], [thresholds()], [regimes()], a
#'   [plot][plot.tarstar_threshold], and White standard errors by default. A
#'   regressor that is collinear within a regime has the coefficient `NA` there.
#'   Its fields include `delay` (`NA` if the transition variable is not a lag of
#'   the response) and `transition`, that variable's name.
#' @references Hansen, B. E. (1999). Testing for linearity. *Journal of Economic
#'   Surveys*, 13, 551-576.
#' @seealso [setar_test()] for the number of regimes, [conditional_variance()]
#'   and [setar_model()].
#' @examples
#' y <- log10(lynx)
#' setar_fit(y, order = 2)
#' setar_fit(y, lags = list(1:7, 1:2), delay = 2)
#' setar_fit(y, order = 2, regimes = 3, search = "joint")
#'
#' # A momentum model in which the second lag does not switch
#' setar_fit(y, order = 2, transition = ~ L(d(y), 1), common = ~ L(y, 2))
#' @export
setar_fit <- function(x, order = NULL, regimes = 2, trim = 0.1, ...,
                      lags = NULL, delay = NULL, transition = NULL,
                      common = NULL, data = NULL, intercept = TRUE,
                      thresholds = NULL, grid = NULL, search = "sequential") {
  check_required()
  check_no_dots(...)
  call <- record_call()
  own_lags <- if (is.list(lags)) {
    lapply(unname(lags), check_counts, "lags", empty = TRUE)
  }
  if (missing(regimes) && !is.null(thresholds)) {
    regimes <- length(thresholds) + 1L
  } else if (missing(regimes) && length(own_lags) > 0L) {
    regimes <- length(own_lags)
  }
  settings <- search_settings(regimes, trim, grid, search, thresholds, own_lags)
  design <- build_design(
    x, data, order, if (is.list(lags)) unique(unlist(own_lags)) else lags,
    delay, transition, common, intercept, substitute(x)
  )
  fit_threshold_model(design, settings, call)
}
