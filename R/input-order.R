# Put a table's rows in time order.

#' Put a table in time order, and give it a clock if it tells the time
#' @param table A table with simple columns.
#' @param label What to call it in messages.
#' @param best As from `find_time_columns()`.
#' @noRd
table_in_time <- function(table, label, best) {
  if (isTRUE(table$units > 1L)) {
    tarstar_abort(
      c("{.var {label}} is a stacked panel of {table$units} series.",
        i = "Keep the rows for one value of its key."),
      "data"
    )
  }
  if (is.null(table$index) && is.null(table$clock)) {
    table$clock <- table_clock(table, best)
    if (is.null(table$clock)) warn_of_named_years(table$row_names, label)
  } else {
    check_same_direction(table$columns[best], label)
  }
  if (is.null(table$clock)) {
    return(table)
  }
  table_rows(table, time_order(table$clock, table$rows, label, table$columns))
}

#' Refuse a time series that was made from rows that ran newest first
#' @param time Its columns that tell the time, if any.
#' @param label What to call it in messages.
#' @noRd
check_same_direction <- function(time, label) {
  if (length(time) == 0L || !is_number_column(time[[1L]])) {
    return(invisible())
  }
  steps <- diff(time[[1L]])
  if (all(steps <= 0, na.rm = TRUE) && any(steps < 0, na.rm = TRUE)) {
    tarstar_abort(
      c("{.var {label}} is a time series, but its column {.var {names(time)[1]}}
         runs newest first.",
        i = "Pass the data frame that it was made from, or sort that first."),
      "data"
    )
  }
}

#' Names as numbers if they could be years, and otherwise `NULL`
#' @param names Text, whole numbers or `NULL`.
#' @noRd
named_years <- function(names) {
  is_year <- function(x) grepl("^(1[7-9]|20)[0-9]{2}$", x, useBytes = TRUE)
  if (length(names) > 0L && is_year(names[[1L]]) && all(is_year(names)) &&
        is_year_run(as.double(names))) {
    as.double(names)
  }
}

#' Warn of row names that are either years out of order, or row numbers
#' @param names The names, or `NULL`.
#' @param label What to call the data in messages.
#' @noRd
warn_of_named_years <- function(names, label) {
  years <- named_years(names)
  first <- match(TRUE, diff(years) != 1)
  if (!is.na(first)) {
    tarstar_warn(
      c("The rows of {.var {label}} are used as they stand, although their names
         look like years and {years[first]} is followed by {years[first + 1]}.",
        i = "If they are years, put them in a column named {.var year}."),
      "years"
    )
  }
}

#' The index of a table in time order
#' @param table,label As in `table_in_time()`.
#' @noRd
table_index <- function(table, label) {
  if (!is.null(table$index)) {
    return(table$index)
  }
  if (is.null(table$clock)) {
    return(new_index("plain", table$rows, 1, 1))
  }
  clock_index(table$clock, table$kind %||% "named", label)
}

#' A table that need not be a series, with an `index`
#'
#' Its rows keep their times if they are a sound series. Otherwise they are a
#' cross-section, and nothing is refused.
#' @param table,label As in `table_in_time()`.
#' @param sort May the rows be put in time order, and empty ends dropped?
#' @noRd
table_if_series <- function(table, label, sort) {
  attempt <- function(code) {
    tryCatch(code, tarstar_error = \(e) NULL, tarstar_warning = \(w) NULL)
  }
  best <- if (is.null(table$index)) find_time_columns(table)$best
  timed <- attempt(suppressMessages(
    table_in_time(if (sort) drop_empty_ends(table) else table, label, best),
    classes = if (!sort) "tarstar_message" else character()
  ))
  if (any(c("index", "clock") %in% names(timed))) {
    timed$index <- attempt(table_index(timed, label))
    moved <- is.unsorted(timed$rows)
    if (!moved || (sort && is_worth_sorting(timed))) {
      table <- timed
      if (moved) inform_of_order(label)
    }
  }
  table$index <- table$index %||% plain_index(length(table$rows))
  table
}

#' Are these the rows of a series, and not merely rows with distinct times?
#'
#' Birthdays come in no order, and durations lie on no grid.
#' @param table A table in time order, with an `index` if it has no gaps.
#' @noRd
is_worth_sorting <- function(table) {
  clock <- table$clock
  if (!is.object(clock$times) && is.null(clock$frequency)) {
    return(!is.null(table$index$frequency))
  }
  !is.null(table$index) || !is.unsorted(rev(table$rows))
}

#' Say that the rows of a regression without lags were moved
#'
#' It has a residual for every row, which could be pasted beside the wrong one.
#' @param label What to call the data.
#' @noRd
inform_of_order <- function(label) {
  tarstar_inform(
    c("The rows of {.var {label}} were put in time order.",
      i = "Residuals and predictions come back in that order."),
    "order"
  )
}
