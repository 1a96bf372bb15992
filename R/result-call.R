# The call that a fit keeps, so that it can be made again.

#' The caller's call, with the values of its settings as the attribute `values`
#'
#' Variables change or go, as after a loop, and `backtest()` must still repeat
#' the same model. Call this before any argument is changed.
#' @noRd
record_call <- function() {
  env <- parent.frame()
  fitter <- sys.function(sys.parent())
  call <- match.call(fitter, sys.call(sys.parent()), envir = parent.frame(2L))
  # lapply() and its kin call every function FUN.
  if (identical(call[[1L]], quote(FUN))) {
    call[[1L]] <- fitter
  }
  computed <- names(Filter(is.language, as.list(call)[-1L]))
  data <- c(
    if (!inherits(env$x, "formula")) "x", "data", "subset", "weights",
    "na.action", "threads"
  )
  values <- mget(setdiff(computed, data), env)
  attr(call, "values") <- lapply(values, plain_formula)
  call
}

#' A formula without its environment; anything else as it is
#' @param x Anything.
#' @noRd
plain_formula <- function(x) {
  if (inherits(x, "formula")) as.call(as.list(x)) else x
}

#' A call without the environments that `do.call()` or `update()` put in it
#' @param call A matched call.
#' @noRd
plain_call <- function(call) {
  name <- if (is.function(call[[1L]])) exported_name(call[[1L]])
  if (!is.null(name)) {
    call[[1L]] <- call("::", quote(tarstar), as.symbol(name))
  }
  as.call(lapply(call, plain_formula))
}

#' The name of one of this package's functions, or `NULL` for any other
#' @param fun A function.
#' @noRd
exported_name <- function(fun) {
  package <- environment(exported_name)
  same <- function(name) identical(package[[name]], fun)
  Find(same, sort(getNamespaceExports(package)))
}
