test_that("every plot draws its panels and restores par()", {
  panels <- 0
  hooks <- getHook("plot.new")
  setHook("plot.new", function() panels <<- panels + 1)
  withr::defer(setHook("plot.new", hooks, "replace"))
  expect_panels <- function(count, fit, ...) {
    panels <<- 0
    expect_plots(fit, ...)
    expect_identical(panels, count)
  }
  edtar <- quick_fit(edtar_fit, log10(lynx), 2)
  expect_panels(2, edtar)
  expect_panels(2, edtar, "thresholds")
  expect_panels(10, edtar, "trace")
  expect_panels(2, edtar, "density", c("r1", "K1"))
  setar <- quick_fit(setar_bayes_fit, log10(lynx), 2, delay = 2)
  expect_panels(2, setar, main = "Lynx")
  expect_panels(1, setar, "thresholds")
  linear <- quick_fit(setar_bayes_fit, log10(lynx), 2, 1)
  expect_panels(4, linear)
  expect_error(plot(linear, "thresholds"), class = "tarstar_error_model")
  expect_error(plot(linear, "trace", "r1"), class = "tarstar_error_argument")
})
