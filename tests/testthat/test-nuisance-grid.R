test_that("every form of grid gives its gammas in order", {
  points <- function(grid) {
    grid <- read_grid(grid)
    lapply(seq_len(nrow(grid)), grid_point, grid = grid)
  }
  pairs <- list(c(a = 1, b = 5), c(a = 2, b = 5))
  expect_identical(points(c(3, 1)), list(3, 1))
  expect_identical(points(cbind(a = c(1, 2), b = 5)), pairs)
  expect_identical(points(data.frame(a = c(1, 2), b = 5)), pairs)
  expect_identical(points(list(a = c(1, 2), b = 5)), pairs)
  expect_identical(points(list(1:2, diag(2L))), list(1:2, diag(2L)))
  expect_identical(points(list(v = "x", k = 1)), list(list(v = "x", k = 1)))
})

test_that("empty, non-finite, huge and misshapen grids are refused", {
  empty <- list(
    NULL, numeric(), list(), matrix(0, 0L, 2L), data.frame(), list(a = NULL)
  )
  for (grid in empty) {
    expect_error(read_grid(grid), "empty", class = "tarstar_error")
  }
  for (grid in list(c(1, NA), cbind(1, Inf))) {
    expect_error(
      read_grid(grid), "missing or infinite", class = "tarstar_error"
    )
  }
  expect_error(
    read_grid(list(a = 1:1e4, b = 1:1e4)), class = "tarstar_error_limit"
  )
  expect_error(read_grid(sin), "vector", class = "tarstar_error")
  expect_error(read_axis(diag(2L)), "one dimension", class = "tarstar_error")
  expect_error(read_axis(0), "how many", class = "tarstar_error")
  expect_error(numeric_grid(1:3, c("a", "b")), "a, b", class = "tarstar_error")
})

test_that("the default weights fill their cube evenly", {
  grid <- weight_grid(NULL, c("a", "b", "c"), 2, 400L)
  expect_true(all(abs(grid) < 2))
  expect_true(all(abs(table(grid$a > 0, grid$b > 0, grid$c > 0) - 50) <= 7))
})
