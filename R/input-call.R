# Checks of a whole call: arguments that are missing, unknown or without effect.

#' Refuse arguments that fell into `...`, which are usually misspelt
#' @param ... The caller's dots.
#' @noRd
check_no_dots <- function(...) {
  if (...length() > 0L) {
    known <- names(formals(sys.function(sys.parent())))
    refuse_unknown(setdiff(...names(), c(NA, "")), setdiff(known, "..."))
  }
}

# What other packages call our arguments.
foreign_names <- c(
  m = "order", p = "order", d = "delay", thDelay = "delay", B = "replicates",
  nboot = "replicates", nthresh = "regimes", th = "thresholds", n.ahead = "h",
  vcov = "type", errors = "type", level = "conf.level"
)

#' Refuse unknown arguments, and suggest what may be meant
#' @param given Their names; none if they have none.
#' @param known The names that the function has.
#' @noRd
refuse_unknown <- function(given, known) {
  if (length(given) == 0L) {
    tarstar_abort(c(
      "There are too many unnamed arguments.",
      i = "Give the later ones by name, as on the help page."
    ))
  }
  distances <- utils::adist(given[[1L]], known)
  near <- known[order(distances)][sort(distances) <= nchar(given[[1L]]) / 2.5]
  meant <- intersect(c(foreign_names[given[[1L]]], near), known)
  tarstar_abort(c(
    "Unknown argument{?s}: {.arg {given}}.",
    i = if (length(meant) > 0L) "Did you mean {.arg {meant[[1L]]}}?" else
      "The help page lists those that there are."
  ))
}

#' Refuse this package's own arguments in a method that has no use for them
#'
#' `tidy()` must ignore whatever the packages that make tables pass to it.
#' @param ... The caller's dots.
#' @noRd
check_foreign_dots <- function(...) {
  own <- c("bandwidth", "errors", "level", "method", "test", "tests", "type")
  given <- intersect(...names(), own)
  if (length(given) > 0L) {
    refuse_unknown(given, names(formals(sys.function(sys.parent()))))
  }
}

#' Refuse a call that leaves out an argument with no default
#' @param env The frame of the function to check.
#' @noRd
check_required <- function(env = parent.frame()) {
  defaults <- formals(sys.function(sys.parent()))
  required <- names(defaults)[vapply(defaults, rlang::is_missing, NA)]
  for (arg in required[required != "..."]) {
    if (eval(call("missing", as.symbol(arg)), env)) {
      tarstar_abort(c(
        "{.arg {arg}} is missing, and has no default.",
        i = "The help page says what it is, and has examples."
      ))
    }
  }
}

#' Refuse arguments that would have no effect
#' @param given The names of the arguments that the user gave.
#' @param unused The names of those that are not used.
#' @param when In which case, as plain text.
#' @noRd
refuse_unused <- function(given, unused, when) {
  unused <- intersect(given, unused)
  if (length(unused) > 0L) {
    tarstar_abort(c(
      "{.arg {unused}} {?is/are} not used {when}.",
      i = "Leave {cli::qty(unused)}{?it/them} out."
    ))
  }
}
