# Pieces of printouts, which fit 80 columns.

#' Numbers to a few significant digits, each on its own
#' @param x Numbers.
#' @param digits Significant digits.
#' @noRd
format_number <- function(x, digits = 4L) {
  vapply(x, format, "", digits = digits, USE.NAMES = FALSE)
}

#' P-values to four decimals
#' @param p Probabilities.
#' @noRd
format_p <- function(p) {
  ifelse(!is.na(p) & p < 1e-4, "<0.0001", sprintf("%.4f", p))
}

#' A share as a percentage
#' @param share Numbers from 0 to 1.
#' @noRd
format_share <- function(share) {
  paste0(format_number(100 * share, 2L), "%")
}

#' A count with its noun
#' @param count A whole number.
#' @param noun The singular, whose plural ends in s.
#' @noRd
count_of <- function(count, noun) {
  paste(
    format(count, big.mark = ",", scientific = FALSE),
    if (count == 1L) noun else paste0(noun, "s")
  )
}

#' Whole numbers in brief, such as "1-4, 9, 11"
#' @param x Increasing whole numbers.
#' @noRd
format_runs <- function(x) {
  if (length(x) == 0L) {
    return("none")
  }
  runs <- split(x, cumsum(c(1L, diff(x) != 1L)))
  toString(vapply(runs, function(run) {
    if (length(run) > 2L) paste(range(run), collapse = "-") else toString(run)
  }, ""))
}

#' Print paragraphs, wrapped
#' @param ... Character vectors; each element is a paragraph.
#' @noRd
cat_wrapped <- function(...) {
  writeLines(strwrap(c(...), width = min(80L, getOption("width")), exdent = 0L))
}

#' Print a table: text to the left, numbers to the right
#' @param columns A named list of character vectors.
#' @param left The names of the columns to align left.
#' @noRd
cat_table <- function(columns, left = character()) {
  padded <- Map(function(cells, name) {
    format(c(name, cells), justify = if (name %in% left) "left" else "right")
  }, columns, names(columns))
  lines <- do.call(paste, c(unname(padded), sep = "  "))
  writeLines(paste0("  ", trimws(lines, "right")))
}
