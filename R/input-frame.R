# The columns that a formula mentions, from whatever the user has.

#' Read the variables of a formula
#' @param data A data frame, list, matrix, `ts`, zoo or xts.
#' @param variables The names that the formulas mention.
#' @param ordered Must the rows be a series in time order?
#' @param arg The argument's name.
#' @return The `columns` that `data` has, with missing values left in place;
#'   their `index`; and the original number of each row (`rows`).
#' @noRd
read_frame <- function(data, variables, ordered, arg = "data") {
  if (is.list(data) && !is.data.frame(data)) {
    data <- aligned_elements(data, variables, arg)
  }
  table <- simplify_columns(as_table(data, arg))
  if (ordered) {
    table <- drop_empty_ends(table)
  }
  if (length(table$rows) == 0L && length(table$columns) > 0L) {
    refuse_empty(arg)
  }
  used <- which(names(table$columns) %in% variables)
  check_variables(table$columns[used], table$rows, arg)
  if (ordered) {
    table <- table_in_time(table, arg, find_time_columns(table)$best)
  }
  index <- if (ordered) table_index(table, arg) else index_as_given(table, arg)
  list(columns = table$columns[used], index = index, rows = table$rows)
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
#' @param arg The argument's name.
#' @noRd
check_variables <- function(columns, rows, arg) {
  again <- anyDuplicated(names(columns))
  if (again > 0L) {
    tarstar_abort(
      c("{.var {arg}} has several columns named
         {.var {names(columns)[again]}}.",
        i = "Rename or drop all but one."),
      "data"
    )
  }
  for (k in seq_along(columns)) {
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

#' The index of rows that must stay as they are
#'
#' They keep their times if they happen to be a sound series in time order.
#' Otherwise they are a cross-section, and nothing is said.
#' @param table A table with simple columns.
#' @param arg The argument's name.
#' @noRd
index_as_given <- function(table, arg) {
  plain <- plain_index(length(table$rows))
  tryCatch(
    {
      if (is.null(table$index)) {
        table$clock <- table_clock(table, find_time_columns(table)$best)
      }
      rising <- !is.unsorted(as.double(table$clock$times), strictly = TRUE)
      if (isTRUE(rising)) table_index(table, arg) else plain
    },
    tarstar_error = function(condition) plain,
    tarstar_warning = function(condition) plain,
    tarstar_message = function(condition) plain
  )
}
