data <- driven_data()

test_that("new rows are coded as lm() codes them", {
  formula <- log(y) ~ poly(z, 2) + f * scale(w)
  new <- data.frame(z = c(0, 1, NA), w = 2, f = "c")
  expect_equal(predict(ar_fit(formula, data = data), new),
               unname(predict(lm(formula, data), new)))
})

test_that("faults in new data are named", {
  fit <- ar_fit(y ~ z + f, data = data)
  expect_error(predict(fit, data["z"]), "lacks the variable `f`")
  expect_error(predict(fit, data.frame(z = 1, f = "x")), "never")
  expect_error(predict(fit, data.frame(z = "high", f = "a")),
               class = "tarstar_error_data")
})

test_that("dated new data must have the periods of the fit", {
  monthly <- input_driven()
  fit <- ar_fit(monthly[1:2], 2)
  for (dates in list(input_months(9, "quarter"), monthly$date[[1]] + 0:8)) {
    expect_refused(predict(fit, input_frame(dates)), "not those of the fit")
  }
  daily <- ar_fit(data.frame(on = monthly$date[[1]] + 0:59, y = monthly$y), 2)
  expect_refused(predict(daily, monthly[1:2]), "not those of the fit")
  expect_length(predict(fit, ts(monthly$y)), 60L)
})

test_that("a new series is found by its name, and read as the old one was", {
  y <- input_driven()$y
  fit <- ar_fit(data.frame(gdp = y), 2)
  both <- data.frame(y = cos(1:60), gdp = y)
  expect_equal(predict(fit, both), predict(fit, y))
  expect_refused(predict(fit, replace(y, 4, ".")), "na.strings")
  expect_warning(predict(fit, c(y, -999)), class = "tarstar_warning_code")
  skip_if_not_installed("bit64")
  expect_equal(predict(fit, bit64::as.integer64(1:5)), predict(fit, 1:5))
})

test_that("a factor with numeric levels is a factor in new data too", {
  month <- factor(cycle(ldeaths))
  fit <- ar_fit(ldeaths ~ month, order = 1)
  ahead <- forecast(fit, newdata = data.frame(month = factor(1:2)), seed = 1)
  expect_equal(ahead$mean[[1]], sum(coef(fit)[c(1, 13)] * c(1, ldeaths[[72]])))
})

test_that("a nested scale() keeps the constants of the fit", {
  data <- result_data()
  fit <- ar_fit(y ~ L(y, 1) + L(scale(z), 1) + I(scale(z)^2), data = data)
  expect_equal(tail(c(predict(fit, tail(data, 10))), 9),
               tail(c(fitted(fit)), 9), ignore_attr = TRUE)
})
