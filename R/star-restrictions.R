# Linear restrictions: from equations in the coefficients' names to the free
# coefficients that remain. The equations are parsed, never evaluated.

#' Read restrictions
#' @param restrictions The user's equations, or `NULL`.
#' @param names The names of the linear coefficients.
#' @return A matrix `[R, r]` for `R b = r`, with a row for each equation.
#' @noRd
read_restrictions <- function(restrictions, names) {
  if (!is.null(restrictions) &&
        (!is.character(restrictions) || anyNA(restrictions))) {
    refuse_argument(
      restrictions, "restrictions", "equations in a character vector",
      "For example \"linear:L(y, 2) = -nonlinear:L(y, 2)\"."
    )
  }
  rows <- lapply(restrictions, read_equation, names)
  matrix(
    as.double(unlist(rows)), ncol = length(names) + 1L, byrow = TRUE,
    dimnames = list(restrictions, c(names, "="))
  )
}

#' Read one equation
#' @param text The equation.
#' @param names The names of the linear coefficients.
#' @noRd
read_equation <- function(text, names) {
  squeeze <- function(x) gsub("[[:space:]`]", "", x)
  code <- squeeze(text)
  # Longest first, since "nonlinear:z" ends with "linear:z".
  for (j in order(nchar(names), decreasing = TRUE)) {
    code <- gsub(squeeze(names[[j]]), sprintf("`%d`", j), code, fixed = TRUE)
  }
  expr <- tryCatch(str2lang(code), error = function(error) NULL)
  row <- if (is_call_to(expr, c("=", "=="))) {
    linear_form(call("-", expr[[2L]], expr[[3L]]), length(names))
  }
  if (is.null(row) || !all(is.finite(row))) {
    tarstar_abort(c(
      "The restriction {.val {text}} is not a linear equation in the model's
       coefficients.",
      i = "Use {.code =}, numbers, arithmetic and the names {.val {names}}."
    ))
  }
  row * rep(c(1, -1), c(length(names), 1L))
}

#' The multipliers and the constant of a linear expression; `NA` if it is none
#' @param expr An expression in numbers and the symbols `1` to `count`.
#' @param count How many coefficients there are.
#' @noRd
linear_form <- function(expr, count) {
  if (is.numeric(expr)) {
    return(c(numeric(count), expr))
  }
  if (is.symbol(expr)) {
    at <- match(as.character(expr), seq_len(count))
    return(as.double(seq_len(count + 1L) == at))
  }
  if (!is_call_to(expr, c("(", "+", "-", "*", "/"))) {
    return(rep(NA_real_, count + 1L))
  }
  sides <- lapply(as.list(expr)[-1L], linear_form, count)
  left <- if (length(sides) == 2L) sides[[1L]] else 0
  combine_forms(as.character(expr[[1L]]), left, sides[[length(sides)]])
}

#' Apply an operator to two linear forms; `NA` if the result is not linear
#' @param operator Its name.
#' @param left,right From `linear_form()`.
#' @noRd
combine_forms <- function(operator, left, right) {
  number <- function(form) {
    last <- length(form)
    if (isTRUE(all(form[-last] == 0))) form[[last]] else NA_real_
  }
  switch(operator,
    "-" = left - right,
    "/" = left / number(right),
    "*" = if (is.na(number(left))) left * number(right) else
      number(left) * right,
    left + right
  )
}

#' Solve restrictions for some coefficients in terms of the others
#'
#' Gauss-Jordan elimination leaves free coefficients that are among the model's
#' own, so that columns in different units are mixed no more than they must be.
#' @param system From `read_restrictions()`.
#' @return A list, such that the coefficients are `offset + basis %*% free`.
#' @noRd
solve_restrictions <- function(system) {
  count <- ncol(system) - 1L
  pivots <- rep(NA_integer_, nrow(system))
  for (i in seq_len(nrow(system))) {
    sizes <- abs(system[i, seq_len(count)])
    if (all(sizes == 0)) {
      check_redundant(system[i, count + 1L], rownames(system)[[i]])
      next
    }
    pivots[[i]] <- max(which(sizes == max(sizes)))
    system[i, ] <- system[i, ] / system[i, pivots[[i]]]
    before <- system[-i, , drop = FALSE]
    after <- before - outer(before[, pivots[[i]]], system[i, ])
    system[-i, ] <- after * (abs(after) > 1e-12 * abs(before))
  }
  solved <- system[!is.na(pivots), , drop = FALSE]
  pivots <- pivots[!is.na(pivots)]
  free <- setdiff(seq_len(count), pivots)
  basis <- diag(count)[, free, drop = FALSE]
  basis[pivots, ] <- -solved[, free]
  list(
    basis = basis,
    offset = replace(numeric(count), pivots, solved[, count + 1L])
  )
}

#' Refuse an equation that has been reduced to `0 = value`, unless it holds
#' @param value The right side.
#' @param text The equation as the user wrote it.
#' @noRd
check_redundant <- function(value, text) {
  if (value != 0) {
    tarstar_abort(c(
      "The restriction {.val {text}} contradicts itself or those before it.",
      i = "The equations must have a solution in common: drop or correct one."
    ))
  }
}
