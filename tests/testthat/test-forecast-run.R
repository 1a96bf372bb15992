y <- log10(lynx)
fit <- setar_fit(y, 2)
law <- twin_setar_law(fit)

test_that("the skeleton and the means match their twins", {
  skeleton <- forecast(fit, 40, method = "skeleton")
  expect_equal(c(skeleton$mean), twin_iterate(law, c(y), numeric(40)))
  expect_null(skeleton$lower)
  exact <- vapply(0:2, function(k) twin_expectation(law, tail(c(y), 2), k), 1)
  ahead <- forecast(fit, 3, replicates = 1e5, seed = 1)
  expect_equal(ahead$mean[[1]], exact[[1]], tolerance = 1e-12)
  expect_lt(max(abs(ahead$mean - exact) / ahead$sd), 4 / sqrt(1e5))
})

test_that("paths draw their regime's residuals, and are what is summarised", {
  ahead <- forecast(fit, 35, c(50, 90), paths = TRUE, replicates = 600,
                    seed = 2)
  paths <- unname(unclass(ahead$paths))
  misses <- vapply(seq_len(35), function(t) {
    past <- c(y, paths[seq_len(t - 1), 600])
    min(abs(paths[t, 600] - law$mean(past) - law$pools[[law$regime(past)]]))
  }, 1)
  expect_lt(max(misses), 1e-10)
  quantiles <- t(apply(paths, 1, quantile, c(0.5, 0.25, 0.05, 0.75, 0.95)))
  expect_equal(c(ahead$median, ahead$lower, ahead$upper), c(quantiles))
  expect_equal(c(ahead$sd), apply(paths, 1, sd))
  expect_equal(ahead$regimes[3:35, 2],
               rowMeans(paths[1:33, ] > thresholds(fit)))
  again <- forecast(fit, 35, c(50, 90), replicates = 600, seed = 2, threads = 1)
  kept <- c("mean", "upper", "hdr", "regimes")
  expect_identical(again[kept], ahead[kept])
  expect_null(again$paths)
})

test_that("the one-step interval has its regime's width", {
  ahead <- forecast(fit, 1, 0.95, method = "normal", seed = 3)
  spread <- sqrt(mean(law$pools[[law$regime(c(y))]]^2))
  expect_equal(c(ahead$upper - ahead$lower), 2 * qnorm(0.975) * spread,
               tolerance = 0.003)
})

test_that("a linear forecast is the textbook's", {
  linear <- ar_fit(y - 3, 1, intercept = FALSE)
  slope <- coef(linear)[[1]]
  ahead <- forecast(linear, 5, method = "normal", seed = 4)
  expect_equal(c(ahead$mean), (y[[114]] - 3) * slope^(1:5))
  variance <- sigma(linear)^2 * cumsum(slope^(2 * 0:4))
  expect_equal(c(ahead$sd), sqrt(variance), tolerance = 0.03)
})

test_that("highest-density regions part two peaks and hold their share", {
  model <- setar_model(list(c(4, 0), c(-4, 0)), 0, sigma = 0.5)
  split <- setar_fit(simulate(model, n = 300, seed = 1), 1, thresholds = 0)
  split$coefficients[] <- c(4, 1, -4, 0)
  ahead <- forecast(split, 2, 90, history = -4, method = "normal", paths = TRUE,
                    seed = 5)
  expect_identical(ahead$hdr$horizon, c(1L, 2L, 2L))
  expect_equal(ahead$hdr$upper[[1]], qnorm(0.95) * ahead$sd[[1]],
               tolerance = 0.06)
  pieces <- ahead$hdr[2:3, ]
  share <- mean(outer(ahead$paths[2, ], pieces$lower, ">=") &
                  outer(ahead$paths[2, ], pieces$upper, "<=")) * 2
  expect_true(share >= 0.9 && share < 0.92)
})

test_that("paths that overflow are counted, and quantiles stay valid", {
  wild <- setar_fit(y, 1, thresholds = 3.5)
  wild$coefficients[] <- c(1.4, 0.5, -3.4e8, 1e8)
  expect_warning(
    ahead <- forecast(wild, 60, 20, history = 2.8, paths = TRUE,
                      replicates = 500, seed = 6),
    "% of the paths", class = "tarstar_warning_explosive"
  )
  last <- ahead$paths[60, ]
  expect_true(any(is.infinite(last)) && !anyNA(ahead$paths))
  expect_equal(ahead$exploded[[60]], mean(abs(last) > 100))
  expect_equal(c(ahead$lower[60, ], ahead$upper[60, ]),
               quantile(last, c(0.4, 0.6)), ignore_attr = TRUE)
})

test_that("bad arguments are refused", {
  for (bad in list(list(h = 0), list(level = 100), list(level = c(0.5, 90)),
                   list(method = "mc"), list(replicates = 1), list(hh = 2),
                   list(method = "skeleton", draws = 5))) {
    expect_error(do.call(forecast, c(list(fit), bad)), class = "tarstar_error")
  }
})
