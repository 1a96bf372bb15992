y <- log10(lynx)
ahead <- forecast(setar_fit(window(y, end = 1920), 2), 4, seed = 1)

test_that("a forecast keeps its dates, prints and tidies", {
  expect_equal(tidy(ahead)$time, 1921:1924)
  expect_equal(tidy(ahead)$upper_95, c(ahead$upper[, "95%"]))
  expect_identical(tsp(ahead$fitted), tsp(ahead$x))
  many <- forecast(ahead$model, 2, 1:9 * 10, seed = 1)
  expect_lte(max(nchar(capture.output(print(many)))), 80)
  daily <- data.frame(date = as.Date("2020-01-01") + 0:113, value = c(y))
  expect_equal(tidy(forecast(ar_fit(daily, 2), 2))$time, max(daily$date) + 1:2)
})

test_that("the forecast package's tools work", {
  suppressMessages(skip_if_not_installed("forecast"))
  errors <- window(y, 1921, 1924) - ahead$mean
  expect_equal(accuracy(ahead, y)["Test set", "RMSE"], sqrt(mean(errors^2)))
  expect_equal(accuracy(ahead$model)[, "MAE"], accuracy(ahead)[, "MAE"])
  run <- function(x, h) forecast(setar_fit(x, 2), h, seed = 1)
  expect_equal(forecast::tsCV(y, run, 4, initial = 99)[100, ], c(errors),
               ignore_attr = TRUE)
  withr::local_pdf(NULL)
  expect_equal(getS3method("plot", "forecast")(ahead)$mean, ahead$mean)
  expect_s3_class(forecast::autoplot(ahead), "ggplot")
})

test_that("accuracy() finds the outcomes in a table by their dates", {
  skip_if_not_installed("forecast")
  data <- input_driven()[1:2]
  ahead <- forecast(ar_fit(data[1:54, ], 2), 6, seed = 1)
  expect_equal(accuracy(ahead, newest_first(data)),
               accuracy(ahead, data$y[55:60]))
  expect_refused(accuracy(ahead, data[1:9, ]), "does not have the periods")
})
