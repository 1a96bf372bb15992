lynx_test <- function(...) {
  threshold_test(log10(lynx), order = 2, replicates = 199, seed = 1, ...)
}

test_that("the headline is the robust SupLM, or else the first row", {
  headline <- function(...) {
    row <- glance(lynx_test(...))
    paste(row$test, row$errors)
  }
  both <- c("sup_wald", "sup_lm")
  expect_identical(headline(), "sup_lm heteroskedastic")
  expect_identical(headline(errors = "hac", tests = both), "sup_lm hac")
  expect_identical(
    headline(errors = "homoskedastic", tests = both), "sup_wald homoskedastic"
  )
})

test_that("p-values and critical values follow from the draws", {
  test <- lynx_test(tests = c("sup_lm", "ave_wald"))
  draws <- unname(null_draws(test))
  table <- tidy(test)
  expect_s3_class(test, "htest")
  expect_identical(test$parameter, c(df = 3L))
  expect_equal(table$p.value, (1 + rowSums(t(draws) >= table$statistic)) / 200)
  expect_equal(table$critical.5, apply(draws, 2L, quantile, 0.95))
})

test_that("at a single gamma the draws are chi-squared and normal", {
  test <- threshold_test(
    log10(lynx), order = 2, delay = 2, grid = I(3), errors = every_errors,
    tests = c("sup_wald", "sup_t_lm"), replicates = 2000, seed = 1
  )
  fit <- function(test_name, ...) {
    draws <- null_draws(test, test = test_name)
    apply(draws, 2L, function(x) ks.test(x, ...)$p.value)
  }
  expect_gt(min(fit("sup_wald", "pchisq", 3), fit("sup_t_lm", "pnorm")), 0.001)
})

test_that("statistics that are not robust say so when robustness is asked", {
  for (name in c("lr", "wald", "lm")) {
    expect_warning(
      test <- lynx_test(tests = name, errors = "hac"), "not robust",
      class = "tarstar_warning_not_robust"
    )
    expect_output(print(test), "Not robust")
    expect_silent(lynx_test(tests = name, errors = "homoskedastic"))
  }
  expect_silent(lynx_test(tests = setdiff(every_test, c("lr", "wald", "lm"))))
})

test_that("a result is plain data", {
  test <- nuisance_test(lm(dist ~ speed, cars), "boxcox", replicates = 20)
  kinds <- rapply(unclass(test), typeof)
  expect_true(all(kinds %in% c("double", "integer", "character", "logical")))
})
