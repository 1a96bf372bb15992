test_that("a simulated p-value counts the data, ties and failures", {
  table <- simulated_p_values(c(3, 9), list(c(1, 3, 5, NA), c(NA, NA)))
  expect_identical(table$p.value, c(3 / 4, NA))
  expect_equal(table$mc.error[[1]], sqrt(3 / 16 / 3))
  expect_identical(table$failed, c(1L, 2L))
})

test_that("null_draws() gives the draws behind each p-value", {
  test <- setar_test(log10(lynx), 2, replicates = 20, seed = 1)
  above <- colSums(sweep(null_draws(test), 2, tidy(test)$statistic, ">="))
  expect_equal(unname(1 + above) / 21, tidy(test)$p.value)
  expect_identical(
    colnames(null_draws(test, errors = "regime")), "F23_bootstrap_regime"
  )
  expect_error(
    null_draws(test, test = "F12", errors = "regime"), class = "tarstar_error"
  )
})
