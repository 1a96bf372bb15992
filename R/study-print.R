# Printing a study and its summary.

#' @export
print.tarstar_study <- function(x, ...) {
  cat_study_heading(x)
  if (nrow(x$outcomes) > 0L) {
    table <- tidy(x)
    outcome <- table_outcomes(table, x)
    is_test <- outcome %in% outcome[!is.na(table$rejection)]
    cat_by_outcome(
      x, table, is_test, sprintf("%.1f", 100 * table$rejection),
      sprintf(
        "Rejection rates at the 5%% level, in per cent (standard errors up to
         %.1f):", 100 * max(0, table$mc.error, na.rm = TRUE)
      )
    )
    means <- unsplit(lapply(split(table$mean, outcome), format_column), outcome)
    cat_by_outcome(x, table, !is_test, means, "Means:")
  }
  cat_study_notes(x)
  invisible(x)
}

#' @export
print.tarstar_study_summary <- function(x, ...) {
  cat_study_heading(x)
  table <- x$table
  outcome <- table_outcomes(table, x)
  names <- outcome_names(x$outcomes)
  for (k in seq_along(names)) {
    rows <- table[outcome == k, ]
    cat("\n")
    cat_wrapped(paste0(names[[k]], ":"))
    cat_blocks(design_text(x$design, rows$cell), summary_text(rows))
  }
  cat("\n")
  cat_wrapped(paste(
    "Rates are in per cent, with Monte Carlo standard errors in brackets.",
    "Means and quantiles are those of the statistic."
  ))
  cat_study_notes(x)
  invisible(x)
}

#' The number of the outcome in each row of a study's `tidy()`
#' @param table That table.
#' @param study The study or its summary.
#' @noRd
table_outcomes <- function(table, study) {
  count <- nrow(study$outcomes)
  levels <- nrow(table) / (count * nrow(study$design))
  rep_len(rep(seq_len(count), each = levels), nrow(table))
}

#' Print the size of a study
#' @param study The study or its summary.
#' @noRd
cat_study_heading <- function(study) {
  cat_wrapped(sprintf(
    "Monte Carlo study: %s of %s, seed %.0f",
    count_of(nrow(study$design), "cell"),
    count_of(study$replicates, "replicate"), study$seed
  ))
}

#' Print one figure, with a row per cell and a column per outcome
#' @param study The study.
#' @param table Its `tidy()` at one level.
#' @param keep The rows to show.
#' @param text The figure of each row.
#' @param title What the figure is.
#' @noRd
cat_by_outcome <- function(study, table, keep, text, title) {
  if (!any(keep)) {
    return(invisible())
  }
  cells <- seq_len(min(nrow(study$design), 40L))
  shown <- keep & table$cell %in% cells
  columns <- split(text[shown], table_outcomes(table, study)[shown])
  names(columns) <- outcome_names(study$outcomes)[as.integer(names(columns))]
  cat("\n")
  cat_wrapped(title)
  cat_blocks(design_text(study$design, cells), columns)
  hidden <- nrow(study$design) - length(cells)
  if (hidden > 0L) {
    cat_wrapped(sprintf("tidy() has the other %s.", count_of(hidden, "cell")))
  }
}

#' The columns of a summary's printout, for one outcome
#' @param rows Its rows of `tidy()`.
#' @noRd
summary_text <- function(rows) {
  rate <- function(value, error) {
    if (!all(is.na(value))) sprintf("%.1f (%.1f)", 100 * value, 100 * error)
  }
  quantiles <- seq(match("mean.error", names(rows)) + 1L, ncol(rows) - 2L)
  rates <- list(
    rejection = rate(rows$rejection, rows$mc.error),
    `size-adjusted` = rate(rows[["adjusted"]], rows[["adjusted.error"]])
  )
  rates <- rates[lengths(rates) > 0L]
  c(
    if (length(rates) > 0L) list(level = format_share(rows$level)), rates,
    lapply(c(rows["mean"], rows[quantiles]), format_column),
    if (any(rows$failed > 0L) || any(rows$replicates != rows$replicates[1L])) {
      list(replicates = format(rows$replicates))
    }
  )
}

#' Numbers with the same decimals, enough to give the largest four digits
#' @param x Numbers.
#' @noRd
format_column <- function(x) {
  largest <- max(0, abs(x[is.finite(x)]))
  if (largest >= 1e7 || largest < 1e-3) {
    return(format_number(x))
  }
  sprintf("%.*f", as.integer(max(0, 3 - floor(log10(largest)))), x)
}

#' The settings of some cells, as columns of text
#' @param design The design.
#' @param cells Row numbers.
#' @noRd
design_text <- function(design, cells) {
  simple <- Filter(function(x) is.atomic(x) && is.null(dim(x)), design)
  text <- lapply(simple, function(x) strtrim(format(x[cells]), 24L))
  widths <- cumsum(text_widths(text))
  text <- text[widths <= 50L]
  if (length(text) == max(1L, ncol(design))) {
    return(text)
  }
  c(list(cell = format(cells)), text)
}

#' The width that `cat_table()` gives each column
#' @param columns A named list of character vectors.
#' @noRd
text_widths <- function(columns) {
  vapply(seq_along(columns), function(k) {
    2L + max(nchar(c(names(columns)[[k]], columns[[k]]), "width"))
  }, 0L)
}

#' Print a wide table in blocks that fit the page
#' @param keys The columns that every block starts with.
#' @param columns The others.
#' @noRd
cat_blocks <- function(keys, columns) {
  room <- min(80L, getOption("width")) - sum(text_widths(keys))
  while (length(columns) > 0L) {
    block <- seq_len(max(1L, sum(cumsum(text_widths(columns)) <= room)))
    cat_table(c(keys, columns[block]))
    columns <- columns[-block]
    if (length(columns) > 0L) cat("\n")
  }
}

#' Print how many replicates failed or warned, and the commonest messages
#' @param study The study or its summary.
#' @noRd
cat_study_notes <- function(study) {
  titles <- c(
    failures = "%s failed, in %s (see $failures):",
    warnings = "%s gave a warning, in %s (see $warnings):"
  )
  for (field in names(titles)) {
    notes <- study[[field]]
    if (nrow(notes) > 0L) {
      cat("\n")
      cat_wrapped(sprintf(
        titles[[field]], count_of(nrow(notes), "replicate"),
        count_of(length(unique(notes$cell)), "cell")
      ))
      counts <- utils::head(sort(table(notes$message), decreasing = TRUE), 3L)
      lines <- paste(format(counts), "x", gsub("\\s+", " ", names(counts)))
      long <- nchar(lines, "width") > 150L
      lines[long] <- paste(strtrim(lines[long], 146L), "...")
      writeLines(strwrap(lines, 80L, indent = 2L, exdent = 6L))
    }
  }
}
