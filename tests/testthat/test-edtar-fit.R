expect_direct_posterior <- function(model, ..., fixed = NULL) {
  case <- twin_small_case()
  fit <- edtar_fit(
    case$y, 1, prior = case$prior, presample = 3, trim = case$trim, max_j = 2,
    fixed = fixed, draws = 2500, effort = 0.3, seed = 1, ...
  )
  cells <- case$posterior[[model]]$cells
  for (name in names(fixed)) cells <- cells[cells[[name]] == fixed[[name]], ]
  terms <- c(bayes_terms(fit, c("threshold", "discrete")), "slope", "sigma")
  truth <- colSums(cells[terms] * proportions(cells$posterior))
  draws <- as.data.frame(fit$draws)
  draws$slope <- draws[[utils::tail(bayes_terms(fit, "coefficient"), 1)]]
  draws$sigma <- draws[[utils::tail(bayes_terms(fit, "sigma"), 1)]]
  expect_lt(max(abs(posterior_scores(fit, draws, truth))), 4)
  invisible(fit)
}

test_that("the default sampler agrees with direct integration", {
  expect_direct_posterior("ledtar", type = "ledtar")
  expect_direct_posterior("edtar_hom", variance = "constant")
  fit <- expect_direct_posterior("edtar_het")
  case <- twin_small_case()
  cells <- case$posterior$edtar_het$cells
  ceiling <- vapply(seq_len(nrow(cells)), function(i) {
    twin_edtar_path(case$y, case$rows, lapply(cells, `[[`, i))$regime == 1
  }, logical(24))
  expect_lt(
    max(abs(regimes(fit, "probability")[, 2] - ceiling %*% cells$posterior)),
    0.02
  )
})

test_that("the paper's sampler agrees with direct integration", {
  # It could not cross between all the values of K and J in the time of a test.
  expect_direct_posterior(
    "edtar_het", sampler = "paper", thin = 4,
    fixed = list(K2 = 0, J1 = 1, J2 = 1)
  )
})

test_that("the sunspots' posterior is that of direct integration", {
  fit <- edtar_fit(sunspots_demeaned, 3, prior = koop_potter_prior(), seed = 1)
  ones <- summary(fit)$discrete["1", c("K1", "K2", "J1", "J2")]
  expect_lt(max(abs(ones - c(0.89, 1, 0.89, 0.98))), 0.025)
  usual <- rowSums(fit$draws[, names(ones)] == 1) == 4
  mode <- fit$draws[usual, bayes_terms(fit)]
  direct <- c(
    -0.38, 1.383, -0.464, -0.239, -0.146, -0.618, 11.84, 24.43, 9.88, 10.2,
    -19.6
  )
  expect_lt(max(abs(colMeans(mode) - direct) / apply(mode, 2, sd)), 0.2)
  # Koop and Potter (2000, section 4.1).
  expect_equal(glance(fit)$r.squared, 0.828, tolerance = 0.01)
})

test_that("the default sampler finds modes far from the usual one", {
  share <- function(mode, ...) {
    fit <- quick_fit(
      edtar_fit, sunspots_demeaned, 3, prior = koop_potter_prior(), ...,
      draws = 2000, effort = 0.5
    )
    mean(colSums(t(fit$draws[, c("K1", "J1", "K2", "J2")]) == mode) == 4)
  }
  expect_equal(share(c(2, 3, 1, 1), type = "ledtar"), 0.57, tolerance = 0.1)
  expect_gt(share(c(1, 3, 1, 1), variance = "constant"), 0.98)
})

test_that("the paper's sampler is warned about when its chains disagree", {
  expect_warning(
    edtar_fit(
      sunspots_demeaned, 3, prior = koop_potter_prior(), sampler = "paper",
      draws = 1000, seed = 1
    ),
    "seldom moves", class = "tarstar_warning_convergence"
  )
})

test_that("a simulated model is recovered", {
  model <- edtar_model(
    c(0.2, 0.7), c(-0.6, -0.4), c(0.5, 0.3), c(0.5, 1, 1.5), k = c(1, 0),
    j = c(1, 2)
  )
  y <- simulate(model, n = 800, seed = 3)$sim_1
  # The truth must lie within the prior.
  expect_gt(min(table(twin_edtar_path(y, 4:800, model$rule)$regime)), 120)
  fit <- quick_fit(edtar_fit, y, 1, max_j = 2, effort = 0.3)
  expect_equal(unname(fit$typical[edtar_discrete[1:4]]), c(1, 0, 1, 2))
  truth <- c(0.2, 0.7, -0.6, -0.4, 0.5, 1, 1.5, 0.5, 0.3)
  table <- tidy(fit)
  expect_lt(max(abs(table$estimate - truth) / table$std.error), 3.5)
})

test_that("the fit follows the units and level of the series", {
  y <- sunspot.year[1:120]
  fit <- quick_fit(edtar_fit, y, 2)
  moved <- quick_fit(edtar_fit, 1e4 + y / 100, 2)
  free <- c("L(y, 1)", "theta1", "theta2", edtar_discrete)
  expect_equal(moved$draws[, free], fit$draws[, free], tolerance = 1e-6)
  expect_equal(100 * residuals(moved), residuals(fit), tolerance = 1e-6)
})

test_that("the depth of recession is the gap to the historical peak", {
  growth <- withr::with_seed(5, 0.5 + as.double(arima.sim(list(ar = 0.4), 150)))
  vague <- bayes_prior(1e4, 1e4, 0.01, 1)
  fit <- edtar_fit(
    growth, 1, type = "cdr", prior = vague, draws = 1000, seed = 1
  )
  level <- c(0, cumsum(growth[-150]))
  depth <- (level - cummax(level))[-1]
  expect_identical(regimes(fit), 2L * (depth < 0))
  expect_named(coef(fit), c("(Intercept)", "L(y, 1)", "theta2"))
  expect_identical(bayes_terms(fit, "sigma"), "sigma")
  least <- coef(lm(growth[-1] ~ growth[-150] + depth))
  expect_lt(max(abs(coef(fit) - least) / sqrt(diag(vcov(fit)))), 0.08)
  separate <- quick_fit(edtar_fit, growth, 1, "regime", type = "cdr")
  expect_identical(bayes_terms(separate, "sigma"), c("sigma0", "sigma2"))
  expect_true(all(is.finite(simulate(separate, seed = 1)$sim_1)))
})

test_that("the floor lasts until recovery, and keeps the ceiling out", {
  growth <- c(0, 0, -2, 0.6, 0.3, 0.6, 1, 1, 0, -0.5, 1, 0)
  fit <- quick_fit(
    edtar_fit, growth, 1, type = "floor_ceiling",
    fixed = list(r1 = 0.2, r2 = -1)
  )
  expect_identical(regimes(fit), c(0L, 2L, 2L, 2L, 1L, 1L, 1L, 0L, 0L, 0L))
  pressure <- cpp_edtar_regimes(
    edtar_rule(fit$typical, fit$type), edtar_history(fit$design)
  )$pressure
  expect_equal(pressure, c(0, -1, -0.4, -0.1, 0.4, 1.2, 2, 0, 0, 0))
})

test_that("a formula may bring outside regressors", {
  withr::local_seed(8)
  data <- data.frame(z = rnorm(200, 500, 100))
  data$y <- 0.05 * data$z + as.double(arima.sim(list(ar = 0.3), 200))
  fit <- quick_fit(edtar_fit, y ~ L(y, 1) + z + L(z, 1), data = data)
  expect_equal(coef(fit)[["z"]], 0.05, tolerance = 0.05)
  expect_equal(simulate(fit, innovations = residuals(fit))$sim_1, data$y)
  data$theta1 <- data$z
  named <- quick_fit(
    edtar_fit, y ~ L(y, 1) + theta1, data = data, type = "ledtar"
  )
  expect_equal(coef(named)[["theta1.1"]], 0.05, tolerance = 0.05)
})

test_that("series and models that cannot be fitted are refused by name", {
  y <- log10(lynx)
  expect_error(edtar_fit(y[1:14], 3), "presample", class = "tarstar_error_data")
  expect_error(
    edtar_fit(y, 2, presample = 114), "presample", class = "tarstar_error_data"
  )
  tied <- replace(numeric(100), c(10, 35, 62, 80), c(1, 3, 2, 5))
  expect_error(edtar_fit(tied, 1), "so tied", class = "tarstar_error_data")
  expect_error(
    edtar_fit(y, 2, type = "cdr"), "too few rows", class = "tarstar_error_data"
  )
  expect_error(
    edtar_fit(y, 2, "constant", type = "ledtar"), "linear",
    class = "tarstar_error"
  )
  expect_error(
    edtar_fit(y, 2, prior = bayes_prior(conjugate = TRUE)), "conjugate",
    class = "tarstar_error"
  )
  expect_error(
    edtar_fit(y[1:12], 1, trim = 0.33), "trim", class = "tarstar_error"
  )
})
