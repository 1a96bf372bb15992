test_that("our calendar agrees with R's", {
  months <- seq(as.Date("1599-01-01"), as.Date("2401-01-01"), by = "month")
  expect_identical(month_start(month_number(months)), months)
  expect_identical(
    make_dates(c(2000, 1900, 2021), 2, c(29, 29, 0)),
    as.Date(c("2000-02-29", NA, NA))
  )
})

test_that("a period may be dated by any of its days", {
  ends <- input_months(25)[-1] - 1
  trading <- ends - c(2, 0, 0, 0, 0, 0, 1)[as.POSIXlt(ends)$wday + 1]
  fridays <- input_months() + (5 - as.POSIXlt(input_months())$wday) %% 7
  for (dates in list(ends, trading, fridays, input_months() + 14)) {
    expect_read_as(input_frame(dates), 2019, 12)
  }
  expect_read_as(input_frame(ends[1:8 * 3]), 2019, 4)
  expect_read_as(input_frame(as.Date(paste0(2001:2009, "-12-31"))), 2001, 1)
  expect_read_as(input_frame(seq(1790, 1970, 10), "year"), 1790, 0.1)
})

test_that("missing periods are refused", {
  expect_refused(read_series(input_frame(input_months()[-5])),
                 "2019 Apr is followed by 2019 Jun")
  expect_refused(read_series(input_frame(input_months(by = "quarter")[-2])),
                 "2019 Q1 is followed by 2019 Q3")
  for (name in c("year", "jaar", "t")) {
    expect_refused(read_series(input_frame(c(1901:1913, 1919:1930), name)),
                   "1913 is followed by 1919")
  }
  expect_refused(read_series(input_frame(input_months()[c(1:4 * 3, 13:24)])),
                 "2019 Mar is followed by 2019 Jun")
})

test_that("repeated dates and stacked panels are refused", {
  data <- input_frame(input_months())
  expect_refused(read_series(data[c(1:24, 7), ]), "is in rows 7 and 25")
  expect_refused(read_series(input_frame(c(data$when, data$when[24] + 17))),
                 "repeated period: 2020 Dec")
  panel <- rbind(cbind(data, country = "FRA"), cbind(data, country = "DEU"))
  expect_refused(read_series(panel), "one value of `country`")
  data$when[9] <- NA
  expect_refused(read_series(data), "Row 9 of `x` has no valid date")
})

test_that("weekends and holidays are fine, but a long break draws a warning", {
  days <- as.Date("2020-01-01") + 0:120
  days <- days[as.POSIXlt(days)$wday %in% 1:5][-c(9, 30:35)]
  expect_silent(series <- read_series(newest_first(input_frame(days))))
  expect_identical(index_times(series$index), days)
  expect_warning(read_series(input_frame(days[-(20:50)])),
                 class = "tarstar_warning_gap")
  for (step in c(7, 28, 30)) {
    expect_silent(read_series(input_frame(days[1] + step * 0:80)))
  }
  expect_warning(read_series(input_frame(days[1] + 7 * c(0:9, 11:20))),
                 class = "tarstar_warning_gap")
})
