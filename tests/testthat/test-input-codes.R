test_that("numbers that run as dates do are dates under any heading", {
  months <- input_months()
  for (format in c("%Y%m", "%Y%m%d", "%Y.%m", "%m.%Y", "%s", "%s000")) {
    codes <- withr::with_timezone("UTC", as.double(format(months, format)))
    expect_read_as(input_frame(codes, "X"), 2019, 12)
  }
  expect_read_as(input_frame(10 * rep(2019:2024, each = 4) + 1:4), 2019, 4)
})

test_that("counts of days and unknown codes are refused", {
  days <- as.double(as.Date("2020-01-06") + outer(0:4, 7 * 0:3, `+`))
  for (counts in list(days, as.double(input_months()))) {
    data <- input_frame(counts + 25569)
    expect_refused(read_frame(data, "y", TRUE), "1899-12-30")
  }
  data <- input_frame(1e6 * 1:24 + 52020, "date")
  expect_refused(read_frame(data, "y", TRUE), "numbers such as 1052020")
})

test_that("quantities that rise steadily are not dates", {
  withr::local_seed(5)
  quantities <- list(
    people = 3e8 + cumsum(sample(230000:270000, 40)),
    thousands = 30000 + cumsum(sample(28:31, 40, TRUE)),
    rate = round(1.18 + cumsum(rnorm(40, sd = 0.002)), 4), id = 20001:20040
  )
  for (values in quantities) {
    expect_false(is_date_run(values))
  }
  expect_silent(is_date_run(c(1:9, 1e300, Inf)))
})

test_that("Stata's months and quarters count from 1960", {
  stata <- function(x, format) structure(x, format.stata = format)
  data <- input_frame(1:24, "mdate")
  data$mdate <- stata(708:731, "%tm")
  expect_equal(read_series(data)$index$start, 2019)
  data$mdate <- stata(259:236, "%tqCCYY")
  series <- read_series(data)
  expect_identical(index_labels(series$index)[[1]], "2019 Q1")
  expect_identical(series$rows, 24:1)
})
