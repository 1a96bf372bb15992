# What can be wrong with a smooth transition fit, in plain text. Each piece is
# named by the kind of warning that it becomes.

#' All the problems of a fit
#' @param fit The fit.
#' @param core The core's result, with `at_bound` and `stalled`.
#' @noRd
star_problems <- function(fit, core) {
  free <- fit$bounds[1L, ] < fit$bounds[2L, ]
  at_bound <- core$at_bound & rep(free, each = 2L)
  interior <- names(free)[colSums(core$at_bound) == 0L]
  c(
    character(),
    convergence = if (!core$converged) {
      paste(
        "The search did not converge in",
        paste0(count_of(core$iterations, "step"), "."),
        if (core$stalled) "Rounding error hides any further gain." else
          "Raise `max_iterations`.",
        "It may help to hold `gamma` fixed, use fewer terms or mend outliers."
      )
    },
    gamma_problems(fit, at_bound[, 1L]),
    location_problems(fit, any(at_bound[, 2L])),
    identification_problems(fit, interior),
    hessian = if (!core$positive_definite) {
      paste(
        "The Hessian is not positive definite, so the standard errors use the",
        "cross-products of the gradient. The model may have too many terms."
      )
    }
  )
}

#' Problems with gamma
#' @param fit The fit.
#' @param at_bound Is it at its lower bound, and at its upper?
#' @noRd
gamma_problems <- function(fit, at_bound) {
  value <- format_number(fit$gamma[["scaled"]])
  if (at_bound[[2L]] && fit$gamma[["scaled"]] < 20) {
    c(bound = paste0(
      "gamma is at its upper bound of ", value, ", which `gamma_range` can ",
      "raise. The other standard errors take gamma as known."
    ))
  } else if (at_bound[[2L]]) {
    logistic <- fit$type == "logistic"
    c(step = paste0(
      "gamma is at its upper bound of ", value, ": the transition is a step",
      if (!logistic) " on each side of a narrow band",
      ". Consider `setar_fit()`", if (!logistic) " with three regimes",
      ". The other standard errors take gamma as known."
    ))
  } else if (at_bound[[1L]]) {
    c(flat = paste0(
      "gamma is at its lower bound of ", value, ": the data cover little of ",
      "the transition, so the two regimes are extrapolations. Try the other ",
      "`type`, and check with `star_test()` that the series is nonlinear."
    ))
  }
}

#' Problems with c
#' @param fit The fit.
#' @param at_bound Is it at a bound?
#' @noRd
location_problems <- function(fit, at_bound) {
  ends <- range(fit$design$q[, fit$candidate])
  value <- format_number(fit$thresholds, 7L)
  weights <- fit$transition_weights
  least <- min(sum(weights), sum(1 - weights))
  if (fit$thresholds < ends[[1L]] || fit$thresholds > ends[[2L]]) {
    return(c(location = sprintf(
      "c = %s%s lies outside the data, which run from %s to %s. %s", value,
      if (at_bound) ", at its bound," else "",
      format_number(ends[[1L]], 7L), format_number(ends[[2L]], 7L),
      "The model is not satisfactory: try another `type` or `delay`."
    )))
  }
  c(
    bound = if (at_bound) {
      paste0(
        "c is at a bound of its range, ", value, ", and the other standard ",
        "errors take it as known. `c_range` widens the search."
      )
    },
    sparse = if (least < sum(fit$spec$terms[, "nonlinear"])) {
      paste(
        "One regime has the weight of only", floor(10 * least) / 10,
        "observations, fewer than there are nonlinear coefficients. Use fewer",
        "terms or a narrower `c_range`."
      )
    }
  )
}

#' Parameters that the data do not determine
#' @param fit The fit.
#' @param interior Which of gamma and c were estimated inside their bounds.
#' @noRd
identification_problems <- function(fit, interior) {
  lost <- c(
    names(which(is.na(coef(fit)))), interior[is.na(diag(vcov(fit))[interior])]
  )
  if (length(lost) > 0L) {
    c(identification = paste0(
      "The data do not determine ", toString(lost), ": other values fit as ",
      "well. A regime or the transition holds too few distinct observations."
    ))
  }
}
