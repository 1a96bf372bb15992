test_that("the result is an htest whose p-value follows from its draws", {
  tests <- linearity_tests(log10(lynx), 2, replicates = 99, seed = 1)
  expect_s3_class(tests, "htest")
  table <- tidy(tests)
  simulated <- table[table$method == "bootstrap", ]
  draws <- null_draws(tests)
  expect_equal(
    simulated$p.value,
    unname(1 + rowSums(t(draws) >= simulated$statistic)) / 100
  )
  expect_identical(tests$p.value, simulated$p.value[[1]])
  expect_identical(tests$p.value, min(simulated$adj.p.value[-1]))
  expect_true(all(simulated$adj.p.value >= simulated$p.value))
  expect_equal(
    10^-unname(tests$statistic), min(simulated$p.value[-1]), tolerance = 1e-5
  )
  expect_false("mcleod_li" %in% simulated$test)
  expect_true(tests$nonlinear)
})

test_that("units, level, threads and the form of the data change nothing", {
  y <- c(lh)
  run <- function(x, threads = 1) {
    tidy(linearity_tests(x, replicates = 49, seed = 2, threads = threads))
  }
  plain <- run(y)
  expect_identical(run(y, 2), plain)
  expect_identical(run(data.frame(year = 1901:1948, y)), plain)
  for (other in list(1e50 * y, 1e-50 * y, 1e6 + y)) {
    expect_equal(run(other), plain, tolerance = 1e-6)
  }
})

test_that("set.seed() works, and a given seed leaves R's generator alone", {
  run <- function(...) linearity_tests(lh, replicates = 9, ...)$draws
  expect_identical(withr::with_seed(1, run()), withr::with_seed(1, run()))
  withr::local_seed(1)
  state <- .Random.seed
  expect_false(identical(run(seed = 1), run(seed = 2)))
  expect_identical(.Random.seed, state)
})

test_that("the order is chosen by AIC, and leaves room for the tests", {
  run <- function(x) linearity_tests(x, tests = "keenan", replicates = 1)
  expect_identical(run(log10(lynx))$order, length(ar_fit(log10(lynx))$lags))
  expect_lte(run(log10(lynx)[1:30])$order, 3L)
})

test_that("one test alone keeps its own p-value", {
  tests <- linearity_tests(lh, tests = "FL", replicates = 49, seed = 1)
  expect_setequal(tidy(tests)$test, c("overall", "FL", "mcleod_li"))
  expect_identical(
    tests$p.value, linearity_cell(tests, "FL", "bootstrap", "p.value")
  )
})

test_that("linear series are seldom rejected, whatever their variance", {
  withr::local_seed(5)
  linear <- function(rho, arch) {
    e <- rnorm(80)
    for (t in 2:80) e[t] <- e[t] * sqrt(1 + arch * e[t - 1]^2)
    c(filter(e, rho, "recursive"))
  }
  p <- mapply(function(rho, arch) {
    linearity_tests(linear(rho, arch), 1, replicates = 19, threads = 1)$p.value
  }, rep(c(0.5, 0.5, 1), 50), rep(c(0, 0.8, 0), 50))
  # Three standard errors above 5%, and round the uniform's mean.
  expect_lt(mean(p <= 0.05), 0.104)
  expect_lt(abs(mean(p) - 0.525), 0.071)
})

test_that("tests that the series does not allow are named", {
  long <- linearity_tests(sunspot.year, 13, replicates = 2, seed = 1)
  expect_identical(long$omitted, "tsay_1986")
  expect_identical(long$delays, 1:12)
  withr::local_seed(1)
  binary <- rbinom(100, 1, 0.5)
  tests <- linearity_tests(binary, 1, replicates = 19)
  expect_true(all(c("FL", "W_lambda", "keenan") %in% tests$omitted))
  expect_false(tests$nonlinear)
  expect_error(
    linearity_tests(binary, 1, tests = "FL"), class = "tarstar_error_data"
  )
})

test_that("bad input is refused", {
  for (x in list(lh[1:29], rep(1, 50), 1:50, c(lh, NA, lh), letters, y ~ x)) {
    expect_error(linearity_tests(x), class = "tarstar_error")
  }
  bad <- list(
    list(order = 0), list(order = 8), list(delay = 40), list(delay = 0),
    list(tests = "mcleod_li"), list(replicates = 0), list(seed = "a"),
    list(lags = 2)
  )
  for (arguments in bad) {
    expect_error(
      do.call(linearity_tests, c(list(lh), arguments)),
      class = "tarstar_error_argument"
    )
  }
})

test_that("very skewed errors get the more cautious of two bootstraps", {
  withr::local_seed(1)
  p <- replicate(12, {
    y <- rbinom(200, 1, 0.08) * rpois(200, 3)
    null <- linearity_null(y, 1, NULL)
    options <- linearity_options(null, rownames(linearity_battery))
    found <- linearity_statistics(null, options)
    options$wanted <- !is.na(found$statistic)
    each <- vapply(c("wild", "homoskedastic"), function(errors) {
      draws <- linearity_draws(null, options, 39, 1, 1, errors)
      joint_rows(found, draws)$table$p.value[[1]]
    }, 1)
    c(each, test = linearity_tests(y, 1, replicates = 39, seed = 1)$p.value)
  })
  expect_identical(p["test", ], pmax(p[1, ], p[2, ]))
  expect_gt(mean(p["homoskedastic", ]), mean(p["wild", ]))
  expect_identical(robust_errors(c(log10(lynx))), "wild")
})

test_that("a delay that leaves the arranged test no rows leaves it out", {
  y <- withr::with_seed(1, rnorm(300))
  test <- quietly(linearity_tests(y, 1, delay = 280, replicates = 5, seed = 1))
  expect_true("tsay_1989" %in% test$omitted)
})
