#' Data that tarstar accepts
#'
#' Every function reads its data in the same way. It either gets the clean
#' series, in time order, or stops with a `tarstar_error` that names the cause
#' and the cure.
#'
#' @section One series:
#' `x` may be a numeric or integer vector, a `ts`, a zoo or xts object, a
#' one-column matrix, or a data frame (a tibble, data.table or tsibble too) with
#' one numeric column and perhaps a time column. Columns of labels and of row
#' numbers are ignored. With several numeric columns, keep the one you mean or
#' use a formula.
#'
#' Missing values at either end are trimmed. These are refused: missing or
#' infinite values inside the series, a constant series, more than 50 million
#' values, and a series whose largest value in size is above 1e100 or below
#' 1e-100 (1e60 and 1e-60 where a model is fitted to it).
#'
#' @section Time:
#' | Time is given as | Examples |
#' |---|---|
#' | A class | Date, POSIXct, yearmon, yearqtr; the index of a tsibble |
#' | From haven | Stata's days, months and quarters |
#' | Text: days | `2020-01-31`, `31.01.2020`, `1/31/2020`, `31 Jan 2020` |
#' | Text: times of day | `2020-01-31 09:30`, `2020-01-31T09:30:00Z` |
#' | Text: weeks | `2020-W05`, `2020 W05` |
#' | Text: months | `2020-01`, `2020M01`, `Jan 2020`, `01.2020` |
#' | Text: quarters | `2020-Q1`, `2020 Q1`, `Q1 2020` |
#' | Numbers that run as dates do | `2020`, `2020.25`, `202001`, `20200131` |
#' | Numbers named `time`, `t`, `period` | 1, 2, 3 |
#' | Columns `year` and `month` or `quarter` | 2020 and 1, `Jan` or `Q1` |
#'
#' Row names in one of the text forms count too. Of several date columns, the
#' one that tells most rows apart is used. A column that looks like dates in
#' another form is refused. Without any times, rows are taken to run from oldest
#' to newest: `df$y` alone has lost the dates that `df` had.
#'
#' Rows are put in time order, and empty rows at either end are dropped.
#' Repeated dates, stacked panels and missing periods in a monthly, quarterly or
#' yearly series are refused. Daily data may skip weekends and holidays, since
#' a lag is the previous row; a longer break draws a warning.
#'
#' A date such as `01/02/2020` could be day-first or month-first. If no other
#' date settles it, the reading that spaces the dates evenly by months is taken,
#' with a message; if neither does, the column is refused. So are years with two
#' digits.
#'
#' A regression without lags may be a cross-section, so nothing about time is
#' refused, unless the test is for a break or for serial dependence, or has HAC
#' errors. If its dates make it a series, its rows are put in time order, with a
#' message. Otherwise they stay as they are.
#'
#' @section Variables from several objects:
#' Where both have dates, rows are paired by date, whatever the classes: a
#' monthly `ts` goes with a column of month ends. Each variable must cover the
#' dates of the response. Without dates, rows are paired by position, as given.
#'
#' A formula sees the values of its variables, and not their dates. For a trend
#' or seasonal dummies make a variable first, as in `year <- time(y)` or
#' `month <- factor(cycle(y))`.
#'
#' Under a model with lags, dated `newdata` and `history` must have the
#' frequency of the fit's data.
#'
#' @section Numbers that arrived as text:
#' Text is never converted by guesswork. The error shows the first value that is
#' not a number and the argument that reads the file properly, such as
#' `na.strings`, `dec` or `skip`. A value such as -999 that stands far from all
#' the others draws a warning, and is used as it is.
#'
#' @section What comes back:
#' Residuals, fitted values and forecasts keep the input's times.
#'
#' | Input | Output |
#' |---|---|
#' | `ts`, zoo, xts | The same class |
#' | A data frame with monthly, quarterly or yearly times | `ts` |
#' | A data frame with daily or uneven times | Numbers named by their dates |
#' | No times | Plain numbers |
#'
#' @examples
#' # Newest first, as central banks publish
#' rates <- data.frame(
#'   quarter = paste0(rep(2019:1995, each = 4), "-Q", 4:1),
#'   rate = rev(log10(lynx[1:100]))
#' )
#' start(residuals(ar_fit(rates, order = 2)))
#'
#' try(ar_fit(rates[-10, ], order = 2))
#' @name tarstar-data
NULL
