# The result of star_test(): its constructor, printout and plot.

#' Make the result of `star_test()`
#' @param rows From `star_rows()`.
#' @param draws The null draws of each row, or `NULL`.
#' @param statistics From `star_statistics()`.
#' @param choice From `choose_star()`.
#' @param linear The null model's fit.
#' @param seed The bootstrap's seed, or `NULL`.
#' @noRd
new_star_test <- function(rows, draws, statistics, choice, linear, seed) {
  design <- linear$design
  rows <- as.list(rows)
  none <- rep(NA_integer_, length(draws))
  table <- list2DF(c(
    rows[c("test", "method", "errors")],
    list(
      delay = design$delay[rows$candidate],
      transition = colnames(design$q)[rows$candidate]
    ),
    rows[c("statistic", "df1", "df2")],
    list(
      p.value = exp(rows$log_p), log.p.value = rows$log_p,
      mc.error = as.double(none), replicates = none, failed = none
    )
  ))
  simulated <- which(table$method == "bootstrap")
  if (length(simulated) > 0L) {
    found <- simulated_p_values(table$statistic[simulated], draws[simulated])
    found$log.p.value <- log(found$p.value)
    table[simulated, names(found)] <- found
  }
  headline <- c(simulated, which(rows$candidate %in% c(choice$candidate, NA)))
  parameter <- vapply(rows[c("df1", "df2")], `[[`, 1L, headline[[1L]])
  statistics$transition <- colnames(design$q)[statistics$candidate]
  new_test(
    table, headline[[1L]], parameter[!is.na(parameter)],
    "Test of linearity against smooth transition", design$label, draws,
    list(
      delay = design$delay[choice$candidate],
      transition = colnames(design$q)[choice$candidate], type = choice$type,
      close = choice$close, lags = linear$lags, ljung_box = linear$ljung_box,
      rows = describe_rows(design), statistics = statistics, seed = seed
    ),
    "tarstar_star_test"
  )
}

#' P-values in brief, keeping the size of the smallest
#' @param log_p Their logarithms.
#' @noRd
format_log_p <- function(log_p) {
  tiny <- !is.na(log_p) & log_p < log(1e-4)
  text <- sprintf("%.4f", exp(log_p))
  text[tiny] <- sprintf("%.1e", exp(log_p[tiny]))
  replace(text, tiny & log_p < log(1e-99), "<1e-99")
}

#' @export
print.tarstar_star_test <- function(x, ...) {
  cat_wrapped(
    paste(x$method, "for", x$data.name),
    paste0(x$rows, "; lags: ", format_runs(x$lags)),
    describe_ljung_box(x$ljung_box),
    if (x$ljung_box[["p.value"]] < 0.05) {
      "Autocorrelation that is left can pass for nonlinearity: try more lags."
    }
  )
  for (errors in unique(x$table$errors)) {
    print_star_p_values(x, errors)
  }
  cat("\n")
  cat_wrapped(
    if (all(c("FL", "F3") %in% x$table$test)) {
      "FL tests linearity; F4, F3 and F2 choose the family."
    },
    describe_star_search(x), describe_star_choice(x)
  )
  invisible(x)
}

#' Print the p-values for one kind of errors, a row for each candidate
#' @param x From `star_test()`.
#' @param errors The kind.
#' @noRd
print_star_p_values <- function(x, errors) {
  table <- x$table[x$table$errors == errors, ]
  method <- intersect(c("F", "chisq"), table$method)[1L]
  table <- table[table$method %in% method, ]
  if (all(c("FL", "F2") %in% table$test)) {
    table <- table[!table$test %in% c("LM1", "LM2"), ]
  }
  table$transition[is.na(table$transition)] <- "(any)"
  for (part in split(table, star_tests[table$test, "joint"])) {
    cat(sprintf(
      "\nP-values in %s form, for %s errors:\n",
      c(F = "F", chisq = "chi-squared")[[method]], errors
    ))
    names <- unique(part$transition)
    cells <- split(
      format_log_p(part$log.p.value), factor(part$test, unique(part$test))
    )
    marks <- ifelse(names %in% x$transition & length(names) > 1L, "<-", "")
    cat_table(
      c(list(transition = names), cells, list(" " = marks)),
      c("transition", " ")
    )
  }
}

#' The evidence against linearity, in words
#' @param x From `star_test()`.
#' @noRd
describe_star_search <- function(x) {
  rows <- x$table[x$table$method == "bootstrap", ]
  count <- max(1L, x$statistics$candidate, na.rm = TRUE)
  if (nrow(rows) == 0L) {
    return(if (count > 1L) {
      "The smallest of several p-values overstates the evidence; the bootstrap
       allows for the search."
    })
  }
  sprintf(
    "%s = %s on %d and %d df%s, for %s errors: bootstrap p-value %s (Monte Carlo
     error %.4f, %s%s).",
    rows$test, format_number(rows$statistic), rows$df1, rows$df2,
    if (count > 1L) paste(", the best of", count) else "", rows$errors,
    format_p(rows$p.value), rows$mc.error,
    vapply(rows$replicates, count_of, "", "replicate"),
    ifelse(rows$failed > 0L, paste0("; ", rows$failed, " more failed"), "")
  )
}

#' The chosen model, in words
#' @param x From `star_test()`.
#' @noRd
describe_star_choice <- function(x) {
  if (is.na(x$type)) {
    return(NULL)
  }
  alone <- all(x$statistics$candidate %in% c(1L, NA))
  c(
    if (alone || x$table$method[[x$headline]] == "bootstrap") {
      paste0("Linearity is ", if (!isTRUE(x$p.value <= 0.05)) "not ",
             "rejected at 5%.")
    },
    paste0("Best alternative: ", x$type, " transition in ", x$transition, "."),
    if (x$close) "The choice of family is close: fit both and compare them."
  )
}

#' @export
plot.tarstar_star_test <- function(x, ...) {
  simulated <- x$table$method[[x$headline]] == "bootstrap"
  local_panels(1L + simulated)
  rows <- x$statistics
  rows <- rows[rows$test == rows$test[[1L]], ]
  rows <- rows[rows$errors == rows$errors[[1L]], ]
  evidence <- pmin(-rows$log_p / log(10), 300)
  at <- seq_along(evidence)
  open_panel(
    c(0.5, length(at) + 0.5), c(0, 2, evidence),
    list(
      main = paste(rows$test[[1L]], "for each candidate, with the 5% level"),
      xlab = "Transition variable", ylab = "-log10(p-value)", xaxt = "n"
    ),
    ...
  )
  names <- replace(rows$transition, is.na(rows$transition), "(any)")
  graphics::axis(1L, at, names, cex.axis = 0.8, gap.axis = 0.25)
  colours <- plot_colours(2L)[1L + (rows$transition %in% x$transition)]
  graphics::rect(at - 0.3, 0, at + 0.3, evidence, col = colours, border = NA)
  graphics::abline(h = -log10(0.05), lty = 2L)
  if (simulated) {
    plot_null_densities(
      cbind(bootstrap = x$draws[[x$headline]]), x$statistic, NULL,
      "The search's best statistic under linearity"
    )
  }
  invisible(x)
}
