test_that("the growth regression is that of Hansen (2000)", {
  fit <- threshold_fit(
    growth_formula, growth_sample(), ~ gdp60 + literacy60, trim = 0.07,
    subset = oil == "no"
  )
  expect_identical(c(fit$transition, thresholds(fit)), c("gdp60", "863"))
  expect_identical(tabulate(regimes(fit)), c(18L, 78L))
  expect_equal(deviance(fit), 8.024881, tolerance = 1e-7)
  expect_output(print(fit), "2 rows with missing values left out")
})

test_that("the GNP model is that of Hansen (1991)", {
  growth <- 400 * diff(log(shared_data("us_gnp.csv")$gnp))
  fit <- threshold_fit(growth, lags = c(1, 2, 5))
  expect_identical(c(fit$delay, sum(fit$regime == 1L)), c(2L, 38L))
  expect_equal(thresholds(fit), 0.012572, tolerance = 1e-4)
  expect_equal(
    round(unname(coef(fit)), 3L),
    c(-3.213, 0.513, -0.927, 0.384, 2.142, 0.301, 0.185, -0.158)
  )
})

test_that("with weights, factors and common terms it is lm at the best split", {
  d <- regression_sample(90L)
  fit <- threshold_fit(y ~ a * f, d, ~ q + b, common = ~b, weights = w)
  at <- function(upper) {
    d$side <- factor(upper)
    lm(y ~ 0 + side / (a * f) + b, d, weights = w)
  }
  splits <- twin_split_regressors(1, d[c("q", "b")], 14L)
  peer <- at(
    splits[[which.min(vapply(splits, function(s) deviance(at(s)), 1))]]
  )
  expect_equal(residuals(fit), unname(residuals(peer)))
  expect_equal(deviance(fit), deviance(peer))
  expect_equal(sigma(fit), sigma(peer))
  expect_equal(c(logLik(fit)), c(logLik(peer)))
  expect_equal(vcov(fit, "classical")["b", "b"], vcov(peer)["b", "b"])
  expect_equal(
    glance(fit)$r.squared,
    1 - deviance(peer) / deviance(lm(y ~ 1, d, weights = w))
  )
})

test_that("one regime is weighted least squares, and three fit better", {
  d <- regression_sample()
  fits <- lapply(1:3, function(m) threshold_fit(y ~ a, d, ~q, m, weights = w))
  expect_equal(coef(fits[[1L]]), coef(lm(y ~ a, d, weights = w)))
  expect_true(all(diff(vapply(fits, deviance, 1)) < 0))
})

test_that("a dummy that is constant in a regime is NA there, as in lm", {
  d <- regression_sample()
  d$late <- as.numeric(d$q > 0 & d$b > 2)
  fit <- threshold_fit(y ~ a + late, d, ~q, thresholds = 0)
  peer <- lm(y ~ 0 + factor(q > 0) / (a + late), d)
  expect_identical(names(which(is.na(coef(fit)))), "regime1:late")
  expect_identical(df.residual(fit), df.residual(peer))
  expect_equal(sigma(fit), sigma(peer))
  expect_equal(AIC(fit), AIC(peer))
})

test_that("na.exclude pads what has a value for each row", {
  fit <- threshold_fit(Ozone ~ Wind, airquality, ~Temp, na.action = na.exclude)
  absent <- is.na(airquality$Ozone)
  for (values in list(residuals(fit), fitted(fit), regimes(fit))) {
    expect_identical(is.na(as.vector(values)), absent)
  }
  expect_identical(c(na.action(fit)), which(absent))
  expect_identical(nrow(augment(fit)), sum(!absent))
  expect_identical(nobs(update(fit, subset = Month > 5)), 90L)
})

test_that("a series gives the SETAR", {
  fit <- threshold_fit(log10(lynx), order = 2, trim = 0.1)
  peer <- setar_fit(log10(lynx), order = 2)
  expect_identical(coef(fit), coef(peer))
  expect_identical(residuals(fit), residuals(peer))
  expect_identical(simulate(fit, seed = 1), simulate(peer, seed = 1))
})

test_that("an unusable transition variable is named", {
  d <- transform(regression_sample(), one = 1)
  fails <- function(pattern, ...) {
    expect_error(threshold_fit(y ~ a, d, ...), pattern, class = "tarstar_error")
  }
  fails("`one` has only one value", ~one)
  fails("factor", ~f)
  fails("no transition")
  fails("grid", ~q, grid = numeric())
})
