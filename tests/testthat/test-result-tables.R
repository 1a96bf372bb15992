test_that("tidy(), glance() and augment() describe the fit", {
  fit <- setar_fit(log10(lynx), 2)
  table <- tidy(fit, conf.int = TRUE)
  expect_identical(table$term, names(coef(fit)))
  expect_equal(table$conf.high - table$estimate, qnorm(0.975) * table$std.error)
  expect_identical(
    as.list(glance(fit)[c("regimes", "order", "delay", "nobs")]),
    list(regimes = 2L, order = 2L, delay = 2L, nobs = 112L)
  )
  rows <- augment(fit)
  expect_equal(rows$.time, 1823:1934)
  expect_equal(rows$.fitted + rows$.resid, rows$.response)
  expect_identical(rows$.regime, 1L + (rows$.transition > thresholds(fit)))
  expect_equal(glance(fit)$r.squared, cor(rows$.fitted, rows$.response)^2)
  expect_equal(coef(summary(fit))[, "Estimate"], coef(fit))
})
