test_that("a true step is reported, with the threshold model's errors", {
  model <- setar_model(list(c(1, 0.5), c(-1, -0.4)), thresholds = 0)
  y <- simulate(model, n = 1500, seed = 1)$sim_1
  expect_warning(
    fit <- star_fit(y, 1, "logistic"), "setar_fit",
    class = "tarstar_warning_step"
  )
  expect_identical(coef(fit)[["gamma"]], 100)
  errors <- sqrt(diag(vcov(fit)))
  expect_identical(names(which(is.na(errors))), "gamma")
  step <- sqrt(diag(vcov(setar_fit(y, 1), "classical")))
  expect_equal(unname(errors[1:2]), unname(step[1:2]), tolerance = 0.03)
  expect_output(print(fit), "step")
})

test_that("a step across a gap in the data leaves c undetermined", {
  withr::local_seed(2)
  z <- rep(c(0, 1), 50)
  # Errors cancel at each value of q, so that no slope can beat the step.
  y <- 2 * z + rep(rnorm(50), 2) * rep(c(1, -1), each = 50)
  expect_error(
    star_fit(y ~ 1, transition = ~z), "two values", class = "tarstar_error_data"
  )
  q <- z + rep(runif(50), 2) / 100
  fit <- quiet_star_fit(
    y ~ 1, type = "logistic", transition = ~q, c_range = c(0.4, 0.6)
  )
  expect_true("step" %in% names(fit$problems))
  expect_identical(names(which(is.na(diag(vcov(fit))))), c("gamma", "c"))
  expect_equal(unname(vcov(fit)[1:2, 1:2]), unname(vcov(lm(y ~ z))) * 98 / 96)
  expect_equal(deviance(fit), deviance(lm(y ~ z)))
})

test_that("each other problem has its warning", {
  warns <- function(kind, ...) {
    expect_warning(lynx_equation(...), class = paste0("tarstar_warning_", kind))
  }
  warns("location", "exponential", c = 1.4)
  warns("bound", c_range = c(3, 3.5))
  warns("flat", gamma_range = c(2, 3))
  warns("sparse", c = 3.8, gamma = 20)
  warns("convergence", max_iterations = 1)
  expect_false(suppressWarnings(lynx_equation(max_iterations = 1))$converged)
})

test_that("a series of mostly zeros gives a fit that says what it lacks", {
  withr::local_seed(3)
  y <- replace(numeric(400), seq(10, 400, 20), rexp(20))
  for (type in c("auto", "logistic", "exponential")) {
    fit <- quiet_star_fit(y, 2, type)
    expect_gt(length(fit$problems), 0)
    expect_lte(deviance(fit), deviance(ar_fit(y, 2)) * (1 + 1e-9))
    expect_false(any(is.nan(c(coef(fit), vcov(fit), residuals(fit)))))
    replay <- simulate(fit, innovations = residuals(fit))$sim_1
    expect_equal(replay[1:12], y[1:12])
  }
})
