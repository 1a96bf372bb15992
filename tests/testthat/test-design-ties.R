test_that("changes that are equal on paper are never split", {
  withr::local_seed(1)
  for (case in 1:5) {
    y <- round(5 + cumsum(rnorm(200, 0, 0.2)), 1)
    clean <- deviance(setar_fit(round(diff(y), 8), 1))
    expect_equal(deviance(setar_fit(diff(y), 1)), clean)
    expect_equal(deviance(setar_fit(d(y) ~ L(d(y), 1))), clean)
    data <- data.frame(now = diff(y)[-1], before = diff(y)[-199])
    expect_equal(deviance(threshold_fit(now ~ before, data, ~before, 2, 0.1)),
                 clean)
  }
})

test_that("small values of a series that spans many magnitudes stay apart", {
  y <- c(NA, 1.5^(1:200), Inf)
  expect_identical(tie_values(y, list(quote(y))), y)
  expect_identical(tie_values(c(NA, NaN), list(quote(d(y)))), c(NA, NaN))
})
