test_that("a diagnosis prints and plots", {
  checks <- diagnose(lynx_equation())
  expect_snapshot(checks)
  expect_plots(checks)
  expect_identical(glance(checks)$nobs, 103L)
})

test_that("so does one with no roots and with missing tests", {
  checks <- diagnose(ar_fit(lh[1:5], 0), errors = "heteroskedastic")
  expect_snapshot(checks)
  expect_plots(checks)
})
