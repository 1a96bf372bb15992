test_that("months are read in every common spelling", {
  withr::local_locale(c(LC_TIME = "C"))
  formats <- c(
    "%Y-%m-%d", "%Y/%m/%d", "%Y-%m", "%YM%m", "%Ym%m", "%Y:%m", "%b %Y",
    "%B %Y", "%b-%Y", "%Y %b", "%m/%Y", "%d %b %Y", "%d%b%Y", "%b %d, %Y",
    " %Y-%m ", "%Y-%m-%d 00:00:00", "%Y-%m-%dT00:00:00Z"
  )
  for (format in formats) {
    expect_read_as(input_frame(format(input_months(), format)), 2019, 12)
  }
  expect_read_as(input_frame(factor(format(input_months(), "%b %Y"))), 2019, 12)
  expect_read_as(input_frame(sprintf("2019-%d", 1:12)), 2019, 12)
})

test_that("quarters and half-years are read", {
  year <- rep(2019:2021, each = 4)
  for (format in c("%d-Q%d", "%d Q%d", "%dq%d", "%d:%d", "%2$dQ%1$d")) {
    expect_read_as(input_frame(sprintf(format, year, 1:4)), 2019, 4)
  }
  expect_read_as(input_frame(paste0("Q", 1:4, " ", year)), 2019, 4)
  halves <- paste0(rep(2019:2021, each = 2), "H", 1:2)
  expect_read_as(input_frame(halves), 2019, 2)
})

test_that("a day above 12 settles which comes first, without a word", {
  ends <- input_months(25)[-1] - 1
  for (format in c("%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y")) {
    expect_silent(read_series(input_frame(format(ends, format))))
    expect_read_as(input_frame(format(ends, format)), 2019, 12)
  }
  expect_silent(read_series(input_frame(paste0("01/01/", 2001:2010))))
})

test_that("dates that read both ways get a message or an error", {
  for (order in c("day", "month")) {
    format <- if (order == "day") "%d/%m/%Y" else "%m/%d/%Y"
    expect_message(
      expect_read_as(input_frame(format(input_months(), format)), 2019, 12),
      paste0("as ", order, "-first"), class = "tarstar_message_dates"
    )
  }
  expect_refused(read_series(input_frame(c("1.2.2020", "2.2.2020"))),
                 "%d.%m.%Y")
  expect_refused(
    read_series(input_frame(c("03/02/2020", "04/02/2020", "05/02/2020"))),
    "day-first or month-first, such as \"03/02/2020\""
  )
})

test_that("times of day order the rows, in any offset from UTC", {
  times <- c("2020-10-25T02:30:00+02:00", "2020-10-25T02:00:00+01:00",
             "2020-10-25 1:30 AM", "2020-10-25 12:00 PM", "2020-10-25 12:30")
  series <- read_series(newest_first(input_frame(times)))
  expect_identical(series$values, input_values(5))
  expect_identical(
    format(index_times(series$index), "%H:%M"),
    c("00:30", "01:00", "01:30", "12:00", "12:30")
  )
})

test_that("a date that cannot be read is shown with its row", {
  for (bad in c("2019-02-30", "2019-13-01", "01.05.2019", "Source: OECD")) {
    dates <- replace(format(input_months()), 5, bad)
    expect_refused(read_series(input_frame(dates)), paste0(bad, "\", in row 5"))
  }
  expect_refused(
    read_series(input_frame(format(input_months(), "%m/%d/%y"))), "four-digit"
  )
  expect_refused(
    read_series(input_frame(paste("janv.", 2001:2009), "date")), "as.Date"
  )
})

test_that("weeks, weekdays and ordinals are read", {
  withr::local_locale(c(LC_TIME = "C"))
  mondays <- as.Date("2020-11-30") + 7 * 0:11
  formats <- c(
    "%G-W%V", "%GW%V", "%G W%V", "%A, %B %d, %Y", "%a %d %b %Y", "%B %dth, %Y",
    "%Y-%b-%d", "%YM%mD%d"
  )
  for (format in formats) {
    series <- read_series(newest_first(input_frame(format(mondays, format))))
    expect_identical(index_times(series$index), mondays)
  }
  expect_refused(read_series(input_frame(paste0("2019-W", 48:53))), "2019-W53")
})

test_that("dates in an unknown form are refused, whatever their heading", {
  year <- rep(2011:2016, each = 4)
  forms <- list(
    paste0(1:4, ". Quartal ", year), paste0(year, ":", as.roman(1:4)),
    paste0("Q", 1:4, "-", year - 2000), paste0(year - 2000, "Q", 1:4),
    paste0("FY", 1991:2014), paste0(1991:2014, "-", 1992:2015),
    paste0(1:24, " May 20"), paste0("05/", 1:24, "/20 16:00"),
    paste0(c("janv.", "avr.", "juil.", "oct."), "-", year - 2000)
  )
  for (form in forms) {
    data <- newest_first(input_frame(form, "Zeitraum"))
    expect_refused(read_frame(data, "y", TRUE), "as a date")
    # A column that can be read serves in its place.
    expect_read_as(cbind(input_frame(form), on = input_months()), 2019, 12)
  }
  labels <- data.frame(unit = "2015 = 100", era = c("1990s", "2000s"),
                       y = input_values())
  expect_identical(read_series(labels)$values, input_values())
})
