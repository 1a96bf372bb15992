test_that("each named alternative adds the regressors that its help states", {
  d <- regression_sample()
  x <- cbind(1, d$a, d$b)
  v <- scale(x[, -1L])
  stated <- list(
    exponential = function(g) exp(g$gamma * d[[g$variable]]),
    boxcox = function(g) (d$b^g$gamma - 1) / g$gamma,
    bierens = function(g) exp(atan(v) %*% unlist(g)),
    neural = function(g) plogis(cbind(1, v) %*% unlist(g)),
    logistic = function(g) x * plogis(g$slope * (d[[g$variable]] - g$location))
  )
  for (name in names(stated)) {
    test <- test_everything(
      nuisance_test, y ~ a + b, name, d, if (name == "logistic") 2 else 4,
      errors = "heteroskedastic"
    )
    added <- lapply(split(test$grid, seq_len(nrow(test$grid))), stated[[name]])
    expect_matches_twin(test, d$y, x, added)
  }
})

test_that("default grids do not depend on the units of the variables", {
  d <- regression_sample()
  for (name in c("exponential", "boxcox", "bierens", "neural", "logistic")) {
    run <- function(data) {
      nuisance_test(y ~ b, name, data, replicates = 20, seed = 1)$table
    }
    expect_equal(run(transform(d, b = 1e8 * b)), run(d), tolerance = 1e-6)
  }
})

test_that("Box-Cox has the log at 0, and is singular at 1", {
  d <- regression_sample()
  test <- nuisance_test(y ~ b, "boxcox", d, c(0, 1), replicates = 1)
  gain <- 1 - deviance(lm(y ~ b + log(b), d)) / deviance(lm(y ~ b, d))
  expect_equal(test$pointwise[, "lm_homoskedastic"], c(60 * gain, NA))
  expect_error(
    nuisance_test(y ~ b, "boxcox", d, transition = ~a), "positive",
    class = "tarstar_error_data"
  )
  expect_error(
    nuisance_test(y ~ 1, "boxcox", d), "transition", class = "tarstar_error"
  )
})

test_that("a huge exponent does not overflow", {
  d <- regression_sample()
  test <- nuisance_test(
    y ~ a, "exponential", d, c(1, 1e4), "homoskedastic", replicates = 20
  )
  expect_true(all(is.finite(test$pointwise)))
})
