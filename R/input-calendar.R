# From times to an index: find the frequency, and refuse repeats and gaps.

#' Times as the readers pass them on
#' @param times Numbers, Date or POSIXct.
#' @param frequency Periods in a year, if the format of the times tells it.
#' @param class `"yearmon"` or `"yearqtr"` if the input used that class.
#' @noRd
new_clock <- function(times, frequency = NULL, class = NULL) {
  list(times = times, frequency = frequency, class = class)
}

#' A clock from years and their periods
#' @param year,period Whole numbers; periods count from 1.
#' @param frequency Periods in a year.
#' @noRd
period_clock <- function(year, period, frequency) {
  period[!period %in% seq_len(frequency)] <- NA
  new_clock(year + (period - 1) / frequency, frequency)
}

#' Dates from their parts; `NA` where there is no such day
#' @param year,month,day Whole numbers.
#' @noRd
make_dates <- function(year, month, day) {
  month[!month %in% 1:12] <- NA
  number <- 12 * year + month - 1
  dates <- month_start(number) + (day - 1)
  dates[which(day < 1 | dates >= month_start(number + 1))] <- NA
  dates
}

#' The calendar day of each time, in its own time zone
#' @param times Date or POSIXct.
#' @noRd
calendar_dates <- function(times) {
  if (inherits(times, "Date")) times else as.Date(as.POSIXlt(times))
}

#' Months since the start of year 0
#' @param dates Dates.
#' @noRd
month_number <- function(dates) {
  parts <- as.POSIXlt(dates)
  12 * (parts$year + 1900) + parts$mon
}

#' The first day of each month
#' @param number As from `month_number()`.
#' @noRd
month_start <- function(number) {
  # Years that start in March have their leap day last.
  year <- (number - 2) %/% 12
  days <- 365 * year + year %/% 4 - year %/% 100 + year %/% 400 +
    (153 * ((number - 2) %% 12) + 2) %/% 5
  .Date(days - 719468)
}

#' Are these dates a month or more apart by design?
#' @param dates Rising dates.
#' @noRd
is_monthly_or_slower <- function(dates) {
  days <- diff(as.double(dates))
  usual <- lower_median(days)
  if (usual < 28) {
    return(FALSE)
  }
  day <- as.POSIXlt(dates)$mday
  if (all(day == day[[1L]]) || all(day >= 25L)) {
    return(TRUE)
  }
  # Trading days and first Fridays wander by a few days; 28-day steps do not.
  any(days != usual) && any(abs(usual - 30.44 * c(1, 3, 6, 12)) < 5)
}

#' The median, or the lower of the two middle values
#' @param x Numbers.
#' @noRd
lower_median <- function(x) {
  middle <- (length(x) + 1L) %/% 2L
  sort(x, partial = middle)[[middle]]
}

#' Place rising times on an even grid, if they are meant to lie on one
#' @param clock A clock with distinct, rising times.
#' @return `NULL`, or the times as numbers (`points`), the `step` between them
#'   and the `frequency` by which to label them.
#' @noRd
time_grid <- function(clock) {
  times <- clock$times
  frequency <- clock$frequency
  if (length(times) < 2L) {
    return(NULL)
  }
  if (is.object(times)) {
    dates <- calendar_dates(times)
    return(if (is_monthly_or_slower(dates)) month_grid(month_number(dates)))
  }
  if (isTRUE(frequency == 12)) {
    return(month_grid(round(12 * times)))
  }
  if (is.null(frequency)) {
    return(number_grid(times))
  }
  step <- lower_median(diff(round(frequency * times))) / frequency
  list(points = times, step = step, frequency = frequency)
}

#' The grid of monthly, quarterly or yearly dates
#' @param months Rising month numbers.
#' @noRd
month_grid <- function(months) {
  step <- max(1, lower_median(diff(months)))
  # A quarter may be dated by any of its months.
  unit <- if (step %% 12 == 0) 12 else if (12 %% step == 0) step else 1
  list(points = months %/% unit * unit / 12, step = step / 12,
       frequency = 12 / unit)
}

#' The grid of times that are bare numbers, or `NULL` if they are irregular
#' @param times Distinct, rising numbers.
#' @noRd
number_grid <- function(times) {
  steps <- diff(times)
  # Decimal years are often rounded: 1990.08, 1990.17, 1990.25.
  usual <- abs(steps / lower_median(steps) - 1) < 0.15
  if (mean(usual) < 0.7) {
    return(NULL)
  }
  step <- mean(steps[usual])
  frequency <- round(1 / step)
  if (abs(frequency * step - 1) > 0.01) {
    return(list(points = times, step = step, frequency = 1))
  }
  periods <- times * frequency
  if (all(abs(periods - round(periods)) < 0.1)) {
    times <- round(periods) / frequency
  }
  list(points = times, step = 1 / frequency, frequency = frequency)
}

#' Does each point follow the last by one step?
#' @param grid As from `time_grid()`.
#' @noRd
on_grid <- function(grid) {
  abs(diff(grid$points) / grid$step - 1) < 0.2
}

#' The index of times in order; refuses missing periods
#' @param clock A clock with distinct, rising times.
#' @param kind `"zoo"`, `"xts"`, or `"named"` for anything else.
#' @param label What to call the data in messages.
#' @noRd
clock_index <- function(clock, kind, label) {
  times <- clock$times
  at <- seq_along(times)
  grid <- time_grid(clock)
  if (is.null(grid)) {
    warn_of_long_break(times, label)
    return(new_index(kind, at, times = times, time_class = clock$class))
  }
  check_no_gap(grid, label)
  new_index(
    if (kind == "named") "ts" else kind, at, grid$points[[1L]], 1 / grid$step,
    if (is.object(times) || kind != "named") times, clock$class
  )
}

#' Refuse a series that skips or repeats a period
#' @param grid As from `time_grid()`.
#' @param label What to call the data in messages.
#' @noRd
check_no_gap <- function(grid, label) {
  first <- match(FALSE, on_grid(grid))
  if (is.na(first)) {
    return(invisible())
  }
  around <- grid$points[first + 0:1]
  ends <- time_labels(around, grid$frequency)
  message <- if (ends[[1L]] == ends[[2L]]) {
    c("{.var {label}} has a repeated period: {ends[1]} has several rows.",
      i = "Keep one row for each period.")
  } else if (diff(around) < grid$step) {
    c("The times of {.var {label}} are unevenly spaced: {ends[1]} is followed by
       {ends[2]}, sooner than is usual.",
      i = "Use a stretch with one frequency.")
  } else {
    c("{.var {label}} has missing periods: {ends[1]} is followed by {ends[2]}.",
      i = "Lags need every period. Fill the gap, or use the stretch before or
           after it.")
  }
  tarstar_abort(message, "data")
}

#' Warn when daily or weekly data break off for longer than any holiday
#' @param times Rising times.
#' @param label What to call the data in messages.
#' @noRd
warn_of_long_break <- function(times, label) {
  if (!is.object(times) || length(times) < 3L) {
    return(invisible())
  }
  days <- diff(as.double(calendar_dates(times)))
  usual <- lower_median(days)
  longest <- if (usual < 5) 25 else 1.8 * usual
  first <- match(TRUE, days > longest)
  if (!is.na(first)) {
    tarstar_warn(
      c("{.var {label}} has no rows between {format(times[first])} and
         {format(times[first + 1])}.",
        i = "Lags count rows, so they reach across this break."),
      "gap"
    )
  }
}

#' The order that puts rows in time; refuses missing and repeated times
#' @param clock A clock.
#' @param rows The original number of each row.
#' @param label What to call the data in messages.
#' @param columns The data's columns, among which to look for a panel's units.
#' @noRd
time_order <- function(clock, rows, label, columns = list()) {
  times <- as.double(clock$times)
  if (!all(is.finite(times))) {
    tarstar_abort(
      c("Row {rows[!is.finite(times)][1]} of {.var {label}} has no valid date.",
        i = "Give it one, or remove the row."),
      "data"
    )
  }
  again <- anyDuplicated(times)
  if (again > 0L) {
    refuse_repeat(clock, again, rows, label, panel_unit(columns, times))
  }
  order(times)
}

#' The name of a column that tells repeated times apart, or `NULL`
#' @param columns Named columns.
#' @param times Their times, as numbers.
#' @noRd
panel_unit <- function(columns, times) {
  date <- match(times, times)
  most <- min(length(times) / 2, 2 * max(tabulate(date)))
  separates <- function(x) {
    is.atomic(x) && is.null(dim(x)) && length(unique(x)) <= most &&
      anyDuplicated(match(x, x) * as.double(length(x)) + date) == 0L
  }
  found <- Position(separates, columns)
  if (!is.na(found)) names(columns)[[found]]
}

#' Refuse a repeated time
#' @param clock,rows,label As in `time_order()`.
#' @param again The first element that repeats an earlier one.
#' @param unit As from `panel_unit()`.
#' @noRd
refuse_repeat <- function(clock, again, rows, label, unit) {
  tarstar_abort(
    c("{.var {label}} has a repeated date:
       {time_labels(clock$times[again], clock$frequency %||% 1)} is in rows
       {rows[match(clock$times[again], clock$times)]} and {rows[again]}.",
      i = if (is.null(unit)) {
        "Keep one row for each date. If several series are stacked in a panel,
         keep the rows of one."
      } else {
        "It looks like a stacked panel. Keep the rows for one value of
         {.var {unit}}."
      },
      i = "If another column gives the week, day or hour, join the two into one
           column of dates or times."),
    "data"
  )
}
