test_that("the statistics for a break are strucchange's", {
  skip_if_not_installed("strucchange")
  d <- regression_sample(200L)
  test <- nuisance_test(
    y ~ a + b, "break", d, errors = "homoskedastic", tests = "sup_wald",
    replicates = 1
  )
  peer <- strucchange::Fstats(y ~ a + b, data = d, from = 0.15)
  # It divides by n - 2k where we divide by n.
  expect_equal(test$pointwise[, 1L] * 194 / 200, as.vector(peer$Fstats))
  expect_equal(test$grid$observation[[test$best]], peer$breakpoint)
})

test_that("in a long sample a break has strucchange's null distribution", {
  skip_if_not_installed("strucchange")
  table <- nuisance_test(
    y ~ a, "break", regression_sample(3000L), errors = "homoskedastic",
    tests = every_test[1:3], seed = 1
  )$table
  # Its p-values are for a continuum of breaks, which a short sample is not.
  p <- mapply(
    strucchange::pvalue.Fstats, table$critical.5, c("supF", "expF", "aveF"),
    k = 2, lambda = 0.15
  )
  expect_lt(max(abs(p - 0.05)), 0.01)
})

test_that("a break matches the twin, and keeps the dates", {
  d <- regression_sample()
  x <- cbind(1, d$a)
  test <- test_everything(nuisance_test, y ~ a, "break", d)
  expect_matches_twin(test, d$y, x, twin_split_regressors(x, 1:60, 9L))
  nile <- nuisance_test(Nile ~ 1, "break", replicates = 1)
  expect_equal(nile$grid$time[[nile$best]], 1898)
})

test_that("a grid of breaks holds shares or observations", {
  run <- function(grid) {
    nuisance_test(
      Nile ~ 1, "break", grid = grid, replicates = 1
    )$grid$observation
  }
  expect_equal(run(c(0.29, 0.5)), c(29, 50))
  expect_equal(run(c(29, 50)), c(29, 50))
})

test_that("the memory budget changes no draw", {
  d <- regression_sample()
  settings <- nuisance_settings(
    every_test, every_errors, NULL, "greater", 2L, 20L, 1, 1L
  )
  options <- core_options(nuisance_rows(settings, NULL), settings)
  null <- design_null(build_design(y ~ a, d, transition = ~ q + b))
  for (build in list(threshold_problem, logistic_problem)) {
    run <- build(null, 3, 0.15)$run
    expect_identical(
      run(1:2, c(options, budget = 1), local_runtime()),
      run(1:2, options, local_runtime())
    )
  }
})
