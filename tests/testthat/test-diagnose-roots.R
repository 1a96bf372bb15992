test_that("equation 6.4 has the roots of Table 5", {
  roots <- diagnose(lynx_equation())$roots
  expect_equal(round(roots$root[roots$regime == "G = 0"], 2), 1.17 + 0i)
  upper <- roots[roots$regime == "G = 1", ]
  expect_identical(nrow(upper), 11L)
  at <- match(c(-0.28 + 0.93i, 0.72 + 0.57i), round(upper$root, 2))
  expect_equal(round(upper$modulus[at], 2), c(0.97, 0.92))
  expect_equal(round(upper$period[at[[2]]], 1), 9.5)
})

test_that("each regime's roots solve its polynomial", {
  fit <- setar_fit(log10(lynx), 2)
  roots <- diagnose(fit)$roots
  for (j in 1:2) {
    expected <- 1 / polyroot(c(1, -coef(fit)[3 * j - 1:0]))
    expect_equal(roots$modulus[roots$regime == j], Mod(expected))
  }
  expect_equal(characteristic_roots(c(-0.5, 0)), -0.5)
})

test_that("a model in differences has the roots of its levels", {
  y <- log10(lynx)
  roots <- function(formula) diagnose(ar_fit(formula))$roots
  expect_equal(roots(d(y) ~ L(y, 1) + L(d(y), 1)), roots(y ~ L(y, 1:2)))
  z <- seq_along(y)
  expect_identical(nrow(roots(y ~ L(y, 1) + z)), 1L)
  for (formula in list(y ~ abs(L(y, 1)), y ~ L(y, 1):z, y ~ z)) {
    expect_identical(nrow(roots(formula)), 0L)
  }
})
