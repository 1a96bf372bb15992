dynamics_data <- data.frame(
  y = as.numeric(lynx), z = cos(1:114), g = gl(3, 1, 114)
)

expect_replay <- function(fit) {
  replay <- simulate(fit, innovations = residuals(fit))$sim_1
  testthat::expect_equal(as.numeric(replay), fit$design$observed$values)
}

test_that("replaying a fit's residuals returns its data", {
  formulas <- list(
    y ~ L(y, 1:2) + L(z, 0:1) + g, y ~ L(y) * g + I(L(y, 2) - L(z, 3)),
    d(log(y)) ~ L(log(y), 1) + L(d(log(y)), 1:2), d(y, 2) ~ L(y, 1),
    100 * d(y) ~ abs(L(y, 1) - mean(y)), log(y) ~ log(L(y, 1)) + L(y, 2), y ~ z
  )
  for (formula in formulas) {
    expect_replay(ar_fit(formula, data = dynamics_data))
    expect_replay(setar_fit(formula, data = dynamics_data, transition = ~z))
  }
})

test_that("a replay stays in the regime of a value on a threshold", {
  for (y in list(sunspots, log10(lynx), round(log10(lynx), 1))) {
    expect_replay(setar_fit(y, 2, regimes = 3))
    expect_replay(setar_fit(y, 2, transition = ~ L(d(y), 1)))
    expect_replay(setar_fit(y, 3, transition = ~ abs(L(y, 1) - 3)))
  }
})

test_that("the core computes every function as R does", {
  y <- 1 + as.numeric(lynx) %% 7 / 10
  for (name in names(term_functions)) {
    operands <- list(quote(L(y, 1) - 1), quote(L(y, 2) - 1))
    if (name %in% c("log", "log10", "/")) {
      operands <- list(quote(L(y, 1)), quote(L(y, 2)))
    }
    term <- as.call(c(as.name(name), operands[seq_len(term_functions[[name]])]))
    design <- build_design(eval(bquote(y ~ 0 + as.numeric(.(term)))), delay = 2)
    law <- threshold_law(design$dynamics$x, 1, 1)
    means <- vapply(1:12, function(t) {
      run_paths(law, new_origin(y[t + 0:1]), new_shocks("none"), 1, 0, 1, 1, 1)
    }, 1)
    expect_equal(means, design$x[1:12], label = name)
  }
})

test_that("a term that cannot be rebuilt fits, and says why it cannot run", {
  for (formula in list(y ~ atan(L(y, 1)), y ~ I(L(y, 1) > 500))) {
    fit <- ar_fit(formula, data = dynamics_data)
    expect_error(simulate(fit), "cannot be rebuilt", class = "tarstar_error")
  }
})

test_that("the response cannot explain itself", {
  for (transition in list(~y, ~ d(y))) {
    expect_error(
      setar_fit(lynx, 2, transition = transition), "current value",
      class = "tarstar_error"
    )
  }
})

test_that("the dynamics say which series they simulate", {
  y <- log(lynx)
  design <- build_design(d(y) ~ L(y, 1), switching = FALSE)
  expect_identical(design$dynamics$expression, quote(y))
})
