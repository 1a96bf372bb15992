# The references are simulated too, from 4,000 draws.
expect_p_values <- function(draws, statistics, reference) {
  p <- unname(colMeans(sweep(draws, 2, statistics, ">=")))
  centre <- pmax(reference, 0.001)
  error <- sqrt(centre * (1 - centre) * (1 / 4000 + 1 / nrow(draws)))
  testthat::expect_lt(max(abs(p - reference) / error), 3.5)
}

# The paper's two-regime model is the null; each replicate searches exactly.
paper_f23_draws <- function(y, order, replicates) {
  fit <- setar_fit(y, order, grid = 100)
  simulate_nulls(
    setar_rows(3, "F23", NULL, NULL), list(fit, fit), search_settings(3, 0.1),
    list(replicates = replicates, seed = 1, threads = 2)
  )
}

test_that("the statistics are those of an independent search", {
  statistics <- function(...) {
    unique(tidy(setar_test(..., replicates = 1))$statistic)
  }
  expect_equal(
    statistics(sunspots, 11, delay = 2), c(69.70779, 132.37276, 50.10202),
    tolerance = 1e-7
  )
  expect_equal(
    statistics(log10(lynx), 2), c(36.94677, 46.58979, 7.25103), tolerance = 1e-6
  )
  ip <- industrial_production()
  expect_equal(
    statistics(ip, 16), c(72.25927, 100.87570, 24.55602), tolerance = 1e-7
  )
  expect_equal(
    round(statistics(ip, 16, grid = 100), 2), c(69.93, 100.88, 26.68)
  )
})

test_that("sunspots give Hansen's (1999) Tables 5 to 7", {
  test <- setar_test(sunspots, 11, seed = 1)
  table <- tidy(test)
  expect_s3_class(test, "htest")
  expect_identical(table$test, rep(c("F12", "F13", "F23"), c(4, 2, 3)))
  expect_equal(
    unique(table$statistic), c(71.59392, 132.73756, 48.62193), tolerance = 1e-7
  )
  expect_identical(glance(test)$errors, "heteroskedastic")
  expect_identical(glance(test)$method, "bootstrap")
  expect_identical(test$p.value, table$p.value[[4]])
  expect_identical(test$supported, 2L)
  draws <- null_draws(test)[, 1:6]
  expect_p_values(
    draws, rep(c(69.70779, 132.37276), c(4, 2)), c(0, 0.036, 0, 0.032, 0, 0.005)
  )
  expect_p_values(draws[, c(2, 4)], 71.59392, c(0.029, 0.026))
  expect_p_values(draws, c(28.1, 37.7, 32.8, 42.2, 60.3, 73.1), 0.5)
  expect_p_values(draws, c(37.3, 65.5, 43.6, 65.3, 78.0, 104.5), 0.05)
  nulls <- paper_f23_draws(sunspots, 11, 2000)
  expect_p_values(do.call(cbind, nulls$draws), 50.10202, c(0.002, 0.047, 0.144))
  expect_true(all(abs(nulls$exploded - 0.3) < 0.07))
})

test_that("industrial production gives Hansen's (1999) Tables 5 to 7", {
  ip <- industrial_production()
  test <- setar_test(ip, 16, replicates = 500, seed = 1)
  expect_p_values(
    null_draws(test)[, 1:6], rep(c(69.9279, 100.8757), c(4, 2)),
    c(0, 0.05, 0.001, 0.009, 0.019, 0.039)
  )
  expect_p_values(null_draws(test, test = "F23"), 24.55602, 0.92)
  nulls <- paper_f23_draws(ip, 16, 500)
  expect_p_values(do.call(cbind, nulls$draws), 26.68, c(0.84, 0.85, 0.87))
})

test_that("the rows follow the arguments", {
  labels <- function(...) {
    table <- tidy(setar_test(log10(lynx), 2, replicates = 2, ...))
    paste(table$test, substr(table$method, 1, 1), substr(table$errors, 1, 3))
  }
  expect_identical(labels(errors = "regime"), "F23 b reg")
  expect_identical(labels(method = "asymptotic"), c("F12 a hom", "F12 a het"))
  expect_identical(labels(tests = "F13"), c("F13 b hom", "F13 b het"))
  expect_identical(
    labels(tests = "F13", method = "asymptotic", errors = "homoskedastic"),
    "F13 a hom"
  )
  expect_identical(labels(tests = "F34", errors = "wild"), "F34 b wil")
  expect_identical(
    labels(regimes = 4, errors = "wild"),
    paste(c("F12", "F13", "F14", "F23", "F24", "F34"), "b wil")
  )
  expect_identical(labels(thresholds = 3, errors = "wild"), "F12 b wil")
})

test_that("set.seed() works, and a given seed leaves R's generator alone", {
  run <- function(...) setar_test(log10(lynx), 2, replicates = 5, ...)
  expect_identical(withr::with_seed(1, run()), withr::with_seed(1, run()))
  withr::local_seed(1)
  expect_false(identical(null_draws(run()), null_draws(run())))
  state <- .Random.seed
  run(seed = 5)
  expect_identical(.Random.seed, state)
})

test_that("the bootstrap holds its size", {
  withr::local_seed(1)
  p <- replicate(150, {
    setar_test(
      arima.sim(list(ar = 0.5), 80), 1, tests = "F12", method = "bootstrap",
      errors = "homoskedastic", replicates = 39, threads = 1
    )$p.value
  })
  expect_lt(abs(mean(p <= 0.1) - 0.1), 3 * sqrt(0.09 / 150))
  expect_lt(abs(mean(p) - 0.5125), 3 * sqrt(1 / 12 / 150))
})

test_that("impossible tests are refused", {
  y <- log10(lynx)
  bad <- list(
    list(regimes = 1), list(regimes = 2, tests = "F23"), list(tests = "F21"),
    list(tests = "F12", errors = "regime"), list(tests = 12), list(seed = "a"),
    list(tests = "F23", method = "asymptotic"), list(replicates = 0),
    list(errors = "robust"), list(threads = 0), list(replicates = 1e9)
  )
  for (arguments in bad) {
    expect_error(do.call(setar_test, c(list(y, 2), arguments)),
                 class = "tarstar_error")
  }
  expect_error(
    setar_test(y, lags = list(1, 2)), "nest", class = "tarstar_error"
  )
  expect_error(
    setar_test(y ~ L(y, 1) + atan(L(y, 2))), "atan", class = "tarstar_error"
  )
  tent <- setar_model(list(c(0, 1.9), c(1.9, -1.9)), 0.5, sigma = 0)
  expect_error(
    setar_test(simulate(tent, n = 99, start = 0.3), 1), "no noise",
    class = "tarstar_error"
  )
})

test_that("known thresholds are reported as given", {
  test <- setar_test(log10(lynx), 2, thresholds = c(2.5, 3.3), replicates = 1)
  expect_identical(test$models$thresholds[[3]], c(2.5, 3.3))
})

test_that("models that cannot nest draw a warning", {
  y <- simulate(setar_model(list(c(1, 0.3), c(-1, 0.3)), 0), n = 100, seed = 3)
  expect_warning(
    setar_test(y, 1, trim = 0.3, tests = "F23", replicates = 1, seed = 1),
    class = "tarstar_warning_nesting"
  )
})
