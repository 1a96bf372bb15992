test_that("a model follows its equation", {
  withr::local_seed(1)
  errors <- rnorm(50)
  for (type in c("logistic", "exponential")) {
    model <- star_model(c(0.1, 0.5), c(-1, 0, -0.4), 2, 0.3, 3, type)
    y <- c(1, -1, 0.5)
    for (t in 4:53) {
      y[t] <- 0.1 + 0.5 * y[t - 1] + errors[t - 3] +
        (-1 - 0.4 * y[t - 2]) * twin_weight(y[t - 3], type, 2, 0.3)
    }
    path <- simulate(model, start = y[1:3], innovations = errors)$sim_1
    expect_equal(path, y[-(1:3)])
  }
})

test_that("sigma, transition and intercept mean what they do elsewhere", {
  draw <- function(...) simulate(star_model(...), n = 20, seed = 1)$sim_1
  expect_equal(draw(0, 0, 1, sigma = 3), 3 * draw(0, 0, 1))
  expect_identical(
    draw(0.5, -0.9, 2, transition = ~ L(y, 2), intercept = FALSE),
    draw(c(0, 0.5), c(0, -0.9), 2, delay = 2)
  )
})

test_that("models print, and bad ones are refused", {
  expect_snapshot(equation_4_1("exponential"))
  bad <- list(
    list(1, 1), list(1, NA, 1), list(1, 1, -1), list(1, 1, 1, "a"),
    list(1, 1, 1, delay = 0), list(1, 1, 1, type = "auto"),
    list(1, 1, 1, sigma = -1), list(1, 1, 1, sd = 1)
  )
  for (arguments in bad) {
    expect_error(do.call(star_model, arguments), class = "tarstar_error")
  }
})
