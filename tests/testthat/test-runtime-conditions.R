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
