test_that("every function names a required argument that is missing", {
  own <- setdiff(getNamespaceExports("tarstar"), c(
    getNamespaceExports("generics"), "bayes_prior", "instruction_sets"
  ))
  expect_gt(length(own), 20)
  for (name in own) {
    expect_error(do.call(name, list()), class = "tarstar_error_argument")
  }
  expect_error(setar_fit(order = 2), "`x` is missing")
})

test_that("an unknown argument gets the name that was meant", {
  expect_error(setar_fit(Nile, 2, threshold = 900), "mean `thresholds`")
  expect_error(setar_fit(Nile, m = 2), "mean `order`")
  expect_error(setar_test(Nile, 2, nboot = 9), "mean `replicates`")
  expect_error(setar_fit(Nile, 2, colour = 1), "help page")
  expect_error(hlx_test(Nile, 2), "unnamed", class = "tarstar_error")
  expect_error(setar_fit(DAX ~ L(DAX, 1), EuStockMarkets), "data =")
})

test_that("no argument is ignored that would change the answer", {
  fit <- results$fits[["setar_fit plain"]]
  bayes <- results$fits[["setar_bayes_fit plain"]]
  star <- results$fits[["star_fit plain"]]
  calls <- alist(
    augment(fit, newdata = lynx), augment(bayes, newdata = lynx),
    summary(fit, vcov = "classical"), summary(bayes, type = "white"),
    vcov(fit, errors = "homoskedastic"), vcov(star, bandwidth = 3),
    confint(fit, errors = "hac"), confint(bayes, type = "white"),
    tidy(fit, conf.int = TRUE, level = 0.5), coef(fit, regime = 1),
    tidy(results$tests$setar, errors = "wild"), regimes(fit, type = "a"),
    residuals(fit, type = "standardized"), predict(fit, h = 2, level = 95),
    ar_fit(Nile, 2, select = "subset"), ar_fit(Nile ~ 1, criterion = "bic"),
    hlx_test(Nile, order = 2, max_order = 9),
    threshold_test(Nile, order = 1, direction = "less"),
    forecast(ar_fit(log(lynx), 2), scale = "original")
  )
  for (call in calls) {
    expect_error(eval(call), class = "tarstar_error", label = deparse1(call))
  }
  expect_identical(tidy(fit, exponentiate = FALSE), tidy(fit))
  expect_identical(vcov(fit, complete = FALSE), vcov(fit))
})
