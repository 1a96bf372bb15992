# The columns that a formula mentions, from whatever the user has.

#' Read the variables of a formula
#' @param data A data frame, list, matrix, `ts`, zoo or xts.
#' @param variables The names that the formulas mention.
#' @param ordered `TRUE` if the rows must be a series, and `FALSE` if they must
#'   stay as they are. `NA` puts them in time order if they are a series.
#' @param arg The argument's name.
#' @param factors The variables that are known to be labels, even if numeric.
#' @return The `columns` that `data` has, with missing values left in place;
#'   their `index`; the original number of each row (`rows`); and how many rows
#'   there were (`size`).
#' @noRd
read_frame <- function(data, variables, ordered, arg = "data",
                       factors = character()) {
  if (is.list(data) && !is.data.frame(data)) {
    names(data) <- spelt_as(names(data), variables)
    data <- aligned_elements(data, variables, arg)
  }
  table <- simplify_columns(as_table(data, arg))
  size <- length(table$rows)
  if (isTRUE(ordered)) {
    table <- drop_empty_ends(table)
  }
  if (length(table$rows) == 0L && length(table$columns) > 0L) {
    refuse_empty(arg)
  }
  names(table$columns) <- spelt_as(names(table$columns), variables)
  used <- which(names(table$columns) %in% variables)
  check_variables(table$columns[used], table$rows, arg, factors)
  if (isTRUE(ordered)) {
    table <- table_in_time(table, arg, find_time_columns(table)$best)
    table$index <- table_index(table, arg)
  } else {
    table <- table_if_series(table, arg, sort = is.na(ordered))
  }
  list(
    columns = table$columns[used], index = table$index, rows = table$rows,
    size = size
  )
}

#' The ways in which a formula may spell a name
#'
#' In a locale that lacks its accents, a name from readr is not the symbol that
#' was typed, which keeps its bytes, nor that from `as.name()`, which has codes.
#' @param name One name, or `NULL`.
#' @noRd
symbol_spellings <- function(name) {
  if (is.null(name) || Encoding(name) == "unknown" || l10n_info()[["UTF-8"]]) {
    return(name)
  }
  c(rawToChar(charToRaw(name)), enc2native(name))
}

#' Column names, spelt as the variables that mean them are
#' @param names The names, or `NULL`.
#' @param variables The names that the formulas mention.
#' @noRd
spelt_as <- function(names, variables) {
  for (k in which(Encoding(as.character(names)) != "unknown")) {
    found <- intersect(symbol_spellings(names[[k]]), variables)
    names[[k]] <- c(found, names[[k]])[[1L]]
  }
  names
}

#' The elements of a list that are as long as its variables
#' @param data,variables,arg As in `read_frame()`.
#' @noRd
aligned_elements <- function(data, variables, arg) {
  data <- as.list(data)
  sizes <- vapply(data, NROW, 0)
  used <- which(names(data) %in% variables)
  odd <- used[sizes[used] != sizes[used[1L]]]
  if (length(odd) > 0L) {
    tarstar_abort(
      c("The variables {.var {names(data)[c(used[1], odd[1])]}} in {.var {arg}}
         differ in length: {sizes[c(used[1], odd[1])]}.",
        i = "Give each variable one value for each observation."),
      "data"
    )
  }
  unused_series <- vapply(data, inherits, NA, c("ts", "zoo")) &
    !seq_along(data) %in% used
  data[sizes %in% sizes[used] & !unused_series]
}

#' Check the columns that a formula uses
#' @param columns Those columns.
#' @param rows The original number of each row.
#' @param arg,factors As in `read_frame()`.
#' @noRd
check_variables <- function(columns, rows, arg, factors = character()) {
  again <- anyDuplicated(names(columns))
  if (again > 0L) {
    tarstar_abort(
      c("{.var {arg}} has several columns named
         {.var {names(columns)[again]}}.",
        i = "Rename or drop all but one."),
      "data"
    )
  }
  for (k in which(!names(columns) %in% factors)) {
    check_variable(columns[[k]], names(columns)[[k]], rows)
  }
}

#' Check one column that a formula uses
#' @param x The column.
#' @param label Its name.
#' @param rows The original number of each row.
#' @noRd
check_variable <- function(x, label, rows) {
  if (is_text(x)) {
    if (is_misread_numbers(x)) refuse_text(x, label, rows)
  } else if (!is.logical(x) && !is_time_class(x)) {
    values <- check_numeric_column(x, label, rows)
    values <- values[is.finite(values)]
    if (length(values) > 0L) {
      check_magnitude(range(values), label)
      warn_of_codes(values, label, range(values))
    }
  }
}
