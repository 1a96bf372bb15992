# The Gaussian log-likelihood of a regression, with the null's variance.
regression_scores <- function(data, gamma) {
  x <- cbind(one = 1, a = data$a, s = sin(gamma * data$b), q = data$q^gamma)
  null <- lm.fit(x[, 1:2], data$y)$residuals
  full <- lm.fit(x, data$y)
  variance <- mean(null^2)
  list(
    scores = x * null / variance, tested = c("s", "q"),
    information = crossprod(x) / variance,
    unrestricted = list(
      scores = x * full$residuals / variance,
      information = crossprod(x) / variance, estimate = full$coefficients[3:4],
      lr = nrow(x) * log(sum(null^2) / sum(full$residuals^2))
    )
  )
}

test_that("a regression's scores give all its robust tests", {
  d <- regression_sample()
  test <- test_everything(
    nuisance_test, scores = regression_scores, data = d, grid = 1:4,
    errors = every_errors[2:3]
  )
  added <- lapply(1:4, function(gamma) cbind(sin(gamma * d$b), d$q^gamma))
  expect_matches_twin(test, d$y, cbind(1, d$a), added)
})

test_that("bare scores give the outer-product statistic, in any units", {
  d <- regression_sample()
  scores <- function(data, gamma) cbind(1e9 * data$a, 1e-9 * data$q^gamma)
  test <- nuisance_test(scores = scores, data = d, grid = 1:2, replicates = 1)
  explained <- vapply(1:2, function(gamma) {
    sum(lm.fit(cbind(d$a, d$q^gamma), rep(1, 60L))$fitted.values^2)
  }, 1)
  expect_equal(test$pointwise[, 1L], explained)
})

test_that("a singular gamma is left out, and a zero score is refused", {
  d <- regression_sample()
  scores <- function(data, gamma) {
    list(scores = cbind(data$a, data$a^gamma), tested = 2L)
  }
  test <- nuisance_test(scores = scores, data = d, grid = 1:3, replicates = 1)
  expect_identical(is.na(test$pointwise[, 1L]), c(TRUE, FALSE, FALSE))
  expect_error(
    nuisance_test(scores = function(data, gamma) numeric(60L), grid = 1:2),
    "singular at every", class = "tarstar_error_data"
  )
})

test_that("faulty scores, and tests that they do not define, are refused", {
  d <- regression_sample()
  fails <- function(pattern, change, ...) {
    scores <- function(data, gamma) {
      modifyList(regression_scores(data, gamma), as.list(change(gamma)))
    }
    expect_error(
      nuisance_test(scores = scores, data = d, grid = 1:2, ...), pattern,
      class = "tarstar_error"
    )
  }
  fails("homoskedasticity", function(gamma) NULL, errors = "homoskedastic")
  fails(
    "unrestricted", function(gamma) list(unrestricted = NULL), tests = "sup_t"
  )
  fails(
    "`lr`", function(gamma) list(unrestricted = list(lr = NULL)), tests = "lm"
  )
  fails("their sum", function(gamma) {
    list(scores = t(1:4), tested = 4L, unrestricted = NULL)
  })
  fails("tested", function(gamma) list(tested = 5L))
  fails("shape at gamma = 1", function(gamma) list(information = diag(3L)))
  fails("shape at gamma = 2", function(gamma) {
    if (gamma == 2L) list(scores = matrix(1, 59L, 4L))
  })
  fails("NaN at gamma = 2", function(gamma) {
    if (gamma == 2L) list(scores = matrix(NaN, 60L, 4L))
  })
})
