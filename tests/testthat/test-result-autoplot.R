skip_if_not_installed("ggplot2")

drawn <- function(object, layer, ...) {
  ggplot2::layer_data(ggplot2::autoplot(object, ...), layer)
}

test_that("a fit is drawn by regime, with its fit, or as residuals", {
  for (fit in results$fits[seq(1, length(results$fits), by = 3)]) {
    points <- drawn(fit, 2, "regimes")
    expect_equal(points$y, augment(fit)$.response)
    expect_length(unique(points$colour), length(unique(c(regimes(fit)))))
  }
  fit <- results$fits[["ar_fit plain"]]
  expect_equal(drawn(fit, 2)[c("x", "y")], augment(fit)[c(".time", ".fitted")],
               ignore_attr = TRUE)
  expect_equal(drawn(fit, 2, "residuals")$y, c(residuals(fit)))
  expect_error(ggplot2::autoplot(fit, "acf"), class = "tarstar_error")
})

test_that("a test is drawn as its p-values or its null densities", {
  for (test in results$tests[names(results$tests) != "linearity"]) {
    expect_equal(10^drawn(test, 2)$x, pmax(tidy(test)$p.value, 1e-16))
  }
  tests <- results$tests$linearity
  expect_equal(min(10^tail(drawn(tests, 2)$x, 9)), tests$p.value)
  expect_equal(
    drawn(tests, 2, "density")$xintercept, tidy(tests)$statistic[1:10]
  )
  expect_error(
    ggplot2::autoplot(results$tests$hlx, "density"), class = "tarstar_error"
  )
})

test_that("the rows of a cross-section are not joined, nor called time", {
  fit <- threshold_fit(mpg ~ wt, mtcars, ~ hp)
  for (which in c("regimes", "fitted", "residuals")) {
    chart <- ggplot2::autoplot(fit, which)
    expect_identical(chart$labels$x, "Row")
    for (layer in chart$layers) expect_s3_class(layer$geom, "GeomPoint")
  }
})

test_that("a test of several candidates has a panel for each statistic", {
  test <- star_test(Nile, 3, tests = c("FL", "F3"), method = "F")
  points <- drawn(test, 2)
  expect_length(unique(points$PANEL), 2)
  expect_length(unique(points$y), 3)
})
