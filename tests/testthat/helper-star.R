# Plain-R twins of the smooth transition kernels, and the paper's models.

lynx_equation <- function(type = "logistic", x = log10(lynx), ...) {
  star_fit(
    x, type = type, lags = list(1, c(2, 3, 4, 9, 11)), delay = 3,
    intercept = FALSE, ...
  )
}

equation_4_1 <- function(type = "logistic") {
  star_model(
    c(0, 1.8, -1.06), c(0.02, -0.9, 0.795),
    gamma = if (type == "logistic") 100 else 1000, c = 0.02, type = type,
    sigma = 0.02
  )
}

quiet_star_fit <- function(...) {
  suppressWarnings(star_fit(...), classes = "tarstar_warning")
}

# The test that `added` explains nothing beside `null`.
twin_lm_test <- function(y, null, added, robust = FALSE) {
  n <- length(y)
  small <- lm.fit(null, y)
  large <- lm.fit(cbind(null, added), y)
  df <- c(large$rank - small$rank, n - large$rank)
  s0 <- sum(small$residuals^2)
  s1 <- sum(large$residuals^2)
  chisq <- n * (s0 - s1) / s0
  f <- (s0 - s1) / df[[1]] / (s1 / df[[2]])
  if (robust) {
    new <- added[, !is.na(tail(large$coefficients, ncol(added))), drop = FALSE]
    scores <- as.matrix(lm.fit(null, new)$residuals) * small$residuals
    chisq <- n - sum(lm.fit(scores, rep(1, n))$residuals^2)
    f <- chisq / df[[1]]
  }
  c(chisq = chisq, f = f, df1 = df[[1]], df2 = df[[2]])
}

# Every test of star_test() for the columns of q taken together.
twin_star_tests <- function(y, x, q, robust = FALSE, switching = x) {
  q <- as.matrix(q)
  power <- function(k) {
    do.call(cbind, lapply(seq_len(ncol(q)), function(d) switching * q[, d]^k))
  }
  test <- function(null, ...) twin_lm_test(y, null, cbind(...), robust)
  all <- test(x, power(1), power(2), power(3))
  rbind(
    FL = all, F4 = test(cbind(x, power(1), power(2)), power(3)),
    F3 = test(cbind(x, power(1)), power(2)), F2 = test(x, power(1)),
    LM1 = test(x, power(1)), LM2 = all, LM3 = test(x, power(1), power(2)),
    LMP = test(x, power(1), q^2, q^3)
  )
}

twin_weight <- function(q, type, gamma, location) {
  if (type == "logistic") {
    1 / (1 + exp(-gamma * (q - location)))
  } else {
    1 - exp(-gamma * (q - location)^2)
  }
}

# The mean of a full model at `theta`: both parts, scaled gamma, and c.
twin_star_mean <- function(theta, x, q, type, spread) {
  k <- ncol(x)
  gamma <- theta[[2 * k + 1]] / if (type == "logistic") spread else spread^2
  weight <- twin_weight(q, type, gamma, theta[[2 * k + 2]])
  drop(x %*% theta[1:k] + weight * x %*% theta[k + 1:k])
}

twin_star_ssr <- function(y, x, q, type, gamma, location) {
  weight <- twin_weight(q, type, gamma, location)
  sum(lm.fit(cbind(x, weight * x), y)$residuals^2)
}

# Central differences, a column for each element of `at`.
twin_jacobian <- function(f, at, step = 1e-5) {
  sapply(seq_along(at), function(i) {
    move <- replace(0 * at, i, step)
    (f(at + move) - f(at - move)) / (2 * step)
  })
}

# The same by complex steps, which are exact to rounding error.
twin_exact_jacobian <- function(f, at) {
  sapply(seq_along(at), function(i) {
    Im(f(at + replace(0 * at, i, 1e-20i))) / 1e-20
  })
}

expect_plots <- function(object, ...) {
  withr::local_pdf(NULL)
  before <- par("mfrow", "mar", "las")
  testthat::expect_identical(plot(object, ...), object)
  testthat::expect_identical(par("mfrow", "mar", "las"), before)
}
