test_that("paths depend on the seed and not on threads or their number", {
  fit <- setar_fit(log10(lynx), 2)
  paths <- simulate(fit, 5, seed = 1, threads = 1)
  expect_identical(simulate(fit, 5, seed = 1, threads = 2), paths)
  expect_identical(simulate(fit, 2, seed = 1)$sim_2, paths$sim_2)
  expect_false(identical(paths$sim_1, paths$sim_2))
  expect_identical(tsp(paths$sim_1), tsp(lynx))
  expect_identical(paths$sim_3[1:2], log10(lynx)[1:2])
})

test_that("an autoregression has its textbook moments", {
  y <- simulate(setar_model(c(1, 0.5), sigma = 2), n = 1e5, seed = 1)$sim_1
  expect_equal(c(mean(y), var(y)), c(2, 16 / 3), tolerance = 0.03)
})

test_that("the skeleton settles at the mean, past the end of the data", {
  fit <- ar_fit(log10(lynx), 2)
  path <- simulate(fit, n = 400, method = "skeleton")$sim_1
  expect_equal(path[[400]], coef(fit)[[1]] / (1 - sum(coef(fit)[-1])))
})

test_that("overflow warns, and impossible requests are refused", {
  expect_warning(
    simulate(setar_model(c(0, 100)), seed = 1), class = "tarstar_warning"
  )
  model <- setar_model(c(0, 0.5, 0.1, 0.1))
  z <- cos(1:114)
  calls <- alist(
    simulate(model, n = 0), simulate(model, start = 1:2),
    simulate(model, n = 5, innovations = 1:3), simulate(model, 1e6, n = 1e6),
    simulate(model, innovations = c(1, NA)), simulate(model, length = 3),
    simulate(ar_fit(lynx ~ L(lynx) + z), n = 200)
  )
  for (call in calls) {
    expect_error(eval(call), class = "tarstar_error")
  }
})
