test_that("the surface is the sum of squares, even if ill-conditioned", {
  y <- simulate(equation_4_1(), n = 700, seed = 1)$sim_1
  lagged <- embed(y, 3)
  gamma <- c(0.05, 1, 100)
  location <- quantile(y, c(0.1, 0.5, 0.9), names = FALSE)
  for (type in c("logistic", "exponential")) {
    spread <- if (type == "logistic") sd(y) else var(y)
    expected <- outer(location, gamma / spread, Vectorize(function(at, slope) {
      twin_star_ssr(
        lagged[, 1], cbind(1, lagged[, -1]), lagged[, 2], type, slope, at
      )
    }))
    fit <- quiet_star_fit(y, 2, type, delay = 1)
    expect_equal(star_surface(fit, gamma, location), expected, tolerance = 1e-8)
  }
})

test_that("every panel draws, and par() is restored", {
  expect_plots(lynx_equation())
  expect_plots(lynx_equation("exponential", gamma = 1, c = 2), main = "Mine")
  expect_error(plot(lynx_equation(), "roots"), class = "tarstar_error_argument")
})
