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
