test_that("the printout shows the parts and where the weight fell", {
  expect_snapshot(hlx_test(log(EuStockMarkets[, "FTSE"])))
  expect_snapshot(hlx_test(
    log10(lynx), order = c(levels = 1), tests = c("W_lambda", "W0"),
    errors = c("homoskedastic", "heteroskedastic")
  ))
})

test_that("the weight is put into words", {
  expect_match(hlx_weight_text(0.01, -2), "fell on levels .99.0%.*stationary")
  expect_match(hlx_weight_text(0.4, 1), "mostly on levels.*in doubt")
  expect_match(hlx_weight_text(0.8, 2), "mostly on differences.*does with a")
  expect_match(hlx_weight_text(0.8, -2), "cycle")
})

test_that("W_star is judged at its own level", {
  expect_output(print(hlx_test(Nile, tests = "W_star")), "at the 10% level\\.")
})
