#' Arguments that mean the same everywhere
#'
#' @param x A series, in any of the [usual forms][tarstar-data], or a formula
#'   such as `y ~ L(y, 1:2) + L(z, 1)`, in which `L(v, k)` lags and `d(v)`
#'   differences.
#' @param data A table with the variables of the formulas. Those not in it are
#'   looked up where the formula was written.
#' @param order Use lags 1 to `order`. For a series it is chosen by AIC when
#'   neither it nor `lags` is given. With a formula, the lags are added to it.
#' @param lags Use exactly these lags.
#' @param delay The candidate delays: 2 makes `y[t-2]` the transition variable.
#'   By default every lag in the model.
#' @param transition A one-sided formula of candidate transition variables, in
#'   place of delays: `~ z1 + z2`, the momentum `~ L(d(y), 1)` or the band
#'   `~ abs(L(y, 1))`. A series passed as `x` is called `y` here.
#' @param common A one-sided formula of terms whose coefficients are the same in
#'   every regime; those not yet in the model are added. Write `1` among them
#'   for a common intercept.
#' @param intercept `FALSE` drops the constant.
#' @param trim Each regime has at least `ceiling(trim * n)` of the `n` rows, and
#'   more rows than coefficients.
#' @param replicates How many draws to make from each null distribution.
#' @param seed A whole number, which leaves R's own generator alone. `NULL`
#'   draws one from R's generator, so that [set.seed()] works.
#' @param threads How many threads to use; see [tarstar-options]. It never
#'   changes a result.
#' @name tarstar-arguments
#' @keywords internal
NULL
