test_that("paths follow the paper's recursion", {
  withr::local_seed(4)
  for (i in 1:20) {
    model <- edtar_model(
      c(0.1, 0.5, -0.2), c(-0.3, -0.2), rnorm(2, sd = 0.5), k = sample(0:3, 2),
      j = sample(3, 2), varsigma = i %% 2
    )
    start <- rnorm(6)
    errors <- rnorm(80)
    y <- c(start, simulate(model, start = start, innovations = errors)$sim_1)
    z <- twin_edtar_path(y, 7:86, model$rule)$z
    expect_equal(
      y[7:86],
      0.1 + 0.5 * y[6:85] - 0.2 * y[5:84] + drop(z %*% c(-0.3, -0.2)) + errors
    )
  }
})

test_that("each regime has its own sigma", {
  model <- edtar_model(0, 0, c(0.5, -0.5), sigma = c(1, 2, 0.5))
  y <- simulate(model, n = 20000, seed = 1)$sim_1
  regime <- twin_edtar_path(y, 2:20000, model$rule)$regime
  expect_equal(
    as.vector(tapply(y[-1], regime, sd)), c(1, 2, 0.5), tolerance = 0.03
  )
})

test_that("a floor with recovery is the current depth of recession", {
  model <- edtar_model(0.3, c(0, -0.4), c(Inf, 0), recovery = TRUE)
  errors <- withr::with_seed(1, rnorm(100))
  y <- simulate(model, innovations = errors)$sim_1
  level <- c(0, cumsum(y[-100]))
  expect_equal(y, 0.3 - 0.4 * (level - cummax(level)) + errors)
  expect_identical(thresholds(model), c(r2 = 0))
})

test_that("thresholds may be named, as thresholds() gives them", {
  model <- edtar_model(c(0.4, 0.4), -0.25, c(1, -1), k = 1:2, j = 2:1)
  expect_identical(thresholds(model), c(r2 = -1, r1 = 1))
  expect_identical(
    edtar_model(c(0.4, 0.4), -0.25, thresholds(model), k = 1:2, j = 2:1), model
  )
  expect_snapshot(model)
})

test_that("impossible models are refused", {
  good <- list(coefficients = c(0, 0.5), theta = -0.2, thresholds = c(1, -1))
  bad <- list(
    list(coefficients = NA), list(theta = 1:3), list(thresholds = 1),
    list(thresholds = c(-Inf, 0)), list(sigma = c(1, 2)), list(sigma = -1),
    list(k = 0.5), list(j = 0), list(varsigma = 2), list(recovery = NA),
    list(theta = NULL)
  )
  for (change in bad) {
    expect_error(
      do.call(edtar_model, utils::modifyList(good, change)), names(change),
      class = "tarstar_error_argument"
    )
  }
})
