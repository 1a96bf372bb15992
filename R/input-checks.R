# Checks of single arguments. Each returns the value in its canonical type.

# Far above real use; past them a call is refused at once.
limits <- list(
  length = 5e7, order = 1000L, regimes = 20L, grid = 1e6, horizon = 1e5,
  replicates = 1e7, threads = 1024L, gigabytes = 16
)

#' Is `x` one finite number?
#' @param x Anything.
#' @noRd
is_number <- function(x) {
  is.numeric(x) && length(x) == 1L && is.finite(x)
}

#' A short description of a rejected value
#' @param x Anything.
#' @noRd
describe_value <- function(x) {
  if (is.null(x) || (is.atomic(x) && !is.object(x) && length(x) <= 5L)) {
    return(strtrim(deparse1(as.vector(x), control = NULL), 60L))
  }
  sprintf("an object of class %s and length %d", class(x)[[1L]], length(x))
}

#' Refuse an argument
#' @param x The rejected value.
#' @param arg The argument's name.
#' @param wanted What it must be, as plain text.
#' @param hint What it means or how to mend it, as plain text, or `NULL`.
#' @noRd
refuse_argument <- function(x, arg, wanted, hint = NULL) {
  tarstar_abort(c(
    "{.arg {arg}} must be {wanted}, not {describe_value(x)}.",
    i = if (!is.null(hint)) "{hint}"
  ))
}

#' Check one whole number
#' @param x,arg,hint As in `refuse_argument()`.
#' @param min,max The allowed range, ends included.
#' @noRd
check_count <- function(x, arg, min = 1L, max = .Machine$integer.max,
                        hint = NULL) {
  if (!is_number(x) || x != round(x) || x < min || x > max) {
    wanted <- sprintf("one whole number from %.0f to %.0f", min, max)
    refuse_argument(x, arg, wanted, hint)
  }
  as.integer(x)
}

#' Check a set of whole numbers, and sort it
#' @param x,arg,hint As in `refuse_argument()`.
#' @param min,max The allowed range, ends included.
#' @param empty May the set be empty?
#' @noRd
check_counts <- function(x, arg, min = 1L, max = limits$order, empty = FALSE,
                         hint = NULL) {
  if (empty && length(x) == 0L) {
    return(integer())
  }
  whole <- is.numeric(x) && length(x) > 0L && !anyNA(x) &&
    all(x == round(x) & x >= min & x <= max)
  if (!whole || anyDuplicated(as.vector(x)) > 0L) {
    wanted <- sprintf("distinct whole numbers from %.0f to %.0f", min, max)
    refuse_argument(x, arg, wanted, hint)
  }
  sort(as.integer(x))
}

#' Check one finite number
#' @param x,arg,hint As in `refuse_argument()`.
#' @param above,below The allowed range, ends excluded.
#' @noRd
check_number <- function(x, arg, above = -Inf, below = Inf, hint = NULL) {
  if (!is_number(x) || x <= above || x >= below) {
    range <- c(
      if (is.finite(above)) paste("above", above),
      if (is.finite(below)) paste("below", below)
    )
    wanted <- paste("one finite number", paste(range, collapse = " and "))
    refuse_argument(x, arg, trimws(wanted), hint)
  }
  as.double(x)
}

#' Check a vector of finite numbers
#' @param x,arg,hint As in `refuse_argument()`.
#' @noRd
check_numbers <- function(x, arg, hint = NULL) {
  if (!is.numeric(x) || length(x) == 0L || !all(is.finite(x))) {
    refuse_argument(x, arg, "finite numbers", hint)
  }
  as.double(x)
}

#' Check `TRUE` or `FALSE`
#' @param x,arg As in `refuse_argument()`.
#' @noRd
check_flag <- function(x, arg) {
  if (!isTRUE(x) && !isFALSE(x)) {
    refuse_argument(x, arg, "TRUE or FALSE")
  }
  isTRUE(x)
}

#' Check one label, or several, against a list
#' @param x,arg As in `refuse_argument()`.
#' @param choices The allowed labels.
#' @param several May `x` hold more than one?
#' @noRd
check_choice <- function(x, arg, choices, several = FALSE) {
  sized <- length(x) == 1L || (several && length(x) > 1L)
  if (!is.character(x) || !sized || !all(x %in% choices)) {
    wanted <- paste(
      if (several) "one or more of" else "one of",
      toString(dQuote(choices, FALSE))
    )
    refuse_argument(x, arg, wanted)
  }
  unique(as.vector(x))
}

#' Check the least share of rows in a regime
#' @param trim The user's value.
#' @noRd
check_trim <- function(trim) {
  check_number(
    trim, "trim", above = 0, below = 0.5,
    hint = "It is the least share of observations in a regime."
  )
}

#' Check a number of replicates
#' @param replicates The user's value.
#' @param arg The argument's name.
#' @noRd
check_replicates <- function(replicates, arg = "replicates") {
  check_count(replicates, arg, max = limits$replicates)
}
