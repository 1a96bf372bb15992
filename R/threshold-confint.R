#' Confidence sets for thresholds
#'
#' `confint(fit, "threshold")` inverts the likelihood ratio (Hansen 2000). The
#' set holds each admissible \eqn{\gamma}{gamma} at which
#' \deqn{LR(\gamma) = n \frac{S(\gamma) - S(\hat\gamma)}{S(\hat\gamma)} \le
#' -2 \eta^2 \log(1 - \sqrt{level}),}{
#' LR(gamma) = n (S(gamma) / S(estimate) - 1) <= -2 eta^2 log(1 - sqrt(level)),}
#' where \eqn{S} is the sum of squares with the transition variable and any
#' other thresholds held at their estimates.
#'
#' For `type = "classical"`, \eqn{\eta^2}{eta^2} is 1. For `"white"` it is the
#' error variance near the threshold over that of the whole sample. Rows count
#' by the squared gap between the two regimes' fitted values, and by an
#' Epanechnikov kernel that reaches `n^0.8 / 2` ranks to each side. The theory
#' needs errors without serial correlation, so there is no `"hac"` set. It
#' assumes that there is a threshold and that the regression jumps at it, and is
#' conservative when the jump is large.
#'
#' The set may have gaps: the limits are its least and greatest observed values,
#' and the plot shows the rest. Values between the upper limit and the next
#' observed one split the rows in the same way, and so belong to the set too.
#'
#' @param object A fit from [threshold_fit()] or [setar_fit()].
#' @param parm `"threshold"` for all thresholds, or some of `"threshold1"`,
#'   `"threshold2"`, and so on. Anything else gives [normal
#'   intervals][tarstar-fit] for coefficients.
#' @param level The confidence level.
#' @param type `"white"` (the default) or `"classical"`.
#' @param x The result of `confint(fit, "threshold")`.
#' @param ... For `plot()`, settings such as `main`. For coefficients,
#'   `bandwidth`.
#' @return A matrix with the limits of each threshold. Its attribute `sets` has
#'   for each the `estimate`, the scale `eta2`, the `critical` value, the next
#'   observed value `beyond` the upper limit, and a data frame, `profile`, with
#'   the columns `threshold`, `statistic` (\eqn{LR / \eta^2}{LR / eta^2}) and
#'   `inside`.
#' @inherit threshold_fit references
#' @examples
#' fit <- setar_fit(log10(lynx), order = 2)
#' set <- confint(fit, "threshold")
#' set
#' plot(set)
#' confint(fit, "threshold", level = 0.9, type = "classical")
#' @export
confint.tarstar_threshold <- function(object, parm = NULL, level = 0.95,
                                      type = NULL, ...) {
  names <- paste0("threshold", seq_along(object$thresholds))
  all <- c("threshold", "thresholds")
  if (!is.character(parm) || !any(parm %in% c(all, names))) {
    return(NextMethod())
  }
  check_no_dots(...)
  parm <- check_choice(parm, "parm", c(all, names), several = TRUE)
  level <- check_number(level, "level", above = 0, below = 1)
  type <- check_choice(type %||% "white", "type", c("white", "classical"))
  if (!is.null(object$settings$thresholds)) {
    tarstar_abort(
      c("The thresholds of this fit were given, not estimated.",
        i = "Fit it again without {.arg thresholds}."),
      "model"
    )
  }
  wanted <- if (any(parm %in% all)) names else parm
  sets <- lapply(
    stats::setNames(match(wanted, names), wanted), threshold_set, object, level,
    type
  )
  limits <- t(vapply(sets, function(set) {
    range(set$profile$threshold[set$profile$inside])
  }, numeric(2L)))
  colnames(limits) <- tail_labels(c(1 - level, 1 + level) / 2)
  structure(
    limits, sets = sets, level = level, type = type,
    transition = object$transition, format_version = format_version,
    class = c("tarstar_threshold_set", "matrix", "array")
  )
}

#' The confidence set of one threshold
#' @param j Its number.
#' @param fit A threshold fit.
#' @param level,type As in `confint()`.
#' @noRd
threshold_set <- function(j, fit, level, type) {
  settings <- fit$settings
  settings$grid_size <- settings$grid_values <- NULL
  curve <- ssr_curves(
    fit$design, settings, fit$thresholds[-j], fit$candidate
  )[[1L]]
  ends <- c(-Inf, fit$thresholds, Inf)[c(j, j + 2L)]
  between <- curve$threshold > ends[[1L]] & curve$threshold < ends[[2L]]
  threshold <- curve$threshold[between]
  eta2 <- if (type == "white") local_variance_ratio(fit, j) else 1
  rise <- pmax(0, curve$ssr[between] / deviance(fit) - 1)
  statistic <- nobs(fit) * rise / eta2
  statistic[threshold == fit$thresholds[[j]] | rise == 0] <- 0
  critical <- -2 * log1p(-sqrt(level))
  inside <- statistic <= critical
  q <- fit$design$q[, fit$candidate]
  list(
    estimate = fit$thresholds[[j]], eta2 = eta2, critical = critical,
    beyond = min(q[q > max(threshold[inside])]),
    profile = list2DF(list(
      threshold = threshold, statistic = statistic, inside = inside
    ))
  )
}

#' The error variance near a threshold, over that of the whole sample
#' @inheritParams threshold_set
#' @noRd
local_variance_ratio <- function(fit, j) {
  n <- nobs(fit)
  estimates <- by_regime(fit, replace(coef(fit), is.na(coef(fit)), 0))
  gap <- drop(fit$design$x %*% (estimates[, j + 1L] - estimates[, j]))
  q <- fit$design$q[, fit$candidate]
  distance <- abs(rank(q) - sum(fit$regime <= j) - 0.5)
  # With heavy ties the nearest value on each side must still count.
  nearest <- vapply(j + 0:1, function(k) min(distance[fit$regime == k]), 1)
  reach <- max(n^0.8 / 2, 2 * nearest)
  weights <- weights(fit) %||% 1
  mass <- pmax(0, 1 - (distance / reach)^2) * weights * gap^2 *
    (fit$regime %in% (j + 0:1))
  ratio <- sum(mass * weights * fit$residuals^2) / sum(mass) /
    (deviance(fit) / n)
  if (!isTRUE(ratio > 0)) {
    tarstar_abort(
      c("The error variance near threshold {j} cannot be estimated: the regimes
         agree there, or fit exactly.",
        i = "Use {.code type = \"classical\"}."),
      "model"
    )
  }
  ratio
}

#' @rdname confint.tarstar_threshold
#' @export
print.tarstar_threshold_set <- function(x, ...) {
  sets <- attr(x, "sets")
  cat_wrapped(sprintf(
    "%s%% likelihood-ratio confidence set%s on %s, %s",
    format_number(100 * attr(x, "level")),
    if (length(sets) > 1L) "s" else "", attr(x, "transition"),
    if (attr(x, "type") == "white") "robust" else "homoskedastic"
  ))
  print(x[, , drop = FALSE], ...)
  cat_wrapped(unlist(Map(describe_threshold_set, sets, names(sets))))
  invisible(x)
}

#' What the limits of a set do not show
#' @param set From `threshold_set()`.
#' @param name The threshold's name.
#' @noRd
describe_threshold_set <- function(set, name) {
  inside <- set$profile$inside
  pieces <- sum(rle(inside)$values)
  paste0(
    name, ": estimate ", format_number(set$estimate, 7L),
    "; the next value above the set is ", format_number(set$beyond, 7L), ".",
    if (pieces > 1L) sprintf(" The set has %d separate pieces.", pieces),
    if (inside[[1L]] || inside[[length(inside)]]) {
      " It reaches the end of the range that trim allows, and may go further."
    }
  )
}

#' @rdname confint.tarstar_threshold
#' @export
plot.tarstar_threshold_set <- function(x, ...) {
  sets <- attr(x, "sets")
  local_panels(length(sets))
  colours <- plot_colours(2L)
  level <- paste0(format_number(100 * attr(x, "level")), "%")
  for (name in names(sets)) {
    set <- sets[[name]]
    profile <- set$profile
    open_panel(
      profile$threshold, with_headroom(c(profile$statistic, set$critical)),
      list(
        main = paste("Confidence set for", name), xlab = attr(x, "transition"),
        ylab = "Likelihood ratio"
      ),
      ...
    )
    graphics::abline(h = set$critical, lty = 2L, col = colours[[2L]])
    graphics::lines(
      profile$threshold, profile$statistic, type = "s", col = colours[[1L]],
      lwd = 2
    )
    graphics::rug(profile$threshold[profile$inside], col = colours[[2L]])
    panel_legend(
      "top", c(paste(level, "critical value"), "in the set"), lty = c(2L, NA),
      pch = c(NA, "|"), col = colours[[2L]], horiz = TRUE
    )
  }
  invisible(x)
}
