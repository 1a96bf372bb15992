test_that("a series and its formula give the same design", {
  y <- log10(lynx)
  parts <- c("y", "x", "q", "lag", "delay", "common", "index", "dynamics")
  expect_equal(
    build_design(y ~ L(y, c(1, 3)))[parts],
    build_design(y, lags = c(3, 1))[parts]
  )
  expect_equal(
    build_design(y ~ 1, order = 2)[parts], build_design(y, order = 2)[parts]
  )
})

test_that("all candidates share the rows of the longest lag or delay", {
  design <- build_design(log10(lynx), order = 2, delay = c(1, 5))
  expect_identical(design$rows, 6:114)
  expect_equal(design$q[, 2], log10(lynx)[1:109])
  expect_identical(build_design(lynx, order = 2, presample = 9)$rows, 10:114)
})

test_that("common terms are marked, or added", {
  z <- cos(1:114)
  design <- build_design(lynx, order = 2, common = ~ L(y, 2) + z:L(y, 1))
  expect_identical(
    colnames(design$x)[design$common], c("L(y, 2)", "L(y, 1):z")
  )
  expect_identical(
    build_design(lynx, order = 1, common = ~ 1 + z)$common, c(TRUE, FALSE, TRUE)
  )
})

test_that("rival or malformed arguments are refused", {
  bad <- list(
    list(order = 2, lags = 1), list(delay = 1, transition = ~ L(y, 1)),
    list(transition = "z"), list(common = y ~ 1), list(lags = c(1, 1)),
    list(order = 0, intercept = FALSE, delay = 1), list(transition = ~1),
    list(transition = ~ factor(L(y, 1) > 500))
  )
  for (arguments in bad) {
    expect_error(
      do.call(build_design, c(list(lynx), arguments)), class = "tarstar_error"
    )
  }
})

test_that("differences of rounded data keep their ties, in any units", {
  y <- round(log10(lynx), 1)
  whole <- setar_fit(round(10 * y), 2, transition = ~ L(d(y), 1))
  for (scale in c(1e-8, 1, 1e8)) {
    fit <- setar_fit(scale * y, 2, transition = ~ L(d(y), 1))
    expect_identical(rank(fit$design$q), rank(whole$design$q))
    expect_identical(regimes(fit), regimes(whole))
  }
})
