twin_adequacy <- function(e, gradient, linear, x, robust) {
  n <- length(e)
  times <- function(columns, v, order) {
    do.call(cbind, lapply(0:order, function(k) columns * v^k))
  }
  added <- c(
    list(embed(c(numeric(4), e), 5)[, -1]),
    lapply(2:3, function(j) times(x, x[, j], 3)),
    lapply(1:3, function(order) times(linear, 1:n / n, order))
  )
  t(vapply(added, function(a) twin_lm_test(e, gradient, a, robust), numeric(4)))
}

test_that("equation 6.4 has the paper's residual statistics", {
  fit <- lynx_equation()
  checks <- diagnose(fit, max_lag = 12)
  e <- fit$residuals
  statistic <- tidy(checks)$statistic
  expect_equal(statistic[[1]], Box.test(e, 12, "Ljung-Box")$statistic[[1]])
  expect_equal(statistic[[2]], Box.test(e^2, 4, "Ljung-Box")$statistic[[1]])
  expect_equal(statistic[[2]], 3.622, tolerance = 1e-3)
  expect_identical(tidy(checks)$df1[1:3], c(6L, 4L, 2L))
  expect_lt(abs(checks$skewness + 0.024), 0.002)
  expect_lt(abs(checks$excess_kurtosis + 0.17), 0.01)
  expect_lt(abs(statistic[[3]] - 0.13), 0.02)
  expect_equal(checks$aic, log(3.319162 / 103) + 16 / 103, tolerance = 1e-6)
  expect_equal(checks$sbic - checks$aic, 8 * (log(103) - 2) / 103)
  expect_equal(checks$autocorrelations, acf(e, 12, plot = FALSE)$acf[-1])
})

test_that("the adequacy tests match their twin for each kind of fit", {
  y <- as.vector(log10(lynx))
  x <- cbind(1, embed(y, 3)[, -1])
  setar <- setar_fit(y, 2)
  upper <- x[, 3] > thresholds(setar)
  split <- cbind(x * !upper, x * upper)
  star <- star_fit(y, 2)
  slopes <- twin_jacobian(function(theta) {
    twin_star_mean(theta, x, x[, 3], "logistic", sd(y))
  }, coef(star))
  cases <- list(
    list(ar_fit(y, 2), x, x), list(setar, split, split),
    list(star, slopes, slopes[, 1:6])
  )
  for (case in cases) {
    for (errors in c("homoskedastic", "heteroskedastic")) {
      rows <- tidy(diagnose(case[[1]], errors = errors))[-(1:3), ]
      twin <- twin_adequacy(
        case[[1]]$residuals, case[[2]], case[[3]], x, errors != "homoskedastic"
      )
      expect_equal(rows$statistic, twin[, "f"], tolerance = 1e-5)
      expect_equal(cbind(df1 = rows$df1, df2 = rows$df2), twin[, 3:4])
    }
  }
})

test_that("for a linear fit, remaining nonlinearity is the test FL", {
  rows <- tidy(diagnose(ar_fit(log10(lynx), 11)))
  expect_equal(
    rows$p.value[rows$test == "nonlinearity"],
    tidy(star_test(log10(lynx), 11, tests = "FL", method = "F"))$p.value
  )
})

test_that("the tests do not depend on units or level", {
  y <- as.vector(log10(lynx))
  for (fit in list(star_fit, setar_fit)) {
    rows <- tidy(diagnose(fit(y, 2)))
    for (changed in list(y * 1e-8, y * 1e8, y + 1e4)) {
      expect_equal(tidy(diagnose(fit(changed, 2))), rows, tolerance = 1e-5)
    }
  }
})

test_that("a level far above the spread costs no degree of freedom", {
  y <- as.vector(log10(lynx))
  fits <- list(
    function(y) setar_fit(y, 2, regimes = 3),
    function(y) setar_fit(y, 3, common = ~ L(y, 3)),
    function(y) setar_fit(y, lags = list(1:3, 1:2))
  )
  for (fit in fits) {
    expect_equal(
      tidy(diagnose(fit(y + 1e8))), tidy(diagnose(fit(y))), tolerance = 1e-5
    )
  }
})

test_that("regimes without a constant of their own keep their level", {
  y <- as.vector(log10(lynx))
  x <- cbind(1, embed(y, 3)[, -1])
  fit <- setar_fit(y, 2, common = ~1)
  upper <- as.vector(regimes(fit)) == 2L
  split <- cbind(1, x[, -1] * !upper, x[, -1] * upper)
  twin <- twin_adequacy(fit$residuals, split, split, x, FALSE)
  expect_equal(
    tidy(diagnose(fit))$statistic[-(1:3)], twin[, "f"], tolerance = 1e-5
  )
})

test_that("tests that the rows cannot bear are NA, and bad input is refused", {
  fit <- ar_fit(log10(lynx)[1:14], 3)
  rows <- tidy(diagnose(fit, max_lag = 3))
  expect_true(all(is.na(rows$p.value[rows$test %in% "nonlinearity"])))
  expect_identical(rows$p.value[[1]], NA_real_)
  expect_error(diagnose(fit, max_lag = 11), class = "tarstar_error_argument")
  expect_error(diagnose(fit, arch_order = 0), class = "tarstar_error_argument")
  expect_error(diagnose(lm(dist ~ speed, cars)), class = "tarstar_error")
  expect_error(diagnose(equation_4_1()), class = "tarstar_error")
})
