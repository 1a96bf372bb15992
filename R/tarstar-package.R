#' @keywords internal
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
