sampled <- function(x, data = NULL, subset = NULL, weights = NULL,
                    missing = "na.omit", ...) {
  sample <- new_sample(rlang::enquo(subset), rlang::enquo(weights), missing)
  build_design(x, data, switching = FALSE, sample = sample, ...)
}

test_that("rows, weights and factor levels are those of lm", {
  d <- regression_sample()
  d$a[c(1L, 30L)] <- NA
  d$w[[8L]] <- NA
  d$text <- as.character(d$f)
  for (formula in list(y ~ a * f, y ~ a + text)) {
    design <- sampled(formula, d, f != "u" | b > 3, w)
    peer <- lm(formula, d, f != "u" | b > 3, w)
    expect_equal(design$x, model.matrix(peer), ignore_attr = TRUE)
    expect_identical(colnames(design$x), names(coef(peer)))
    expect_identical(design$weights, weights(peer))
    expect_length(design$omitted, length(peer$na.action))
  }
})

test_that("a subset may list rows to keep or to drop", {
  d <- regression_sample()
  expect_identical(sampled(y ~ a, d, 11:60)$rows, 11:60)
  expect_identical(sampled(y ~ a, d, -(1:10))$rows, 11:60)
})

test_that("lags are taken before rows go, and gaps stop a simulation", {
  d <- regression_sample()
  d$y[[20L]] <- NA
  design <- sampled(y ~ L(y, 2), d, -5)
  expect_identical(design$rows, setdiff(3:60, c(5L, 20L, 22L)))
  expect_identical(design$x[, 2L], d$y[design$rows - 2L])
  expect_match(describe_rows(design), "2 rows with missing values left out")
  expect_error(require_dynamics(design), "gaps", class = "tarstar_error_model")
})

test_that("weights follow rows that are sorted into time order", {
  d <- regression_sample()
  d$date <- as.Date("2020-01-01") + 1:60
  back <- d[60:1, ]
  design <- suppressMessages(sampled(y ~ L(y, 1), back, weights = back$w))
  expect_identical(design$weights, d$w[-1L])
})

test_that("rows of weight zero are counted", {
  design <- sampled(y ~ a, regression_sample(), weights = rep(0:1, c(3L, 57L)))
  expect_match(describe_rows(design), "57 weighted .*3 rows of weight zero")
})

test_that("bad subsets, weights and values are refused", {
  d <- regression_sample()
  fails <- function(pattern, ...) {
    expect_error(sampled(...), pattern, class = "tarstar_error")
  }
  fails("subset", y ~ a, d, c(TRUE, FALSE))
  fails("subset", y ~ a, d, 0:70)
  fails("No row is left", y ~ a, d, b > 9)
  fails("cannot be evaluated", y ~ a, d, absent > 1)
  fails("weights", y ~ a, d, weights = -w)
  fails("weights", y ~ a, d, weights = 1:3)
  fails("weights", y ~ a, d, weights = f)
  fails("na.action", y ~ a, d, missing = na.pass)
  fails("`a` is NA in row 1", y ~ a, within(d, a[1] <- NA), missing = na.fail)
  fails("`a` is Inf in row 2", y ~ a, within(d, a[2] <- Inf))
  fails("`weights` is NA", y ~ a, d, weights = c(NA, w[-1]), missing = na.fail)
})

test_that("dated weights follow the dates; a table's columns are in reach", {
  dated <- input_driven()
  newest <- newest_first(dated)
  w <- ts(2 + sin(1:60), start = 2019, frequency = 12)
  expect_equal(
    coef(threshold_fit(y ~ L(y, 1), newest, ~z, weights = w)),
    coef(threshold_fit(y ~ L(y, 1), dated, ~z, weights = c(w)))
  )
  expect_equal(
    coef(threshold_fit(newest[1:2], order = 1, subset = date > "2019-06-01")),
    coef(threshold_fit(dated$y, order = 1, subset = 7:60))
  )
})

test_that("text is not compared or weighted as if it were numbers", {
  dated <- input_driven()
  dated$day <- format(dated$date + 14, "%d.%m.%Y")
  dated$month <- format(dated$date, "%Y-%m")
  dated$k <- as.character(1:60)
  expect_refused(threshold_fit(y ~ 1, dated, ~z, subset = day > "15.06.2019"),
                 "as.Date")
  expect_refused(threshold_fit(y ~ 1, dated, ~z, subset = k > 9), "as.numeric")
  expect_refused(threshold_fit(y ~ 1, dated, ~z, weights = paste0(k, ",5")),
                 "decimal commas")
  fit <- threshold_fit(y ~ 1, dated, ~z, subset = month > "2019-06")
  expect_identical(nobs(fit), 54L)
})
