data <- input_driven()
newest <- newest_first(data)
split_by <- function(...) unname(coef(setar_fit(..., order = 2)))
clean <- split_by(y ~ 1, data = data, transition = ~z)

test_that("variables with dates are paired by date, whatever their class", {
  monthly <- ts(c(9, data$z), start = c(2018, 12), frequency = 12)
  named <- rev(stats::setNames(data$z, format(data$date + 27)))
  for (v in list(monthly, named)) {
    expect_equal(split_by(y ~ 1, data = newest, transition = ~v), clean)
    expect_equal(split_by(newest[1:2], transition = ~v), clean)
  }
  expect_equal(split_by(newest[1:2], data = data[-2], transition = ~z), clean)
  expect_equal(split_by(y ~ 1, data = newest, transition = ~ data$z), clean)
  # A ts without a start only counts its values.
  v <- ts(data$z)
  expect_equal(split_by(y ~ 1, data = data, transition = ~v), clean)
})

test_that("other dates, or another frequency, are refused", {
  others <- list(
    ts(data$z, start = 1950, frequency = 12),
    ts(data$z, start = 2019, frequency = 4),
    stats::setNames(data$z, format(data$date[[1]] + 0:59))
  )
  for (v in others) {
    expect_refused(split_by(y ~ 1, data = data, transition = ~v), "different")
  }
  late <- data.frame(date = input_months(61)[-1], z = data$z)
  expect_refused(split_by(data[1:2], data = late, transition = ~z), "different")
  quarterly <- ts(data$y[1:20], start = 2019, frequency = 4)
  expect_refused(split_by(quarterly, data = data, transition = ~z), "different")
})

test_that("a column taken from a table is not read against its dates", {
  expect_refused(ar_fit(newest$y ~ L(newest$y, 1)), "not in time order")
  expect_refused(ar_fit(newest$y, 1, data = newest), "same time order")
  gap <- data[-9, ]
  expect_refused(ar_fit(gap[["y"]] ~ L(gap[["y"]], 1)), "missing periods")
  expect_error(ar_fit(rev(y) ~ L(rev(y), 1), data = newest), "undo",
               class = "tarstar_error")
  years <- data.frame(year = 1960:1901, y = newest$y)
  year <- 1901:1960
  expect_equal(split_by(years, transition = ~ years$year),
               split_by(data$y, transition = ~year))
})

test_that("loose variables are checked as columns are", {
  y <- data$y
  v <- replace(format(data$z), 5, ".")
  expect_refused(ar_fit(y ~ v), "na.strings")
  expect_refused(ar_fit(log(v) ~ y), "na.strings")
  v <- replace(data$z, 5, -999)
  expect_warning(ar_fit(y ~ v), class = "tarstar_warning_code")
  table <- data.frame(v)
  expect_warning(ar_fit(y ~ table$v), class = "tarstar_warning_code")
  v <- structure(c(data$z[-60], -9), na_values = -9,
                 class = "haven_labelled_spss")
  expect_identical(nobs(ar_fit(y ~ v)), 59L)
})

test_that("loose zoo and xts objects keep their columns and their gaps", {
  skip_if_not_installed("xts")
  prices <- xts::xts(data[-1], data$date)
  expect_equal(split_by(prices$y ~ 1, transition = ~ prices[, "z"]), clean)
  expect_equal(split_by(prices$y, transition = ~ prices$z), clean)
  gap <- prices$y[-9]
  expect_refused(ar_fit(gap ~ L(gap, 1)), "missing periods")
})
