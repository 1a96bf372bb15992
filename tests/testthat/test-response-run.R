y <- log10(lynx)
fit <- setar_fit(y, 2)
law <- twin_setar_law(fit)
respond <- function(...) {
  impulse_response(..., units = "response", level = NULL, seed = 1)
}

test_that("a linear model has the textbook response", {
  linear <- ar_fit(y, 2)
  weights <- c(1, ARMAtoMA(coef(linear)[-1], lag.max = 8))
  response <- impulse_response(linear, 8, c(-2, 1), draws = 40, seed = 1)
  expect_equal(c(response$estimate), c(weights %o% c(-2, 1)) * sigma(linear))
  expect_true(all(response$lower[-1, , ] < response$upper[-1, , ]))
  expect_equal(c(respond(linear, 8, 1, cumulative = TRUE)$estimate),
               cumsum(weights))
  changes <- ar_fit(d(y) ~ L(y, 1))
  expect_equal(c(respond(changes, 3, 1, cumulative = TRUE)$estimate),
               (1 + coef(changes)[[2]])^(0:3))
})

test_that("responses from a date match exact enumeration", {
  past <- c(window(y, 1901, 1902))
  exact <- vapply(0:3, function(k) {
    twin_expectation(law, past, k, -0.4) - twin_expectation(law, past, k)
  }, 1)
  response <- respond(fit, 3, -0.4, from = 1903, replicates = 2e5)
  expect_lt(max(abs(c(response$estimate) - exact)), 0.004)
  expect_identical(
    respond(fit, 3, -0.4, from = "1903", replicates = 2e5, threads = 1),
    response
  )
})

test_that("responses average over the right histories", {
  each <- vapply(2:113, function(t) {
    twin_iterate(law, y[t - 1:0], c(0.5, 0, 0, 0)) -
      twin_iterate(law, y[t - 1:0], numeric(4))
  }, numeric(4))
  traditional <- function(from) {
    respond(fit, 3, 0.5, from = from, method = "skeleton")$estimate
  }
  expect_equal(c(traditional("all")), rowMeans(each))
  expect_equal(unname(traditional("regime")[, 1, 2]),
               rowMeans(each[, regimes(fit) == 2]))
})

test_that("a posterior gives the bands of a Bayesian fit", {
  bayes <- suppressWarnings(
    setar_bayes_fit(y, 1, 1, draws = 50, chains = 2, seed = 1)
  )
  response <- impulse_response(bayes, 1, 1, units = "response", seed = 1)
  slopes <- bayes$draws[, 2]
  expect_equal(
    c(response$estimate[2], response$lower[2], response$upper[2]),
    c(mean(slopes), quantile(slopes, c(0.05, 0.95), names = FALSE))
  )
})

test_that("an EDTAR's response starts from that date's pressures", {
  edtar <- suppressWarnings(
    edtar_fit(y, 1, draws = 10, chains = 2, fixed = list(K1 = 0, K2 = 0),
              seed = 1)
  )
  past <- c(window(y, end = 1904))
  each <- apply(edtar$draws, 1, function(draw) {
    after <- function(more) twin_edtar_mean(c(draw, edtar$fixed), c(past, more))
    after(after(NULL) + 0.3) - after(after(NULL))
  })
  response <- respond(edtar, 1, 0.3, from = 1905, method = "skeleton")
  expect_equal(response$estimate[[2]], mean(each))
})

test_that("what has no response is refused", {
  expect_error(impulse_response(fit, from = 1700), "1823 to 1934")
  expect_error(impulse_response(y), class = "tarstar_error_argument")
  expect_error(impulse_response(ar_fit(mpg ~ hp, data = mtcars)),
               class = "tarstar_error_model")
})
