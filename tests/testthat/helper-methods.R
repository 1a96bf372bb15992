# What every result must answer, be it new or saved by an earlier release.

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

expect_usable_fit <- function(fit) {
  expect_printed(fit)
  expect_printed(summary(fit))
  expect_plotted(fit)
  expect_accessors(fit)
  expect_simulations(fit, outside = any(endsWith(names(coef(fit)), "z")))
  expect_s3_class(conditional_variance(fit), "htest")
  if (inherits(fit, "tarstar_bayes")) {
    expect_error(diagnose(fit), class = "tarstar_error")
  } else {
    expect_table(tidy(diagnose(fit)), "p.value")
  }
}

expect_usable_test <- function(test) {
  columns <- c("test", "method", "errors", "statistic", "p.value")
  expect_s3_class(test, "htest")
  expect_printed(test)
  expect_plotted(test)
  expect_table(tidy(test), columns)
  expect_table(glance(test), columns, 1)
  expect_identical(glance(test)$p.value, test$p.value)
  if (inherits(test, c("tarstar_hlx_test", "tarstar_variance_test"))) {
    expect_error(null_draws(test), class = "tarstar_error")
  } else {
    expect_identical(nrow(null_draws(test)), 19L)
  }
}

expect_usable_model <- function(model) {
  expect_printed(summary(model))
  expect_true(all(is.finite(simulate(model, n = 20, seed = 1)$sim_1)))
  expect_true(is.numeric(thresholds(model)))
  expect_table(tidy(skeleton(model, start = 0, max_period = 10)))
}

expect_usable_other <- function(result) {
  is <- function(...) inherits(result, paste0("tarstar_", c(...)))
  expect_printed(result)
  expect_plotted(result)
  if (!is("threshold_set")) {
    expect_table(tidy(result))
    expect_printed(summary(result))
  }
  if (is("diagnosis", "comparison", "study")) {
    expect_table(glance(result), rows = 1)
  }
  if (is("comparison")) {
    ahead <- quietly(forecast(result, 2, replicates = 20, draws = 10, seed = 1))
    expect_true(all(is.finite(ahead$mean)))
  }
}

expect_usable <- function(object) {
  if (inherits(object, "tarstar_fit")) {
    expect_usable_fit(object)
  } else if (inherits(object, "tarstar_test")) {
    expect_usable_test(object)
  } else if (inherits(object, "tarstar_model")) {
    expect_usable_model(object)
  } else if (inherits(object, "tarstar_prior")) {
    expect_printed(object)
    fit <- quietly(setar_bayes_fit(lh, 1, prior = object, draws = 20, seed = 1))
    expect_true(all(is.finite(coef(fit))))
  } else if (endsWith(class(object)[[1]], "summary")) {
    expect_printed(object)
  } else {
    expect_usable_other(object)
  }
}

# The classes that have methods, and that none of these objects has.
missing_classes <- function(objects) {
  methods <- getNamespaceInfo("tarstar", "S3methods")
  classes <- grep("^tarstar_", unlist(methods[, 2]), value = TRUE)
  setdiff(classes, unlist(lapply(objects, class)))
}
