# Dates that arrive as numbers: years, 199001, 19900131, or counts of seconds.

#' The clock of a column of numbers
#' @param x The column.
#' @param label Its name.
#' @noRd
number_clock <- function(x, label) {
  x <- plain_numbers(x, label)
  clock <- coded_clock(x)
  if (!is.null(clock)) {
    return(clock)
  }
  key <- name_keys(label)
  if (is_day_count(x) ||
        (key %in% time_names$date && any(abs(x) > 3000, na.rm = TRUE))) {
    tarstar_abort(
      c("The dates in {.var {label}} are numbers such as {x[!is.na(x)][1]}.",
        i = "Convert them. A spreadsheet's day counts need
             {.code as.Date(x, origin = \"1899-12-30\")}."),
      "data"
    )
  }
  yearly <- is_whole_within(x) &&
    (key %in% time_names$year || is_whole_within(x, 1500, 2200))
  new_clock(x, if (yearly) 1)
}

#' The clock of numbers that spell out dates or count seconds, or `NULL`
#' @param x Plain numbers.
#' @noRd
coded_clock <- function(x) {
  if (is_whole_within(x, 1e7, 3e7)) {
    dates <- make_dates(x %/% 1e4, x %/% 100 %% 100, x %% 100)
    return(if (mean(is.na(dates) == is.na(x)) > 0.9) new_clock(dates))
  }
  for (per_second in c(1, 1000)) {
    if (is_whole_within(x, 1e8 * per_second, 5e9 * per_second)) {
      return(new_clock(.POSIXct(x / per_second, "UTC")))
    }
  }
  period_last_clock(x, 4, base = 10) %||%
    period_last_clock(x, 12, base = 100) %||% month_first_clock(x)
}

#' The clock of years with a period appended, as in 199001 or 1990.01, or `NULL`
#' @param x Numbers.
#' @param frequency Periods in a year.
#' @param base 10 if the period has one digit, 100 if it has two.
#' @noRd
period_last_clock <- function(x, frequency, base) {
  code <- round(if (is_whole_within(x)) x else x * base, 6L)
  if (is_whole_within(code, 1000 * base, 3000 * base) &&
        all(code %% base %in% c(seq_len(frequency), NA))) {
    period_clock(code %/% base, code %% base, frequency)
  }
}

#' The clock of months such as 01.1990 that were read as decimals, or `NULL`
#' @param x Numbers.
#' @noRd
month_first_clock <- function(x) {
  month <- floor(x)
  year <- round(1e4 * (x - month), 6L)
  if (is_whole_within(month, 1, 12) && is_whole_within(year, 1500, 2200)) {
    period_clock(year, month, 12)
  }
}

#' Do these numbers run as dates do, whatever their column is called?
#' @param x Numbers.
#' @noRd
is_date_run <- function(x) {
  first <- as.double(x[seq_len(min(length(x), 200L))])
  first <- first[is.finite(first)]
  if (length(first) < 5L) {
    return(FALSE)
  }
  times <- coded_clock(first)$times
  steps <- diff(first)
  if (is.null(times)) {
    is_year_run(x) || is_day_count(first)
  } else if (inherits(times, "POSIXct")) {
    hours <- diff(as.double(times)) / 3600
    is_whole_within(hours) && abs(mean(sign(steps))) > 0.9
  } else if (is.object(times)) {
    mean(steps != 0) > 0.5
  } else {
    is_year_run(times) || is_year_run(x)
  }
}

#' Are these mostly consecutive years, or their quarters or months as decimals?
#' @param x Numbers.
#' @noRd
is_year_run <- function(x) {
  in_range <- function(x) all(x >= 1000 & x <= 2200, na.rm = TRUE)
  if (length(x) < 5L || !in_range(x[[1L]]) || !in_range(x)) {
    return(FALSE)
  }
  months <- round(12 * diff(x), 1L)
  any(vapply(c(12, 3, 1, -12, -3, -1), function(step) {
    mean(months %in% step) >= 0.8
  }, NA))
}

#' Are these a spreadsheet's counts of days, for weekdays, weeks or months?
#'
#' Steps of 1 alone are more likely a counter.
#' @param x Numbers.
#' @noRd
is_day_count <- function(x) {
  x <- x[!is.na(x)]
  if (length(x) < 10L || !is_whole_within(x, 1e4, 8e4)) {
    return(FALSE)
  }
  steps <- diff(x)
  if (abs(mean(sign(steps))) < 0.9) {
    return(FALSE)
  }
  # The count is of days since 30 December 1899, a Saturday.
  day <- function(ahead) as.POSIXlt(.Date(x + ahead - 25569))$mday
  (mean(abs(steps) %in% c(1, 3, 7)) > 0.9 && all(x %% 7 > 1)) ||
    all(day(0) == 1L) || all(day(1) == 1L)
}

#' Stata's months and quarters, which count from 1960, in zoo's classes
#' @param x Any column.
#' @return `NULL` for every other column.
#' @noRd
stata_periods <- function(x) {
  unit <- substr(c(attr(x, "format.stata"), "")[[1L]], 1L, 3L)
  if (is.numeric(x) && unit %in% c("%tm", "%tq")) {
    monthly <- unit == "%tm"
    structure(
      1960 + as.double(unclass(x)) / if (monthly) 12 else 4,
      class = if (monthly) "yearmon" else "yearqtr"
    )
  }
}
