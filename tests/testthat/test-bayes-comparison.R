# Closed forms, so that nothing here depends on random draws.
comparison <- bayes_compare(
  log10(lynx), 1:3, c("ar", "setar_hom", "setar_het"),
  bayes_prior(conjugate = TRUE), seed = 1
)

test_that("a comparison prints as the paper's Table 1", {
  expect_snapshot(summary(comparison))
})

test_that("tidy() has every model, and glance() the best", {
  table <- tidy(comparison)
  expect_identical(table$order, rep(1:3, each = 3))
  expect_equal(sum(table$probability), 1)
  expect_identical(glance(comparison)$probability, max(table$probability))
  expect_identical(
    summary(comparison)$log_evidence["2", "setar_het"], table$log_evidence[[6]]
  )
})

test_that("the plot draws one model or many, and restores par()", {
  expect_plots(comparison)
  expect_plots(bayes_compare(log10(lynx), 2, "ar", draws = 200, seed = 1))
})
