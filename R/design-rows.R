# Which rows a design uses, and whether a model can be fitted to them.

#' The rows from the first to the last on which everything is known
#' @param y The response over the whole timeline.
#' @param blocks The regressors `x` and the candidates `q`.
#' @param source From `read_source()`.
#' @param presample The least number of leading values to condition on.
#' @noRd
usable_rows <- function(y, blocks, source, presample) {
  total <- y + rowSums(blocks$x$values) + rowSums(blocks$q$values)
  # NaN, as from the log of a negative number, is a fault and not a gap.
  known <- which(!is.na(total) | is.nan(total))
  known <- known[known >= match(TRUE, !is.na(y), nomatch = 1L) + presample]
  if (length(known) == 0L) {
    longest <- max(presample, blocks$x$lag, blocks$q$lag, na.rm = TRUE)
    need <- longest + ncol(blocks$x$values) + 1L
    tarstar_abort(
      c("No row has all the model's variables: there
         {cli::qty(sum(!is.na(y)))}{?is/are} {sum(!is.na(y))} value{?s}, and at
         least {need} are needed.",
        i = "Use shorter lags and delays, or more data."),
      "data"
    )
  }
  rows <- seq.int(known[[1L]], known[[length(known)]])
  bad <- match(FALSE, is.finite(total[rows]))
  if (!is.na(bad)) {
    refuse_row(y, blocks, source, rows[[bad]])
  }
  rows
}

#' Stop at a row with a missing or infinite value
#' @inheritParams usable_rows
#' @param row The row of the timeline.
#' @param cure What to do about it, as plain text.
#' @noRd
refuse_row <- function(y, blocks, source, row, cure = NULL) {
  values <- c(y[[row]], blocks$x$values[row, ], blocks$q$values[row, ])
  names(values) <- c(
    source$label, colnames(blocks$x$values), colnames(blocks$q$values)
  )
  bad <- values[match(FALSE, is.finite(values), nomatch = 1L)]
  cure <- cure %||% if (is.na(bad) && !is.nan(bad)) {
    hole_cure(source$index)
  } else {
    "Look for a division by zero, or the logarithm of zero or less."
  }
  when <- if (source$index$kind != "plain") { # nolint: object_usage_linter.
    sprintf(" (%s)", index_labels(index_subset(source$index, row)))
  }
  tarstar_abort(
    c("{.var {names(bad)}} is {format(unname(bad))} in row
       {paste0(source$rows[[row]], when)}.",
      i = "{cure}"),
    "data"
  )
}

#' Refuse a design with too few rows
#' @param design From `build_design()`.
#' @param rows How many rows are needed.
#' @param purpose What for, as plain text such as "a model with 2 regimes".
#' @noRd
check_enough_rows <- function(design, rows, purpose) {
  have <- length(design$observed$values)
  need <- have - length(design$y) + rows
  if (have < need) {
    tarstar_abort(
      c("There are too few points for {purpose}: {have}, and at least {need} are
         needed.",
        i = "Use fewer lags or regressors, or more data."),
      "data"
    )
  }
}

#' Refuse a design that no model can be fitted to
#' @param design From `build_design()`.
#' @noRd
check_design <- function(design) {
  if (ncol(design$x) == 0L) {
    tarstar_abort(c(
      "The model has no regressors.",
      i = "Give it a lag, a regressor or an intercept."
    ))
  }
  check_enough_rows(design, ncol(design$x) + 1L, "this model")
  # White's covariance of a regression on squares takes fourth powers.
  check_magnitude(range(design$y), design$label, 60L)
  for (j in seq_len(ncol(design$x))) {
    check_magnitude(range(design$x[, j]), colnames(design$x)[[j]], 60L)
  }
  if (all(design$y == design$y[[1L]])) {
    tarstar_abort(
      c("{.var {design$label}} is constant on the rows that the model uses.",
        i = "There is nothing to explain: check the data."),
      "data"
    )
  }
  fit <- least_squares(design$x, design$y)
  aliased <- colnames(design$x)[is.na(fit$coefficients)]
  if (length(aliased) > 0L) {
    tarstar_abort(
      c("The regressor{?s} {.var {aliased}} duplicate{?s/} others, or {?is/are}
         a linear combination of them.",
        i = "Drop {cli::qty(aliased)}{?it/them}. Lags are collinear when a
             series is a straight line or repeats exactly."),
      "data"
    )
  }
  if (is_exact_fit(fit$ssr, design$y)) {
    tarstar_abort(
      c("The regressors fit {.var {design$label}} exactly, leaving no error.",
        i = "Check that the response is not among them, and that the series is
             not a straight line or an exact cycle."),
      "data"
    )
  }
}

#' Is a sum of squared residuals no more than rounding error?
#' @param ssr The sum.
#' @param y The response.
#' @noRd
is_exact_fit <- function(ssr, y) {
  ssr <= 1e-28 * sum(y^2) + 1e-24 * sum((y - mean(y))^2)
}

#' Least squares in the core
#' @param x,y The regressors, with any constants first, and the response.
#' @return A list: `coefficients` (`NA` for a collinear column), `residuals`,
#'   `ssr`, `rank`, and the covariances `unscaled` and `white`.
#' @noRd
least_squares <- function(x, y) {
  name_least_squares(call_core(cpp_least_squares(x, y)), colnames(x))
}

#' Give the core's regression its names, and `NA` where `lm()` has it
#' @param fit The core's result.
#' @param names The coefficients' names.
#' @noRd
name_least_squares <- function(fit, names) {
  for (part in c("coefficients", "unscaled", "white")) {
    fit[[part]][is.nan(fit[[part]])] <- NA_real_
  }
  names(fit$coefficients) <- names
  dimnames(fit$unscaled) <- dimnames(fit$white) <- list(names, names)
  fit
}

#' Are a design's rows periods, and not a cross-section?
#' @param design From `build_design()`.
#' @noRd
is_in_time <- function(design) {
  terms <- list(design$recipe$x$terms, design$recipe$q$terms)
  design$index$kind != "plain" || is.null(terms[[1L]]) || has_shifts(terms) ||
    !all(is.na(design$delay))
}
