#' @section Where to start:
#' | Question | Functions |
#' |---|---|
#' | Is it linear? | [linearity_tests()], [hlx_test()] |
#' | How many regimes? | [setar_test()], [setar_fit()], [ar_fit()] |
#' | A threshold in a regression? | [threshold_test()], [threshold_fit()] |
#' | A break, or another effect? | [nuisance_test()] |
#' | Is the transition smooth? | [star_test()], [star_fit()] |
#' | Which model is most probable? | [bayes_compare()], [edtar_fit()] |
#' | Does it fit? | [diagnose()], [skeleton()], [backtest()] |
#' | What does it predict? | [forecast.tarstar_fit()], [impulse_response()] |
#' | How does a method behave? | [mc_study()] |
#'
#' `vignette("tarstar")` takes one series through these. [tarstar-data] lists
#' the data that they accept, and [tarstar-options] the options.
#'
#' @section What later releases keep:
#' Programs that use the documented functions, arguments, classes and fields
#' keep working, and results and checkpoints that you saved still open. Fields
#' that no help page names are internal. A wrong result may be corrected.
#'
#' Errors inherit from `tarstar_error`, warnings from `tarstar_warning`, and
#' messages from `tarstar_message`.
#' @examples
#' y <- log10(lynx)
#' linearity_tests(y, order = 2, seed = 1)
#' plot(forecast(setar_fit(y, order = 2), h = 20, seed = 1))
#' @useDynLib tarstar, .registration = TRUE
#' @importFrom Rcpp sourceCpp
"_PACKAGE"

# The layout of saved results. Raise it, and migrate, when a field changes.
format_version <- 1L

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' A default for `NULL`
#' @param x,default Any two values.
#' @noRd
`%||%` <- function(x, default) {
  if (is.null(x)) default else x
}
