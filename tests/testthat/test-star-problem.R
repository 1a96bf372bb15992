test_that("each part takes its own lags, constant and common terms", {
  terms <- function(...) {
    head(names(coef(quiet_star_fit(log10(lynx), type = "logistic", ...))), -2)
  }
  expect_identical(
    terms(lags = list(nonlinear = 2, linear = 1), intercept = c(FALSE, TRUE)),
    c("linear:L(y, 1)", "nonlinear:(Intercept)", "nonlinear:L(y, 2)")
  )
  expect_identical(
    terms(lags = list(1, NULL)),
    c("linear:(Intercept)", "linear:L(y, 1)", "nonlinear:(Intercept)")
  )
  expect_identical(
    terms(lags = list(NULL, 1), intercept = FALSE), "nonlinear:L(y, 1)"
  )
  expect_identical(
    terms(order = 1, common = ~ 1 + L(y, 2)),
    c("linear:(Intercept)", "linear:L(y, 1)", "linear:L(y, 2)",
      "nonlinear:L(y, 1)")
  )
  for (lags in list(list(1, 2, 3), list(low = 1, high = 2), list(1, 0))) {
    expect_error(terms(lags = lags), class = "tarstar_error_argument")
  }
  expect_error(
    terms(lags = list(1, NULL), intercept = FALSE), "nonlinear part",
    class = "tarstar_error_argument"
  )
})

test_that("the bounds are those that the help page states", {
  y <- as.vector(log10(lynx))
  q <- y[1:112]
  bounds <- function(...) unname(quiet_star_fit(y, 2, delay = 2, ...)$bounds)
  expect_equal(
    bounds("logistic"), cbind(c(0.1, 100), unname(quantile(q, c(0.05, 0.95))))
  )
  expect_equal(
    bounds("exponential"), cbind(c(0.01, 100), range(q) + c(-1, 1) * sd(y))
  )
  expect_equal(bounds(gamma_range = 1:2, c_range = 2:3), cbind(1:2, 2:3))
  expect_equal(central_range(0:100, 30), c(10, 90))
  expect_equal(central_range(c(numeric(99), 5), 2), c(0, 5))
})
