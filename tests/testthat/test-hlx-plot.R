test_that("the plotted residuals are those of the test's null regressions", {
  y <- as.vector(sqrt(sunspot.year))
  test <- hlx_test(y)
  for (regression in c("levels", "differences")) {
    data <- twin_hlx_data(y, regression, test$order[[regression]])
    shown <- hlx_residuals(test, regression)
    expect_equal(shown$residuals, lm.fit(data$x, data$y)$residuals)
    expect_equal(shown$variable^3, data$powers[, 2])
  }
})

test_that("plots leave the graphical parameters alone", {
  withr::local_pdf(NULL)
  test <- hlx_test(Nile, order = 0)
  before <- par("mfrow", "mar", "cex")
  expect_identical(expect_invisible(plot(test)), test)
  plot(test, which = "levels", main = "Mine")
  expect_identical(par("mfrow", "mar", "cex"), before)
  expect_error(plot(test, which = "weight"), class = "tarstar_error_argument")
})
