test_that("the plots label their parts and restore par()", {
  local_null_device()
  before <- par(c("mfrow", "mar", "cex", "las"))
  fit <- setar_fit(log10(lynx), 2)
  expect_identical(withVisible(plot(fit)), list(value = fit, visible = FALSE))
  expect_true(all(
    c("L(y, 2) <= 3.31", "The fitted pieces", "Delay") %in% drawn_text()
  ))
  expect_identical(par(names(before)), before)
  plot(fit, which = "scatter", main = "Mine")
  expect_true("Mine" %in% drawn_text())
  expect_error(plot(fit, which = "acf"), class = "tarstar_error")
})

test_that("every kind of fit plots", {
  local_null_device()
  y <- log10(lynx)
  fits <- list(
    setar_fit(y, lags = list(1, 1:2, 3)), setar_fit(y, 2, thresholds = 3),
    setar_fit(y, 1, transition = ~ L(d(y), 1:2)), setar_fit(round(y), 1),
    setar_fit(y, 2, grid = 10), setar_fit(y, 2, trim = 0.495, thresholds = 3)
  )
  for (fit in fits) {
    plot(fit)
    expect_true(fit$transition %in% drawn_text())
  }
})

test_that("candidates in different units share an axis of quantiles", {
  local_null_device()
  plot(threshold_fit(mpg ~ wt, mtcars, ~ hp + drat), which = "ssr")
  expect_true(all(par("usr")[1:2] > 0 & par("usr")[1:2] < 1))
  plot(threshold_fit(mpg ~ wt, mtcars, ~ hp), which = "ssr")
  expect_gt(par("usr")[[2]], 100)
})
