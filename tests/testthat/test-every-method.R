# Every method on every class, with fits that have no intercept, one lag or an
# outside regressor.

expect_printed <- function(object) {
  lines <- capture.output(shown <- withVisible(print(object)))
  expect_true(length(lines) > 0 && max(nchar(lines, "width")) <= 80)
  expect_false(shown$visible)
}

expect_plotted <- function(object) {
  withr::local_pdf(NULL)
  before <- par("mfrow", "mar", "las")
  expect_silent(plot(object))
  expect_identical(par("mfrow", "mar", "las"), before)
}

expect_table <- function(table, columns = character(), rows = nrow(table)) {
  expect_true(is.data.frame(table) && nrow(table) > 0 && nrow(table) == rows)
  expect_identical(setdiff(columns, names(table)), character())
}

expect_accessors <- function(fit) {
  n <- nobs(fit)
  terms <- names(coef(fit))
  expect_identical(dimnames(vcov(fit)), list(terms, terms))
  expect_identical(rownames(confint(fit)), terms)
  expect_equal(c(fitted(fit) + residuals(fit)), tail(result_data()$y, n),
               ignore_attr = TRUE)
  expect_equal(deviance(fit), sum(residuals(fit)^2))
  expect_length(regimes(fit), n)
  expect_true(all(is.finite(c(
    logLik(fit), AIC(fit), BIC(fit), sigma(fit), df.residual(fit),
    thresholds(fit)
  ))))
  expect_table(tidy(fit, conf.int = TRUE), c("term", "estimate", "conf.low"))
  expect_table(glance(fit), c("delay", "nobs", "AIC"), 1)
  expect_table(augment(fit), c(".fitted", ".resid", ".regime"), n)
}

expect_simulations <- function(fit, outside) {
  few <- function(f, ...) quietly(f(fit, ..., replicates = 20, seed = 1))
  future <- if (outside) data.frame(z = c(0, 1, -1))
  expect_identical(dim(simulate(fit, 2, seed = 1)), c(100L, 2L))
  expect_true(all(is.finite(tail(predict(fit), nobs(fit)))))
  ahead <- few(forecast, h = 3, newdata = future)
  expect_table(tidy(ahead), c("mean", "lower_95"), 3)
  expect_true(all(ahead$lower < ahead$upper))
  response <- few(impulse_response, h = 2, shock = 1, draws = 2)
  expect_true(all(is.finite(tidy(response)$estimate)))
  expect_true(all(is.finite(tidy(few(backtest, initial = 98))$rmse)))
  if (!outside) {
    expect_table(tidy(skeleton(fit, start = 0, max_period = 10)))
  }
}

for (name in names(results$fits)) {
  test_that(paste("every method works on", name), {
    fit <- results$fits[[name]]
    expect_printed(fit)
    expect_printed(summary(fit))
    expect_plotted(fit)
    expect_accessors(fit)
    expect_simulations(fit, endsWith(name, "outside"))
    expect_identical(coef(quietly(update(fit))), coef(fit))
    expect_s3_class(conditional_variance(fit), "htest")
    if (inherits(fit, "tarstar_bayes")) {
      expect_error(diagnose(fit), class = "tarstar_error")
    } else {
      expect_table(tidy(diagnose(fit)), "p.value")
    }
  })
}

for (name in names(results$tests)) {
  test_that(paste("every method works on the test", name), {
    test <- results$tests[[name]]
    columns <- c("test", "method", "errors", "statistic", "p.value")
    expect_s3_class(test, "htest")
    expect_printed(test)
    expect_table(tidy(test), columns)
    expect_table(glance(test), columns, 1)
    expect_identical(glance(test)$p.value, test$p.value)
    if (name %in% c("hlx", "variance")) {
      expect_error(null_draws(test), class = "tarstar_error")
    } else {
      expect_identical(nrow(null_draws(test)), 19L)
    }
    if (name != "variance") expect_plotted(test)
  })
}

for (name in names(results$others)) {
  test_that(paste("every method works on the", name), {
    result <- results$others[[name]]
    expect_printed(result)
    expect_plotted(result)
    if (name != "threshold_set") expect_table(tidy(result))
    if (name %in% c("diagnosis", "comparison", "study")) {
      expect_table(glance(result), rows = 1)
    }
    if (name %in% c("comparison", "study")) expect_printed(summary(result))
  })
}

models <- list(
  setar_model(list(c(0, 0.5), c(0, -0.5)), 0),
  star_model(c(0, 0.5), c(0, -1), 2),
  edtar_model(c(0, 0.5), c(-0.3, -0.1), c(-0.5, 0.5))
)

test_that("every method works on the models", {
  for (model in models) {
    expect_printed(model)
    expect_true(all(is.finite(simulate(model, n = 20, seed = 1)$sim_1)))
    expect_true(is.numeric(thresholds(model)))
    expect_table(tidy(skeleton(model, start = 0, max_period = 10)))
  }
  expect_printed(bayes_prior())
})

test_that("results are plain data, and no class is missing here", {
  is_plain <- function(x) {
    # A formula must have an environment, and these two hold none of the user's.
    if (is.environment(x)) {
      return(identical(x, baseenv()) || identical(x, emptyenv()))
    }
    !is.function(x) &&
      all(vapply(c(if (is.list(x)) unclass(x), attributes(x)[
        setdiff(names(attributes(x)), c("names", "class", "row.names"))
      ]), is_plain, NA))
  }
  all <- c(results$fits, results$tests, results$others, models)
  expect_identical(names(Filter(Negate(is_plain), all)), character())
  methods <- getNamespaceInfo("tarstar", "S3methods")
  classes <- grep("^tarstar_", unlist(methods[, 2]), value = TRUE)
  expect_identical(
    setdiff(
      grep("summary$|prior$", classes, value = TRUE, invert = TRUE),
      unlist(lapply(all, class))
    ),
    character()
  )
})
