test_that("a cell is a list of plain values", {
  design <- data.frame(kind = factor(c("b", "a")), n = 1:2)
  design$phi <- list(0.5, c(0.2, 0.3))
  design$pair <- cbind(1:2, 3:4)
  expect_identical(
    design_cell(2L, design),
    list(kind = "a", n = 2L, phi = c(0.2, 0.3), pair = c(2L, 4L))
  )
  study <- mc_study(design, function(cell) sum(cell$phi), identity, 2, 1)
  expect_identical(tidy(study, null = list(phi = 0.5))$phi, design$phi)
  expect_output(print(study), "cell +kind +n +value")
})

test_that("each cell is paired with the null cell that shares its settings", {
  design <- expand.grid(delta = seq(-0.3, 0.3, 0.1)[3:5], n = c(50, 100))
  design$label <- ifelse(abs(design$delta) < 0.01, "size", "power")
  paired <- rep(c(2L, 5L), each = 3)
  expect_identical(null_cells(design, list(delta = 0)), paired)
  expect_identical(null_cells(design, c(label = "size")), paired)
  expect_identical(null_cells(design, c(5, 2)), paired)
  expect_identical(null_cells(design, 2), rep(2L, 6))
})

test_that("null cells that are missing or ambiguous are refused", {
  design <- data.frame(delta = c(0, 0, 1), n = c(50, 100, 200))
  for (null in list(list(delta = 0), list(delta = 2), list(x = 0), 4, ~delta)) {
    expect_error(null_cells(design, null), class = "tarstar_error_argument")
  }
  expect_error(null_cells(design[c(1, 1), ], 1:2), class = "tarstar_error")
})
