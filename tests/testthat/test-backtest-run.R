y <- log10(lynx)

test_that("a backtest equals a hand-written loop", {
  for (window in list(NULL, 80)) {
    result <- backtest(setar_fit(y), 2, initial = 108, window = window,
                       level = 90, replicates = 200, seed = 5)
    loop <- do.call(rbind, lapply(108:113, function(t) {
      h <- min(2, 114 - t)
      ahead <- forecast(setar_fit(tail(y[1:t], window %||% t)), h, 90,
                        replicates = 200, seed = 5 + t, paths = TRUE)
      crps <- vapply(1:h, \(k) twin_crps(ahead$paths[k, ], y[[t + k]]), 1)
      cbind(1:h, y[t + 1:h] - c(ahead$mean), crps, c(ahead$upper), 1820 + t)
    }))
    own <- subset(result$forecasts, model == "SETAR",
                  c(horizon, error, crps, upper_90, origin))
    expect_equal(as.matrix(own), loop, ignore_attr = TRUE)
    expect_equal(result$scores$rmse[[2]], sqrt(mean(loop[loop[, 1] == 2, 2]^2)))
  }
})

test_that("nothing after the origin is used, in selection or scaling", {
  run <- function(y) {
    models <- suppressWarnings(list(
      ar_fit(y), setar_fit(y), star_fit(y),
      setar_fit(y, 2, delay = 2, thresholds = median(y)),
      setar_fit(y ~ I(L(y, 1) / sd(y)), transition = ~ I(L(y, 2) - mean(y))),
      setar_bayes_fit(y, 2, draws = 50, chains = 2)
    ))
    result <- suppressWarnings(
      backtest(models, 2, initial = 70, step = 50, replicates = 100, seed = 1)
    )
    list(order = models[[1]]$lags,
         said = result$forecasts[c("mean", "lower_80", "upper_95")])
  }
  withr::local_seed(1)
  true <- run(y)
  changed <- run(replace(y, 71:114, rnorm(44, 3, 5)))
  expect_false(identical(true$order, changed$order))
  expect_identical(nrow(true$said), 12L)
  expect_identical(true$said, changed$said)
})

test_that("failed origins are reported and left out for all", {
  fit <- setar_fit(y, 2)
  expect_warning(result <- backtest(fit, initial = 7, step = 50, seed = 1),
                 "fails at 1 of 3")
  expect_identical(result$scores$n, c(2L, 2L))
  expect_equal(result$failed, 1827)
  expect_error(backtest(fit, window = 6, step = 50), "No origin is left")
  expect_error(backtest(fit, initial = 114), class = "tarstar_error_argument")
})
