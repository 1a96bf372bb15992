test_that("the search matches its twin on every instruction set", {
  withr::local_seed(1)
  for (order in c(1, 2, 5)) {
    y <- arima.sim(list(ar = 0.6), 70 + order)
    twin <- twin_search(twin_lags(y, order), 4)
    for (isa in instruction_sets()) {
      withr::local_options(tarstar.isa = isa)
      for (regimes in 2:4) {
        expect_same_split(setar_fit(y, order, regimes), twin[[regimes]])
      }
    }
  }
})

test_that("tied values are never split, and collinear regimes fit rightly", {
  withr::local_seed(2)
  series <- list(
    round(rnorm(120)), rpois(150, 0.7), pmax(0, rnorm(130)),
    c(rep(3.3, 30), rnorm(60, 5))
  )
  for (y in series) {
    d <- twin_lags(y, 2)
    expect_same_split(setar_fit(y, 2), twin_search(d)[[2]])
    fit <- setar_fit(y, 2)
    curves <- ssr_curves(fit$design, fit$settings)
    for (delay in 1:2) {
      values <- sort(unique(d$q[, delay]))
      ssr <- vapply(values, function(v) twin_ssr(d, delay, v, 0.1), 1)
      expect_identical(curves[[delay]]$threshold, values[is.finite(ssr)])
      expect_equal(curves[[delay]]$ssr, ssr[is.finite(ssr)], tolerance = 1e-10)
    }
  }
})

test_that("regressors that are collinear in one regime only are handled", {
  withr::local_seed(3)
  data <- data.frame(q = rnorm(90), a = rnorm(90), b = rnorm(90), y = rnorm(90))
  data$c <- ifelse(data$q < 0.3, data$a / 3 - 0.7 * data$b + 0.1, rnorm(90))
  fit <- setar_fit(y ~ a + b + c, data = data, transition = ~q)
  d <- with(data, list(y = y, x = cbind(1, a, b, c), q = cbind(q)))
  curve <- ssr_curves(fit$design, fit$settings)$q
  twin <- vapply(curve$threshold, function(v) twin_ssr(d, 1, v, 0.1), 1)
  expect_equal(curve$ssr, twin, tolerance = 1e-10)
})

test_that("an exploding series keeps its accuracy", {
  model <- setar_model(list(c(-1, 1.09), c(0, 0.5)), thresholds = -2.5)
  y <- simulate(model, n = 200, start = 0, seed = 1)$sim_1
  expect_gt(max(abs(y)), 1e5)
  found <- search_thresholds(
    build_design(y, order = 3), search_settings(3, 0.1)
  )
  twin <- twin_search(twin_lags(y, 3), 3)
  expect_equal(
    vapply(found, `[[`, 1, "ssr"), vapply(twin, `[[`, 1, "ssr"),
    tolerance = 1e-8
  )
})

test_that("common terms, own lags and no intercept match the twin", {
  withr::local_seed(4)
  y <- 3 + arima.sim(list(ar = c(0.5, -0.2)), 63)
  d <- twin_lags(y, 3)
  for (regimes in 2:3) {
    twin <- function(d, ...) twin_search(d, regimes, ...)[[regimes]]
    expect_same_split(
      setar_fit(y, 3, regimes, common = ~ L(y, 2:3)),
      twin(c(d, list(common = 3:4)))
    )
    expect_same_split(
      setar_fit(y, 3, regimes, common = ~1), twin(c(d, list(common = 1)))
    )
    expect_same_split(
      setar_fit(y, 3, regimes, intercept = FALSE),
      twin(modifyList(d, list(x = d$q)))
    )
    lags <- list(1:3, NULL, 2)[seq_len(regimes)]
    sets <- lapply(lags, function(own) c(1, own + 1))
    expect_same_split(setar_fit(y, lags = lags), twin(d, sets = sets))
  }
})

test_that("the joint search is exact", {
  withr::local_seed(5)
  y <- round(rnorm(42), 1)
  d <- twin_lags(y, 2)
  joint <- function(...) setar_fit(y, regimes = 3, search = "joint", ...)
  expect_same_split(joint(order = 2), twin_joint(d))
  expect_same_split(
    joint(order = 2, common = ~ L(y, 2)), twin_joint(c(d, list(common = 3)))
  )
  expect_same_split(
    joint(lags = list(1, 1:2, 2)),
    twin_joint(d, sets = list(1:2, 1:3, c(1, 3)))
  )
})

test_that("more regimes, and the joint search, never fit worse", {
  withr::local_seed(6)
  for (i in 1:10) {
    y <- cumsum(rt(150, 3))
    ssr <- vapply(1:5, function(m) deviance(setar_fit(y, 2, m)), 1)
    expect_true(all(diff(ssr) <= 0))
    expect_lte(deviance(setar_fit(y, 2, 3, search = "joint")), ssr[[3]])
  }
})

test_that("a first threshold that leaves no room is moved", {
  q <- as.double(1:90)
  y <- (q > 45) * 10 + sin(q)
  fit <- setar_fit(y ~ 1, regimes = 3, trim = 0.3, transition = ~q)
  expect_true(all(table(regimes(fit)) >= 27))
})

test_that("equal fits go to the first candidate and the smallest threshold", {
  q <- as.double(1:40)
  y <- rep(c(0, 1, 1, 0), each = 10) + rep(c(-0.1, 0.1, 0.1, -0.1), 10)
  twice <- 2 * q
  fit <- setar_fit(y ~ 1, transition = ~ q + twice)
  expect_identical(fit$transition, "q")
  expect_identical(thresholds(fit), 10)
})

test_that("long and wildly spread transition variables are sorted rightly", {
  withr::local_seed(7)
  q <- c(exp(rnorm(3000, sd = 20)), rep(1, 500), rnorm(1500))
  fit <- setar_fit(y ~ 1, data = list(y = rnorm(5000)), transition = ~q)
  values <- sort(q)[500:4500]
  expect_identical(
    ssr_curves(fit$design, fit$settings)$q$threshold, unique(values)
  )
})

test_that("a grid limits the thresholds", {
  y <- log10(lynx)
  fit <- setar_fit(y, 2, grid = c(2.5, 3, 3.5), delay = 2)
  ssr <- vapply(c(2.5, 3, 3.5), twin_ssr, 1, d = twin_lags(y, 2), candidate = 2,
                trim = 0.1)
  expect_equal(deviance(fit), min(ssr))
  ranks <- ceiling(112 * (6 + 8 * (1:5)) / 60)
  on_grid <- thresholds(
    setar_fit(y, 2, 3, grid = 5, delay = 2, search = "joint")
  )
  expect_true(all(on_grid %in% sort(y[1:112])[ranks]))
})

test_that("trim is not inflated by rounding", {
  expect_identical(trimmed_rows(0.07, 100), 7L)
})

test_that("impossible searches name their cause", {
  y <- log10(lynx)
  refused <- function(code, pattern) {
    expect_error(code, pattern, class = "tarstar_error")
  }
  refused(setar_fit(y[1:20], 8), "20, and at least 28")
  refused(setar_fit(y, 2, 4, trim = 0.3), "Lower `trim`")
  refused(setar_fit(c(rep(0, 97), 1:3, 0), 1), "No admissible threshold")
  refused(setar_fit(y, 2, thresholds = 9), "No admissible threshold")
  refused(setar_fit(y, 2, grid = c(8, 9)), "No admissible threshold")
  refused(setar_fit(y, 2, 4, search = "joint"), "at most three")
  refused(setar_fit(y, 2, 3, thresholds = 3), "2 distinct numbers")
  refused(setar_fit(y, regimes = 3, lags = list(1, 2)), "lists 2 regimes")
  refused(setar_fit(y, 2, thresholds = 3, grid = 10), "not both")
  refused(setar_fit(y, 1, common = ~ 1 + L(y, 1)), "nothing switches")
  refused(setar_fit(y, 2, grid = 0), "how many")
})
