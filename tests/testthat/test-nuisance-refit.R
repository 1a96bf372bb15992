test_that("refits of a linear model give every test of the linear model", {
  d <- regression_sample(40L)
  d$w[[3L]] <- 0
  others <- list(
    glm(y ~ a, gaussian, d, weights = w),
    nls(y ~ p[1] + p[2] * a, d, list(p = c(1, 1)), weights = w)
  )
  for (alternative in c("break", "exponential")) {
    run <- function(fit) {
      test_everything(nuisance_test, fit, alternative, grid = 3, term = 1L)
    }
    linear <- run(lm(y ~ a, d, weights = w))
    for (fit in others) {
      test <- run(fit)
      expect_equal(test$table, linear$table, tolerance = 1e-5)
      expect_equal(test$draws, linear$draws, tolerance = 1e-5)
    }
  }
})

test_that("a logit's pointwise tests are those of the larger fit", {
  skip_if_not_installed("sandwich")
  d <- regression_sample(120L)
  fit <- glm(y > 1 ~ a + offset(b / 9), binomial, d, epsilon = 1e-14)
  test <- test_everything(
    nuisance_test, fit, function(data, gamma) gamma * data$b, grid = 0:1,
    tests = c("sup_wald", "lr"), errors = every_errors[1:2]
  )
  full <- update(fit, . ~ . + b)
  wald <- function(covariance) coef(full)[["b"]]^2 / covariance["b", "b"]
  ratio <- deviance(fit) - deviance(full)
  expect_equal(
    test$table$statistic,
    c(wald(vcov(full)), ratio, wald(sandwich::sandwich(full)), ratio),
    tolerance = 1e-6
  )
  expect_output(print(test), "singular or not converged: 1 candidate")
})

test_that("a self-starting model is refitted", {
  fit <- nls(rate ~ SSmicmen(conc, top, half), Puromycin)
  treated <- function(data, gamma) data$state == "treated"
  test <- nuisance_test(
    fit, treated, NULL, 1, "homoskedastic", tests = "lr", replicates = 1
  )
  full <- nls(
    rate ~ top * conc / (half + conc) + shift * (state == "treated"), Puromycin,
    c(coef(fit), shift = 0)
  )
  expect_equal(
    test$table$statistic, 2 * c(logLik(full) - logLik(fit)), tolerance = 1e-6
  )
})
