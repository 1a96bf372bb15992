# The roots of each regime's characteristic polynomial.

#' The roots of a fit's regimes
#' @param object A linear, threshold or smooth transition fit.
#' @return A data frame, with no rows if the regimes are not linear in the lags.
#' @noRd
regime_roots <- function(object) {
  slopes <- lag_slopes(object)
  roots <- lapply(seq_len(ncol(slopes)), function(j) {
    characteristic_roots(slopes[, j])
  })
  root <- as.complex(unlist(roots))
  angle <- abs(Arg(root))
  list2DF(list(
    regime = rep(as.character(colnames(slopes)), lengths(roots)), root = root,
    modulus = Mod(root), period = 2 * pi / replace(angle, angle == 0, NA)
  ))
}

#' The roots for some lag coefficients, largest first
#' @param slopes The coefficients of lags 1, 2, ...
#' @noRd
characteristic_roots <- function(slopes) {
  order <- max(0L, which(slopes != 0))
  if (order == 0L) {
    return(complex())
  }
  companion <- rbind(slopes[seq_len(order)], diag(1, order - 1L, order))
  eigen(companion, symmetric = FALSE, only.values = TRUE)$values
}

#' The slope of the series on each of its lags, in each regime
#'
#' Works from the simulator's programs, so that a model in differences, such as
#' `d(y) ~ L(y, 1) + L(d(y), 1)`, gets the roots of its levels.
#' @inheritParams regime_roots
#' @return A matrix with a named column per regime, or with none.
#' @noRd
lag_slopes <- function(object) {
  dynamics <- object$design$dynamics
  memory <- dynamics$memory %||% 0L
  if (memory == 0L) {
    return(matrix(0, 0L, 0L))
  }
  law <- model_law(object)
  coefficients <- if (law$kind == "star") {
    cbind("G = 0" = law$linear, "G = 1" = law$linear + law$nonlinear)
  } else {
    `colnames<-`(law$coefficients, seq_len(ncol(law$coefficients)))
  }
  lags <- seq_len(memory)
  forms <- vapply(dynamics$x, program_form, numeric(memory + 3L), memory)
  restore <- program_form(
    dynamics$restore %||% term_program("response"), memory
  )
  slopes <- restore[lags] +
    restore[[memory + 1L]] * forms[lags, , drop = FALSE] %*% coefficients
  if (anyNA(slopes)) matrix(0, 0L, 0L) else slopes
}

#' A program as a linear form; `NA` if it is not linear
#' @param program From `term_program()`.
#' @param memory The longest lag.
#' @return Multipliers of each lag, the response, any outside variable and 1.
#' @noRd
program_form <- function(program, memory) {
  unit <- function(at) as.double(seq_len(memory + 3L) == at)
  stack <- list()
  for (i in seq_along(program$operations)) {
    operation <- program$operations[[i]]
    if (operation %in% c("+", "-", "*", "/")) {
      form <- combine_forms(operation, stack[[2L]], stack[[1L]])
      stack <- stack[-(1:2)]
    } else if (operation %in% names(term_functions)) {
      return(NA_real_ * unit(1L))
    } else {
      form <- switch(operation,
        lag = unit(program$arguments[[i]]),
        response = unit(memory + 1L),
        outside = unit(memory + 2L),
        number = program$arguments[[i]] * unit(memory + 3L)
      )
    }
    stack <- c(list(form), stack)
  }
  stack[[1L]]
}
