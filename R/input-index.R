# The time index of a series: a plain list that results carry, so that
# residuals and forecasts can be handed back in the form that the input had.

#' Make an index
#' @param kind What `index_wrap()` returns: `"plain"`, `"ts"`, `"zoo"`, `"xts"`
#'   or `"named"` (numbers named by their dates).
#' @param at Each observation's position in the whole series.
#' @param start,frequency As in `ts()`: position `at` falls at time
#'   `start + (at - 1) / frequency`. `NULL` when times are unevenly spaced.
#' @param times Each observation's time as a number, Date or POSIXct, or `NULL`
#'   when `start` and `frequency` say it all.
#' @param time_class `"yearmon"` or `"yearqtr"` if the input used that class.
#' @noRd
new_index <- function(kind, at, start = NULL, frequency = NULL, times = NULL,
                      time_class = NULL) {
  list(
    kind = kind, at = at, start = start, frequency = frequency, times = times,
    time_class = time_class
  )
}

#' The index of observations without times
#' @param n Their number.
#' @noRd
plain_index <- function(n) {
  new_index("plain", seq_len(n), 1, 1)
}

#' The index of a `ts`
#' @param x A `ts` or `mts`.
#' @noRd
ts_index <- function(x) {
  tsp <- attr(x, "tsp")
  new_index("ts", seq_len(NROW(x)), tsp[[1L]], tsp[[3L]])
}

#' The number of observations in an index
#' @param index An index.
#' @noRd
index_length <- function(index) {
  length(index$at)
}

#' Some observations of an index
#' @param index An index.
#' @param rows Which to keep; they need not be adjacent.
#' @noRd
index_subset <- function(index, rows) {
  at <- index$at[rows]
  # A range takes no room in memory or in a saved result.
  index$at <- if (is_run(at)) at[[1L]]:at[[length(at)]] else at
  if (!is.null(index$times)) {
    index$times <- index$times[rows]
  }
  index
}

#' Are these positions consecutive and rising?
#' @param at Whole numbers.
#' @noRd
is_run <- function(at) {
  n <- length(at)
  n > 0L && isFALSE(is.unsorted(at, strictly = TRUE)) &&
    isTRUE(at[[n]] - at[[1L]] == n - 1L)
}

#' Times for plot axes and tables: numbers, Date or POSIXct
#' @param index An index.
#' @noRd
index_times <- function(index) {
  if (index$kind == "plain") {
    return(index$at)
  }
  index$times %||% grid_times(index)
}

#' The times of an evenly spaced index, as `time()` would give them
#' @param index An index with a frequency.
#' @noRd
grid_times <- function(index) {
  index$start + (index$at - 1) / index$frequency
}

#' Times as text, such as "1990 Q3"
#' @param index An index.
#' @noRd
index_labels <- function(index) {
  frequency <- index$frequency
  by_date <- is.object(index$times) && !isTRUE(frequency %in% c(4, 12))
  if (is.null(frequency) || by_date) {
    return(time_labels(index$times))
  }
  time_labels(grid_times(index), frequency)
}

#' Write times as text
#' @param times Numbers, Date or POSIXct.
#' @param frequency For numbers, the periods in one unit of time.
#' @noRd
time_labels <- function(times, frequency = 1) {
  if (is.object(times)) {
    return(format(times))
  }
  period <- round(times * frequency)
  if (frequency <= 1 || frequency != round(frequency) ||
        any(abs(times * frequency - period) > 0.01)) {
    return(sprintf("%.10g", times))
  }
  year <- period %/% frequency
  within <- period %% frequency + 1
  switch(as.character(frequency),
    "4" = sprintf("%.0f Q%.0f", year, within),
    "12" = sprintf("%.0f %s", year, month.abb[within]),
    sprintf("%.0f(%.0f)", year, within)
  )
}

#' Give values the form and the times of the input
#'
#' The result always has one element or row for each observation. A `ts` cannot
#' skip periods, so scattered observations come back named by their times.
#' @param values A vector or a matrix.
#' @param index Its index.
#' @noRd
index_wrap <- function(values, index) {
  kind <- index$kind
  if (kind == "plain") {
    return(values)
  }
  if (kind %in% c("zoo", "xts") && is_available(kind)) {
    return(wrap_zoo(values, index))
  }
  if (!is.null(index$frequency) && is_run(index$at)) {
    return(index_as_ts(values, index))
  }
  if (is.matrix(values)) {
    rownames(values) <- index_labels(index)
  } else {
    names(values) <- index_labels(index)
  }
  values
}

#' Can a suggested package be loaded?
#' @param package Its name.
#' @noRd
is_available <- function(package) {
  requireNamespace(package, quietly = TRUE)
}

#' Values as a zoo or xts object
#' @param values,index As in `index_wrap()`.
#' @noRd
wrap_zoo <- function(values, index) {
  times <- switch(index$time_class %||% "other",
    yearmon = zoo::as.yearmon(index_times(index)),
    yearqtr = zoo::as.yearqtr(index_times(index)),
    index_times(index)
  )
  if (index$kind == "xts") xts::xts(values, times) else zoo::zoo(values, times)
}

#' Values as a `ts`, whatever the input was
#'
#' Unevenly spaced times become positions. Periods that the index skips are
#' filled with `NA`.
#' @param values,index As in `index_wrap()`.
#' @noRd
index_as_ts <- function(values, index) {
  at <- index$at
  first <- min(at)
  if (!is_run(at)) {
    rows <- match(first:max(at), at)
    values <- take_rows(values, rows)
  }
  frequency <- index$frequency %||% 1
  start <- (index$start %||% 1) + (first - 1) / frequency
  stats::ts(values, start = start, frequency = frequency)
}

#' Some elements of a vector, or rows of a matrix
#' @param x A vector or a matrix.
#' @param rows Which to keep.
#' @noRd
take_rows <- function(x, rows) {
  if (length(dim(x)) == 2L) {
    return(x[rows, , drop = FALSE])
  }
  # Without its package loaded, a yearmon would lose its class.
  if (inherits(x, c("yearmon", "yearqtr"))) {
    return(structure(unclass(x)[rows], class = class(x)))
  }
  x[rows]
}

#' The index of the periods that follow
#' @param index An index.
#' @param h How many periods.
#' @noRd
index_extend <- function(index, h) {
  future <- index
  future$at <- max(index$at) + seq_len(h)
  if (!is.null(index$times)) {
    future$times <- if (is.null(index$frequency)) {
      next_uneven_times(index$times, index$at, h)
    } else if (is.object(index$times)) {
      next_months(index$times, 12 / index$frequency * seq_len(h))
    } else {
      max(index$times) + seq_len(h) / index$frequency
    }
  }
  future
}

#' Dates some months after the last one; month ends stay month ends
#' @param times Date or POSIXct, rising.
#' @param months How many months ahead.
#' @noRd
next_months <- function(times, months) {
  dates <- calendar_dates(times)
  last <- dates[[length(dates)]]
  month <- month_number(last) + round(months)
  month_ends <- all(as.POSIXlt(dates + 1)$mday == 1L)
  day <- if (month_ends) 31 else as.POSIXlt(last)$mday
  ahead <- pmin(month_start(month) + (day - 1), month_start(month + 1) - 1)
  shift_days(times[[length(times)]], as.double(ahead) - as.double(last))
}

#' Continue daily, weekly or irregular times at their usual step
#'
#' Daily data skip the days of the week on which they were never observed.
#' @param times Numbers, Date or POSIXct, rising.
#' @param at Their positions.
#' @param h How many to add.
#' @noRd
next_uneven_times <- function(times, at, h) {
  last <- times[[length(times)]]
  usual_step <- function(x) {
    if (length(x) > 1L) stats::median(diff(as.double(x)) / diff(at)) else 1
  }
  dates <- if (is.object(times)) calendar_dates(times)
  if (is.null(dates) || anyDuplicated(dates) > 0L) {
    return(last + usual_step(times) * seq_len(h))
  }
  step <- max(1, round(usual_step(dates)))
  if (step > 1 || length(dates) < 10L) {
    return(shift_days(last, step * seq_len(h)))
  }
  days <- seq_len(7 * h)
  weekday <- as.double(dates) %% 7
  open <- (weekday[[length(weekday)]] + days) %% 7 %in% weekday
  shift_days(last, days[open][seq_len(h)])
}

#' Add days to a time, keeping its time of day when the clocks change
#' @param time One Date or POSIXct.
#' @param days Whole numbers.
#' @noRd
shift_days <- function(time, days) {
  if (inherits(time, "Date")) {
    return(time + days)
  }
  shifted <- as.POSIXlt(rep(time, length(days)))
  shifted$mday <- shifted$mday + as.integer(days)
  shifted$isdst <- rep(-1L, length(days))
  shifted$gmtoff <- rep(NA_integer_, length(days))
  as.POSIXct(shifted)
}
