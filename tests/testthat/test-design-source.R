test_that("a series answers to y and to its own name", {
  counts <- log10(lynx)
  twin <- coef(setar_fit(counts, 2, transition = ~ L(d(y), 1)))
  expect_equal(coef(setar_fit(counts, 2, transition = ~ L(d(counts), 1))), twin)
  table <- data.frame(n = as.numeric(counts))
  expect_equal(coef(setar_fit(table, 2, transition = ~ L(d(n), 1))), twin)
})

test_that("outside variables stay aligned when rows are trimmed or sorted", {
  data <- data.frame(year = 1821:1934, y = c(log10(lynx)), z = cos(1:114))
  twin <- coef(setar_fit(y ~ L(y, 1:2), data = data, transition = ~z))
  z <- c(9, data$z)
  expect_equal(coef(setar_fit(c(NA, data$y), 2, transition = ~z)), twin)
  expect_equal(coef(setar_fit(data$y, 2, data = data, transition = ~z)), twin)
  newest <- data[114:1, ]
  z <- newest$z
  expect_equal(
    coef(setar_fit(y ~ L(y, 1:2), data = newest[1:2], transition = ~z)), twin
  )
  expect_error(
    setar_fit(newest$y, 2, data = newest, transition = ~z), "time order",
    class = "tarstar_error"
  )
})

test_that("loose series keep their dates, and must share them", {
  y <- log10(lynx)
  expect_identical(tsp(residuals(ar_fit(y ~ L(y, 1:2)))), c(1823, 1934, 1))
  z <- ts(cos(1:114), start = 1900)
  expect_error(ar_fit(y ~ L(z, 1)), "different dates", class = "tarstar_error")
  expect_error(ar_fit(y ~ absent), "absent.*not found", class = "tarstar_error")
})

test_that("other packages' lags see the rows in time order", {
  data <- input_driven()
  shift <- function(x) c(NA, x[-length(x)])
  expect_equal(
    unname(coef(ar_fit(y ~ shift(z), data = newest_first(data)))),
    unname(coef(ar_fit(y ~ L(z, 1), data = data)))
  )
  expect_refused(ar_fit(y ~ shift(z), data = data[-9, ]), "missing periods")
})

test_that("a name that read.csv() changed is pointed out", {
  data <- data.frame(`real GDP` = input_values())
  expect_refused(ar_fit(`real GDP` ~ 1, data = data), "column `real.GDP`")
})

test_that("accented names from readr are found in the C locale", {
  data <- stats::setNames(input_driven(), c("date", "r\u00e9el", "z"))
  clean <- unname(coef(ar_fit(y ~ L(y, 1) + z, data = input_driven())))
  withr::local_locale(c(LC_CTYPE = "C"))
  for (name in lapply(c("r\xc3\xa9el", "r<U+00E9>el"), as.name)) {
    formula <- eval(bquote(.(name) ~ L(.(name), 1) + .))
    fit <- expect_silent(ar_fit(formula, data = data[-1]))
    expect_equal(unname(coef(fit)), clean)
  }
})
