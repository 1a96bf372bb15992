lynx_values <- log10(c(lynx))
quick_linearity <- function(x, ...) {
  linearity_tests(x, ..., replicates = 19, seed = 1)
}

test_that("the classics match their twins, in both forms and with ties", {
  for (y in list(lynx_values, round(lynx_values, 1))) {
    for (order in c(1, 3)) {
      tests <- quick_linearity(y, order)
      for (robust in c(FALSE, TRUE)) {
        method <- if (robust) "bootstrap" else "F"
        cell <- function(test) linearity_cell(tests, test, method)
        arranged <- sapply(1:order, \(d) twin_tsay_1989(y, order, d, robust))
        expect_equal(cell("keenan"), twin_keenan(y, order, robust))
        expect_equal(cell("tsay_1986"), twin_tsay_1986(y, order, robust))
        expect_equal(
          cell("tsay_1989"), if (robust) max(arranged) else arranged,
          tolerance = 1e-6
        )
      }
    }
  }
})

test_that("the classics match the figures of TSA 1.3.1 and NTS 1.1.3", {
  tests <- quick_linearity(lynx_values, 2)
  cell <- function(test, method, column) {
    linearity_cell(tests, test, method, column)
  }
  # TSA::Tsay.test(y, 2), which rounds to four digits.
  expect_equal(signif(cell("tsay_1986", "F", "statistic"), 4), 8.284)
  expect_equal(signif(1e5 * cell("tsay_1986", "F", "p.value"), 4), 5.311)
  # NTS::Tsay(y, 2) does not take the two lags off its 108 degrees of freedom.
  expect_equal(
    cell("tsay_1986", "F", "statistic") * 108 / 106, 8.440073, tolerance = 1e-6
  )
  # NTS::thr.test(y, 2, d, ini = 13).
  expect_equal(cell("tsay_1989", "F", "statistic"), c(6.354486561, 7.626169132))
  expect_identical(cell("tsay_1989", "F", "df2"), c(96L, 96L))
  # TSA::McLeod.Li.test(y = residuals, gof.lag = 10).
  expect_equal(cell("mcleod_li", "chisq", "p.value"), 0.5972758052)
  # TSA::Keenan.test(y, 2) has no constant, yet counts one in its df.
  expect_equal(
    twin_keenan(lynx_values, 2, constant = FALSE) * 108 / 109, 55.10742618
  )
})

test_that("each statistic is that of the function it comes from", {
  y <- lynx_values
  for (order in c(2, 5)) {
    tests <- quick_linearity(y, order)
    cell <- function(test, method = "bootstrap") {
      linearity_cell(tests, test, method)
    }
    first <- seq_len(min(order, 3))
    common <- if (order > 3) ~ L(y, 4:5)
    robust <- list(errors = "heteroskedastic", replicates = 1, seed = 1)
    statistic <- function(f, ...) {
      tidy(do.call(f, c(list(y, order = order, ...), robust)))$statistic
    }
    expect_equal(
      cell(c("F12", "F13")),
      statistic(setar_test, tests = c("F12", "F13"), method = "bootstrap")
    )
    expect_equal(cell("sup_lm"), statistic(
      threshold_test, tests = "sup_lm", grid = 20, delay = first,
      common = common
    ))
    expect_equal(cell("FL"), max(statistic(
      star_test, tests = "FL", method = "F", delay = first, common = common
    )), tolerance = 1e-6)
    expect_equal(cell("neural"), statistic(
      nuisance_test, alternative = "neural", tests = "sup_lm", grid = 20,
      transition = if (order > 3) ~ L(y, 1:3)
    ))
    expect_equal(
      cell("FL", "F"),
      tidy(star_test(y, order, tests = "FL", method = "F"))$statistic
    )
  }
  expect_equal(cell("W_lambda", "chisq"), unname(hlx_test(y)$statistic))
  expect_equal(
    cell("W_lambda"), unname(hlx_test(y, errors = "heteroskedastic")$statistic)
  )
})

test_that("a replicate is the tests of a path with signed residuals", {
  null <- linearity_null(lynx_values, 2, NULL)
  options <- linearity_options(null, rownames(linearity_battery))
  draws <- cpp_linearity_draws(
    null$series, model_law(null$fit), null$fit$residuals, options, 3, 7, FALSE,
    local_runtime()
  )
  # The simulator draws the same signs from the same seed.
  paths <- run_paths(
    model_law(null$fit), new_origin(null$series[1:2]),
    new_shocks("wild", null$fit$residuals), 112L, 0L, 3L, 7, 1L
  )
  for (i in 1:3) {
    path <- c(null$series[1:2], paths[, i])
    expect_equal(
      draws$recursive[i, ],
      linearity_cell(quick_linearity(path, 2), rownames(linearity_battery),
                     "bootstrap"),
      tolerance = 1e-6
    )
    data <- as.data.frame(embed(null$series, 3))
    data$e <- c(paths[, i] - cbind(1, embed(path, 3)[, -1]) %*% coef(null$fit))
    ssr <- deviance(threshold_fit(e ~ V2 + V3, data, ~ V2 + V3, trim = 0.1))
    expect_equal(
      draws$fixed[i, 1], 112 * (deviance(lm(e ~ V2 + V3, data)) / ssr - 1)
    )
  }
})

test_that("draws are widened to the fixed ones, and never narrowed", {
  draws <- cbind(1:9, 1:9, 1:9) + 0
  expect_equal(
    widen_draws(draws, cbind(3 * (9:1), (1:9) / 2, NaN)),
    cbind(3 * (1:9), 1:9, 1:9)
  )
})

test_that("the smallest p-values match their twin, with no tie left", {
  withr::local_seed(3)
  statistics <- matrix(rchisq(200, 3), 50)
  smallest <- c(smallest_p_values(statistics)$smallest)
  expect_equal(smallest, twin_smallest_p(statistics), tolerance = 1e-5)
  expect_gt(anyDuplicated(twin_smallest_p(statistics)), 0)
  expect_identical(anyDuplicated(smallest), 0L)
  # No row is special, which is what makes the test's size right.
  shuffle <- sample(50)
  expect_equal(
    c(smallest_p_values(statistics[shuffle, ])$smallest), smallest[shuffle],
    tolerance = 1e-12
  )
})
