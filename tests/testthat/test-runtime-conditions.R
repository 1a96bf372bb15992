test_that("errors report the user's call", {
  error <- expect_error(setar_fit(lynx, trim = 2), class = "tarstar_error")
  expect_identical(conditionCall(error), quote(setar_fit(lynx, trim = 2)))
  expect_s3_class(error, "tarstar_error_argument")
})

test_that("the core's exceptions become our errors", {
  expect_error(
    run_paths(list(kind = "other"), new_origin(0), new_shocks("none"), 1, 0, 1,
              1, 1),
    "Unknown kind", class = "tarstar_error"
  )
})

test_that("an error from one of our handlers reports the user's call", {
  data <- data.frame(y = rnorm(20L), z = "a")
  error <- expect_error(
    ar_fit(y ~ log(z), data = data), class = "tarstar_error"
  )
  expect_identical(error$call[[1L]], quote(ar_fit))
})

test_that("what is said of the data is said once", {
  data <- input_driven()[1:2]
  data$date <- format(data$date, "%d/%m/%Y")
  said <- function(code) length(capture_messages(suppressWarnings(code)))
  expect_identical(said(ar_fit(data)), 1L)
  expect_identical(said(setar_bayes_fit(data, 1, presample = 3)), 1L)
  expect_identical(said(edtar_fit(data, 1, draws = 100, effort = 0.05)), 1L)
  expect_identical(said(bayes_compare(data, 1, draws = 200, effort = 0.05)), 1L)
  expect_identical(said(backtest(ar_fit, data = data, initial = 57)), 1L)
})
