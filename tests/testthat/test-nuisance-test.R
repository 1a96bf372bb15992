sine <- function(data, gamma) {
  cbind(s = sin(gamma * data$a), c = cos(gamma * data$a))
}

test_that("the user's alternative matches the twin, on every processor", {
  d <- regression_sample()
  tests <- lapply(instruction_sets(), function(isa) {
    withr::local_options(tarstar.isa = isa)
    test_everything(nuisance_test, y ~ a + b, sine, d, 0:4, term = "c")
  })
  added <- lapply(0:4, sine, data = d)
  expect_matches_twin(tests[[1L]], d$y, cbind(1, d$a, d$b), added, term = 2L)
  expect_identical(unique(tests[[1L]]$table$singular), 1L)
  for (test in tests[-1L]) {
    expect_equal(test$draws, tests[[1L]]$draws, tolerance = 1e-10)
  }
})

test_that("the user's function sees all rows, of which the model uses some", {
  d <- regression_sample()
  d$a[c(3L, 20L)] <- NA
  run <- function(...) test_everything(nuisance_test, ..., grid = 1:3)$table
  expect_identical(run(y ~ a, sine, d), run(y ~ a, sine, d[-c(3L, 20L), ]))
  y <- d$y
  cube <- function(data, gamma) c(rep(NA, gamma), head(data$y, -gamma))^3
  expect_identical(
    run(y, cube, order = 3), run(y ~ L(y, 1:3), cube, data.frame(y = y))
  )
})

test_that("the user's function runs once per gamma, whatever the threads", {
  d <- regression_sample()
  seen <- NULL
  watched <- function(data, gamma) {
    seen <<- c(seen, gamma)
    sine(data, gamma)
  }
  run <- function(f, threads) {
    test_everything(nuisance_test, y ~ a, f, d, 1:9, threads = threads)$draws
  }
  expect_identical(run(watched, 2), run(sine, 1))
  expect_identical(seen, 1:9)
})

test_that("a seed repeats the test and leaves R's generator alone", {
  run <- function(...) nuisance_test(Nile ~ 1, "break", replicates = 20, ...)
  withr::local_seed(3)
  before <- .Random.seed
  expect_identical(run(seed = 5), run(seed = 5))
  expect_identical(.Random.seed, before)
  expect_identical(withr::with_seed(1, run()), withr::with_seed(1, run()))
  expect_false(identical(run()$draws, run()$draws))
})

test_that("a faulty function is reported with its gamma and the user's call", {
  d <- regression_sample()
  fails <- function(pattern, third) {
    f <- function(data, gamma) {
      if (gamma == 3) third(data) else data$a^(gamma + 1)
    }
    error <- expect_error(
      nuisance_test(y ~ a, f, d, 1:4), pattern, class = "tarstar_error_data"
    )
    expect_match(conditionMessage(error), "gamma = 3")
    expect_identical(error$call[[1L]], quote(nuisance_test))
  }
  fails("wrong shape", function(data) data$a[-1L])
  fails("wrong shape", function(data) cbind(data$a, data$b))
  fails("wrong shape", function(data) data$f)
  fails("wrong shape", function(data) NULL)
  fails("wrong shape", function(data) array(0, c(60L, 1L, 2L)))
  fails("non-finite", function(data) replace(data$b, 5L, Inf))
  fails("non-finite", function(data) replace(data$b, 5L, NA))
  fails("\\{oops\\}", function(data) stop("{oops}"))
})

test_that("arguments that make no sense together are refused", {
  d <- regression_sample()
  fails <- function(pattern, ...) {
    expect_error(nuisance_test(...), pattern, class = "tarstar_error")
  }
  fails("alternative", y ~ a, data = d)
  fails("alternative", y ~ a, "markov", d)
  fails("empty", y ~ a, sine, d)
  fails(
    "singular at every", y ~ a, function(data, gamma) gamma * data$a, d, 1:3
  )
  fails("not used", lm(y ~ a, d), "break", weights = w)
  fails("not used", y ~ a, "garch", d, transition = ~a)
  fails("not used", y ~ a, "neural", d, common = ~a)
  fails("not used", y ~ a, scores = sine, data = d, grid = 1)
  fails("function", scores = 1, grid = 1)
  fails("only 4 rows", y ~ a, sine, d[1:4, ], 1)
})

test_that("tests in time put dated rows in order, even with no lag", {
  withr::local_seed(2)
  data <- data.frame(
    date = seq(as.Date("2000-01-01"), by = "month", length.out = 100),
    y = rnorm(100) + 2 * (1:100 > 30), x = rnorm(100)
  )
  kink <- function(data, gamma) pmax(c(NA, head(data$y, -1)) - gamma, 0)
  statistics <- function(rows) {
    run <- function(f, ...) f(..., replicates = 1, seed = 1)$statistic
    c(
      run(nuisance_test, y ~ x, "break", data[rows, ]),
      run(nuisance_test, y ~ x, "arma", data[rows, ]),
      run(threshold_test, y ~ x, data[rows, ], ~x, errors = "hac"),
      run(nuisance_test, data[rows, 1:2], kink, order = 1, grid = 0:2)
    )
  }
  expect_equal(statistics(100:1), statistics(1:100))
  expect_equal(statistics(sample(100)), statistics(1:100))
})
