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
