test_that("each kind of skeleton prints and plots", {
  tent <- setar_model(list(c(0, 1.9), c(1.9, -1.9)), thresholds = 0.5)
  kinds <- list(
    skeleton(lynx_equation(), start = 3),
    skeleton(tent, list(5, 0.2, 0), tolerance = 0.5),
    skeleton(tent, list(0.2, 0), max_period = 10, tolerance = 1e-3),
    skeleton(setar_model(c(0, -1e30)))
  )
  expect_snapshot(print(kinds[[1]]))
  expect_output(print(kinds[[2]]), "divergent.*aperiodic.*fixed point at 0")
  for (long_run in kinds) {
    expect_plots(long_run)
  }
})
