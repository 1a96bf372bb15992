y <- log10(lynx)

test_that("an EDTAR's draws each start from their own pressures", {
  fit <- suppressWarnings(
    edtar_fit(y, 1, draws = 20, chains = 2, fixed = list(K1 = 0, K2 = 0),
              seed = 1)
  )
  means <- apply(fit$draws, 1, function(draw) {
    twin_edtar_mean(c(draw, fit$fixed), c(y))
  })
  ahead <- forecast(fit, 1, replicates = 400, seed = 1)
  expect_equal(c(ahead$mean), mean(means))
  expect_equal(c(predict(fit, c(y, 0)))[[115]], mean(means))
})

test_that("a comparison mixes its models by their probabilities", {
  comparison <- bayes_compare(y, 1:2, "ar", seed = 1)
  comparison$table$probability <- c(0.3, 0.7)
  means <- vapply(1:2, function(order) {
    slopes <- coef(compared_fit(comparison, "ar", order))
    sum(slopes * c(1, y[115 - seq_len(order)]))
  }, 1)
  ahead <- forecast(comparison, 1, seed = 1)
  expect_lt(abs(ahead$mean - sum(c(0.3, 0.7) * means)), 0.005)
  expect_null(ahead$regimes)
  expect_length(predict(comparison), nobs(comparison))
})

test_that("refits spread as the estimator does", {
  fit <- ar_fit(y, 2)
  laws <- refitted_laws(fit, method_shocks(fit, "bootstrap"), 200L, 1)
  slopes <- vapply(laws, function(law) law$coefficients[[2]], 1)
  expect_equal(sd(slopes) / sqrt(vcov(fit, "classical")[2, 2]), 1,
               tolerance = 0.2)
  fit$coefficients[[2]] <- 5
  expect_error(forecast(fit, draws = 3), class = "tarstar_error_model")
})
