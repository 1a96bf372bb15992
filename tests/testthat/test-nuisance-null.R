square <- function(data, gamma) pmax(data$b - gamma, 0)^2

run_lm <- function(...) {
  test_everything(nuisance_test, ..., tests = c("sup_lm", "sup_t_lm"))$table
}

test_that("an lm fit is its formula, with subset, weights and gaps", {
  d <- regression_sample()
  d$a[[7L]] <- NA
  d$w[[9L]] <- 0
  fit <- lm(y ~ a + f + I(2 * a), d, subset = q > -1, weights = w)
  same <- function(...) {
    expect_equal(
      run_lm(fit, ...),
      run_lm(y ~ a + f, ..., data = d, subset = q > -1, weights = w)
    )
  }
  same(square, grid = c(1.5, 2))
  same("threshold", transition = ~ log(b), common = ~ 1 + f)
  same("neural")
})

test_that("a fit's variables are found without a table, or it says so", {
  d <- regression_sample()
  expected <- run_lm(y ~ log(b), square, d, 2)
  expect_equal(run_lm(with(d, lm(y ~ log(b))), square, grid = 2), expected)
  fit <- lm(y ~ log(b), d)
  expect_equal(run_lm(fit, square, d[60:1, ], 2), expected)
  expect_error(
    run_lm(fit, square, transform(d, y = rev(y)), 2), "not found",
    class = "tarstar_error_data"
  )
  d$q[[4L]] <- NA
  expect_error(
    run_lm(fit, "threshold", d, transition = ~q), "row 4",
    class = "tarstar_error_data"
  )
})

test_that("a glm gives Rao's score test at each gamma", {
  d <- regression_sample()
  d$count <- round(abs(d$y) * 2)
  control <- glm.control(epsilon = 1e-14)
  formulas <- list(
    poisson = count ~ a + offset(log(w)), binomial = cbind(count, 3) ~ a
  )
  for (family in names(formulas)) {
    fit <- glm(formulas[[family]], family, d, control = control)
    rao <- vapply(c(1.5, 2), function(gamma) {
      d$z <- square(d, gamma)
      anova(fit, update(fit, . ~ . + z, data = d), test = "Rao")$Rao[[2L]]
    }, 1)
    test <- nuisance_test(fit, square, grid = c(1.5, 2), replicates = 1)
    expect_equal(test$pointwise[, "lm_homoskedastic"], rao, tolerance = 1e-6)
  }
})

test_that("a Gaussian glm and a linear nls agree with lm", {
  d <- regression_sample()
  d$a[[7L]] <- NA
  linear <- lm(y ~ a + b, d, weights = w)
  others <- list(
    glm(y ~ a + b, gaussian, d, weights = w),
    nls(y ~ i + j * a + k * b, d, list(i = 1, j = 1, k = 1), weights = w)
  )
  for (fit in others) {
    for (alternative in list("break", "exponential", square)) {
      grid <- if (is.function(alternative)) 2
      expect_equal(
        run_lm(fit, alternative, grid = grid),
        run_lm(linear, alternative, grid = grid), tolerance = 1e-5
      )
    }
  }
})

test_that("a nonlinear null is tested by its Gauss-Newton regression", {
  fit <- nls(mpg ~ a * wt^k, mtcars, list(a = 40, k = -0.7), subset = cyl > 4)
  hp <- mtcars$hp[mtcars$cyl > 4]
  test <- test_everything(
    nuisance_test, fit, function(data, gamma) data$hp^gamma, grid = 1:2,
    tests = c("sup_lm", "ave_lm")
  )
  expect_matches_twin(
    test, c(residuals(fit)), fit$m$gradient(), list(hp, hp^2)
  )
})

test_that("a numerical gradient does not hide a singular gamma", {
  fit <- nls(y ~ i + j * b, regression_sample(), list(i = 1, j = 1))
  test <- nuisance_test(fit, "boxcox", grid = 0:2, replicates = 1)
  expect_identical(is.na(test$pointwise[, 1L]), c(FALSE, TRUE, FALSE))
})

test_that("fits that the theory does not cover are refused", {
  d <- regression_sample()
  fails <- function(pattern, fit, ...) {
    expect_error(
      nuisance_test(fit, "break", ...), pattern, class = "tarstar_error"
    )
  }
  fails("one response", lm(cbind(y, b) ~ a, d))
  fails("exactly", lm(I(2 * a) ~ a, d))
  fails("common", lm(y ~ a, d), common = ~b)
  fails("no regressors", lm(y ~ 0, d))
  fails("converged", suppressWarnings(glm(y > 1 ~ a, binomial, d, maxit = 1)))
  fails(
    "gradient", nls(mpg ~ wt^k, mtcars, list(k = -1), algorithm = "plinear")
  )
})

test_that("rows that run newest first are sorted, or their fit is refused", {
  oldest <- input_driven()
  newest <- newest_first(oldest)
  square <- function(data, gamma) c(0, data$y[-nrow(data)])^gamma
  test <- function(x, ...) {
    nuisance_test(x, square, ..., grid = 2:3, order = 1, seed = 1)$statistic
  }
  expect_equal(test(newest[1:2]), test(oldest$y))
  expect_equal(test(y ~ 1, newest), test(oldest$y))
  expect_refused(nuisance_test(lm(y ~ z, newest), "garch"), "time order")
})
