test_that("the HAC covariance is the Bartlett sandwich", {
  y <- log10(lynx)
  for (fit in list(ar_fit(y, 2), setar_fit(y, 2, common = ~ L(y, 1)))) {
    x <- model.matrix(fit)
    influence <- x %*% solve(crossprod(x)) * c(residuals(fit))
    expect_equal(
      vcov(fit, "hac", bandwidth = 5),
      t(influence) %*% twin_bartlett(112L, 5L) %*% influence
    )
    expect_equal(vcov(fit, "hac", bandwidth = 0), vcov(fit, "white"))
    expect_equal(
      tidy(fit, type = "hac", bandwidth = 5)$std.error^2,
      unname(diag(vcov(fit, "hac", bandwidth = 5)))
    )
  }
  expect_error(vcov(fit, bandwidth = 2), "hac", class = "tarstar_error")
})

test_that("sandwich and lmtest treat a fit as they treat its lm", {
  skip_if_not_installed("sandwich")
  skip_if_not_installed("lmtest")
  d <- regression_sample()
  d$late <- as.numeric(d$q > 0 & d$b > 2)
  d$a[[4L]] <- NA
  fit <- threshold_fit(y ~ a + late, d, ~q, thresholds = 0, weights = w)
  x <- model.matrix(fit)
  peer <- lm(y ~ 0 + x, d[-4L, ], weights = w)
  kept <- !is.na(coef(fit))
  same <- function(ours, theirs) expect_equal(ours, theirs, ignore_attr = TRUE)
  same(sandwich::vcovHC(fit), sandwich::vcovHC(peer))
  same(sandwich::sandwich(fit), vcov(fit)[kept, kept])
  same(
    sandwich::vcovCL(fit, d$f, "HC1"), sandwich::vcovCL(peer, d$f[-4L], "HC1")
  )
  same(
    sandwich::NeweyWest(fit, 3, prewhite = FALSE),
    vcov(fit, "hac", bandwidth = 3)[kept, kept]
  )
  same(
    lmtest::coeftest(fit, sandwich::vcovHC)[, 4L],
    lmtest::coeftest(peer, sandwich::vcovHC)[, 4L]
  )
})

test_that("the default bandwidth is Andrews's, whatever the units", {
  skip_if_not_installed("sandwich")
  withr::local_seed(2)
  scores <- matrix(filter(rnorm(2000L), 0.7, "recursive"))
  peer <- sandwich::bwAndrews(scores, kernel = "Bartlett", prewhite = 0)
  expect_lte(abs(resolve_bandwidth(NULL, scores) - peer), 1)
  both <- cbind(scores, rnorm(2000L))
  expect_identical(
    resolve_bandwidth(NULL, both %*% diag(c(1, 1e8))),
    resolve_bandwidth(NULL, both)
  )
})

test_that("the default bandwidth does not depend on the level", {
  figures <- function(y) {
    test <- threshold_test(y, order = 2, errors = "hac", replicates = 1)
    c(test$statistic, diag(vcov(ar_fit(y, 2), "hac"))[-1],
      diag(vcov(setar_fit(y, 2), "hac"))[-c(1, 4)])
  }
  expect_equal(figures(sunspot.year - 50), figures(sunspot.year))
})
