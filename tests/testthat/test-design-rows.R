test_that("faults in the rows are named", {
  data <- data.frame(y = as.numeric(lynx), z = cos(1:114))
  refused <- function(formula, pattern, table = data) {
    expect_error(
      ar_fit(formula, data = table), pattern, class = "tarstar_error"
    )
  }
  refused(y ~ z, "`z` is NA in row 7", within(data, z[7] <- NA))
  refused(y ~ z, "`y` is Inf in row 114", within(data, y[114] <- Inf))
  suppressWarnings(refused(y ~ log(z - 0.6), "NaN in row 1"))
  refused(y ~ z + I(2 * z), "`I\\(2 \\* z\\)` duplicates")
  refused(y ~ L(y, 1:3), "5, and at least 8", data[1:5, ])
  refused(y ~ L(y, 200), "at least 203")
  refused(y ~ z, "constant", within(data, y <- 1))
  refused(y ~ z, "exactly", within(data, y <- 3 * z + 1))
  refused(y ~ z, "1e\\+?60", within(data, z <- z * 1e70))
})

test_that("least squares matches lm(), and leaves out collinear columns", {
  withr::local_seed(1)
  x <- cbind(1, matrix(rnorm(150), 50))
  x <- cbind(x[, 1:3], x[, 2] - x[, 3] / 3, x[, 4])
  y <- rnorm(50)
  fit <- least_squares(x, y)
  twin <- lm(y ~ 0 + x)
  expect_equal(fit$coefficients, unname(coef(twin)))
  expect_equal(regression_covariances(fit)$classical, vcov(twin),
               ignore_attr = TRUE)
})

test_that("a cross-section is not shown as a series", {
  local_null_device()
  fit <- threshold_fit(mpg ~ hp, mtcars, ~wt)
  expect_false(any(grepl("Ljung-Box", summary(fit)$notes)))
  plot(fit, which = "series")
  expect_true("Row" %in% drawn_text())
  lagged <- threshold_fit(mpg ~ L(hp, 1), mtcars, ~wt)
  expect_true(any(grepl("Ljung-Box", summary(lagged)$notes)))
})
