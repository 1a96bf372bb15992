expect_matches_twin <- function(y, ...) {
  test <- hlx_test(y, ...)
  twin <- twin_hlx(y, ...)
  expect_equal(test$order, twin$order)
  expect_equal(tidy(test)$statistic, twin$statistic, tolerance = 1e-7)
  expect_equal(tidy(test)$p.value, twin$p.value, tolerance = 1e-7)
  parts <- c("unit_root", "stationarity", "weight")
  expect_equal(test[parts], twin[parts], tolerance = 1e-8)
}

test_that("the test matches its twin on series of many kinds", {
  withr::local_seed(1)
  for (n in c(27, 60, 150, 300, 700)) {
    e <- rnorm(n + 1)
    moving <- e[-1] - 0.7 * e[-(n + 1)]
    expect_matches_twin(moving)
    expect_matches_twin(cumsum(moving))
    expect_matches_twin(cumsum(rt(n, 3) + 0.5))
    expect_matches_twin(round(3 * as.vector(filter(e, 0.8, "recursive"))))
  }
  expect_matches_twin(as.vector(log10(lynx)))
})

test_that("every setting matches the twin", {
  y <- as.vector(sqrt(sunspot.year))
  expect_matches_twin(y, g = 0.02, k = 5, l = 3, bartlett = "printed")
  expect_matches_twin(y, l = 0, max_order = 20)
  expect_matches_twin(y, max_order = 0)
  expect_matches_twin(y, order = c(unit_root = 14, levels = 0))
  expect_matches_twin(
    y, order = c(levels = 3, differences = 1, unit_root = 0, hybrid = 2)
  )
})

test_that("one order fixes all regressions, and differences keep a lag", {
  test <- hlx_test(Nile, order = 0)
  expect_identical(
    test$order, c(levels = 0L, differences = 1L, unit_root = 0L, hybrid = 1L)
  )
  expect_false(any(test$searched))
  expect_identical(
    unname(hlx_test(Nile, order = c(hybrid = 2))$searched),
    c(TRUE, TRUE, TRUE, FALSE)
  )
})

test_that("the robust form matches its twin", {
  withr::local_seed(2)
  for (y in list(as.vector(Nile) / 100, cumsum(rt(400, 4)))) {
    test <- hlx_test(y, errors = "heteroskedastic")
    twin <- twin_hlx(y, statistic = twin_hlx_robust)
    expect_equal(tidy(test)$statistic, twin$statistic[1:4], tolerance = 1e-8)
  }
})

test_that("the robust form keeps its size when the variance breaks", {
  study <- mc_study(
    data.frame(rho = c(0.5, 1)),
    function(cell) {
      filter(rnorm(200) * rep(c(1, 3), each = 100), cell$rho, "recursive")
    },
    function(y) {
      errors <- c("homoskedastic", "heteroskedastic")
      hlx_test(y, tests = "W_lambda", errors = errors)
    },
    replicates = 500, seed = 1
  )
  size <- split(tidy(study)$rejection, tidy(study)$errors)
  expect_true(all(size$homoskedastic > 0.1))
  expect_true(all(size$heteroskedastic < 0.08))
})

test_that("the Dickey-Fuller statistic is urca's", {
  skip_if_not_installed("urca")
  for (y in list(as.vector(Nile), as.vector(log(EuStockMarkets[, 1])))) {
    for (order in list(NULL, 0, 4)) {
      test <- hlx_test(y, order = order)
      peer <- urca::ur.df(y, "drift", lags = test$order[["unit_root"]])
      expect_equal(test$unit_root, peer@teststat[[1]], tolerance = 1e-9)
    }
  }
})

test_that("Table 5 of the paper is reproduced on a later vintage", {
  rates <- shared_data("oecd_rates.csv")
  # W_lambda, W0, W1, U, S and the lags, from independent code.
  expected <- rbind(
    AUS = c(20.2740, 23.0385, 20.2244, -1.4674, 3.4809, 10, 9, 10),
    CAN = c(26.1470, 12.0741, 26.6512, -1.8251, 3.0764, 8, 8, 8),
    NZL = c(54.3347, 39.5668, 54.6248, -1.3968, 3.1667, 9, 9, 9),
    CHE = c(1.5639, 5.1172, 0.7884, -2.3767, 1.6916, 10, 10, 10),
    USA = c(30.2008, 36.5552, 29.9099, -1.6850, 2.5185, 9, 10, 10)
  )
  star <- c(AUS = 37.62, CAN = 27.67, NZL = 72.61, CHE = 5.02, USA = 36.69)
  for (country in names(star)) {
    test <- hlx_test(rates[c("month", country)])
    w <- tidy(test)$statistic
    ours <- c(w[1:3], test$unit_root, test$stationarity, test$order[1:3])
    expect_lt(max(abs(ours - expected[country, ])), 5.1e-5)
    expect_lt(abs(w[[6]] - star[[country]]), 5.1e-3)
    expect_identical(test$data.name, country)
  }
  # The two series that were not revised give the printed figures.
  expect_equal(round(hlx_test(rates$AUS)$statistic[[1]], 2), 20.27)
  expect_equal(round(hlx_test(rates$USA)$statistic[[1]], 2), 30.20)
})

test_that("units, level and sign change nothing", {
  withr::local_seed(3)
  both <- c("homoskedastic", "heteroskedastic")
  parts <- c("table", "unit_root", "stationarity", "weight", "order")
  for (y in list(rnorm(200), cumsum(rnorm(300)))) {
    base <- hlx_test(y, errors = both)[parts]
    for (z in list(-y, 1e-90 * y, 1e90 * y, 5e6 + 2e4 * y, 5e6 + y)) {
      expect_equal(hlx_test(z, errors = both)[parts], base, tolerance = 1e-7)
    }
  }
})

test_that("a drift that dwarfs the noise costs no accuracy", {
  withr::local_seed(4)
  e <- rnorm(200)
  w <- function(drift) {
    test <- hlx_test(cumsum(drift + e), order = 1)
    # W_star without its factor, which depends on the drift.
    tidy(test)$statistic[c(2, 3, 6)] * c(1, 1, exp(0.23 / abs(test$unit_root)))
  }
  expect_equal(w(1e6), w(1e4), tolerance = 0.01)
})

test_that("the result is an htest with the rows asked for", {
  test <- hlx_test(log(Nile))
  expect_s3_class(test, c("tarstar_hlx_test", "tarstar_test", "htest"), TRUE)
  expect_named(test$statistic, "W_lambda")
  expect_identical(test$parameter, c(df = 2L))
  expect_identical(test$data.name, "log(Nile)")
  expect_identical(
    tidy(test)$test, c("W_lambda", "W0", "W1", "W_P", rep("W_star", 3))
  )
  expect_identical(tidy(test)$level, c(rep(NA, 4), 0.1, 0.05, 0.01))

  some <- hlx_test(log(Nile), tests = c("W1", "W0"))
  expect_identical(tidy(some)$statistic, tidy(test)$statistic[3:2])
  expect_named(some$statistic, "W1")
  expect_named(some$order, c("levels", "differences", "unit_root"))

  robust <- hlx_test(Nile, errors = c("heteroskedastic", "homoskedastic"))
  expect_identical(glance(robust)$errors, "heteroskedastic")
  expect_identical(nrow(tidy(robust)), 11L)
})

test_that("unusable series are refused with the cause", {
  withr::local_seed(5)
  refused <- function(y, cause, ...) {
    expect_error(hlx_test(y, ...), cause, class = "tarstar_error_data")
  }
  refused(rnorm(26), "too short")
  refused(c(1, 3), "too short")
  refused(rnorm(60), "too short", order = 30)
  refused(rep(2, 100), "constant")
  refused(1:100, "straight line")
  refused(5e6 + 0.1 * (1:100), "straight line")
  refused(signif(pi + (1:100) / 3, 15), "straight line")
  refused(sin(1:100), "exactly")
  refused(1e6 + (1:100)^2 / 7, "exactly")
  refused(rep(c(1, 5, 2, 8), 25), "exactly")
  refused(rbinom(100, 1, 0.5), "collinear")
  refused(cumsum(sample(c(-1, 0, 1), 100, TRUE)), "collinear")
  refused(c(rep(0, 99), 1), "collinear")
  refused(c(rnorm(50), NA, rnorm(50)), "missing")
  # Every product at lag 1 is zero.
  gaps <- c(rbind(sample(c(1:30, -(1:30))), 0))
  refused(gaps, "stationarity", k = 1, order = 0, tests = "W_lambda")
  expect_s3_class(hlx_test(rnorm(19), order = 0), "htest")
})

test_that("impossible settings are refused", {
  bad <- list(
    list(order = -1), list(order = 1.5), list(order = 1:2), list(order = NA),
    list(order = "1"), list(order = c(level = 1)), list(order = numeric()),
    list(order = c(levels = 1, levels = 2)), list(order = c(levels = 1, 2)),
    list(order = Inf), list(max_order = -1), list(g = 0), list(k = 0),
    list(l = -1), list(k = 100), list(l = 2e9), list(bartlett = "x"),
    list(tests = "W2"), list(errors = "hac"), list(method = "F"),
    list(tests = "W_star", errors = "heteroskedastic"), list(lag = 2), list(2)
  )
  for (arguments in bad) {
    expect_error(
      do.call(hlx_test, c(list(Nile), arguments)),
      class = "tarstar_error_argument"
    )
  }
})
