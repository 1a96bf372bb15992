# Dates that arrive as text. One format must fit the whole column.

#' The formats that we read: a pattern, and a function from its groups
#'
#' Patterns see lower-case text. Each function returns a list of clocks: the
#' possible readings.
#' @noRd
date_formats <- function() {
  periods <- function(frequency, year = 1L) {
    function(parts) {
      period <- parts[[3L - year]]
      list(period_clock(as.double(parts[[year]]), month_of(period), frequency))
    }
  }
  days <- function(...) {
    function(parts) lapply(list(...), day_clock, parts = parts)
  }
  time <- paste0(
    "(?:[ t]+(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))? ?([ap]m)?",
    " ?(?:z|utc|gmt|([-+]\\d\\d):?(\\d\\d)?)?)?"
  )
  word <- "([a-z]{3,9})\\.?"
  weekday <- "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* )?"
  day <- "(\\d\\d?)(?:st|nd|rd|th)?"
  list(
    list("(\\d{4})", function(x) list(new_clock(as.double(x[[1L]]), 1))),
    list("(\\d{4})[-/:. _]*q(?:tr)? ?0?(\\d)", periods(4)),
    list("q(\\d)[-/:. _]*(\\d{4})", periods(4, year = 2L)),
    list("(\\d)q[- ]?(\\d{4})", periods(4, year = 2L)),
    list("(\\d{4})[- ]?[hs](\\d)", periods(2)),
    list("(\\d{4})[-:.](\\d)", function(x) periods(short_year(x[[2L]]))(x)),
    list("(\\d{4})(?:[-/:. _]?m|[-/:. _])(\\d\\d?)", periods(12)),
    list("(\\d{4})(\\d\\d)", periods(12)),
    list("(\\d\\d?)[-/.](\\d{4})", periods(12, year = 2L)),
    list(paste0(word, "[-/, ]*(\\d{4})"), periods(12, year = 2L)),
    list(paste0("(\\d{4})[-/ ]*", word), periods(12)),
    list(paste0("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)", time), days(1:3)),
    list(paste0("(\\d{4})m?(\\d\\d)d?(\\d\\d)", time), days(1:3)),
    list(paste0("(\\d{4})[-/ ]", word, "[-/ ](\\d\\d?)", time), days(1:3)),
    list("(\\d{4})[- ]?w(\\d\\d?)", function(x) list(week_clock(x))),
    list(paste0("(\\d\\d?)[-/.] ?(\\d\\d?)[-/.] ?(\\d{4})", time),
         days(3:1, c(3L, 1L, 2L))),
    list(paste0(weekday, day, "[-/. ]*", word, "[-/, ]*(\\d{4})", time),
         days(3:1)),
    list(paste0(weekday, word, "[- ]", day, "[-, ]+(\\d{4})", time),
         days(c(3L, 1L, 2L)))
  )
}

#' Is this text probably dates, in a form that we may not be able to read?
#'
#' To take such a column for labels would leave its rows in any order.
#' @param text Lower-case text without missing values.
#' @noRd
looks_like_dates <- function(text) {
  month <- paste0("\\b(", paste(tolower(month.abb), collapse = "|"), ")")
  sure <- paste0(
    "^\\d\\d?([-/. ])(\\d\\d?|[a-z]{3})\\1\\d\\d( |$)|^", month, "[- ]\\d\\d$"
  )
  likely <- paste0(
    "(?<!\\d)(1[6-9]|20)\\d\\d(?!\\d)|^(q[1-4]|[1-4]q)[-/ ']*\\d\\d$|",
    "^\\d\\d[- ]?(q[1-4]|m\\d\\d)$|^\\d\\d[-/](0\\d|1[0-2])$",
    # Most languages share the start of some month's name with English.
    if (any(grepl(month, text, perl = TRUE))) "|[a-z?]{3}[.]?[- ]+\\d\\d$"
  )
  mostly <- function(pattern) {
    isTRUE(mean(grepl(pattern, text, perl = TRUE)) > 0.5)
  }
  # Labels such as "2015 = 100" and "1990s" hold a year too, but seldom change.
  mostly(sure) ||
    (mostly(likely) && length(unique(text)) > max(4, length(text) / 4))
}

#' The Mondays of ISO weeks, of which the first holds 4 January
#' @param parts The years and the weeks, as text.
#' @noRd
week_clock <- function(parts) {
  first_monday <- function(year) {
    fourth <- make_dates(year, 1, 4)
    fourth - (as.double(fourth) + 3) %% 7
  }
  year <- as.double(parts[[1L]])
  week <- as.double(parts[[2L]])
  mondays <- first_monday(year) + 7 * (week - 1)
  mondays[which(week < 1 | mondays >= first_monday(year + 1))] <- NA
  new_clock(mondays)
}

#' Periods in a year for dates such as 1990:1, where they have one digit
#' @param period The digits.
#' @noRd
short_year <- function(period) {
  if (any(period %in% as.character(5:9))) 12 else 4
}

#' The number of each month, given as a number or an English name
#' @param text Lower-case text.
#' @noRd
month_of <- function(text) {
  known <- c(tolower(c(month.abb, month.name)), 1:12, sprintf("%02d", 1:12))
  (match(sub("^sept$", "sep", text), known) - 1) %% 12 + 1
}

#' A clock from days and perhaps times of day
#' @param where Which of `parts` are the year, the month and the day.
#' @param parts Three groups for the day, then hour, minute, second, am or pm,
#'   and the hours and minutes ahead of UTC.
#' @noRd
day_clock <- function(where, parts) {
  day <- parts[where]
  dates <- make_dates(
    as.double(day[[1L]]), month_of(day[[2L]]), as.double(day[[3L]])
  )
  if (anyDuplicated(dates, incomparables = NA) == 0L) {
    return(new_clock(dates))
  }
  number <- function(k) as.double(sub("^$", "0", parts[[k]]))
  hour <- number(4L)
  hour <- ifelse(parts[[7L]] == "", hour, hour %% 12) +
    12 * (parts[[7L]] == "pm")
  seconds <- 3600 * hour + 60 * number(5L) + number(6L)
  if (all(seconds == 0, na.rm = TRUE)) {
    return(new_clock(dates))
  }
  ahead <- 3600 * number(8L) + 60 * sign(number(8L)) * number(9L)
  new_clock(.POSIXct(86400 * as.double(dates) + seconds - ahead, "UTC"))
}

#' The groups that a pattern captures; `NA` where it does not match
#' @param pattern A regular expression for a whole string.
#' @param text ASCII text.
#' @noRd
capture_groups <- function(pattern, text) {
  found <- regexpr(paste0("^", pattern, "$"), text, perl = TRUE)
  text[found < 0L] <- NA
  first <- attr(found, "capture.start")
  last <- first + attr(found, "capture.length") - 1L
  lapply(seq_len(ncol(first)), function(k) {
    substring(text, first[, k], last[, k])
  })
}

#' Read text in the format that fits most of it
#' @param x Text or a factor.
#' @return The readings that fit best, as a list of clocks with `NA` for the
#'   entries that do not fit; empty if the text is not dates.
#' @noRd
date_readings <- function(x) {
  sample <- tolower(plain_text(x[spread_rows(length(x))]))
  sample <- sample[!is.na(sample)]
  formats <- date_formats()
  fits <- vapply(formats, function(format) {
    sum(grepl(paste0("^", format[[1L]], "$"), sample, perl = TRUE))
  }, 0)
  if (max(fits) <= length(sample) / 2) {
    return(list())
  }
  format <- formats[[which.max(fits)]]
  readings <- format[[2L]](capture_groups(format[[1L]], tolower(plain_text(x))))
  read <- vapply(readings, function(clock) sum(!is.na(clock$times)), 0)
  unique(readings[read == max(read) & read > 0])
}

#' Rows by which to judge a long column: its first ones, and some from all over
#' @param n The number of rows.
#' @noRd
spread_rows <- function(n) {
  if (n <= 200L) seq_len(n) else c(1:100, round(seq(101, n, length.out = 100)))
}

#' Read a column of dates given as text
#' @param x Text or a factor.
#' @param label What to call it in messages.
#' @param rows The original number of each row.
#' @noRd
text_clock <- function(x, label, rows) {
  readings <- date_readings(x)
  unread <- !is.na(plain_text(x))
  if (length(readings) > 0L) {
    unread <- unread & is.na(readings[[1L]]$times)
  }
  if (any(unread) || length(readings) == 0L) {
    tarstar_abort(
      c("Cannot read {quote_text(x[which.max(unread)])}, in row
         {rows[which.max(unread)]} of {.var {label}}, as a date.",
        i = "If that row is a title or a note, remove it. Otherwise write all
             dates in one form with a four-digit year, such as 2020-01-31,
             2020-01 or 2020-Q1, or convert them with
             {.code as.Date(x, format = )}."),
      "data"
    )
  }
  if (length(readings) > 1L) {
    return(settle_order(readings, x, label))
  }
  readings[[1L]]
}

#' Choose between day-first and month-first dates, and say so
#'
#' The first days of the months also read as the first twelve days of each
#' January. Past one year, only one of those readings is evenly spaced.
#' @param readings The day-first clock and the month-first clock.
#' @param x,label As in `text_clock()`.
#' @noRd
settle_order <- function(readings, x, label) {
  steps <- lapply(readings, function(clock) {
    diff(sort(unique(as.double(calendar_dates(clock$times)))))
  })
  daily <- vapply(steps, function(days) all(days <= 4), NA)
  even <- vapply(steps, function(days) {
    !any(daily) && mean(days >= max(28, lower_median(days) - 5)) > 0.9
  }, NA)
  mark <- sub("^\\d+(.).*", "\\1", stats::na.omit(plain_text(x))[[1L]])
  cure <- "To choose, convert them with {.fn as.Date} and the format
    {.val {paste('%d', '%m', '%Y', sep = mark)}} or
    {.val {paste('%m', '%d', '%Y', sep = mark)}}."
  doubt <- "Dates in {.var {label}} could be day-first or month-first, such as
    {quote_text(x[which.max(readings[[1]]$times != readings[[2]]$times)])}."
  if (sum(even) != 1L) {
    tarstar_abort(c(doubt, i = cure), "data")
  }
  tarstar_inform(
    c(doubt, i = "Reading them as {c('day', 'month')[even]}-first, which spaces
                  them evenly.", i = cure),
    "dates"
  )
  readings[[which(even)]]
}
