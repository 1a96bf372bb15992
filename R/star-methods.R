# Methods for smooth transition fits.

#' A fit's linear coefficients, a column for each part
#' @param object From `star_fit()`.
#' @param absent The value for a term that is not in a part.
#' @noRd
star_parts <- function(object, absent = 0) {
  terms <- object$spec$terms
  parts <- array(absent, dim(terms), dimnames(terms))
  parts[terms] <- coef(object)[seq_len(sum(terms))]
  parts
}

#' @export
model_law.tarstar_star <- function(object) {
  dynamics <- require_dynamics(object$design)
  star_law(
    dynamics$x, dynamics$q[[object$candidate]], star_parts(object), object$type,
    object$gamma[["unscaled"]], object$thresholds,
    sqrt(deviance(object) / nobs(object))
  )
}

#' @export
sigma.tarstar_star <- function(object, ...) {
  sqrt(deviance(object) / (nobs(object) - object$parameters + 1L))
}

#' @export
tidy.tarstar_star <- function(x, ...) {
  table <- NextMethod()
  # At gamma = 0 the model is not identified, so its z has no normal law.
  table[table$term == "gamma", c("statistic", "p.value")] <- NA_real_
  table
}

#' @export
glance.tarstar_star <- function(x, ...) {
  cbind(
    NextMethod(), type = x$type, gamma = x$gamma[["scaled"]],
    gamma.unscaled = x$gamma[["unscaled"]], c = x$thresholds,
    converged = x$converged
  )
}

#' @export
augment.tarstar_star <- function(x, ...) {
  cbind(NextMethod(), .weight = x$transition_weights)
}

#' The name of a kind of smooth transition model
#' @param type The family.
#' @noRd
star_title <- function(type) {
  c(
    logistic = "Logistic smooth transition model",
    exponential = "Exponential smooth transition model"
  )[[type]]
}

#' The transition function as text
#' @param type The family.
#' @param gamma,location Unscaled gamma, and c.
#' @param name The transition variable's name.
#' @noRd
describe_transition <- function(type, gamma, location, name) {
  distance <- sprintf(
    "%s (%s %s %s)", format_number(gamma), name,
    if (location < 0) "+" else "-", format_number(abs(location), 7L)
  )
  if (type == "logistic") {
    sprintf("G = 1 / (1 + exp(-%s))", distance)
  } else {
    sprintf("G = 1 - exp(-%s^2)", distance)
  }
}

#' Print the coefficients of both parts side by side
#' @param parts A matrix with a row per regressor and a column per part.
#' @param present Which of them are in the model.
#' @param digits Significant digits.
#' @noRd
print_star_parts <- function(parts, present, digits) {
  cells <- array("", dim(parts))
  for (j in 1:2) {
    cells[present[, j], j] <- format(parts[present[, j], j], digits = digits)
  }
  shown <- rowSums(present) > 0L
  cat("\n")
  cat_table(
    list(
      " " = rownames(parts)[shown], linear = cells[shown, 1L],
      "nonlinear (times G)" = cells[shown, 2L]
    ),
    left = " "
  )
  cat("\n")
}

#' @export
fit_heading.tarstar_star <- function(object) {
  spec <- object$spec
  held <- ifelse(object$bounds[1L, ] == object$bounds[2L, ], " (fixed)", "")
  chosen <- c(
    if (ncol(object$design$q) > 1L) "the transition variable",
    if (!is.na(spec$close)) "the family"
  )
  c(
    paste(star_title(object$type), "for", object$design$label),
    describe_rows(object$design),
    describe_transition(
      object$type, object$gamma[["unscaled"]], object$thresholds,
      object$transition
    ),
    sprintf(
      "gamma = %s scaled, %s unscaled%s; c = %s%s",
      format_number(object$gamma[["scaled"]]),
      format_number(object$gamma[["unscaled"]]), held[[1L]],
      format_number(object$thresholds, 7L), held[[2L]]
    ),
    if (length(chosen) > 0L) {
      paste0(
        "The linearity tests chose ", paste(chosen, collapse = " and "), ".",
        if (isTRUE(spec$close)) " The choice of family was close: fit both."
      )
    },
    sprintf("Restriction: %s", rownames(spec$restrictions)),
    if (length(object$eliminated) > 0L) {
      paste("Backward elimination dropped", paste0(
        count_of(length(object$eliminated), "term"), "."
      ))
    }
  )
}

#' @export
print.tarstar_star <- function(x, digits = 4L, ...) {
  cat_wrapped(fit_heading(x))
  print_star_parts(star_parts(x), x$spec$terms, digits)
  cat_wrapped(describe_quality(x), sprintf("Note: %s", x$problems))
  invisible(x)
}

#' @export
summary.tarstar_star <- function(object, ...) {
  summary <- NextMethod()
  summary$notes <- c(summary$notes, sprintf("Note: %s", object$problems))
  summary
}
