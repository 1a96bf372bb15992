test_that("the accessors agree with lm() and keep the time index", {
  fit <- ar_fit(log10(lynx), 2)
  twin <- with(twin_lags(log10(lynx), 2), lm(y ~ q))
  for (method in list(nobs, deviance, sigma, AIC, BIC)) {
    expect_equal(method(fit), method(twin))
  }
  expect_equal(
    confint(fit, 3:2, 0.9, type = "classical"),
    confint.default(twin, 3:2, 0.9), ignore_attr = TRUE
  )
  expect_equal(fitted(fit) + residuals(fit), window(log10(lynx), 1823))
  expect_identical(tsp(regimes(fit)), c(1823, 1934, 1))
  expect_error(vcov(fit, type = "other"), class = "tarstar_error")
  expect_error(confint(fit, "other"), class = "tarstar_error")
  expect_error(thresholds(twin), class = "tarstar_error")
})

test_that("update() changes arguments, their rivals and formulas", {
  y <- log10(lynx)
  fit <- setar_fit(y, 2, delay = 1)
  expect_equal(
    update(fit, lags = 1:3)$design, setar_fit(y, 3, delay = 1)$design
  )
  expect_identical(update(fit, delay = NULL)$delay, 2L)
  wider <- update(ar_fit(y ~ L(y, 1)), . ~ . + L(y, 2))
  expect_equal(coef(wider), coef(ar_fit(y, 2)))
  expect_error(update(fit, 3), class = "tarstar_error")
})

test_that("a saved fit holds nothing of its caller", {
  make <- function() {
    ballast <- runif(1e5)
    y <- log10(lynx) + 0 * ballast[1]
    do.call(setar_fit, list(y ~ L(y, 1:2), transition = ~ L(d(y), 1)))
  }
  fit <- make()
  saved <- serialize(fit, NULL)
  expect_lt(length(saved), 5e4)
  expect_identical(
    simulate(unserialize(saved), seed = 1), simulate(fit, seed = 1)
  )
  expect_identical(fit$format_version, 1L)
})
