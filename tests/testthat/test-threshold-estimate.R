test_that("coefficients and covariances are those of the stacked regression", {
  y <- log10(lynx)
  d <- twin_lags(y, 3)
  for (common in list(NULL, ~ L(y, 3))) {
    fit <- setar_fit(y, 3, common = common)
    low <- d$q[, fit$delay] <= thresholds(fit)
    own <- d$x[, if (is.null(common)) 1:4 else 1:3]
    x <- cbind(own * low, own * !low, if (!is.null(common)) d$x[, 4])
    twin <- lm(d$y ~ 0 + x)
    bread <- solve(crossprod(x))
    white <- bread %*% crossprod(x * residuals(twin)) %*% bread
    expect_equal(coef(fit), coef(twin), ignore_attr = TRUE)
    expect_equal(residuals(fit), residuals(twin), ignore_attr = TRUE)
    expect_equal(vcov(fit), white, ignore_attr = TRUE)
    expect_equal(vcov(fit, type = "classical"), vcov(twin), ignore_attr = TRUE)
    expect_equal(c(logLik(fit)), c(logLik(twin)))
    expect_equal(attr(logLik(fit), "df"), attr(logLik(twin), "df") + 1)
  }
})

test_that("a regressor that is constant in a regime gets NA there", {
  withr::local_seed(1)
  y <- pmax(0, rnorm(200))
  fit <- setar_fit(y, 1, thresholds = 0)
  expect_identical(names(which(is.na(coef(fit)))), "regime1:L(y, 1)")
  expect_identical(unname(is.na(diag(vcov(fit)))), c(FALSE, TRUE, FALSE, FALSE))
  expect_identical(attr(logLik(fit), "df"), 4L)
  expect_output(print(fit), "collinear in its regime")
  expect_true(all(is.finite(simulate(fit, seed = 1)$sim_1)))
})

test_that("a value on a threshold belongs to the regime below", {
  expect_identical(
    regime_of(c(0, 1, 1.5, 2, 3), c(1, 2)), c(1L, 1L, 2L, 2L, 3L)
  )
})

test_that("simulation respects the regimes' variances", {
  model <- setar_model(list(c(0, 0.3), c(0, -0.3)), 0, sigma = c(0.5, 3))
  fit <- setar_fit(simulate(model, n = 4000, seed = 1), 1, thresholds = 0)
  for (method in c("bootstrap", "normal")) {
    again <- update(fit, x = simulate(fit, seed = 2, method = method))
    expect_equal(sqrt(regime_variances(again)), c(0.5, 3), tolerance = 0.06)
  }
})
