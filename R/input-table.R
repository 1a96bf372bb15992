# Every kind of data as one kind of table: a list of `columns`, the original
# number of each row (`rows`), and whatever is known of time: an `index`, a
# `clock`, `row_names`, or the `time_name` and `key_names` of a tsibble.

#' Data as a table
#' @param data A data frame, list, matrix, vector, `ts`, zoo or xts.
#' @param label What to call it in messages.
#' @noRd
as_table <- function(data, label) {
  if (length(dim(data)) > 2L || !(is.list(data) || is.atomic(data))) {
    tarstar_abort(
      c("{.var {label}} cannot be {describe_value(data)}.",
        i = "Give a numeric vector, a time series or a data frame."),
      "data"
    )
  }
  check_length(NROW(data), label)
  table <- if (is.list(data)) list_table(data, label) else array_table(data)
  names(table$columns) <- printable_names(names(table$columns))
  if (inherits(data, "zoo")) {
    table$clock <- zoo_clock(data, label)
    table$kind <- if (inherits(data, "xts")) "xts" else "zoo"
  } else if (!is.null(attr(data, "tsp"))) {
    table$index <- ts_index(data)
  }
  check_separator(table, label)
  check_shift(table, label)
  table
}

#' Column names that can be shown, even if read in the wrong encoding
#' @param names The names.
#' @noRd
printable_names <- function(names) {
  names[is.na(names)] <- ""
  invalid <- !validEnc(names)
  names[invalid] <- encodeString(names[invalid])
  names
}

#' Refuse more observations than the limit
#' @param n Their number.
#' @param label What to call the data in messages.
#' @noRd
check_length <- function(n, label) {
  if (n > limits$length) {
    tarstar_abort(
      c("{.var {label}} has {sprintf('%.0f', n)} observations; the limit is
         {sprintf('%.0f', limits$length)}.",
        i = "Use a part of it, or a lower frequency."),
      c("data", "limit")
    )
  }
}

#' The table of a vector or a matrix
#' @param data The vector or matrix, perhaps with a time-series class.
#' @noRd
array_table <- function(data) {
  if (inherits(data, c("zoo", "ts"))) {
    # A zoo keeps the class of its values aside; a ts keeps only their levels.
    oldClass(data) <- attr(data, "oclass") %||%
      if (!is.null(levels(data)) && is.integer(data)) "factor"
  }
  if (is.matrix(data)) {
    columns <- lapply(seq_len(ncol(data)), function(k) unname(data[, k]))
    names(columns) <- colnames(data) %||% character(ncol(data))
    row_names <- rownames(data)
  } else {
    columns <- stats::setNames(list(data), "")
    row_names <- names(data)
  }
  list(columns = columns, rows = seq_len(NROW(data)), row_names = row_names)
}

#' The table of a data frame, or of a list of columns of one length
#' @param data The data frame or list.
#' @param label What to call it in messages.
#' @noRd
list_table <- function(data, label) {
  columns <- lapply(seq_along(unclass(data)), function(k) .subset2(data, k))
  names(columns) <- names(data) %||% character(length(columns))
  row_names <- attr(data, "row.names")
  n <- if (is.data.frame(data)) length(row_names) else NROW(columns[1L][[1L]])
  table <- list(
    columns = columns, rows = seq_len(n),
    row_names = if (is.data.frame(data) && .row_names_info(data) > 0L) row_names
  )
  if (inherits(data, "tbl_ts")) {
    table$time_name <- as.character(attr(data, "index"))
    table$units <- NROW(attr(data, "key"))
    table$key_names <- names(attr(data, "key"))
  }
  adopt_series_times(table, label)
}

#' Take the times of columns that are themselves time series
#' @param table,label As in `table_in_time()`.
#' @noRd
adopt_series_times <- function(table, label) {
  timed <- which(vapply(table$columns, inherits, NA, c("ts", "zoo")))
  if (length(timed) == 0L) {
    return(table)
  }
  series <- lapply(table$columns[timed], as_table, label)
  times <- lapply(series, function(x) x[names(x) %in% c("index", "clock")])
  for (k in seq_along(times)) {
    if (!isTRUE(all.equal(times[[k]], times[[1L]], tolerance = 1e-10))) {
      tarstar_abort(
        c("The series {.var {names(times)[c(1, k)]}} in {.var {label}} cover
           different times.",
          i = "Align them with {.fn ts.intersect} or {.fn merge}."),
        "data"
      )
    }
  }
  table$columns[timed] <- lapply(series, function(x) {
    if (length(x$columns) == 1L) x$columns[[1L]] else do.call(cbind, x$columns)
  })
  # Sorting a data frame can leave a stale `tsp`, so a time column prevails.
  if (is.null(find_time_columns(simplify_columns(table))$best)) {
    table[names(times[[1L]])] <- times[[1L]]
    table$kind <- series[[1L]]$kind
  }
  table
}

#' Refuse a file that was split at the wrong character
#'
#' `read.csv()` reads the line `2020-01;21,4` as a row named `2020-01;21` that
#' holds 4, without complaint.
#' @param table,label As in `table_in_time()`.
#' @noRd
check_separator <- function(table, label) {
  first <- table$columns[1L][[1L]]
  for (text in list(table$row_names, if (is_text(first)) first)) {
    sample <- as.character(text[spread_rows(length(text))])
    joined <- grepl("[;\t|]\"?[-+]?[0-9]", sample, useBytes = TRUE)
    if (length(sample) > 0L && mean(joined) > 0.4) {
      tarstar_abort(
        c("The columns of {.var {label}} were not split properly: one entry is
           {quote_text(sample[joined][1])}.",
          i = "Read the file with the right {.code sep} and {.code dec}:
               {.fn read.csv2} for semicolons, {.fn read.delim} for tabs."),
        "data"
      )
    }
  }
}

#' Refuse a file whose rows had one field more than its heading
#'
#' `read.csv()` then makes row names of the dates, and every column gets the
#' name of its left neighbour.
#' @param table,label As in `table_in_time()`.
#' @noRd
check_shift <- function(table, label) {
  if (length(table$columns) < 2L || is.null(table$row_names)) {
    return(invisible())
  }
  first <- simplify_columns(list(columns = table$columns[1L]))$columns
  key <- name_keys(names(first))
  dated <- if (key %in% time_names$year) {
    !is.null(named_years(table$row_names))
  } else {
    key %in% c(time_names$date, time_names$count) &&
      is_dated_names(table$row_names)
  }
  if (dated && holds_no_times(first[[1L]], key)) {
    tarstar_abort(
      c("The columns of {.var {label}} seem shifted: the dates are row names,
         and {.var {names(first)}} holds other numbers.",
        i = "Look in the file for a comma at the end of each row, or inside
             numbers that are not quoted."),
      "data"
    )
  }
}

#' Does a column hold other numbers than the times that its name promises?
#' @param x,key As in `is_time_number()`.
#' @noRd
holds_no_times <- function(x, key) {
  if (key %in% time_names$year) {
    return(is_number_column(x) && !is_whole_within(x, 1500, 2200))
  }
  is_number_column(x) && !is_time_number(x, "time") && !is_season(x, key)
}

#' Some rows of a table
#' @param table A table.
#' @param keep Which rows, in which order.
#' @noRd
table_rows <- function(table, keep) {
  if (length(keep) == length(table$rows) && !is.unsorted(keep)) {
    return(table)
  }
  table$columns <- lapply(table$columns, take_rows, keep)
  table$rows <- table$rows[keep]
  table$row_names <- table$row_names[keep]
  if (!is.null(table$clock)) {
    table$clock$times <- table$clock$times[keep]
  }
  if (!is.null(table$index)) {
    table$index <- index_subset(table$index, keep)
  }
  table
}

#' Make every column a plain vector or matrix that can be subset safely
#' @param table A table.
#' @noRd
simplify_columns <- function(table) {
  table$columns <- Map(function(x, name) {
    if (inherits(x, "POSIXlt")) {
      return(as.POSIXct(x))
    }
    x <- stata_periods(x) %||% x
    if (is_time_class(x)) {
      return(if (inherits(x, "vctrs_vctr")) class_clock(x)$times else x)
    }
    if (!is_number_column(x)) {
      return(if (is.character(x)) as.vector(unclass(x)) else x)
    }
    values <- plain_numbers(x, name)
    if (NCOL(x) > 1L) array(values, dim(x), list(NULL, colnames(x))) else values
  }, table$columns, names(table$columns))
  table
}

#' The positions from the first that is not blank to the last
#' @param blank Logicals.
#' @noRd
inner_rows <- function(blank) {
  if (all(blank)) integer() else which.min(blank):max(which(!blank))
}

#' Drop the wholly empty rows at both ends
#' @param table A table with simple columns.
#' @noRd
drop_empty_ends <- function(table) {
  n <- length(table$rows)
  columns <- Filter(is.atomic, table$columns)
  blank_in <- function(rows) {
    Reduce(`&`, lapply(columns, function(x) {
      x <- take_rows(x, rows)
      if (is_text(x)) x <- plain_text(x)
      if (is.matrix(x)) rowSums(!is.na(x)) == 0 else is.na(x)
    }))
  }
  if (n == 0L || !any(blank_in(c(1L, n)))) {
    return(table)
  }
  table_rows(table, inner_rows(blank_in(seq_len(n))))
}
