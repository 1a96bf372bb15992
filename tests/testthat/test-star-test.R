both_errors <- c("homoskedastic", "heteroskedastic")

expect_twin_rows <- function(rows, twin) {
  expected <- twin[cbind(rows$test, ifelse(rows$method == "F", "f", "chisq"))]
  expect_equal(rows$statistic, expected, tolerance = 1e-7)
  expect_equal(rows$df1, unname(twin[rows$test, "df1"]))
}

test_that("the lynx gives Tables 3 and 4 of Terasvirta (1994)", {
  test <- star_test(log10(lynx), delay = 1:9, method = c("F", "chisq"))
  rows <- tidy(test)
  expect_identical(test$lags, 1:11)
  expected <- c(
    0.942224, 0.0496834, 3.90726e-5, 0.0327389, 0.754588, 0.790351, 0.211095,
    0.00962353, 0.147840
  )
  expect_lt(max(abs(rows$p.value[rows$test == "FL"] / expected - 1)), 1e-5)
  third <- rows[rows$delay == 3, ]
  expect_equal(
    third$p.value[2:4], c(0.00852797, 0.0154487, 0.00376451), tolerance = 1e-5
  )
  expect_equal(
    third$statistic[third$method == "chisq"][1:3],
    c(28.72698, 66.99179, 49.03171), tolerance = 1e-6
  )
  expect_equal(test$statistic, c(FL = 3.269898), tolerance = 1e-6)
  expect_equal(test$parameter, c(df1 = 33, df2 = 58))
  expect_identical(
    test[c("delay", "type", "close")],
    list(delay = 3L, type = "logistic", close = FALSE)
  )
})

test_that("every test matches its twin, whether or not the delay is a lag", {
  withr::local_seed(1)
  y <- round(arima.sim(list(ar = c(0.5, -0.3)), 90), 1)
  lagged <- embed(y, 5)
  x <- cbind(1, lagged[, 2:3])
  rows <- tidy(star_test(
    y, 2, delay = c(2, 4), method = c("F", "chisq"), errors = both_errors
  ))
  for (part in split(rows, rows[c("delay", "errors")])) {
    expect_twin_rows(part, twin_star_tests(
      lagged[, 1], x, lagged[, 1 + part$delay[[1]]],
      part$errors[[1]] == "heteroskedastic"
    ))
  }
  expect_identical(rows$df1[rows$test == "FL"], c(6L, 9L, 6L, 9L))
})

test_that("the tests for an unknown delay have the published dimensions", {
  y <- log10(lynx)
  lagged <- embed(y, 4)
  rows <- tidy(star_test(y, 3, tests = c("S1", "S2", "S3")))
  twin <- twin_star_tests(lagged[, 1], cbind(1, lagged[, -1]), lagged[, -1])
  twin <- `rownames<-`(twin[c("LM1", "LM2", "LMP"), ], c("S1", "S2", "S3"))
  expect_twin_rows(rows, twin)
  expect_identical(rows$df1[rows$method == "F"], c(6L, 24L, 9L))
  expect_true(all(is.na(rows$delay)))
})

test_that("outside variables and common terms match the twin", {
  withr::local_seed(2)
  data <- data.frame(y = rnorm(80), w = rnorm(80), z = runif(80))
  test <- star_test(
    y ~ L(y, 1) + w, data = data, transition = ~z, common = ~w,
    replicates = 20, seed = 1
  )
  x <- cbind(1, data$y[-80], data$w[-1])
  rows <- tidy(test)
  expect_twin_rows(
    rows[rows$method != "bootstrap", ],
    twin_star_tests(data$y[-1], x, data$z[-1], switching = x[, 1:2])
  )
  expect_identical(test$transition, "z")
  expect_identical(test$delay, NA_integer_)
})

test_that("each bootstrap draw is the whole search on its simulated series", {
  y <- log10(lynx)
  for (isa in instruction_sets()) {
    withr::local_options(tarstar.isa = isa)
    test <- star_test(y, 2, replicates = 5, seed = 7)
    paths <- simulate(ar_fit(y, 2), nsim = 5, seed = 7)
    expected <- vapply(paths, function(path) {
      lagged <- embed(path, 3)
      max(vapply(2:3, function(j) {
        x <- cbind(1, lagged[, -1])
        twin_star_tests(lagged[, 1], x, lagged[, j])["FL", "f"]
      }, 1))
    }, 1, USE.NAMES = FALSE)
    expect_equal(as.vector(null_draws(test)), expected, tolerance = 1e-7)
  }
})

test_that("wild draws compare candidates by p-value, over several blocks", {
  withr::local_seed(3)
  y <- as.vector(arima.sim(list(ar = 0.5), 700))
  # The second candidate is in the span of the lags; the third is not.
  candidates <- ~ L(y, 1) + L(d(y), 1) + abs(L(y, 2))
  search <- function(y, ...) {
    star_test(y, 2, transition = candidates, errors = "heteroskedastic", ...)
  }
  test <- search(y, replicates = 1, seed = 5)
  linear <- ar_fit(y, 2)
  signs <- cpp_stream_draws(698, "sign", 0, 5, 0)
  path <- simulate(linear, innovations = signs * residuals(linear))$sim_1
  drawn <- pf(
    null_draws(test)[[1]], test$parameter[[1]], test$parameter[[2]],
    lower.tail = FALSE
  )
  rows <- tidy(search(path, tests = "FL", method = "F"))
  expect_gt(length(unique(rows$df1)), 1)
  expect_equal(drawn, min(rows$p.value), tolerance = 1e-6)
})

test_that("results depend on the seed, but not on threads, units or level", {
  run <- function(y, ...) {
    tidy(star_test(y, 3, errors = both_errors, replicates = 50, seed = 1, ...))
  }
  y <- as.vector(lh)
  rows <- run(y, threads = 1)
  expect_identical(run(y, threads = 2), rows)
  for (changed in list(y * 1e-8, y * 1e8, y + 1e5)) {
    expect_equal(run(changed), rows, tolerance = 1e-6)
  }
  draws <- function(seed) {
    null_draws(star_test(y, 1, replicates = 5, seed = seed))
  }
  expect_false(identical(draws(1), draws(2)))
})

test_that("the delay is chosen even when every p-value underflows", {
  withr::local_seed(4)
  z <- arima.sim(list(ar = 0.99), 3000)
  y <- tanh(c(0, 0, head(z, -2)) / 5) + rnorm(3000, sd = 0.01)
  test <- star_test(y ~ L(z, 2), transition = ~ L(z, 1:2), method = "F")
  rows <- tidy(test)
  expect_identical(rows$p.value[rows$test == "FL"], c(0, 0))
  expect_identical(test$transition, "L(z, 2)")
})

test_that("the rule tells the families apart, and says when it is close", {
  estar <- star_model(
    c(0, 1.8, -1.06), c(0, -0.9, 0.795), 1000, type = "exponential",
    sigma = 0.02
  )
  family <- function(model) {
    y <- simulate(model, n = 2000, seed = 1)$sim_1
    star_test(y, 2, method = "F")[c("delay", "type")]
  }
  expect_identical(family(estar), list(delay = 1L, type = "exponential"))
  expect_identical(family(equation_4_1()), list(delay = 1L, type = "logistic"))
  rule <- function(...) {
    unlist(choose_star(data.frame(
      test = star_sequence, errors = "", candidate = 1L, log_p = log(c(...))
    ))[-1], use.names = FALSE)
  }
  expect_identical(rule(0.01, 0.5, 0.002, 0.003), c("exponential", "TRUE"))
  expect_identical(rule(0.01, 0.003, 0.005, 0.5), c("logistic", "TRUE"))
  expect_identical(rule(0.01, NA, NA, 0.01), c("logistic", "FALSE"))
})

test_that("the number of points that an error asks for is enough, and least", {
  y <- as.vector(log10(lynx))
  needs <- c(FL = 17, LM1 = 11, LM3 = 14, LMP = 12, S1 = 14, S2 = 32, S3 = 17)
  for (test in names(needs)) {
    run <- function(n) star_test(y[1:n], 3, tests = test, method = "F")
    expect_error(
      run(needs[[test]] - 1), paste("least\\s+", needs[[test]], sep = ""),
      class = "tarstar_error_data"
    )
    expect_identical(run(needs[[test]])$parameter[["df2"]], 1L)
  }
})

test_that("awkward series give a test or a reason", {
  withr::local_seed(5)
  sparse <- replace(numeric(300), sample(300, 15), rexp(15))
  test <- star_test(sparse, 2, replicates = 50)
  expect_true(test$p.value > 0 && test$p.value <= 1)
  expect_error(
    star_test(rbinom(100, 1, 0.5), 1), "distinct", class = "tarstar_error_data"
  )
  z <- rep(1, 114)
  expect_error(
    star_test(lynx, 2, transition = ~z), "constant", class = "tarstar_error"
  )
  bad <- list(
    list(tests = "F5"), list(tests = "LM1", method = "bootstrap"),
    list(errors = "wild"), list(replicates = 0), list(dealy = 2),
    list(common = ~ 1 + L(y, 1:2))
  )
  for (arguments in bad) {
    expect_error(
      do.call(star_test, c(list(lynx, 2), arguments)),
      class = "tarstar_error_argument"
    )
  }
})

test_that("each kind of errors searches the delays for itself", {
  withr::local_seed(6)
  y <- e <- rnorm(200)
  for (t in 4:200) {
    y[t] <- ifelse(y[t - 3] > 0, 0.6, -0.1) * y[t - 1] +
      e[t] * sqrt(0.4 + 0.5 * min(y[t - 1]^2, 25))
  }
  rows <- function(errors) {
    table <- tidy(star_test(y, 3, errors = errors, replicates = 50, seed = 1))
    as.list(table[table$method == "bootstrap", ])
  }
  both <- rows(c("homoskedastic", "heteroskedastic"))
  expect_false(both$delay[[1]] == both$delay[[2]])
  expect_identical(lapply(both, `[`, 2), rows("heteroskedastic"))
})
