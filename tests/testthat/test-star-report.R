test_that("the headline is the bootstrap of the search", {
  test <- star_test(log10(lynx), 11, delay = 1:9, replicates = 199, seed = 1)
  expect_s3_class(test, "htest")
  expect_identical(glance(test)$method, "bootstrap")
  expect_equal(
    test$p.value, (1 + sum(null_draws(test) >= test$statistic)) / 200
  )
  expect_snapshot(test)
  expect_plots(test)
})

test_that("without a bootstrap the printout gives no verdict on a search", {
  test <- star_test(
    log10(lynx), 2, tests = c("LM1", "S1"), method = "chisq",
    errors = c("homoskedastic", "heteroskedastic")
  )
  expect_identical(names(test$statistic), "LM1")
  expect_snapshot(test)
  expect_plots(test)
})
