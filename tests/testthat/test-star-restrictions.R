test_that("equations are read by name, whatever their spacing", {
  names <- c("linear:z", "nonlinear:z", "linear:z2", "linear:L(y, 1)")
  read <- function(text) unname(read_restrictions(text, names)[1, ])
  expect_equal(read("linear:z = -nonlinear:z"), c(1, 1, 0, 0, 0))
  expect_equal(
    read("2*(linear:z2 - 1) == `linear:L(y,1)`/4"), c(0, 0, 2, -0.25, 2)
  )
  expect_equal(read("1e-2 = linear:z * 3"), c(-3, 0, 0, 0, -0.01))
  bad <- list(
    "linear:z", "linear:w = 0", "linear:z * linear:z2 = 0", "1 / linear:z = 1",
    "linear:z = 1 / 0", "linear:z = stop('run')", "linear:z = {", "", NA, 1,
    "linear:z = 'a'", "linear:z = `+`()"
  )
  for (text in bad) {
    expect_error(read(text), class = "tarstar_error_argument")
  }
})

test_that("a restricted fit is the regression on the combined columns", {
  y <- 20 * simulate(equation_4_1("exponential"), n = 400, seed = 1)$sim_1
  fit <- star_fit(
    y, 2, "exponential", delay = 1,
    restrictions = c(
      "linear:L(y, 2) = -nonlinear:L(y, 2)", "nonlinear:L(y, 1) = -0.9"
    )
  )
  lagged <- embed(y, 3)
  plain <- function(point) {
    gamma <- point[[1]] / var(y)
    g <- twin_weight(lagged[, 2], "exponential", gamma, point[[2]])
    lm(I(lagged[, 1] + 0.9 * g * lagged[, 2]) ~
         lagged[, 2] + I((1 - g) * lagged[, 3]) + g)
  }
  point <- tail(coef(fit), 2)
  b <- unname(coef(plain(point)))
  expect_equal(unname(coef(fit)[1:6]), c(b, -0.9, -b[[3]]))
  slope <- twin_jacobian(function(p) deviance(plain(p)), point)
  expect_lt(max(abs(slope)), 1e-6)
  # The inverse of the profile's Hessian is the block for gamma and c.
  profile <- optimHess(point, function(p) deviance(plain(p)) / 2)
  expect_equal(
    vcov(fit)[7:8, 7:8], sigma(fit)^2 * solve(profile), tolerance = 1e-3
  )
  expect_equal(vcov(fit)[3, 3], -vcov(fit)[3, 6])
  expect_true(is.na(vcov(fit)[5, 5]))
  expect_identical(attr(logLik(fit), "df"), 7L)
})

test_that("every linear coefficient may be fixed", {
  free <- star_fit(log10(lynx), 2, "logistic", delay = 2)
  equations <- sprintf("%s = %.15g", names(coef(free)), coef(free))
  fixed <- update(free, restrictions = equations[1:6])
  expect_equal(coef(fixed), coef(free), tolerance = 1e-6)
  expect_false(anyNA(tidy(diagnose(fixed))$p.value))
})

test_that("repeats are harmless, and contradictions are refused", {
  fit <- function(...) quiet_star_fit(log10(lynx), 1, restrictions = c(...))
  one <- "linear:L(y, 1) + 0.1 * nonlinear:L(y, 1) = 0.7"
  expect_equal(
    coef(fit(one, "3 * linear:L(y, 1) + 0.3 * nonlinear:L(y, 1) = 2.1")),
    coef(fit(one))
  )
  expect_error(
    fit(one, "linear:L(y, 1) = 1", "nonlinear:L(y, 1) = 0"), "contradicts",
    class = "tarstar_error_argument"
  )
  expect_error(
    fit("nonlinear:L(y, 1) = 0", "nonlinear:(Intercept) = 0"), "zero",
    class = "tarstar_error_argument"
  )
})
