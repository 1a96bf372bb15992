test_that("the growth regression's set is that of Hansen (2000)", {
  fit <- threshold_fit(
    growth_formula, growth_sample(), ~gdp60, trim = 0.07,
    subset = oil == "no" & !is.na(literacy60)
  )
  expect_equal(c(confint(fit, "threshold", type = "classical")), c(594, 1794))
})

test_that("each profile is the likelihood ratio with the others held", {
  d <- regression_sample(90L)
  fit <- threshold_fit(y ~ a, d, ~q, 3, common = ~b, weights = w)
  limits <- confint(fit, "threshold", 0.9, "classical")
  for (j in 1:2) {
    profile <- attr(limits, "sets")[[j]]$profile
    ratio <- vapply(profile$threshold, function(gamma) {
      d$side <- cut(d$q, c(-Inf, replace(thresholds(fit), j, gamma), Inf))
      90 * (deviance(lm(y ~ side * a + b, d, weights = w)) / deviance(fit) - 1)
    }, 1)
    expect_equal(profile$statistic, pmax(ratio, 0))
    inside <- profile$threshold[ratio <= -2 * log(1 - sqrt(0.9))]
    expect_equal(unname(limits[j, ]), range(inside))
  }
  expect_identical(
    confint(fit, "threshold2", 0.9, "classical")[1L, ], limits[2L, ]
  )
})

test_that("the robust scale finds the error variance at the threshold", {
  withr::local_seed(8)
  q <- runif(20000L, -1, 1)
  # The variance is 4 on the middle half and 1 elsewhere: 2.5 on average.
  y <- (q > 0) + ifelse(abs(q) < 0.5, 2, 1) * rnorm(20000L)
  set <- attr(confint(threshold_fit(y ~ 1, NULL, ~q), "threshold"), "sets")
  expect_equal(set$threshold1$eta2, 4 / 2.5, tolerance = 0.1)
})

test_that("sets hold the estimate and grow with the level", {
  fit <- setar_fit(log10(lynx), order = 2)
  narrow <- confint(fit, "threshold", 0.5)
  wide <- confint(fit, "threshold", 0.999)
  ends <- c(wide[[1L]], narrow[[1L]], thresholds(fit), narrow[[2L]], wide[[2L]])
  expect_false(is.unsorted(ends))
  expect_gt(diff(c(wide)), diff(c(narrow)))
  expect_identical(rownames(confint(fit)), names(coef(fit)))
  expect_snapshot(confint(fit, "threshold"))
  withr::local_pdf(NULL)
  expect_identical(plot(wide, main = "Lynx"), wide)
})

test_that("sets that do not exist are refused", {
  fit <- setar_fit(log10(lynx), order = 2)
  fails <- function(pattern, ...) {
    expect_error(confint(...), pattern, class = "tarstar_error")
  }
  fails("type", fit, "threshold", type = "hac")
  fails("parm", fit, "threshold2")
  fails("level", fit, "threshold", level = 95)
  fails("given", update(fit, thresholds = 3), "threshold")
})
