# One series, from whatever the user has.

#' Read one series
#' @param x Data of any kind listed in `?"tarstar-data"`.
#' @param arg The argument's name.
#' @return `values` (finite doubles in time order), their `index`, the
#'   column's `name` or `NULL`, and the original number of each (`rows`).
#' @noRd
read_series <- function(x, arg = "x") {
  if (!is_bare_series(x)) {
    return(read_table_series(x, arg))
  }
  check_length(length(x), arg)
  index <- if (is.object(x)) ts_index(x) else plain_index(length(x))
  values <- as.double(x)
  if (anyNA(values)) {
    keep <- inner_rows(is.na(values))
    values <- values[keep]
    index <- index_subset(index, keep)
  }
  check_series(values, index, index$at, arg)
  list(values = values, index = index, name = NULL, rows = index$at)
}

#' Is this a plain numeric vector or `ts`, which needs no table?
#' @param x Anything.
#' @noRd
is_bare_series <- function(x) {
  is.numeric(x) && is.null(dim(x)) && is.null(names(x)) &&
    is.null(attr(x, "levels")) &&
    (!is.object(x) || (identical(class(x), "ts") && !is.null(attr(x, "tsp"))))
}

#' Read the one series of a table
#' @param x,arg As in `read_series()`.
#' @noRd
read_table_series <- function(x, arg) {
  if (is.null(x) || (is.list(x) && !is.data.frame(x))) {
    check_numeric_column(x, arg)
  }
  table <- drop_empty_ends(simplify_columns(as_table(x, arg)))
  if (length(table$rows) * length(table$columns) == 0L) {
    refuse_empty(arg)
  }
  timed <- any(c("index", "clock") %in% names(table))
  time <- if (length(table$columns) > 1L && !timed) find_time_columns(table)
  column <- series_column(table, time$all, arg)
  name <- names(table$columns)[[column]]
  name <- if (nzchar(name)) name
  check_numeric_column(table$columns[[column]], name %||% arg, table$rows)
  check_heading(table$columns, column, arg)
  table <- table_in_time(table, arg, time$best)
  table <- table_rows(table, inner_rows(is.na(table$columns[[column]])))
  values <- table$columns[[column]]
  index <- table_index(table, arg)
  check_series(values, index, table$rows, name %||% arg)
  list(values = values, index = index, name = name, rows = table$rows)
}

#' Warn when the columns' names look like the first observation
#' @param columns Simple columns.
#' @param column The position of the series among them.
#' @param arg The argument's name.
#' @noRd
check_heading <- function(columns, column, arg) {
  name <- names(columns)[[column]]
  if (!grepl("^(X\\.?|-)?[0-9]+(\\.[0-9]+)?$", name, useBytes = TRUE)) {
    return(invisible())
  }
  values <- columns[[column]]
  # X1 is an ordinary name, and so is X2020 unless the values are like it.
  among <- is_whole_within(values) && grepl("[0-9]{2}", name) &&
    as.double(gsub("[^0-9]", "", name)) <= max(abs(values), na.rm = TRUE)
  dated <- grepl("[0-9]{4}", names(columns)[-column], useBytes = TRUE)
  if (grepl("[0-9]\\.", name) || among || any(dated)) {
    tarstar_warn(
      c("The column of {.var {arg}} is named {.var {name}}, which looks like
         its first value.",
        i = "If the file has no column names, read it with
             {.code header = FALSE} ({.code col_names = FALSE} in readr and
             readxl)."),
      "header"
    )
  }
}

#' The position of the one column that holds the series
#' @param table A table with simple columns.
#' @param time The positions of the columns that tell the time.
#' @param arg The argument's name.
#' @noRd
series_column <- function(table, time, arg) {
  columns <- table$columns
  others <- setdiff(which(!names(columns) %in% table$key_names), time)
  if (length(others) > 1L) {
    others <- drop_row_numbers(others, columns, length(time) > 0L)
  }
  found <- others[vapply(columns[others], holds_numbers, NA)]
  # A title that was read as data turns every column into text.
  if (all(vapply(columns[found], is_text, NA))) {
    found <- utils::tail(found, 1L)
  }
  if (sum(vapply(columns[found], NCOL, 0L)) > 1L) {
    refuse_several(columns[found], arg)
  }
  if (length(others) == 0L) {
    tarstar_abort(
      c("{.var {arg}} has times but no column of values.",
        i = "If one of its columns is the series, pass that column alone."),
      "data"
    )
  }
  c(found, rev(others))[[1L]]
}

#' Leave out a column of row numbers, such as `write.csv()` adds
#' @param candidates Positions among `columns`.
#' @param columns Simple columns.
#' @param timed Does another column settle the order of the rows?
#' @noRd
drop_row_numbers <- function(candidates, columns, timed) {
  counts_rows <- function(x) is_counter(x) && (timed || !is.unsorted(x))
  drop <- name_keys(names(columns)[candidates]) %in% time_names$row &
    vapply(columns[candidates], counts_rows, NA)
  if (all(drop)) candidates else candidates[!drop]
}

#' Could this column be the series, if need be after reading it properly?
#' @param x A simple column.
#' @noRd
holds_numbers <- function(x) {
  if (is_text(x)) {
    return(is_misread_numbers(x))
  }
  is_number_column(x) && !all(is.na(x))
}

#' Ask which of several columns is the series
#' @param columns The candidates.
#' @param arg The argument's name.
#' @noRd
refuse_several <- function(columns, arg) {
  shown <- utils::head(names(columns)[nzchar(names(columns))], 8L)
  periods <- tolower(sub("^X", "", plain_text(shown)))
  wide <- NROW(columns[[1L]]) == 1L ||
    isTRUE(mean(grepl("^\\d{4}|^q[1-4]$", periods) |
                  periods %in% tolower(c(month.abb, month.name))) > 0.5)
  tarstar_abort(
    c(paste0(
      "{.var {arg}} has {sum(vapply(columns, NCOL, 0L))} numeric columns",
      if (length(shown) > 1L) ", among them {.var {shown}}", "."
    ), i = if (wide) {
      "If time runs across the columns, reshape the table to one row for each
       period, as {.fn tidyr::pivot_longer} does."
    } else {
      "Which is the series? Keep that column, and the time column if there is
       one."
    }),
    "data"
  )
}

#' Refuse values that no model can be fitted to
#' @param values Doubles, without missing values at the ends.
#' @param index Their index.
#' @param rows The original position of each.
#' @param label What to call them in messages.
#' @noRd
check_series <- function(values, index, rows, label) {
  if (length(values) == 0L) {
    refuse_empty(label)
  }
  extremes <- c(min(values), max(values))
  if (!all(is.finite(extremes))) {
    refuse_hole(values, index, rows, label)
  }
  if (extremes[[1L]] == extremes[[2L]]) {
    tarstar_abort(
      c(if (length(values) == 1L) "{.var {label}} has only one value." else
        "{.var {label}} is constant: every value is {format(values[1])}.",
        i = "A model needs a series that varies."),
      "data"
    )
  }
  check_magnitude(extremes, label)
  warn_of_codes(values, label, extremes)
}

#' Refuse the first missing or infinite value inside a series
#' @param values,index,rows,label As in `check_series()`.
#' @noRd
refuse_hole <- function(values, index, rows, label) {
  holes <- which(!is.finite(values))
  first <- holes[[1L]]
  missing <- is.na(values[[first]])
  dated <- index$kind != "plain"
  tarstar_abort(
    c(paste0(
      "{.var {label}} has ", if (missing) "a missing" else "an infinite",
      " value at position {rows[first]}",
      if (dated) " ({index_labels(index_subset(index, first))})",
      if (length(holes) > 1L) ", and {length(holes) - 1} more after it", "."
    ), i = if (!missing) {
      "Look for a division by zero or the logarithm of zero."
    } else {
      hole_cure(index)
    }),
    "data"
  )
}

#' What to do about a missing value inside a series
#' @param index The series' index.
#' @noRd
hole_cure <- function(index) {
  if (is.null(index$frequency)) {
    "Fill it in or, if it is a holiday, remove its row, as `na.omit()` does."
  } else {
    "Lags need every period. Fill it in, or use the stretch before or after."
  }
}
