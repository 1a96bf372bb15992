twin_score <- function(d, lags, penalty, intercept = TRUE) {
  x <- d$x[, c(if (intercept) 1, lags + 1), drop = FALSE]
  n <- length(d$y)
  n * log(sum(lm.fit(x, d$y)$residuals^2) / n) + penalty * ncol(x)
}

test_that("orders are scored on common rows", {
  d <- twin_lags(sunspots, 9)
  for (intercept in c(TRUE, FALSE)) {
    twin <- vapply(0:9, function(p) {
      twin_score(d, seq_len(p), log(280), intercept)
    }, 1)
    expect_equal(order_criteria(sunspots, 9, "bic", intercept), twin)
  }
})

test_that("branch and bound finds the best of all subsets", {
  withr::local_seed(1)
  subsets <- lapply(0:127, function(bits) which(intToBits(bits)[1:7] == 1))
  for (i in 1:8) {
    y <- arima.sim(list(ar = c(0.3, 0, 0, -0.2, 0.2)), 60)
    scores <- vapply(subsets, twin_score, 1, d = twin_lags(y, 7), penalty = 2)
    expect_identical(select_lags(y, 7), subsets[[which.min(scores)]])
  }
})

test_that("the choice does not depend on units or level", {
  lags <- select_lags(sunspots)
  expect_identical(select_lags(1e-8 * sunspots), lags)
  expect_identical(select_lags(1e7 + sunspots), lags)
})

test_that("too short a series or too wide a search is refused", {
  expect_error(ar_fit(c(1, 3, 2)), "at least 5", class = "tarstar_error")
  expect_error(
    ar_fit(sunspots, select = "subset", max_order = 60), "to 40",
    class = "tarstar_error"
  )
})
