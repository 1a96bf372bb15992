test_that("the lynx gives equation 6.4 of Terasvirta (1994)", {
  fit <- expect_silent(lynx_equation())
  expect_equal(
    unname(coef(fit)),
    c(1.173600, -0.921494, 1.000513, -0.409698, 0.269543, -0.212125, 1.74199,
      2.726877),
    tolerance = 1e-6
  )
  expect_equal(fit$gamma[["unscaled"]], 3.11956, tolerance = 1e-5)
  expect_equal(deviance(fit), 3.319162, tolerance = 1e-6)
  expect_equal(sigma(fit), 0.186919, tolerance = 1e-5)
  printed <- c(0.035, 0.20, 0.31, 0.16, 0.055, 0.079)
  expect_lt(max(abs(sqrt(diag(vcov(fit)))[1:6] / printed - 1)), 0.03)

  estar <- lynx_equation("exponential")
  expect_equal(coef(estar)[["c"]], 1.779946, tolerance = 1e-6)
  expect_equal(deviance(estar), 3.362012, tolerance = 1e-6)
})

test_that("full models reach the known optima on every instruction set", {
  sunspots <- 2 * (sqrt(1 + sunspot.year) - 1)
  for (isa in instruction_sets()) {
    withr::local_options(tarstar.isa = isa)
    fit <- star_fit(sunspots, 11, "logistic", delay = 2)
    expect_equal(deviance(fit), 898.9601, tolerance = 1e-7)
    expect_equal(deviance(star_fit(log10(lynx), 2)), 4.337641, tolerance = 1e-6)
  }
})

test_that("no point of a plain grid beats the search", {
  withr::local_seed(11)
  for (type in rep(c("logistic", "exponential"), 3)) {
    y <- round(arima.sim(list(ar = runif(1, -0.8, 0.8)), 80), sample(1:3, 1))
    fit <- quiet_star_fit(y, 1, type)
    q <- y[-80]
    spread <- if (type == "logistic") sd(y) else var(y)
    ssr <- function(gamma, location) {
      twin_star_ssr(y[-1], cbind(1, q), q, type, gamma / spread, location)
    }
    grid <- outer(
      c(0.5, 2, 8, 30, 100), quantile(q, seq(0.1, 0.9, 0.01)), Vectorize(ssr)
    )
    expect_lte(deviance(fit), min(grid) * (1 + 1e-9))
    expect_equal(deviance(fit), ssr(fit$gamma[["scaled"]], thresholds(fit)))
  }
})

test_that("both covariances match those from numerical derivatives", {
  for (type in c("logistic", "exponential")) {
    y <- 20 * simulate(equation_4_1(type), n = 400, seed = 2)$sim_1
    fit <- star_fit(y, 2, type, delay = 1)
    lagged <- embed(y, 3)
    mean <- function(theta) {
      twin_star_mean(theta, cbind(1, lagged[, -1]), lagged[, 2], type, sd(y))
    }
    score <- function(theta) {
      drop((mean(theta) - lagged[, 1]) %*% twin_exact_jacobian(mean, theta))
    }
    theta <- unname(coef(fit))
    expect_lt(max(abs(score(theta))), 1e-6)
    bread <- solve(twin_jacobian(score, theta))
    meat <- crossprod(twin_exact_jacobian(mean, theta) * fit$residuals)
    expect_equal(unname(vcov(fit)), sigma(fit)^2 * bread, tolerance = 1e-6)
    expect_equal(
      unname(vcov(fit, "white")), bread %*% meat %*% bread, tolerance = 1e-6
    )
  }
})

test_that("a long series returns the parameters that made it", {
  for (type in c("logistic", "exponential")) {
    model <- equation_4_1(type)
    y <- simulate(model, n = 3000, seed = 3)$sim_1
    fit <- star_fit(y, 2, type)
    scaled <- model$gamma * if (type == "logistic") sd(y) else var(y)
    truth <- c(model$coefficients, scaled, 0.02)
    z <- (coef(fit) - truth) / sqrt(diag(vcov(fit)))
    expect_lt(max(abs(z)), 4)
    expect_identical(fit$delay, 1L)
  }
})

test_that("the answer does not depend on units, level or threads", {
  y <- as.vector(log10(lynx))
  for (type in c("logistic", "exponential")) {
    fit <- star_fit(y, 2, type, threads = 1)
    expect_identical(coef(star_fit(y, 2, type, threads = 2)), coef(fit))
    for (unit in c(1e-8, 1e8)) {
      scaled <- star_fit(y * unit, 2, type)
      units <- c(unit, 1, 1, unit, 1, 1, 1, unit)
      expect_equal(coef(scaled) / units, coef(fit), tolerance = 1e-7)
      expect_equal(
        vcov(scaled) / outer(units, units), vcov(fit), tolerance = 1e-6
      )
    }
    shifted <- star_fit(y + 1e9, 2, type)
    expect_equal(residuals(shifted), residuals(fit), tolerance = 1e-5)
  }
})

test_that("with gamma and c fixed the fit is a regression", {
  y <- as.vector(log10(lynx))
  fit <- star_fit(y, 2, "logistic", delay = 2, gamma = 3, c = 3)
  lagged <- embed(y, 3)
  x <- cbind(1, lagged[, -1])
  weight <- twin_weight(lagged[, 3], "logistic", 3 / sd(y), 3)
  plain <- lm(lagged[, 1] ~ 0 + x + I(weight * x))
  expect_equal(unname(coef(fit)), c(unname(coef(plain)), 3, 3))
  expect_equal(unname(vcov(fit)[1:6, 1:6]), unname(vcov(plain)))
  expect_true(all(is.na(vcov(fit)[7:8, ])))
  expect_equal(AIC(fit), AIC(plain))
})

test_that("fixing one parameter at its estimate returns the other", {
  fit <- lynx_equation()
  expect_equal(coef(lynx_equation(gamma = coef(fit)[["gamma"]])), coef(fit))
  expect_equal(coef(lynx_equation(c = thresholds(fit))), coef(fit))
})

test_that("outside regressors and transition variables are recovered", {
  withr::local_seed(12)
  data <- data.frame(w = rnorm(500), z = rnorm(500, 50, 10), u = rnorm(500))
  data$y <- with(data, w + (2 - 2 * w) * plogis((z - 55) / 4) + rnorm(500) / 10)
  fit <- star_fit(y ~ w, type = "logistic", data = data, transition = ~ u + z)
  expect_identical(fit$transition, "z")
  expect_equal(fit$gamma[["unscaled"]], 0.25, tolerance = 0.05)
  expect_equal(thresholds(fit), 55, tolerance = 0.01)
})

test_that("backward elimination leaves significant terms on the same rows", {
  y <- simulate(equation_4_1(), n = 1000, seed = 4)$sim_1
  fit <- star_fit(y, 4, "logistic", delay = 1, eliminate = 0.001)
  expect_setequal(
    fit$eliminated,
    paste0(rep(c("linear", "nonlinear"), each = 2), ":L(y, ", 3:4, ")")
  )
  direct <- star_fit(y[-(1:2)], 2, "logistic", delay = 1)
  expect_equal(residuals(fit), residuals(direct), tolerance = 1e-6)

  kept <- quiet_star_fit(
    y, 4, "logistic", delay = 1, eliminate = 1e-300,
    restrictions = "linear:L(y, 4) = nonlinear:L(y, 4)"
  )
  expect_true(all(kept$spec$terms[c(1, 5), ]))
})

test_that("raw counts and a linear series give fits", {
  expect_true(quiet_star_fit(lynx, 2)$converged)
  withr::local_seed(13)
  y <- arima.sim(list(ar = 0.5), 200)
  expect_lt(deviance(quiet_star_fit(y, 1)), deviance(ar_fit(y, 1)))
})

test_that("counts are not fitted through weights at rounding level", {
  withr::local_seed(14)
  for (i in 1:5) {
    y <- rpois(200, 1)
    fit <- quiet_star_fit(y, 1, "logistic")
    gamma <- 100 / sd(y)
    steps <- vapply(0:2, function(at) {
      twin_star_ssr(y[-1], cbind(1, y[-200]), y[-200], "logistic", gamma, at)
    }, 1)
    expect_lte(deviance(fit), min(steps) * (1 + 1e-8))
  }
})

test_that("a curve without noise is recovered, and counts as converged", {
  z <- seq(-2, 2, length.out = 50)
  y <- 1 + 2 * plogis(3 * (z - 0.2))
  fit <- expect_silent(star_fit(y ~ 1, type = "logistic", transition = ~z))
  expect_equal(unname(coef(fit)), c(1, 2, 3 * sd(z), 0.2))
})

test_that("too few points get an error that says how many are needed", {
  y <- as.vector(log10(lynx))
  expect_error(
    star_fit(y[1:10], 2, "logistic", delay = 1), "least\\s+11",
    class = "tarstar_error_data"
  )
  expect_identical(nobs(quiet_star_fit(y[1:11], 2, "logistic", delay = 1)), 9L)
  expect_error(
    star_fit(y[1:20], 4), "least\\s+22", class = "tarstar_error_data"
  )
})

test_that("bad arguments are refused", {
  bad <- list(
    list(type = "tanh"), list(gamma = 0), list(gamma = 1, gamma_range = 1:2),
    list(c_range = c(3, 2)), list(c = NA), list(c = mean), list(eliminate = 2),
    list(eliminate = NA), list(intercept = NULL), list(lags = 1),
    list(intercept = rep(TRUE, 3)), list(max_iterations = 0), list(gama = 1)
  )
  for (arguments in bad) {
    expect_error(
      do.call(star_fit, c(list(lynx, 2), arguments)),
      class = "tarstar_error_argument"
    )
  }
})
