# One small result of every class, made once and on first use.

# A nonlinear series and an outside variable.
result_data <- function() {
  withr::with_seed(11, {
    z <- rnorm(100)
    y <- rnorm(100) + 0.5 * z
  })
  for (t in 2:100) y[t] <- y[t] + 0.8 * y[t - 1] * tanh(-2 * y[t - 1])
  data.frame(y, z)
}

# Calls with the data written in, so that update() can evaluate them anywhere.
make_fits <- function() {
  data <- result_data()
  chain <- list(draws = 100, burn_in = 50, chains = 2, seed = 1)
  families <- list(
    ar_fit = list(), setar_fit = list(), threshold_fit = list(),
    star_fit = list(type = "logistic"), setar_bayes_fit = chain,
    edtar_fit = c(chain, effort = 0.1)
  )
  shapes <- list(
    plain = list(ts(data$y, start = 1990, frequency = 4), order = 2),
    one_lag = list(data$y, order = 1),
    no_intercept = list(data$y, order = 2, intercept = FALSE),
    outside = list(y ~ L(y, 1) + z, data = data)
  )
  grid <- expand.grid(shape = names(shapes), family = names(families),
                      stringsAsFactors = FALSE)
  fits <- Map(function(family, shape) {
    quietly(do.call(family, c(shapes[[shape]], families[[family]])))
  }, grid$family, grid$shape)
  daily <- data.frame(date = as.Date("2020-01-01") + 0:99, y = data$y)
  momentum <- list(y ~ L(y, 1) + abs(L(y, 2)), daily, ~ L(d(y), 1), regimes = 3)
  c(stats::setNames(fits, paste(grid$family, grid$shape)), list(
    "threshold_fit daily" = do.call(
      threshold_fit, c(momentum, common = ~ abs(L(y, 2)))
    )
  ))
}

make_tests <- function() {
  data <- result_data()
  draws <- list(replicates = 19, seed = 1)
  run <- function(f, ...) do.call(f, c(list(...), draws))
  y <- data$y
  outside <- y ~ L(y, 1) + z
  list(
    setar = run(setar_test, y, 2),
    setar_outside = run(setar_test, outside, data = data, intercept = FALSE),
    threshold = run(threshold_test, outside, data, ~z),
    nuisance = run(nuisance_test, y, "neural", order = 1, intercept = FALSE),
    star = run(star_test, y, 2),
    star_outside = run(star_test, outside, data = data, intercept = FALSE),
    hlx = hlx_test(y, errors = c("homoskedastic", "heteroskedastic")),
    linearity = run(linearity_tests, y, 2),
    variance = conditional_variance(ar_fit(y, 1))
  )
}

make_others <- function() {
  y <- result_data()$y
  fit <- setar_fit(y, 1)
  quietly(list(
    diagnosis = diagnose(fit), skeleton = skeleton(fit),
    comparison = bayes_compare(
      y, 1, c("ar", "setar_hom"), draws = 200, seed = 1
    ),
    threshold_set = confint(fit, "threshold"),
    forecast = forecast(fit, 3, replicates = 100, seed = 1),
    response = impulse_response(
      fit, 3, from = "regime", draws = 5, replicates = 100, seed = 1
    ),
    backtest = backtest(fit, 2, initial = 90, replicates = 50, seed = 1),
    study = mc_study(
      data.frame(n = c(30, 40)), function(cell) rnorm(cell$n), hlx_test, 10, 1
    )
  ))
}

# Such short chains warn that they have not mixed.
quietly <- function(code) {
  withCallingHandlers(
    code,
    tarstar_warning = function(w) invokeRestart("muffleWarning"),
    tarstar_message = function(m) invokeRestart("muffleMessage")
  )
}

results <- new.env()
delayedAssign("fits", make_fits(), assign.env = results)
delayedAssign("tests", make_tests(), assign.env = results)
delayedAssign("others", make_others(), assign.env = results)

all_results <- function() {
  fits <- results$fits
  c(fits, test = results$tests, results$others, list(
    setar_model = setar_model(list(c(0, 0.5), c(0, -0.5)), 0),
    star_model = star_model(c(0, 0.5), c(0, -1), 2),
    edtar_model = edtar_model(c(0, 0.5), c(-0.3, -0.1), c(-0.5, 0.5)),
    prior = bayes_prior(coef_var = 1),
    summary = summary(fits[["setar_fit plain"]]),
    bayes_summary = summary(fits[["edtar_fit plain"]]),
    comparison_summary = summary(results$others$comparison),
    study_summary = summary(results$others$study)
  ))
}
