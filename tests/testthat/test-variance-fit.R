test_that("sunspots give Hansen's (1999) statistics and Table 3", {
  linear <- conditional_variance(ar_fit(sunspots, 11))
  expect_equal(round(unname(linear$statistic), 3), 58.151)
  expect_identical(linear$parameter, c(df = 11L))
  test <- conditional_variance(setar_fit(sunspots, 11, delay = 2))
  expect_equal(round(unname(test$statistic), 3), 48.079)
  expect_equal(round(test$coefficients$estimate[1:2], 4), c(3.7653, 1.8579))
  expect_equal(round(test$coefficients$std.error[1:2], 3), c(0.880, 0.698))
})

test_that("industrial production gives them too", {
  ip <- industrial_production()
  linear <- conditional_variance(ar_fit(ip, 16))
  expect_equal(round(unname(linear$statistic), 3), 15.061)
  expect_equal(round(linear$p.value, 2), 0.52)
  test <- conditional_variance(setar_fit(ip, 16, grid = 100))
  expect_equal(round(unname(test$statistic), 3), 20.807)
  expect_equal(round(test$coefficients$estimate[1:2], 4), c(0.7609, 0.5040))
})

test_that("it prints, and refuses what it cannot test", {
  expect_snapshot(conditional_variance(setar_fit(log10(lynx), 2)))
  expect_error(conditional_variance(ar_fit(lynx, 0)), class = "tarstar_error")
  expect_error(conditional_variance(lynx), class = "tarstar_error")
})

test_that("an EDTAR's regime 0 has its own constant", {
  fit <- suppressWarnings(
    edtar_fit(Nile, 1, draws = 200, chains = 1, effort = 0.2, seed = 1)
  )
  twin <- lm(c(residuals(fit))^2 ~ 0 + factor(c(regimes(fit))) +
               I(Nile[2:99]^2))
  table <- conditional_variance(fit)$coefficients
  expect_identical(table$term[1:3], paste0("regime", 0:2))
  expect_equal(table$estimate, unname(coef(twin)))
})

test_that("a weighted fit is tested on its weighted residuals", {
  fit <- threshold_fit(dist ~ speed, cars, ~ speed, weights = 1 / speed^2)
  squares <- (c(residuals(fit)) / cars$speed)^2
  twin <- lm(squares ~ factor(c(regimes(fit))) + I(cars$speed^2))
  expect_equal(
    conditional_variance(fit)$variance, fitted(twin), ignore_attr = TRUE
  )
})

test_that("it plots", {
  local_null_device()
  test <- conditional_variance(setar_fit(Nile, 2))
  expect_identical(plot(test, main = "Mine"), test)
  expect_true("Mine" %in% drawn_text())
  expect_equal(par("usr")[3:4], extendrange(c(0, test$variance), f = 0.04))
})
