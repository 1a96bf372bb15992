quick_compare <- function(x, orders = 1:2, ...) {
  suppressWarnings(
    bayes_compare(x, orders, ..., draws = 500, effort = 0.1, seed = 1),
    classes = "tarstar_warning_evidence"
  )
}

test_that("probabilities depend on neither units, level nor threads", {
  y <- sunspot.year[1:80]
  base <- tidy(quick_compare(y, threads = 1))
  expect_identical(tidy(quick_compare(y, threads = 2)), base)
  for (factor in c(1e-6, 3e9)) {
    moved <- tidy(quick_compare(factor * (y + 12345)))
    expect_equal(moved$probability, base$probability, tolerance = 1e-6)
    expect_equal(moved$log_evidence + 76 * log(factor), base$log_evidence)
  }
})

test_that("all models use the same rows, and none depends on the others", {
  y <- log10(lynx)
  all <- quick_compare(y)
  expect_identical(nobs(all), 110L)
  one <- quick_compare(y, 1, "edtar_het", presample = 4)
  expect_identical(tidy(one)$log_evidence, tidy(all)$log_evidence[[6]])
  expect_identical(nobs(quick_compare(y, models = c("ar", "setar_hom"))), 112L)
  expect_identical(
    tidy(quick_compare(y, NULL, "ar"))$order, seq_along(ar_fit(y)$lags)
  )
})

test_that("prior odds weigh the evidence", {
  table <- function(odds) {
    tidy(
      quick_compare(
        log10(lynx), models = c("ar", "setar_hom"), prior_odds = odds
      )
    )
  }
  even <- table(NULL)
  expect_equal(even$probability, proportions(exp(even$log_evidence)))
  weighted <- proportions(even$probability * c(50, 1))
  expect_equal(table(c(50, 1))$probability, weighted)
  expect_equal(table(c(ar = 50))$probability, weighted)
  expect_equal(table(c(setar_hom = 2, ar = 100))$probability, weighted)
  expect_equal(table(rbind(c(1, 3), 0))$prior_probability, c(1, 3, 0, 0) / 4)
  for (odds in list(c(0, 0), c(-1, 1), 1:3, c(star = 1), NA, diag(3), "a")) {
    expect_error(table(odds), "prior_odds", class = "tarstar_error_argument")
  }
})

test_that("each row's fit is the one that its call makes", {
  y <- log10(lynx)
  comparison <- suppressWarnings(bayes_compare(
    y, 1:2, prior = bayes_prior(1), max_j = 1, draws = 200, effort = 0.1,
    seed = 1
  ))
  for (model in rownames(bayes_classes)) {
    fit <- suppressWarnings(compared_fit(comparison, model, 1, 50, 1))
    call <- fit$call
    call[c("draws", "chains", "seed")] <- list(50, 1, 1)
    if (inherits(fit, "tarstar_edtar")) call$effort <- 0.1
    again <- suppressWarnings(eval(call))
    expect_identical(fit$draws, again$draws)
    expect_identical(residuals(fit), residuals(again))
    expect_identical(nobs(fit), nobs(comparison))
  }
  expect_error(compared_fit(comparison, "ar", 3), class = "tarstar_error")
})

test_that("comparisons that cannot be made are refused by name", {
  y <- log10(lynx)
  refused <- function(pattern, ...) {
    expect_error(bayes_compare(...), pattern, class = "tarstar_error")
  }
  refused("presample", y[1:30], 1:11)
  refused("presample", y, 3, presample = 5)
  refused("so tied", replace(numeric(100), c(10, 35, 62), 1:3), 1)
  refused("models", y, 1, "star")
  refused("orders", y, 0)
  refused("series", y ~ L(y, 1))
  refused("conjugate", y, 1, "ledtar", bayes_prior(conjugate = TRUE))
  refused("method", y, 1, method = "harmonic")
})

test_that("the rows of a matrix of odds follow the orders as given", {
  table <- tidy(bayes_compare(
    log10(lynx), c(3, 1), "ar", prior_odds = rbind(1, 0), draws = 200, seed = 1
  ))
  expect_identical(table$probability[table$order == 3], 1)
})
