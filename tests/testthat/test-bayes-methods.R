fits <- list(
  edtar = quick_fit(edtar_fit, log10(lynx), 2),
  setar = quick_fit(setar_bayes_fit, log10(lynx), 2),
  ar = quick_fit(setar_bayes_fit, log10(lynx), 1, 1, intercept = FALSE)
)

test_that("summaries are those of the draws", {
  for (fit in fits) {
    terms <- names(coef(fit))
    expect_equal(coef(fit), colMeans(fit$draws[, terms, drop = FALSE]))
    expect_equal(vcov(fit), cov(fit$draws[, terms, drop = FALSE]))
    table <- tidy(fit, conf.int = TRUE, conf.level = 0.8)
    draws <- unname(fit$draws[, table$term])
    expect_equal(table$std.error, apply(draws, 2, sd))
    expect_equal(table$conf.high, apply(draws, 2, quantile, 0.9))
    expect_identical(rownames(confint(fit)), terms)
    expect_identical(confint(fit, 1), confint(fit, terms[[1]]))
    expect_equal(glance(fit)$r.squared, mean(fit$draws[, "r.squared"]))
  }
  expect_error(confint(fits$ar, "r1"), class = "tarstar_error")
  table <- summary(fits$edtar)$discrete
  expect_equal(unname(colSums(table, na.rm = TRUE)), rep(1, 5))
  expect_equal(table["1", "K2"], mean(fits$edtar$draws[, "K2"] == 1))
  expect_true(is.na(table["0", "J1"]))
})

test_that("regime probabilities keep the dates, and sum to one", {
  for (fit in fits) {
    probabilities <- regimes(fit, type = "probability")
    expect_identical(tsp(probabilities), tsp(residuals(fit)))
    expect_equal(rowSums(probabilities), rep(1, nobs(fit)))
    expect_equal(augment(fit)$.prob_regime1, c(probabilities[, "regime1"]))
  }
})

test_that("posterior and coda read the chains", {
  skip_if_not_installed("posterior")
  skip_if_not_installed("coda")
  fit <- fits$edtar
  second <- fit$draws[301:600, "r1"]
  draws <- posterior::as_draws(fit)
  expect_equal(
    unname(posterior::extract_variable_matrix(draws, "r1")[, 2]), second
  )
  expect_identical(nrow(posterior::as_draws_df(fit)), 600L)
  chains <- coda::as.mcmc.list(fit)
  expect_identical(coda::nchain(chains), 2L)
  expect_equal(c(chains[[2]][, "r1"]), second)
  expect_named(coda::effectiveSize(chains), fit$diagnostics$term)
})

test_that("printouts fit 80 columns and say what matters", {
  for (fit in fits) {
    lines <- capture.output(print(fit), print(summary(fit)))
    expect_lte(max(nchar(lines)), 80)
    expect_match(lines, "R-hat at most", all = FALSE)
  }
  expect_output(print(fits$edtar), "Regime 1: ceiling")
  expect_output(print(summary(fits$setar)), "discrete parameters")
})

test_that("a fit can be saved, and updated", {
  y <- log10(lynx)
  fit <- setar_bayes_fit(y, 1, draws = 500, seed = 1)
  expect_identical(unserialize(serialize(fit, NULL)), fit)
  expect_identical(glance(update(fit, order = 2))$order, 2L)
})
