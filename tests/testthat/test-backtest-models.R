test_that("fits and functions with outside variables agree with predict()", {
  data <- driven_data()
  fitter <- function(rows) threshold_fit(y ~ L(y, 1) + z + f, rows, ~ w)
  weighted <- threshold_fit(y ~ L(y, 1) + z + f, data, ~ w, weights = 1 + z^2)
  result <- backtest(
    list(a = fitter, b = weighted), data = data, initial = 119, seed = 1
  )
  by_hand <- list(
    fitter(data[1:119, ]), update(weighted, data = data[1:119, ]),
    ar_fit(data$y[1:119])
  )
  expect_equal(result$forecasts$mean, c(
    predict(by_hand[[1]], data)[[120]], predict(by_hand[[2]], data)[[120]],
    predict(by_hand[[3]], h = 1)
  ))
  expect_true(result$conditional)
})

test_that("a series keeps its name and its loose variables", {
  flow <- driven_data()$y
  w <- driven_data()$w
  fit <- setar_fit(flow, 1, transition = ~ I(L(flow, 1) + w))
  short <- setar_fit(y ~ L(y, 1), transition = ~ I(L(y, 1) + w),
                     data = driven_data()[1:119, ])
  expect_equal(backtest(fit, initial = 119)$forecasts$mean[[1]],
               predict(short, driven_data())[[120]])
})

test_that("models that cannot be compared are refused", {
  y <- log10(lynx)
  expect_error(backtest(list(ar_fit(y), ar_fit(lynx))), "same values")
  expect_error(backtest(function(x) ar_fit(log(x)), data = lynx), "Transform")
  expect_error(backtest(ar_fit), "`data` is needed")
  expect_error(backtest(y), class = "tarstar_error_argument")
})

test_that("a comparison is made again at each origin", {
  y <- log10(lynx)
  compare <- function(y) bayes_compare(y, 1, "ar", seed = 1)
  result <- backtest(bayes_compare(y, 1, "ar", seed = 1), initial = 113)
  expect_equal(result$forecasts$mean[[1]], predict(compare(y[1:113]), h = 1))
})
