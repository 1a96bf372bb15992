test_that("the sampler agrees with direct integration", {
  case <- twin_small_case()
  cells <- twin_setar_cells(case$y, case$rows, 1:3, case$trim)
  for (model in c("setar_hom", "setar_het")) {
    fit <- setar_bayes_fit(
      case$y, 1, 2, bayes_classes[model, "variance"], case$prior, delay = 1:3,
      trim = case$trim, seed = 1
    )
    twin <- twin_posterior(case$y, case$rows, 1, model, cells, case$prior, 0.4)
    terms <- c("threshold", "delay", "slope", "sigma")
    truth <- colSums(twin$cells[terms] * twin$cells$posterior)
    draws <- as.data.frame(fit$draws)
    draws$slope <- draws[["regime2:L(y, 1)"]]
    draws$sigma <- draws[[utils::tail(bayes_terms(fit, "sigma"), 1)]]
    expect_lt(max(abs(posterior_scores(fit, draws, truth))), 4)
  }
})

test_that("a conjugate autoregression has its textbook posterior", {
  y <- as.double(sunspots_demeaned)[1:40]
  fit <- setar_bayes_fit(y, 2, 1, prior = koop_potter_prior(TRUE), seed = 1)
  x <- cbind(1, y[2:39], y[1:38])
  precision <- crossprod(x) + diag(100 / 0.45, 3)
  mean <- drop(solve(precision, crossprod(x, y[3:40])))
  squares <- 300 + sum(y[3:40]^2) - sum(mean * precision %*% mean)
  draws <- list(
    a = fit$draws[, 1], b = fit$draws[, 3], tau = fit$draws[, "sigma"]^-2
  )
  truth <- c(a = mean[[1]], b = mean[[3]], tau = 41 / squares)
  expect_lt(max(abs(posterior_scores(fit, draws, truth))), 4)
  expect_equal(
    unname(vcov(fit)), squares / 39 * solve(precision), tolerance = 0.04
  )
})

test_that("a clear threshold is found where least squares finds it", {
  model <- setar_model(list(c(2, 0.3), c(-2, 0.3)), 0, delay = 2, sigma = 1)
  y <- simulate(model, n = 300, seed = 2)
  fit <- quick_fit(setar_bayes_fit, y, 2)
  least <- setar_fit(y, 2)
  expect_identical(glance(fit)$delay, 2L)
  expect_identical(thresholds(fit), thresholds(least))
  expect_identical(regimes(fit), regimes(least))
  expect_equal(coef(fit), coef(least), tolerance = 0.05)
})

test_that("delays, transition variables and thresholds can be given", {
  y <- log10(lynx)
  fit <- quick_fit(setar_bayes_fit, y, 2, delay = c(2, 5))
  expect_true(all(fit$draws[, "delay"] %in% c(2, 5)))
  fit <- quick_fit(setar_bayes_fit, y, 2, delay = 2, thresholds = 3.25)
  expect_identical(thresholds(fit), 3.25)
  expect_equal(fit$probabilities[, 2], as.double(y[1:112] > 3.25))
  fit <- quick_fit(setar_bayes_fit, y, 2, transition = ~ L(d(y), 1) + L(y, 2))
  expect_identical(rownames(summary(fit)$discrete), c("L(d(y), 1)", "L(y, 2)"))
  expect_equal(simulate(fit, innovations = residuals(fit))$sim_1, y)
})

test_that("a candidate without a threshold gets no mass", {
  data <- data.frame(y = as.double(log10(lynx)), z = c(1, numeric(113)))
  fit <- quick_fit(
    setar_bayes_fit, y ~ L(y, 1), transition = ~ z + L(y, 1), data = data
  )
  expect_true(all(fit$draws[, "delay"] == 2))
})

test_that("series and models that cannot be fitted are refused by name", {
  y <- log10(lynx)
  refused <- function(pattern, ...) {
    expect_error(setar_bayes_fit(...), pattern, class = "tarstar_error")
  }
  refused("presample", y[1:10], 3)
  refused("presample", y, 2, presample = 112)
  refused("so tied", replace(numeric(100), c(10, 35, 62), 1:3), 1)
  refused("empty", y, 2, thresholds = 10)
  refused("regimes", y, 2, 3)
  refused("one regime", y, 2, 1, delay = 1)
})
