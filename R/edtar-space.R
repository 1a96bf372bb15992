# Which values the regime parameters of an EDTAR may take.

# Each case's `name`, the parameters that it holds `fixed`, stand-ins for those
# that are `absent`, and whether its floor waits for a `recovery`.
edtar_types <- list(
  edtar = list(name = "EDTAR model", recovery = FALSE),
  ledtar = list(
    name = "LEDTAR model", absent = c(theta1 = 0, theta2 = 0), recovery = FALSE
  ),
  cdr = list(
    name = "current-depth-of-recession model",
    fixed = list(
      r1 = Inf, r2 = 0, K1 = 0, K2 = 0, J1 = 1, J2 = 1, varsigma = 0
    ),
    absent = c(theta1 = 0, sigma1 = 0), recovery = TRUE
  ),
  floor_ceiling = list(
    name = "floor-and-ceiling model",
    fixed = list(K1 = 0, K2 = 0, J1 = 2, J2 = 1, varsigma = 0), recovery = TRUE
  )
)

# As many as K and J up to 30 give. The survey keeps a few numbers for each.
max_edtar_labels <- 2e6

#' The candidates for each regime parameter
#' @param type A name in `edtar_types`.
#' @param order The longest lag.
#' @param fixed,max_k,max_j The user's arguments.
#' @return A list by parameter; it has `r1` and `r2` only if they are fixed.
#' @noRd
edtar_space <- function(type, order, fixed, max_k, max_j) {
  usual <- min(order, 12L)
  spans <- 0:check_count(max_k %||% usual, "max_k", 0L, limits$order)
  max_j <- check_count(max_j %||% max(1L, usual), "max_j", 1L, limits$order)
  waits <- seq_len(max_j)
  space <- list(K1 = spans, K2 = spans, J1 = waits, J2 = waits, varsigma = 0:1)
  fixed <- check_fixed(fixed)
  own <- edtar_types[[type]]$fixed
  taken <- intersect(names(fixed), names(own))
  if (length(taken) > 0L) {
    tarstar_abort(c(
      "{.code type = \"{type}\"} already fixes {.var {taken}}.",
      i = "Take {cli::qty(taken)}{?it/them} out of {.arg fixed}."
    ))
  }
  space[c(names(own), names(fixed))] <- c(own, fixed)
  if (edtar_memory(space) > limits$order) {
    tarstar_abort(
      c("K + J reaches {edtar_memory(space)}; the limit is {limits$order}.",
        i = "Lower {.arg max_k} and {.arg max_j}."),
      "limit"
    )
  }
  if (prod(lengths(space)) > max_edtar_labels) {
    tarstar_abort(
      c("There are {prod(lengths(space))} combinations of K, J and varsigma; the
         limit is {format(max_edtar_labels, scientific = FALSE)}.",
        i = "Lower {.arg max_k} and {.arg max_j}."),
      "limit"
    )
  }
  space
}

#' Check the regime parameters that are held fixed
#' @param fixed The user's value.
#' @noRd
check_fixed <- function(fixed) {
  if (length(fixed) == 0L) {
    return(list())
  }
  known <- c("r1", "r2", edtar_discrete)
  given <- names(fixed)
  if (is.null(given) || !all(given %in% known) || anyDuplicated(given) > 0L) {
    refuse_argument(
      fixed, "fixed", paste("a list with distinct names among", toString(known))
    )
  }
  Map(function(value, name) {
    arg <- paste0("fixed$", name)
    switch(substr(name, 1L, 1L),
      r = check_number(value, arg),
      K = check_counts(value, arg, 0L),
      J = check_counts(value, arg, 1L),
      check_counts(value, arg, 0L, 1L)
    )
  }, as.list(fixed), given)
}

#' How far back the triggers can look
#' @param space From `edtar_space()`.
#' @noRd
edtar_memory <- function(space) {
  as.integer(max(max(space$K1) + max(space$J1), max(space$K2) + max(space$J2)))
}

#' Check the least share of rows in each of three regimes
#' @param trim The user's value.
#' @noRd
check_edtar_trim <- function(trim) {
  trim <- check_trim(trim)
  if (trim >= 1 / 3) {
    refuse_argument(trim, "trim", "below a third", "There are three regimes.")
  }
  trim
}
