# The slope at theta = 0 of a log-likelihood.
slope_at_null <- function(likelihood) {
  (likelihood(1e-6) - likelihood(-1e-6)) / 2e-6
}

pointwise_at <- function(alternative, data, gamma) {
  nuisance_test(
    y ~ a, alternative, data, I(gamma), "homoskedastic", tests = "sup_t_lm",
    replicates = 1
  )$pointwise[[1L]]
}

test_that("ARMA at a zero root is the Breusch-Godfrey test", {
  skip_if_not_installed("lmtest")
  d <- regression_sample()
  expect_equal(
    pointwise_at("arma", d, 0)^2,
    unname(lmtest::bgtest(y ~ a, data = d)$statistic)
  )
})

test_that("ARMA, GARCH and NARCH are regressions on the past", {
  d <- regression_sample()
  e <- unname(residuals(lm(y ~ a, d)))
  u2 <- e^2 / mean(e^2)
  past <- 0.6^(outer(1:60, 1:60, "-") - 1) * lower.tri(diag(60L))
  powers <- u2[-60L]^0.6
  ones <- matrix(1, 60L)
  cases <- list(
    arma = list(d$y, cbind(1, d$a), -past %*% e),
    garch = list(u2, ones, past %*% (u2 - 1)),
    narch = list(u2, ones, c(mean(powers), powers))
  )
  for (name in names(cases)) {
    test <- test_everything(
      nuisance_test, y ~ a, name, d, 0.6, tests = c("sup_lm", "sup_t_lm"),
      errors = every_errors[1:2]
    )
    case <- cases[[name]]
    expect_matches_twin(test, case[[1L]], case[[2L]], case[3L])
  }
})

test_that("the random coefficient's score is the Gaussian likelihood's", {
  d <- regression_sample()
  e <- unname(residuals(lm(y ~ a, d)))
  u <- e / sqrt(mean(e^2))
  kernel <- outer(d$a, d$a) * 0.6^abs(outer(1:60, 1:60, "-"))
  score <- slope_at_null(function(theta) {
    covariance <- diag(60L) + theta * kernel
    -(c(determinant(covariance)$modulus) + sum(u * solve(covariance, u))) / 2
  })
  # The likelihood weighs the variance's part by 1 / 2, which for other errors
  # than normal becomes one over the variance of their squares.
  kappa <- mean((u^2 - 1)^2)
  score <- score + (1 / kappa - 1 / 2) * sum(d$a^2 * (u^2 - 1))
  mean_part <- residuals(lm((kernel * lower.tri(kernel)) %*% u ~ d$a))
  information <- sum(mean_part^2) + 59 * var(d$a^2) / kappa
  expect_equal(
    pointwise_at("random_coefficient", d, 0.6), score / sqrt(information),
    tolerance = 1e-6
  )
})

test_that("what is not defined for them is refused, with the reason", {
  d <- regression_sample()
  for (name in c("arma", "garch", "narch", "random_coefficient")) {
    run <- function(...) nuisance_test(y ~ a, name, d, ...)
    expect_error(run(tests = "lr"), "score", class = "tarstar_error_model")
    expect_error(run(errors = "hac"), "Serial", class = "tarstar_error_model")
    expect_identical(
      glance(run(replicates = 1))$errors,
      if (name == "arma") "heteroskedastic" else "homoskedastic"
    )
  }
  expect_error(
    nuisance_test(y ~ a, "arma", d, c(0, 1)), "between", class = "tarstar_error"
  )
  expect_error(
    nuisance_test(glm(y > 1 ~ a, binomial, d), "garch"), "glm",
    class = "tarstar_error_model"
  )
  expect_error(
    nuisance_test(y ~ 1, "garch", data.frame(y = rep(0:1, 20L))), "same size",
    class = "tarstar_error_data"
  )
})
