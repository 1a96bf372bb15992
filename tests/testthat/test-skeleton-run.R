test_that("equation 6.4 has the paper's 77-year cycle, in any units", {
  long_run <- skeleton(lynx_equation(), tolerance = 0.01)
  expect_identical(unique(tidy(long_run)$period), 77L)
  expect_identical(long_run$type, "limit cycle")
  expect_match(
    toString(rep(long_run$subcycles, 2)), "9, 10, 10, 9, 10, 9, 10, 10"
  )
  expect_length(long_run$subcycles, 8)
  expect_identical(skeleton(lynx_equation(x = 1e-8 * log10(lynx)))$period, 77L)
  expect_identical(skeleton(lynx_equation(), max_period = 76)$type, "aperiodic")
})

test_that("fixed points are those of the equations", {
  expect_equal(skeleton(equation_4_1())$values, 0.05345, tolerance = 1e-4)
  expect_equal(round(skeleton(equation_4_1("exponential"))$values, 4), 0.0087)
  fit <- ar_fit(log10(lynx), 2)
  expect_equal(skeleton(fit)$values, coef(fit)[[1]] / (1 - sum(coef(fit)[-1])))
})

test_that("a cycle is that of plain iteration", {
  fit <- setar_fit(log10(lynx), 2)
  y <- c(3, 3)
  for (t in 3:3000) {
    b <- coef(fit)[1:3 + 3 * (y[t - 2] > thresholds(fit))]
    y[t] <- sum(b * c(1, y[t - 1:2]))
  }
  long_run <- skeleton(fit, start = 3)
  expect_equal(as.vector(long_run$paths), y[3:202])
  expect_equal(sort(long_run$values), sort(tail(y, long_run$period)))
  expect_equal(tail(y, 20), tail(head(y, -long_run$period), 20))
})

test_that("slow decay, slow growth, drift and long cycles are told apart", {
  kind <- function(...) {
    long_run <- skeleton(setar_model(c(...)), start = 1)
    paste(long_run$type, long_run$period)
  }
  expect_identical(kind(0, 1.9, -0.9999), "fixed point 1")
  expect_identical(kind(0, 1.0001), "divergent NA")
  expect_identical(kind(0, -3), "divergent NA")
  expect_identical(kind(1e-3, 1), "divergent NA")
  expect_identical(kind(0, -1), "limit cycle 2")
  expect_identical(kind(0, 2 * cos(2 * pi / 400), -1), "limit cycle 400")
  expect_false(tidy(skeleton(setar_model(c(3, 0.99999)), 0))$settled)
})

test_that("starts are grouped by attractor, the commonest first", {
  tent <- setar_model(list(c(0, 1.9), c(1.9, -1.9)), thresholds = 0.5)
  rows <- tidy(skeleton(tent, list(5, 0.2, 0.3, 0), tolerance = 0.01))
  expect_identical(rows$attractor, c(2L, 1L, 1L, 3L))
  expect_identical(
    rows$type, c("divergent", "aperiodic", "aperiodic", "fixed point")
  )
})

test_that("outside variables are held at their means", {
  y <- as.vector(lh)
  z <- sin(seq_along(y)) + 2
  fit <- ar_fit(y ~ L(y, 1) + z)
  b <- unname(coef(fit))
  expect_equal(skeleton(fit)$values, (b[1] + b[3] * mean(z[-1])) / (1 - b[2]))
  expect_error(skeleton(ar_fit(y ~ z)), class = "tarstar_error_model")
})

test_that("bad arguments are refused", {
  fit <- ar_fit(lh, 3)
  bad <- list(
    list(start = 1:2), list(start = NA), list(start = list()),
    list(tolerance = 0), list(max_period = 1), list(periods = 5)
  )
  for (arguments in bad) {
    expect_error(
      do.call(skeleton, c(list(fit), arguments)),
      class = "tarstar_error_argument"
    )
  }
  expect_error(skeleton(lh), class = "tarstar_error_argument")
})
