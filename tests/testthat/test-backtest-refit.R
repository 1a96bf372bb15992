y <- as.numeric(log10(lynx))
errors_of <- function(models) {
  rows <- backtest(models, initial = 110, replicates = 20, seed = 1)$forecasts
  unname(split(rows$error, factor(rows$model, unique(rows$model))))
}

test_that("fits made in a loop are repeated with their own settings", {
  expected <- errors_of(list(setar_fit(y, 1), setar_fit(y, 2)))
  looped <- list()
  for (p in 1:2) looped[[p]] <- setar_fit(y, p)
  expect_identical(errors_of(looped), expected)
  expect_identical(errors_of(lapply(1:2, \(k) setar_fit(y, k))), expected)
  expect_identical(errors_of(lapply(1:2, setar_fit, x = y)), expected)
  formulas <- lapply(1:2, function(k) ar_fit(y ~ L(y, 1:k)))
  expect_identical(
    errors_of(formulas), errors_of(list(ar_fit(y, 1), ar_fit(y, 2)))
  )
  expect_identical(
    unique(backtest(looped, initial = 113, seed = 1)$scores$model),
    c("2-regime SETAR(1)", "2-regime SETAR(2)", "AR")
  )
})

test_that("a setting computed from the series sees only the rows so far", {
  changes <- diff(y)
  inline <- setar_fit(diff(y), 1, thresholds = median(diff(y)))
  named <- setar_fit(changes, 1, thresholds = median(changes))
  expect_identical(errors_of(inline), errors_of(named))
  fixed <- setar_fit(changes, 1, thresholds = thresholds(named))
  expect_false(identical(errors_of(named), errors_of(fixed)))

  share <- 0.4
  fit <- setar_fit(y, 1, thresholds = quantile(y, share))
  share <- 0.6
  expect_error(errors_of(fit), "no longer", class = "tarstar_error_model")
})

test_that("weights, and a single forecast, can be backtested", {
  data <- data.frame(y, w = rep_len(1:3, 114))
  fit <- threshold_fit(y ~ L(y, 1:2), data, ~ L(y, 2), weights = w)
  result <- backtest(fit, initial = 113, seed = 1)
  expect_identical(result$forecasts$actual, rep(y[[114]], 2))
  expect_output(print(result), "RMSE")
})
