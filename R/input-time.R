# Which columns of a table tell the time, and what time they tell.

# Column names, in lower case and without punctuation, that announce a time.
time_names <- list(
  year = c("year", "yr", "yyyy", "jahr", "annee", "anno", "ano"),
  month = c("month", "mon", "mo", "mm", "monat", "mois", "mes", "period"),
  quarter = c("quarter", "qtr", "q", "quartal", "trimestre"),
  day = c("day", "dd", "tag", "jour"),
  date = c(
    "date", "dates", "datum", "fecha", "datetime", "timestamp", "timeperiod",
    "observationdate", "refdate", "yearmon", "yearmonth", "yearqtr", "yyyymm",
    "yyyymmdd"
  ),
  count = c(
    "time", "t", "period", "month", "quarter", "week", "day", "zeit", "periode",
    "periodo"
  ),
  row = c(
    "", "x", "1", "x1", "v1", "id", "obs", "index", "row", "rownames",
    "unnamed0"
  )
)

#' Column names in the form of `time_names`
#' @param names The names.
#' @noRd
name_keys <- function(names) {
  # A byte-order mark that was read as text ends up in the first name.
  mark <- "^(X[.]U[.]FEFF[.]|X[.]{3}|[?]+[.]{2})"
  names <- sub(mark, "", plain_text(names))
  keys <- gsub("[^a-z0-9]", "", tolower(names))
  keys[is.na(keys)] <- ""
  keys
}

#' Is this a class of dates or times?
#' @param x A column.
#' @noRd
is_time_class <- function(x) {
  inherits(x, c(
    "Date", "POSIXt", "yearmon", "yearqtr", "yearmonth", "yearquarter",
    "yearweek"
  ))
}

#' The clock of a column of a date or time class
#' @param x A column for which `is_time_class()` holds.
#' @noRd
class_clock <- function(x) {
  if (inherits(x, "POSIXt")) {
    x <- as.POSIXct(x)
    return(new_clock(.POSIXct(as.double(x), attr(x, "tzone")[1L])))
  }
  numbers <- as.double(unclass(x))
  if (inherits(x, "yearmon")) {
    return(new_clock(round(12 * numbers) / 12, 12, "yearmon"))
  }
  if (inherits(x, "yearqtr")) {
    return(new_clock(numbers, 4, "yearqtr"))
  }
  # tsibble's months, quarters and weeks count days, as Date does.
  new_clock(.Date(numbers))
}

#' The clock of a zoo or xts object, read without those packages
#' @param x The object.
#' @param label What to call it in messages.
#' @noRd
zoo_clock <- function(x, label) {
  index <- attr(x, "index")
  if (inherits(x, "xts")) {
    return(xts_clock(index, attr(index, "tclass") %||% attr(x, ".indexCLASS")))
  }
  if (is_time_class(index)) {
    return(class_clock(index))
  }
  if (is_text(index)) {
    return(text_clock(index, label, seq_along(index)))
  }
  times <- as.double(unclass(index))
  new_clock(times, if (is_whole_within(times, 1500, 2200)) 1)
}

#' The clock of an xts index, which counts seconds whatever its class
#' @param index The index.
#' @param class The class in which the user sees it.
#' @noRd
xts_clock <- function(index, class) {
  times <- .POSIXct(as.double(index), attr(index, "tzone")[1L])
  if ("Date" %in% class) {
    return(new_clock(.Date(round(as.double(index) / 86400))))
  }
  if (any(c("yearmon", "yearqtr") %in% class)) {
    years <- month_number(.Date(as.double(index) / 86400 + 1)) / 12
    return(class_clock(structure(years, class = class)))
  }
  new_clock(times)
}

#' Are these all whole numbers within a range, apart from missing values?
#' @param x A column.
#' @param low,high The range, ends included.
#' @noRd
is_whole_within <- function(x, low = -2^53, high = 2^53) {
  if (!is_number_column(x)) {
    return(FALSE)
  }
  fits <- function(x) all(x == round(x) & x >= low & x <= high, na.rm = TRUE)
  fits(x[1L]) && fits(x) && !all(is.na(x))
}

#' Does this column hold each of a run of whole numbers once?
#' @param x A column.
#' @noRd
is_counter <- function(x) {
  length(x) > 1L && is_whole_within(x, 0) && !anyNA(x) &&
    anyDuplicated(x) == 0L && diff(range(x)) == length(x) - 1
}

#' Does a column of numbers tell the time?
#' @param x The column.
#' @param key Its name, from `name_keys()`.
#' @noRd
is_time_number <- function(x, key) {
  if (key %in% c(time_names$year, time_names$date)) {
    return(TRUE)
  }
  if (!key %in% time_names$count) {
    return(is_date_run(x))
  }
  # "time" may as well be a duration, and "month" a season.
  x <- x[is.finite(x)]
  distinct <- sort(unique(x))
  if (length(distinct) < 2L || is_season(x, key)) {
    return(FALSE)
  }
  # A panel repeats its times, but in runs; rounded measurements repeat anyhow.
  steps <- diff(x)
  one_way <- max(mean(steps >= 0), mean(steps <= 0))
  one_way == 1 || (!is.null(number_grid(distinct)) &&
                     (one_way >= 0.75 || length(distinct) > length(steps)))
}

#' Is this the position within a year, month or week, which comes round again?
#' @param x,key As in `is_time_number()`.
#' @noRd
is_season <- function(x, key) {
  longest <- c(month = 12, quarter = 4, week = 53, day = 31)[key]
  !is.na(longest) && is_whole_within(x, 0, longest) && anyDuplicated(x) > 0L
}

#' Does a column of text tell the time, even if we cannot read it?
#' @param x,key As in `is_time_number()`.
#' @noRd
is_time_text <- function(x, key) {
  sample <- tolower(plain_text(x[spread_rows(length(x))]))
  sample <- sample[!is.na(sample)]
  if (key %in% c(time_names$date, time_names$year)) {
    return(any(grepl("\\d", sample)))
  }
  if (key %in% time_names$count && any(grepl("\\d{4}", sample))) {
    return(TRUE)
  }
  if (isTRUE(mean(is_number_text(sample)) > 0.5)) {
    # A note at the foot of a file turns its years into text.
    numbers <- as.double(grep("^\\d+(\\.\\d+)?$", sample, value = TRUE))
    return(length(numbers) > length(sample) / 2 &&
             is_date_run(utils::head(numbers, 100L)))
  }
  looks_like_dates(sample) || length(date_readings(sample)) > 0L
}

#' Does a column tell the time?
#' @param x,key As in `is_time_number()`.
#' @noRd
is_time_column <- function(x, key) {
  if (is_time_class(x)) {
    return(TRUE)
  }
  if (!is.null(dim(x))) {
    return(FALSE)
  }
  if (is_text(x)) {
    return(is_time_text(x, key))
  }
  is_number_column(x) && is_time_number(x, key)
}

#' The clock of one column
#' @param x The column.
#' @param label Its name.
#' @param rows The original number of each row.
#' @noRd
column_clock <- function(x, label, rows) {
  if (is_time_class(x)) {
    class_clock(x)
  } else if (is_text(x)) {
    text_clock(x, label, rows)
  } else {
    number_clock(x, label)
  }
}

#' The numbers of months or quarters, given as 3, "Mar", "M03" or "Q3"
#' @param x A column.
#' @noRd
period_numbers <- function(x) {
  month_of(sub("^[qm](\\d)", "\\1", tolower(plain_text(x))))
}

#' Find a date that is spread over a year and a month or quarter, and a day
#' @param columns Named columns.
#' @param keys Their names, from `name_keys()`.
#' @return The positions of those columns, named by their role, or `NULL`.
#' @noRd
split_date_columns <- function(columns, keys) {
  find <- function(role, fits) {
    Find(function(k) fits(columns[[k]]), which(keys %in% time_names[[role]]))
  }
  periods <- function(last) {
    function(x) is.atomic(x) && mean(period_numbers(x) %in% seq_len(last)) > 0.9
  }
  year <- find("year", is_whole_within)
  if (is.null(year)) {
    return(NULL)
  }
  month <- find("month", periods(12L))
  if (!is.null(month)) {
    day <- find("day", function(x) is_whole_within(x, 1, 31))
    return(c(year = year, month = month, day = day))
  }
  quarter <- find("quarter", periods(4L))
  if (!is.null(quarter)) c(year = year, quarter = quarter)
}

#' The clock of a date that is spread over several columns
#' @param parts The columns, named as by `split_date_columns()`.
#' @noRd
split_date_clock <- function(parts) {
  year <- parts$year
  period <- period_numbers(parts[[2L]])
  if (!is.null(parts$day)) {
    return(new_clock(make_dates(year, period, parts$day)))
  }
  period_clock(year, period, if (any(period > 4, na.rm = TRUE)) 12 else 4)
}

#' Find the columns that tell the time
#' @param table A table with simple columns.
#' @return `all`, the positions of every such column, and `best`, those of the
#'   one that tells most rows apart (or of the parts of a date).
#' @noRd
find_time_columns <- function(table) {
  columns <- table$columns
  keys <- name_keys(names(columns))
  found <- which(vapply(
    seq_along(columns), function(k) is_time_column(columns[[k]], keys[[k]]), NA
  ))
  declared <- which(names(columns) %in% table$time_name)
  parts <- split_date_columns(columns, keys)
  choices <- if (length(declared) > 0L) {
    list(declared[[1L]])
  } else {
    time_choices(columns, keys, found, parts)
  }
  if (length(choices) > 1L) {
    distinct <- vapply(choices, function(k) count_distinct(columns[k]), 0)
    choices <- choices[which.max(distinct)]
  }
  list(all = unique(c(found, declared, parts)), best = unlist(choices))
}

#' The columns that could give the time, the most trusted first
#' @param columns,keys,parts As in `split_date_columns()`, and its result.
#' @param found The positions of the columns that tell the time.
#' @noRd
time_choices <- function(columns, keys, found, parts) {
  if (length(found) < 2L && is.null(parts)) {
    return(as.list(found))
  }
  kind <- vapply(found, function(k) {
    x <- columns[[k]]
    if (is_time_class(x)) {
      "class"
    } else if (is_text(x)) {
      sample <- x[spread_rows(length(x))]
      if (length(date_readings(sample)) > 0L) "dates" else "unread"
    } else if (keys[[k]] %in% time_names$date || is_date_run(x)) {
      if (is_year_run(x)) "years" else "dates"
    } else {
      "counter"
    }
  }, "")
  of <- function(wanted) as.list(found[kind == wanted])
  choices <- c(
    of("class"), if (!is.null(parts)) list(parts), of("dates"), of("years"),
    of("unread")
  )
  # A counter runs on through a stacked panel, so any date comes before it.
  if (length(choices) > 0L) choices else as.list(found)
}

#' The number of distinct rows
#' @param columns A list of columns.
#' @noRd
count_distinct <- function(columns) {
  codes <- lapply(unname(columns), function(x) match(x, x))
  length(unique(do.call(paste, codes)))
}

#' The clock of a table, from its index, columns or row names; else `NULL`
#' @param table A table, as from `as_table()`.
#' @param best As from `find_time_columns()`.
#' @noRd
table_clock <- function(table, best) {
  if (!is.null(table$clock)) {
    return(table$clock)
  }
  if (length(best) > 1L) {
    return(split_date_clock(stats::setNames(table$columns[best], names(best))))
  }
  if (length(best) == 1L) {
    label <- names(table$columns)[[best]]
    return(column_clock(table$columns[[best]], label, table$rows))
  }
  names <- table$row_names
  if (is_dated_names(names)) text_clock(names, "row names", table$rows)
}

#' Are these names of rows or elements dates?
#'
#' Bare numbers are not: subsetting leaves row numbers that look like years.
#' @param names Text, whole numbers or `NULL`.
#' @noRd
is_dated_names <- function(names) {
  is.character(names) && length(names) > 0L &&
    grepl("[0-9]", names[[1L]], useBytes = TRUE) &&
    !is_number_text(plain_text(names[[1L]])) && is_time_text(names, "")
}
