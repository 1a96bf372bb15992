# The class tarstar_comparison: what bayes_compare() returns.

#' Make a comparison, and warn of estimates that cannot be trusted
#' @param table The models, with the columns of `estimate_evidence()`.
#' @param prior_probability One for each.
#' @param setup The data and settings.
#' @param call The user's call.
#' @noRd
new_comparison <- function(table, prior_probability, setup, call) {
  scores <- table$log_evidence + log(prior_probability)
  table$prior_probability <- prior_probability
  table$probability <- proportions(exp(scores - max(scores)))
  doubtful <- model_labels(table[!table$reliable, ])
  if (length(doubtful) > 0L) {
    tarstar_warn(
      c("The marginal likelihood{?s} of {doubtful} rest{?s/} on a few draws, so
         {?its/their} standard error{?s} may be far too small.",
        i = if (setup$method == "paper") {
          "Savage-Dickey ratios fail when a Bayes factor is large. Use the
           default {.arg method}."
        } else {
          "Raise {.arg effort} and {.arg draws}."
        }),
      "evidence"
    )
  }
  design <- compared_design(setup, 1L, 1L)
  structure(
    list(
      table = table, setup = setup, nobs = length(design$y),
      rows = describe_rows(design),
      sigma_scale = resolve_prior(setup$prior, design)$sigma_scale,
      call = plain_call(call), arguments = attr(call, "values"),
      format_version = format_version
    ),
    class = "tarstar_comparison"
  )
}

#' Names such as "setar_het(3)"
#' @param table Rows of a comparison's table.
#' @noRd
model_labels <- function(table) {
  sprintf("%s(%d)", table$model, table$order)
}

#' A column of a comparison's table, with a row per order and a column per class
#' @param object A comparison.
#' @param column Its name.
#' @noRd
by_order <- function(object, column) {
  table <- object$table
  labels <- list(unique(table$order), unique(table$model))
  matrix(table[[column]], length(labels[[1L]]), byrow = TRUE, dimnames = labels)
}

#' @export
tidy.tarstar_comparison <- function(x, ...) {
  check_foreign_dots(...)
  x$table[c(
    "model", "order", "log_evidence", "std.error", "prior_probability",
    "probability", "method"
  )]
}

#' @export
glance.tarstar_comparison <- function(x, ...) {
  best <- tidy(x)[which.max(x$table$probability), ]
  list2DF(c(best, list(models = nrow(x$table), nobs = x$nobs)))
}

#' @export
nobs.tarstar_comparison <- function(object, ...) {
  object$nobs
}

#' Print a matrix with a row for each order
#' @param values From `by_order()`.
#' @param format For `sprintf()`.
#' @noRd
cat_by_order <- function(values, format) {
  columns <- lapply(asplit(values, 2L), function(x) sprintf(format, x))
  cat_table(c(list(Order = rownames(values)), columns))
}

#' What a comparison found, in words
#' @param object A comparison.
#' @noRd
describe_comparison <- function(object) {
  table <- object$table
  ranked <- table[order(-table$log_evidence - log(table$prior_probability)), ]
  best <- ranked[1L, ]
  doubtful <- model_labels(table[!table$reliable, ])
  c(
    paste0(
      "The likeliest model is ", model_labels(best), ".",
      if (nrow(table) > 1L) {
        sprintf(
          " Its log Bayes factor against the next, %s, is %.2f.",
          model_labels(ranked[2L, ]),
          best$log_evidence - ranked$log_evidence[[2L]]
        )
      },
      if (any(table$std.error > 0)) {
        sprintf(
          " The Monte Carlo errors of the log marginal likelihoods are at most
           %.3f.", max(table$std.error)
        )
      }
    ),
    if (length(doubtful) > 0L) paste("Not reliable:", toString(doubtful))
  )
}

#' @export
print.tarstar_comparison <- function(x, ...) {
  cat_wrapped(
    paste("Bayesian comparison of", count_of(nrow(x$table), "model"), "for",
          x$setup$label),
    x$rows, describe_prior(x$setup$prior, x$sigma_scale)
  )
  equal <- length(unique(x$table$prior_probability)) == 1L
  cat(
    "\nPosterior probabilities, from", if (equal) "equal" else "the given",
    "prior odds:\n"
  )
  probabilities <- by_order(x, "probability")
  if (nrow(probabilities) > 1L) {
    probabilities <- rbind(probabilities, All = colSums(probabilities))
  }
  cat_by_order(probabilities, "%.4f")
  cat_wrapped(
    if (any(x$table$model != "ar")) "hom: one variance; het: one per regime.",
    if ("ledtar" %in% x$table$model) "ledtar: regimes in the variance only."
  )
  cat("\n")
  cat_wrapped(describe_comparison(x))
  best <- glance(x)
  call <- compared_call(x, best$model, best$order)
  # Data that were passed by value would fill the screen.
  if (length(deparse(call, nlines = 5L)) < 5L) {
    cat("To fit it:\n")
    writeLines(strwrap(deparse1(call), 78L, indent = 2L, exdent = 4L))
  }
  invisible(x)
}

#' @export
summary.tarstar_comparison <- function(object, ...) {
  check_no_dots(...)
  structure(
    list(
      comparison = object, log_evidence = by_order(object, "log_evidence"),
      format_version = format_version
    ),
    class = "tarstar_comparison_summary"
  )
}

#' @export
print.tarstar_comparison_summary <- function(x, ...) {
  print(x$comparison)
  cat("\nLog marginal likelihoods:\n")
  cat_by_order(x$log_evidence, "%.2f")
  invisible(x)
}

#' @export
plot.tarstar_comparison <- function(x, ...) {
  local_panels(2L, stacked = TRUE)
  evidence <- by_order(x, "log_evidence")
  evidence <- evidence - max(evidence)
  errors <- by_order(x, "std.error")
  orders <- as.integer(rownames(evidence))
  classes <- match(colnames(evidence), rownames(bayes_classes))
  colours <- plot_colours(nrow(bayes_classes))[classes]
  marks <- c(16L, 2L, 17L, 18L, 0L, 15L)[classes]
  # Models that are far behind would flatten the differences that matter.
  lowest <- max(min(evidence), min(-30, 1.3 * apply(evidence, 2L, max)))
  frame <- function(y, main, ylab, ...) {
    open_panel(
      range(orders) + c(-0.5, 0.5), y,
      list(main = main, xlab = "Order", ylab = ylab, xaxt = "n"), ...
    )
    graphics::axis(1L, orders)
  }
  frame(
    c(lowest, 0), "Evidence relative to the best model", "Log Bayes factor", ...
  )
  graphics::matlines(
    orders, evidence, "o", col = colours, pch = marks, lty = 1L
  )
  graphics::segments(
    orders, evidence - 2 * errors, y1 = evidence + 2 * errors,
    col = colours[col(evidence)]
  )
  probabilities <- by_order(x, "probability")
  frame(
    with_headroom(c(0, probabilities), 0.45), "Posterior probabilities",
    "Probability", yaxt = "n"
  )
  ticks <- graphics::axTicks(2L)
  graphics::axis(2L, ticks[ticks <= 1])
  width <- 0.8 / length(classes)
  left <- orders - 0.4 + width * (col(probabilities) - 1L)
  graphics::rect(
    left, 0, left + width, probabilities, col = colours[col(probabilities)],
    border = NA
  )
  panel_legend(
    "top", colnames(evidence), col = colours, pch = marks, lty = 1L, ncol = 3L
  )
  invisible(x)
}
