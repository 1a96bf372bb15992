test_that("the variables that are found come back, plain and in time order", {
  data <- input_frame(input_months())
  data$count <- structure(c(NA, 2:24), label = "Count")
  data$season <- factor(rep(1:12, 2))
  data$war <- rep(c(TRUE, FALSE), 12)
  data$unused <- "1,5"
  wanted <- c("y", "count", "season", "war")
  frame <- read_frame(newest_first(data), c(wanted, "elsewhere"), TRUE)
  expect_identical(frame$columns, list(
    y = data$y, count = c(NA, 2:24) + 0, season = data$season, war = data$war
  ))
  expect_identical(frame$rows, 24:1)
  expect_identical(index_times(frame$index), input_months())
})

test_that("a cross-section stays as it is, whatever its dates", {
  data <- input_frame(input_months())
  for (rows in list(24:1, c(1:24, 1:24), c(1:5, 9:24), c(1:24, NA))) {
    expect_silent(frame <- read_frame(data[rows, ], "y", FALSE))
    expect_identical(frame$columns$y, data$y[rows])
    expect_identical(frame$index, plain_index(length(rows)))
  }
  expect_identical(read_frame(data, "y", FALSE), read_frame(data, "y", TRUE))
  expect_refused(read_frame(data[-5, ], "y", TRUE), "missing periods")
  expect_refused(read_frame(rbind(data, data), "y", TRUE), "repeated date")
})

test_that("lists, matrices and multiple series are read", {
  dax <- list(DAX = as.double(EuStockMarkets[, "DAX"]))
  frame <- read_frame(EuStockMarkets, "DAX", TRUE)
  expect_identical(frame$columns, dax)
  expect_equal(index_times(frame$index), as.double(time(EuStockMarkets)))
  expect_identical(read_frame(EuStockMarkets[, 1:2], "DAX", FALSE)$columns, dax)
  expect_identical(read_frame(cbind(DAX = dax$DAX), "DAX", TRUE)$columns, dax)
  expect_identical(read_frame(c(k = 2, dax), "DAX", TRUE)$columns, dax)
  expect_length(read_frame(dax, "other", TRUE)$columns, 0L)
  both <- data.frame(m = I(cbind(a = 1:3, b = 4:6)), year = 2003:2001)
  expect_identical(read_frame(both, "m", TRUE)$columns$m,
                   cbind(a = c(3, 2, 1), b = c(6, 5, 4)))
  skip_if_not_installed("xts")
  prices <- xts::xts(cbind(a = c(1, 5, 2), b = 3:1), input_months(3))
  frame <- read_frame(prices, "b", TRUE)
  expect_identical(frame$columns, list(b = c(3, 2, 1)))
  expect_identical(index_times(frame$index), input_months(3))
})

test_that("unusable variables are refused by name", {
  read <- function(data) read_frame(data, c("y", "z"), FALSE)
  expect_refused(read(list(y = 1:3, z = 1:4)), "differ in length: 3 and 4")
  expect_refused(read(cbind(y = 1:3, y = 3:1)), "several columns named `y`")
  expect_refused(read(data.frame(z = c("1", ".", "3"))), "`z` is text")
  expect_refused(read(data.frame(z = c(1e200, 1))), "too large")
  expect_refused(read(data.frame(z = numeric())), "is empty")
  expect_refused(read(globalenv()), "class environment")
  expect_warning(read(data.frame(z = c(1, NA, -999, 2))),
                 class = "tarstar_warning_code")
})
