test_that("sunspots give Hansen's (1999) Table 1", {
  table <- tidy(ar_fit(sunspots, 11))[1:5, ]
  twin <- with(twin_lags(sunspots, 11), lm.fit(x, y))
  expect_equal(table$estimate, unname(twin$coefficients[1:5]))
  # The paper prints 1.22 for the first lag, which lm.fit() too rounds to 1.23.
  expect_equal(round(table$estimate[-2], 2), c(1.39, -0.48, -0.15, 0.27))
  expect_equal(round(table$std.error, 2), c(0.45, 0.07, 0.12, 0.12, 0.10))
})

test_that("the chosen order is refitted to all its rows", {
  fit <- ar_fit(log10(lynx))
  expect_identical(fit$lags, 1:11)
  expect_equal(coef(fit), coef(ar_fit(log10(lynx), 11)))
  expect_identical(ar_fit(log10(lynx), criterion = "bic")$lags, 1:2)
})

test_that("the Ljung-Box test allows for the fitted lags", {
  fit <- ar_fit(log10(lynx), 2)
  twin <- Box.test(residuals(fit), 12, "Ljung-Box", fitdf = 2)
  expect_equal(fit$ljung_box[["p.value"]], twin$p.value)
})

test_that("white noise may get no lags, unless that leaves nothing", {
  withr::local_seed(1)
  y <- rnorm(300)
  fit <- ar_fit(y, criterion = "bic")
  expect_equal(coef(fit), c(`(Intercept)` = mean(y)))
  expect_output(print(summary(fit)), "Lags: none")
  expect_identical(ar_fit(y, criterion = "bic", intercept = FALSE)$lags, 1L)
})

test_that("it prints and plots", {
  fit <- ar_fit(log10(lynx), select = "subset", criterion = "bic")
  expect_snapshot(fit)
  local_null_device()
  plot(fit)
  expect_true("Residual autocorrelations" %in% drawn_text())
})
