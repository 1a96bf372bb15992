data <- input_driven()

test_that("a series is put in time order even without lags, with a message", {
  arch <- function(data) {
    tidy(diagnose(ar_fit(y ~ z, data = data)))$statistic
  }
  newest <- rbind(newest_first(data), NA)
  expect_message(found <- arch(newest), class = "tarstar_message_order")
  expect_identical(found, expect_silent(arch(data)))
  fit <- ar_fit(y ~ z, data = data[1:54, ])
  ahead <- function(rows) forecast(fit, newdata = data[rows, ], seed = 1)$mean
  expect_identical(suppressMessages(ahead(60:55)), ahead(55:60))
})

test_that("rows that are no series stay as they are", {
  tables <- list(
    rbind(data, data), data[c(40, 3, 22, 9, 60, 1), ],
    data.frame(time = 30 / 1:60, y = data$y)
  )
  for (table in tables) {
    frame <- expect_silent(read_frame(table, "y", NA))
    expect_identical(frame$columns$y, table$y)
  }
})

test_that("a ts made from rows that run newest first is refused", {
  made <- ts(data.frame(year = 1960:1901, y = data$y))
  expect_refused(read_frame(made, "y", TRUE), "`year` runs newest first")
})

test_that("row names that look like years out of order draw a warning", {
  read <- function(years) read_series(data.frame(data["y"], row.names = years))
  expect_warning(read(1960:1901), class = "tarstar_warning_years")
  expect_warning(read(c(1901:1930, 1932:1961)), "1930")
  expect_silent(read(1901:1960))
  expect_silent(read(60:1))
})
