skip_if_not_installed("ggplot2")

test_that("each result's own figures are drawn", {
  others <- results$others
  expect_drawn <- function(object, layer, values) {
    data <- ggplot2::layer_data(ggplot2::autoplot(object), layer)
    expect_equal(sort(data$y), sort(c(values)), ignore_attr = TRUE)
  }
  expect_drawn(others$comparison, 1, tidy(others$comparison)$probability)
  expect_drawn(others$skeleton, 1, others$skeleton$paths)
  expect_drawn(
    others$threshold_set, 1,
    attr(others$threshold_set, "sets")[[1]]$profile$statistic
  )
  expect_drawn(others$response, 3, others$response$estimate)
  expect_drawn(
    others$backtest, 2, unlist(tidy(others$backtest)[c("rmse", "mae", "crps")])
  )
  expect_drawn(others$study, 2, tidy(others$study)$rejection)
  bars <- ggplot2::layer_data(ggplot2::autoplot(others$diagnosis))
  expect_equal(bars$ymin + bars$ymax, c(others$diagnosis$autocorrelations))
})

test_that("a forecast is handed to the forecast package", {
  skip_if_not_installed("forecast")
  expect_s3_class(ggplot2::autoplot(results$others$forecast), "ggplot")
})

test_that("analyses that share a statistic's name are told apart", {
  study <- mc_study(
    data.frame(n = 20), function(cell) rnorm(cell$n),
    function(y) list(zero = t.test(y), one = t.test(y, mu = 1)), 5, seed = 1
  )
  points <- ggplot2::layer_data(ggplot2::autoplot(study), 2)
  expect_length(unique(points$colour), 2)
})
