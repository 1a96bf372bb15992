test_that("the printout gives a verdict and the next call", {
  tests <- linearity_tests(log10(lynx), 2, replicates = 199, seed = 1)
  expect_snapshot(tests)
  expect_lte(max(nchar(capture.output(print(tests)))), 80)
  expect_s3_class(eval(str2lang(tests$next_call)), "tarstar_test")
})

test_that("a linear series is sent to ar_fit()", {
  tests <- linearity_tests(LakeHuron, 2, replicates = 99, seed = 1)
  expect_output(print(tests), "no evidence of a nonlinear mean")
  expect_identical(tests$next_call, "ar_fit(LakeHuron, order = 2)")
  expect_false(tests$unit_root)
})

test_that("a unit root and heteroskedasticity are flagged", {
  prices <- log(EuStockMarkets[1001:1700, "FTSE"])
  run <- function(code) {
    eval(bquote(linearity_tests(.(code), 2, replicates = 19, seed = 1)))
  }
  tests <- run(quote(prices))
  expect_true(tests$unit_root && tests$heteroskedastic)
  expect_output(print(tests), "heteroskedastic.*unit root is not rejected")
  expect_identical(tests$next_call, "linearity_tests(diff(prices))")
  expect_false(run(quote(diff(prices)))$unit_root)

  table <- data.frame(`a {b}` = prices[1:300], check.names = FALSE)
  tests <- run(quote(table))
  expect_output(print(tests), "for a {b}", fixed = TRUE)
  expect_s3_class(eval(str2lang(tests$next_call)), "tarstar_star_test")
})

test_that("too few lags or replicates are pointed out", {
  tests <- linearity_tests(log10(lynx), 1, replicates = 9, seed = 1)
  expect_output(print(tests), "too few replicates.*autocorrelated")
})

test_that("the plot restores par()", {
  withr::local_pdf(NULL)
  before <- par("mar", "las")
  tests <- linearity_tests(lh, replicates = 19, seed = 1)
  expect_invisible(plot(tests, main = "Hormone"))
  expect_identical(par("mar", "las"), before)
})
