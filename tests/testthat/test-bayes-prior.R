test_that("an improper prior is refused, and says so", {
  for (name in c("coef_var", "intercept_var", "sigma_df", "sigma_scale")) {
    for (value in list(0, Inf)) {
      expect_error(
        do.call(bayes_prior, stats::setNames(list(value), name)),
        paste0(name, ".*improper"), class = "tarstar_error_argument"
      )
    }
  }
  expect_error(bayes_prior(1:2), class = "tarstar_error_argument")
  edited <- bayes_prior()
  edited$coef_var <- Inf
  expect_error(edtar_fit(lynx, 1, prior = edited), "improper")
  expect_error(edtar_fit(lynx, 1, prior = list()), class = "tarstar_error")
})

test_that("the default is scaled to the series, whatever the order", {
  y <- as.double(sunspot.year)
  values <- function(order) {
    resolve_prior(bayes_prior(), build_design(y, order = order))
  }
  expect_equal(values(2)$variances, c(var(y), 0.45, 0.45))
  expect_equal(values(2)$centres, c(0, mean(y), mean(y)))
  expect_identical(values(2)$sigma_scale, values(7)$sigma_scale)
  expect_equal(values(2)$sigma_scale, sigma(ar_fit(y)), tolerance = 0.05)
})

test_that("a given intercept variance is for the intercept as it stands", {
  tight <- bayes_prior(intercept_var = 1e-10)
  fit <- quick_fit(setar_bayes_fit, sunspot.year, 2, 1, prior = tight)
  expect_lt(max(abs(fit$draws[, 1])), 1e-4)
  without <- ar_fit(sunspot.year, 2, intercept = FALSE)
  expect_equal(coef(fit)[-1], coef(without), tolerance = 0.02)
})

test_that("the default does not depend on an outside regressor's units", {
  data <- data.frame(y = as.double(log10(lynx)), z = sin(1:114))
  slope <- function(data) {
    quick_fit(setar_bayes_fit, y ~ L(y, 1) + z, data = data)$draws[, 3]
  }
  expect_equal(1000 * slope(transform(data, z = 50 + 1000 * z)), slope(data))
})

test_that("extreme priors still give finite answers", {
  priors <- list(
    bayes_prior(1e20, 1e20, 1e-6, 1e-6), bayes_prior(1e-20, 1e-20, 1e8, 1e6)
  )
  for (prior in priors) {
    comparison <- suppressWarnings(
      bayes_compare(
        log10(lynx), 1, prior = prior, draws = 200, effort = 0.05, seed = 1
      ),
      classes = "tarstar_warning_evidence"
    )
    expect_true(all(is.finite(as.matrix(tidy(comparison)[3:6]))))
  }
})

test_that("priors print", {
  expect_snapshot(bayes_prior())
  expect_snapshot(koop_potter_prior(conjugate = TRUE))
})
