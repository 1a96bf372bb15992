test_that("every plot of a forecast draws, and restores par()", {
  withr::local_pdf(NULL)
  fit <- setar_fit(log10(lynx), 2)
  margins <- par("mar")
  for (ahead in list(forecast(fit, 1), forecast(fit, 5, 1:9 * 10),
                     forecast(fit, 5, method = "skeleton"))) {
    for (type in c("interval", "hdr", "regimes")) {
      expect_identical(plot(ahead, type), ahead)
    }
  }
  expect_identical(par("mar"), margins)
})
