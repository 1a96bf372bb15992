test_that("time classes give the frequency", {
  expect_read_as(input_frame(input_months()), 2019, 12)
  expect_read_as(input_frame(input_months(by = "quarter")), 2019, 4)
  expect_read_as(input_frame(input_months(by = "year")), 2019, 1)
  tokyo <- as.POSIXct(format(input_months()), tz = "Asia/Tokyo")
  expect_read_as(input_frame(tokyo), 2019, 12)
  skip_if_not_installed("zoo")
  expect_read_as(input_frame(zoo::as.yearmon(input_months())), 2019, 12)
  expect_read_as(input_frame(zoo::as.yearqtr(2019 + 0:23 / 4)), 2019, 4)
})

test_that("numbers tell the time when their name or their run says so", {
  year <- rep(2019:2020, each = 12)
  expect_read_as(input_frame(1901:1924, "Year"), 1901, 1)
  expect_read_as(input_frame(1901:1924, "jaar"), 1901, 1)
  expect_read_as(input_frame(1901:1924, "X.U.FEFF.year"), 1901, 1)
  expect_read_as(input_frame(factor(1901:2200)), 1901, 1)
  expect_read_as(input_frame(2019 + 0:23 / 12), 2019, 12)
  expect_read_as(input_frame(1:24, "t"), 1, 1)
  expect_read_as(input_frame(round(2019 + 0:23 / 12, 3), "time"), 2019, 12)
  expect_read_as(input_frame(100 * year + 1:12, "date"), 2019, 12)
  expect_read_as(input_frame(100 * year + 1:12, "month"), 2019, 12)
  expect_read_as(input_frame(year + 1:12 / 100, "Date"), 2019, 12)
  expect_read_as(input_frame(1e4 * year + 100 * 1:12 + 1, "date"), 2019, 12)
  expect_read_as(input_frame(2019 + c(1:4, 11:14) %/% 10 + 1:4 / 10, "date"),
                 2019, 4)
  expect_refused(read_series(input_frame(43831:43840, "date")), "1899-12-30")
})

test_that("a date may be spread over columns", {
  year <- rep(2019:2020, each = 12)
  y <- input_values()
  expect_read_as(data.frame(year, month = 1:12, y), 2019, 12)
  expect_read_as(data.frame(Year = year, Month = month.abb, y), 2019, 12)
  expect_read_as(data.frame(year, period = sprintf("M%02d", 1:12), y), 2019, 12)
  expect_read_as(
    data.frame(year = rep(2019:2024, each = 4), quarter = paste0("Q", 1:4), y),
    2019, 4
  )
  series <- read_series(data.frame(year = 2020, month = 2, day = 24:1, y))
  expect_identical(index_times(series$index), as.Date("2020-01-31") + 1:24)
})

test_that("of several time columns the finest date is used", {
  data <- cbind(fetched = Sys.Date(), year = rep(2019:2020, each = 12),
                input_frame(input_months()))
  expect_read_as(data, 2019, 12)
  panel <- cbind(t = 1:48, rbind(data, data))
  expect_refused(read_series(panel), "repeated date")
})

test_that("a measurement is not taken for the time because of its name", {
  withr::local_seed(3)
  for (name in c("time", "T", "index")) {
    for (values in list(rexp(60), round(rnorm(60, 15, 3)))) {
      data <- stats::setNames(data.frame(values), name)
      expect_identical(read_frame(data, name, TRUE)$rows, 1:60)
    }
  }
  seasons <- data.frame(month = 1:12, y = input_values())
  expect_identical(read_frame(seasons, "y", TRUE)$rows, 1:24)
})

test_that("names tell the time if they are dates, not row numbers", {
  y <- stats::setNames(input_values(), format(input_months()))
  expect_read_as(as.matrix(y), 2019, 12)
  expect_identical(read_series(rev(y))$values, unname(y))
  names(y) <- 124:101
  expect_identical(read_series(y)$values, unname(y))
})
