# Values of a transition variable that only rounding parts.
#
# In floating point 0.3 - 0.2 and 0.2 - 0.1 differ, but no threshold should fall
# between them.

#' Make equal again the tied values of each candidate
#' @param block A block of transition candidates.
#' @noRd
restore_ties <- function(block) {
  for (j in seq_along(block$parts)) {
    block$values[, j] <- tie_values(block$values[, j], block$parts[[j]])
  }
  block
}

#' Make equal again the tied values of one variable
#'
#' A variable that came as it is may be a difference too, but may also span many
#' orders of magnitude. So its values must agree in their own leading digits.
#' @param x Numbers, perhaps with missing ones.
#' @param parts A list of the expressions whose product it is.
#' @noRd
tie_values <- function(x, parts) {
  rows <- order(x, na.last = NA, method = "radix")
  rows <- rows[is.finite(x[rows])]
  sorted <- x[rows]
  gaps <- sorted - c(-Inf, sorted[-length(sorted)])
  given <- length(parts) == 1L && is_given_variable(parts[[1L]])
  near <- which(gaps > 0 & (!given | gaps <= 1e-8 * abs(sorted)))
  if (length(near) == 0L) {
    return(x)
  }
  share <- if (given) 1e-11 else 1e-9
  gaps[near[gaps[near] <= share * typical_spread(sorted)]] <- 0
  replace(x, rows, sorted[gaps > 0][cumsum(gaps > 0)])
}

#' Is an expression a variable, or a lag of one?
#' @param expr The expression.
#' @noRd
is_given_variable <- function(expr) {
  !is.call(expr) || (is_call_to(expr, "L") && is_given_variable(expr[[2L]]))
}

#' How far values typically lie from their median, however many are tied
#' @param x Finite numbers.
#' @noRd
typical_spread <- function(x) {
  deviations <- abs(x - stats::median(x))
  # Rounding error is no spread, and a few wild values should not set it.
  floor <- 1e-12 * max(0, stats::quantile(deviations, 0.99), na.rm = TRUE)
  max(0, stats::median(deviations[deviations > floor]), na.rm = TRUE)
}
