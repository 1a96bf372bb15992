test_that("L() and d() lag and difference, at any depth", {
  y <- as.numeric(lynx)
  t <- 6:114
  x <- build_design(y ~ L(y, 1:2) + abs(L(d(y, 4))) + L(L(y, 2), k = 1))$x
  expect_equal(
    unname(x), cbind(1, y[t - 1], y[t - 2], abs(y[t - 1] - y[t - 5]), y[t - 3])
  )
  top <- 2
  expect_identical(
    colnames(build_design(y ~ 0 + log(L(y, 1:top)), delay = 1)$x),
    c("log(L(y, 1))", "log(L(y, 2))")
  )
})

test_that("factors, interactions and the dot work as in lm()", {
  for (formula in list(len ~ supp * dose, len ~ ., len ~ 0 + factor(dose))) {
    expect_equal(
      coef(ar_fit(formula, data = ToothGrowth)), coef(lm(formula, ToothGrowth))
    )
  }
})

test_that("odd names stay text", {
  data <- data.frame(log10(lynx), cos(1:114))
  names(data) <- c("lynx {stop()}", "z `é`")
  fit <- setar_fit(
    `lynx {stop()}` ~ L(`lynx {stop()}`, 1:2), data = data,
    transition = ~`z \`é\``
  )
  expect_output(print(fit), "lynx {stop()}", fixed = TRUE)
  data[50, 1] <- NA
  expect_error(update(fit), "lynx {stop()}", fixed = TRUE)
})

test_that("formulas that would be misread are refused", {
  y <- as.numeric(lynx)
  short <- 1:10
  formulas <- list(
    y ~ lag(y), y ~ diff(y), y ~ L(y, -1), y ~ L(y, 0.5), y ~ L(y, 1) + short,
    y ~ offset(L(y, 1)), ~ L(y, 1), L(y, 1:2) ~ 1, y ~ L(), y ~ unknown(y)
  )
  for (formula in formulas) {
    expect_error(ar_fit(formula), class = "tarstar_error")
  }
})

test_that("text that differs in every row is no regressor", {
  data <- input_frame(format(input_months()))
  expect_refused(ar_fit(y ~ ., data = data), "`when` is text that differs")
})

test_that("dates are refused inside a formula, and work as variables", {
  for (term in list(~ time(Nile), ~ stats::time(Nile), ~ I(cycle(Nile) + 1))) {
    expect_error(
      threshold_fit(Nile ~ 1, transition = term), "cannot see the dates",
      class = "tarstar_error"
    )
  }
  year <- time(Nile)
  fit <- threshold_fit(Nile ~ 1, transition = ~year)
  expect_identical(thresholds(fit), 1898)
})
