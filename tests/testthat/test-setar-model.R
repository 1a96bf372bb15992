test_that("a model follows its equation", {
  withr::local_seed(1)
  e <- rnorm(60)
  rules <- list(
    list(list(delay = 3), function(y, t) y[t - 3]),
    list(list(transition = ~ L(d(y), 2)), function(y, t) y[t - 2] - y[t - 3]),
    list(list(transition = ~ abs(L(y, 3))), function(y, t) abs(y[t - 3]))
  )
  for (rule in rules) {
    model <- do.call(
      setar_model, c(list(list(c(1, 0.5), c(-1, -0.4, 0.2)), 0.5), rule[[1]])
    )
    y <- c(0.5, 2, 3)
    for (t in 4:63) {
      y[t] <- e[t - 3] + if (rule[[2]](y, t) <= 0.5) {
        1 + 0.5 * y[t - 1]
      } else {
        -1 - 0.4 * y[t - 1] + 0.2 * y[t - 2]
      }
    }
    path <- simulate(model, start = y[1:3], innovations = e)$sim_1
    expect_equal(path, y[-(1:3)])
  }
})

test_that("one vector is a linear model, with or without an intercept", {
  model <- setar_model(0.5, intercept = FALSE, sigma = 0)
  expect_equal(simulate(model, n = 3, start = 8)$sim_1, c(4, 2, 1))
  expect_identical(thresholds(model), numeric())
})

test_that("a model prints", {
  expect_snapshot(setar_model(list(c(1, 0.5), c(-1, -0.4, 0.2)), 0, 2, 1:2))
})

test_that("impossible models are refused", {
  two <- list(c(0, 0.5), c(0, -0.5))
  z <- 1:3
  bad <- list(
    list(two), list(two, c(0, 1)), list(two, NA), list(c(two, two[1]), 2:1),
    list(two, 0, 0), list(two, 0, 1:2), list(two, 0, 1, -1), list("a"),
    list(two, 0, 1, 1:3), list(list()), list(diag(2), 0), list(c(0, 0.5), 0),
    list(two, 0, transition = ~z), list(two, 0, transition = ~y),
    list(two, 0, 1, transition = ~ L(y, 1))
  )
  for (arguments in bad) {
    expect_error(do.call(setar_model, arguments), class = "tarstar_error")
  }
})
