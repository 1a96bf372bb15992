test_that("fits print", {
  expect_snapshot(lynx_equation())
  expect_snapshot(summary(star_fit(
    log10(lynx), 2, "exponential", gamma = 1,
    restrictions = "linear:L(y, 2) = -nonlinear:L(y, 2)"
  )))
})

test_that("a fit's residuals replay its data", {
  y <- log10(lynx)
  fits <- list(
    lynx_equation(), lynx_equation("exponential"),
    quiet_star_fit(y, 2, transition = ~ L(d(y), 1))
  )
  for (fit in fits) {
    expect_equal(simulate(fit, innovations = residuals(fit))$sim_1, y)
  }
})

test_that("the tables and accessors agree with the transition function", {
  fit <- star_fit(log10(lynx), 2)
  rows <- augment(fit)
  expect_equal(
    rows$.weight,
    twin_weight(
      rows$.transition, "logistic", fit$gamma[["unscaled"]], thresholds(fit)
    )
  )
  expect_equal(rows$.regime, 1 + (rows$.transition > thresholds(fit)))
  expect_identical(tsp(fitted(fit)), c(1823, 1934, 1))
  expect_identical(
    glance(fit)[c("regimes", "delay", "type")],
    data.frame(regimes = 2L, delay = 2L, type = "logistic")
  )
  table <- tidy(fit, conf.int = TRUE, type = "white")
  expect_equal(table$std.error, unname(sqrt(diag(vcov(fit, "white")))))
  expect_identical(table$term[is.na(table$p.value)], "gamma")
  expect_identical(update(fit, type = "exponential")$type, "exponential")
  expect_identical(unserialize(serialize(fit, NULL)), fit)
})
