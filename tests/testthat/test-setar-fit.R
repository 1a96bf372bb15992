expect_models <- function(y, order, delay, ssr, two, three, rows, ...) {
  fits <- lapply(1:3, function(m) setar_fit(y, order, m, ...))
  testthat::expect_equal(vapply(fits, deviance, 1), ssr, tolerance = 1e-7)
  testthat::expect_identical(glance(fits[[3]])$delay, delay)
  testthat::expect_equal(thresholds(fits[[2]]), two, tolerance = 2e-6)
  testthat::expect_equal(thresholds(fits[[3]]), three, tolerance = 1e-6)
  testthat::expect_equal(tabulate(regimes(fits[[3]])), rows)
}

test_that("sunspots and lynx give the models of an independent search", {
  paper <- list(
    sunspots, 11, 2L, c(1134.981663, 907.442712, 768.873891), 7.423375,
    c(5.321202, 8.039920), c(58, 36, 184)
  )
  do.call(expect_models, c(paper, grid = 100))
  expect_equal(deviance(setar_fit(sunspots, 11, 3, delay = 2)), 768.873891)
  expect_models(
    sunspots, 11, 3L, c(1134.981663, 902.546880, 768.191013), 10.409674,
    c(6, 10.409674), c(67, 61, 150)
  )
  expect_models(
    log10(lynx), 2, 2L, c(5.782581, 4.348191, 4.083800), 3.310056,
    c(2.611723, 3.310056), c(40, 38, 34)
  )
})

test_that("industrial production gives Hansen's (1999) Tables 2 and 4", {
  ip <- industrial_production()
  expect_models(
    ip, 16, 6L, c(361.557263, 310.255570, 293.749138), 0.348262,
    c(-2.525103, 0.348262), c(46, 53, 338)
  )
  paper <- setar_fit(ip, 16, grid = 100)
  expect_equal(deviance(paper), 311.682413)
  expect_equal(round(thresholds(paper), 4), 0.2265)
  expect_equal(tabulate(regimes(paper)), c(96, 341))
  expect_equal(deviance(update(paper, regimes = 3)), 293.749138)
})

test_that("sunspots give Hansen's (1999) Table 2", {
  table <- tidy(setar_fit(sunspots, 11, delay = 2))[c(1, 3, 4, 13, 14, 16), ]
  expect_equal(
    round(table$estimate, 2), c(-0.58, -0.97, 0.49, 2.32, 0.95, -0.48)
  )
  expect_equal(round(table$std.error, 2), c(0.90, 0.26, 0.29, 0.55, 0.08, 0.10))
})

test_that("units and level move the thresholds and nothing else", {
  fit <- setar_fit(sunspots, 11, 3)
  for (change in list(c(0, 1e-8), c(0, 1e8), c(1e6 * sd(sunspots), 1))) {
    moved <- setar_fit(change[1] + change[2] * sunspots, 11, 3)
    expect_identical(regimes(moved), regimes(fit))
    expect_equal(deviance(moved) / change[2]^2, deviance(fit), tolerance = 1e-8)
    slopes <- fit$layout$column > 1
    expect_equal(tidy(moved)[slopes, ], tidy(fit)[slopes, ], tolerance = 1e-7)
  }
})

test_that("outside, momentum and band variables match the twin", {
  withr::local_seed(1)
  data <- data.frame(y = rnorm(80), z = rnorm(80))
  y <- data$y
  t <- 3:80
  d <- list(
    y = y[t], x = cbind(1, y[t - 1], data$z[t - 1]),
    q = cbind(data$z[t], y[t - 1] - y[t - 2], abs(y[t - 1]))
  )
  candidates <- list(~z, ~ L(d(y), 1), ~ abs(L(y, 1)))
  for (j in 1:3) {
    fit <- setar_fit(
      y ~ L(y, 1) + L(z, 1), data = data[if (j != 2) -1 else TRUE, ],
      transition = candidates[[j]]
    )
    one <- modifyList(d, list(q = d$q[, j, drop = FALSE]))
    expect_same_split(fit, twin_search(one)[[2]])
    expect_identical(glance(fit)$delay, NA_integer_)
  }
})

test_that("known thresholds skip the search but choose the delay", {
  y <- log10(lynx)
  fit <- setar_fit(y, 2, thresholds = c(3.5, 2))
  expect_identical(thresholds(fit), c(2, 3.5))
  ssr <- vapply(1:2, twin_ssr, 1, d = twin_lags(y, 2), c(2, 3.5), trim = 0)
  expect_equal(deviance(fit), min(ssr))
  expect_identical(fit$delay, which.min(ssr))
  expect_identical(attr(logLik(fit), "df"), 10L)
})

test_that("a simulated model is recovered", {
  model <- setar_model(
    list(c(0.5, 0.6, -0.2), c(-0.5, -0.4, 0.3)), thresholds = 0.2, delay = 2
  )
  fit <- setar_fit(simulate(model, n = 20000, seed = 1))
  expect_identical(fit$delay, 2L)
  expect_lt(abs(thresholds(fit) - 0.2), 0.02)
  expect_lt(max(abs(by_regime(fit)[1:3, ] - model$coefficients)), 0.06)
})

test_that("missing ends are trimmed and bad input is refused", {
  y <- as.numeric(log10(lynx))
  expect_equal(coef(setar_fit(c(NA, y, NA), 2)), coef(setar_fit(y, 2)))
  bad <- list(
    list(replace(y, 50, NA), 2), list(replace(y, 50, Inf), 2),
    list(as.character(y), 2), list(rep(1, 50), 2), list(y, -1), list(y, 2.5),
    list(y, 2, 0), list(y, 2, 2, 0.5), list(y, 2, delay = 0), list(y, 0),
    list(y, 2, dleay = 1), list(y, 2, lags = 1), list(y, lags = list("a", 1)),
    list(y, 2, intercept = NA), list(y, 2, delay = 200), list(y, lags = list())
  )
  for (arguments in bad) {
    expect_error(do.call(setar_fit, arguments), class = "tarstar_error")
  }
})

test_that("one grid value is a count only if it is a plain whole number", {
  y <- log10(lynx)
  at_three <- deviance(setar_fit(y, 2, thresholds = 3))
  expect_identical(deviance(setar_fit(y, 2, grid = I(3))), at_three)
  expect_lt(deviance(setar_fit(y, 2, grid = 3)), at_three)
})
