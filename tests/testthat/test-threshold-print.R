test_that("fits and their summaries print", {
  y <- log10(lynx)
  expect_snapshot(setar_fit(y, 2, regimes = 3))
  expect_snapshot(summary(setar_fit(y, 2)))
  expect_snapshot(setar_fit(
    y, lags = list(1:3, 1), transition = ~ L(d(y), 1), common = ~ L(y, 4),
    thresholds = 0
  ))
})

test_that("thresholds at a high level are told apart", {
  expect_identical(
    regime_conditions("q", 1e6 + c(0.1, 0.2))[[2]], "1000000.1 < q <= 1000000.2"
  )
})

test_that("printouts fit 80 columns in any units", {
  for (scale in c(1e-8, 1, 1e8)) {
    lines <- capture.output(print(setar_fit(scale * sunspots, 3, regimes = 5)))
    expect_lte(max(nchar(lines)), 80)
  }
})
