test_that("the GNP tests are those of Hansen (1991), Table 4", {
  growth <- 400 * diff(log(shared_data("us_gnp.csv")$gnp))
  test <- threshold_test(
    growth, lags = c(1, 2, 5), tests = every_test[1:6], seed = 1
  )
  table <- tidy(test)
  expect_identical(c(test$n, nrow(test$grid)), c(169L, 354L))
  expect_identical(test$grid$variable[[test$best]], "L(y, 2)")
  expect_equal(test$grid$threshold[[test$best]], 0.012572, tolerance = 1e-4)
  expect_equal(
    table$statistic,
    c(21.01027, 5.90175, 4.89224, 18.68708, 4.97123, 4.68692,
      18.05630, 5.62027, 6.07382, 14.06848, 3.97104, 4.68911),
    tolerance = 1e-6
  )
  # From 10,000 draws of independent code, to three decimals.
  p <- c(.015, .032, .228, .040, .072, .262, .040, .038, .091, .163, .163, .273)
  error <- sqrt(2 * p * (1 - p) / 10000)
  expect_true(all(abs(table$p.value - p) < 3.5 * error + 0.0005))
  expect_equal(test$statistic, c(sup_lm = 14.06848), tolerance = 1e-6)
})

test_that("the rounded GNP series gives its own known figures", {
  skip_if_not_installed("FinTS")
  found <- new.env()
  utils::data("q.gnp4791", package = "FinTS", envir = found)
  test <- threshold_test(
    400 * as.numeric(found$q.gnp4791)[1:174], lags = c(1, 2, 5),
    tests = c("sup_wald", "sup_lm"), replicates = 1
  )
  expect_equal(
    round(tidy(test)$statistic, 3L), c(21.006, 18.684, 18.053, 14.690)
  )
})

test_that("every statistic and draw matches the twin, on every processor", {
  d <- regression_sample()
  x <- cbind(1, d$a, d$b)
  tests <- lapply(instruction_sets(), function(isa) {
    withr::local_options(tarstar.isa = isa)
    test_everything(threshold_test, y ~ a + b, d, ~ q + a, term = "a")
  })
  added <- twin_split_regressors(x, d[c("q", "a")], 9L)
  expect_matches_twin(tests[[1L]], d$y, x, added, term = 2L)
  for (test in tests[-1L]) {
    expect_equal(test$draws, tests[[1L]]$draws, tolerance = 1e-10)
  }
})

test_that("common terms and weights match the twin", {
  d <- regression_sample()
  test <- test_everything(
    threshold_test, y ~ a + b, d, ~q, common = ~ 1 + b, weights = w
  )
  x <- cbind(1, d$a, d$b) * sqrt(d$w)
  added <- twin_split_regressors(x[, 2L], d$q, 9L)
  expect_matches_twin(test, d$y * sqrt(d$w), x, added)
})

test_that("many regressors on few rows match the twin", {
  d <- regression_sample(30L)
  formula <- y ~ a * b + w + I(a^2)
  test <- test_everything(threshold_test, formula, d, ~q, trim = 0.35)
  x <- model.matrix(formula, d)
  expect_matches_twin(test, d$y, x, twin_split_regressors(x, d$q, 11L))
})

test_that("splits that leave a dummy constant are left out and counted", {
  d <- regression_sample()
  d$late <- as.numeric(d$q > -0.5 & seq_len(60L) %% 2L == 0L)
  test <- test_everything(
    threshold_test, y ~ a + late, d, ~q, tests = c("sup_lm", "ave_lm")
  )
  x <- cbind(1, d$a, d$late)
  expect_matches_twin(test, d$y, x, twin_split_regressors(x, d$q, 9L))
  expect_gt(test$table$singular[[1L]], 0L)
  expect_output(print(test), "Left out as singular: [0-9]+ candidates")
  expect_error(
    threshold_test(y ~ a + I(q > 0), d, ~q), "common",
    class = "tarstar_error_data"
  )
})

test_that("threads, the other rows and more draws change nothing", {
  d <- regression_sample()
  run <- function(...) test_everything(threshold_test, y ~ a, d, ~ q + b, ...)
  one <- run(threads = 1, replicates = 50)
  expect_identical(run(threads = 2, replicates = 50)$draws, one$draws)
  expect_identical(null_draws(run()), null_draws(one)[1:20, ])
  expect_identical(
    null_draws(run(tests = "exp_wald", errors = "heteroskedastic")),
    null_draws(run(), test = "exp_wald", errors = "heteroskedastic")
  )
})

test_that("the units and levels of the variables do not matter", {
  d <- regression_sample()
  moved <- transform(d, y = 1e6 + 1e-2 * y, a = 1e7 + 1e3 * a, q = 1e9 * q)
  run <- function(data) {
    test_everything(threshold_test, y ~ a, data, ~q, term = "a")
  }
  expect_equal(tidy(run(moved)), tidy(run(d)), tolerance = 1e-6)
})

test_that("the one-sided tests look at the upper regime less the lower", {
  d <- regression_sample(200L)
  run <- function(data, ...) {
    threshold_test(
      y ~ a, data, ~q, common = ~1, tests = c("sup_t", "sup_t_lm"),
      replicates = 200, seed = 1, ...
    )$table
  }
  expect_true(all(run(d)$p.value < 0.01))
  expect_true(all(run(d, direction = "less")$p.value > 0.5))
  expect_equal(
    run(d, direction = "less")$statistic, run(transform(d, y = -y))$statistic
  )
})

test_that("a grid gives counts or values of the threshold", {
  d <- regression_sample()
  run <- function(grid) {
    threshold_test(y ~ a, d, ~b, grid = grid, replicates = 1)$grid$threshold
  }
  expect_identical(run(3), sort(d$b)[c(20, 30, 41)])
  expect_identical(run(I(2)), max(d$b[d$b <= 2]))
  expect_identical(run(c(2, 100, 2)), run(I(2)))
})

test_that("bad input names its cause", {
  d <- regression_sample()
  d$one <- 1
  fails <- function(pattern, ...) {
    expect_error(threshold_test(...), pattern, class = "tarstar_error")
  }
  fails("only one value", y ~ a, d, ~ q + one)
  fails("factor", y ~ a, d, ~f)
  fails("no transition variable", y ~ a, d)
  fails("empty", y ~ a, d, ~q, grid = numeric())
  fails("No split", y ~ a, d, ~q, grid = c(50, 60))
  fails("No split", y ~ a + b, d[1:7, ], ~q)
  fails("left to switch", y ~ a, d, ~q, common = ~ 1 + a)
  fails("by name", d$y, 2)
  fails("nuisance_test", lm(y ~ a, d))
  fails("trim", y ~ a, d, ~q, trim = 0.5)
  fails("tests", y ~ a, d, ~q, tests = "supW")
  fails("term", y ~ a, d, ~q, term = "b")
  fails("bandwidth", y ~ a, d, ~q, bandwidth = 2)
  fails("bandwidth", y ~ a, d, ~q, errors = "hac", bandwidth = 60)
  fails("Unknown", y ~ a, d, ~q, replicate = 5)
  fails("exactly", I(a * (q > 0)) ~ a, d, ~q, errors = "homoskedastic")
})
