test_that("fixed parameters are held, and left out of the draws", {
  y <- sunspots_demeaned
  fixed <- list(K1 = 1, K2 = 1, J1 = 1:2, J2 = 1, r2 = -20, varsigma = 0)
  for (sampler in c("jump", "paper")) {
    fit <- quick_fit(edtar_fit, y, 3, fixed = fixed, sampler = sampler)
    expect_identical(
      bayes_terms(fit, c("threshold", "discrete")), c("r1", "J1")
    )
    expect_identical(thresholds(fit)[["r2"]], -20)
    expect_identical(fit$presample, 3L)
  }
  fixed[c("J1", "r1")] <- list(2, 10)
  fit <- quick_fit(edtar_fit, y, 3, fixed = fixed)
  twin <- twin_edtar_path(y, 4:289, fixed)$regime
  expect_equal(as.vector(regimes(fit)), twin)
  expect_equal(fit$probabilities[, 3], as.double(twin == 2))
})

test_that("with one threshold fixed, the other keeps to its prior's range", {
  y <- twin_small_case()$y
  for (held in list(list(r1 = 0.55), list(r2 = -0.35))) {
    rule <- c(list(K1 = 0, K2 = 0, J1 = 1, J2 = 1, varsigma = 1), held)
    # Under this prior the data say nothing about the thresholds.
    fit <- quick_fit(
      edtar_fit, y, 1, "constant", bayes_prior(1e-12), fixed = rule,
      draws = 2000
    )
    free <- setdiff(c("r1", "r2"), names(held))
    gaps <- twin_gaps(y[-27], function(r) {
      rule[[free]] <- r
      counts <- tabulate(twin_edtar_path(y, 2:27, rule)$regime + 1, 3)
      all(counts[c(1, 1 + match(free, c("r1", "r2")))] >= 4) && all(counts > 0)
    })
    expect_lt(
      max(abs(range(fit$draws[, free]) - range(gaps$lower, gaps$upper))), 0.01
    )
  }
})

test_that("a K and J without thresholds get no mass, and the rest all of it", {
  # The levels of a series of zeros and ones cannot make three regimes.
  y <- withr::with_seed(2, rbinom(40, 1, 0.5))
  candidates <- list(K1 = 0:1, K2 = 0:1, J1 = 1, J2 = 1, varsigma = 0:1)
  cells <- twin_edtar_cells(y, 3:40, candidates, 0.15)
  expect_false(any(cells$K1 == 0 & cells$K2 == 0))
  fit <- quick_fit(
    edtar_fit, y, 1, "constant", bayes_prior(1e-12), draws = 3000
  )
  drawn <- proportions(table(paste(fit$draws[, "K1"], fit$draws[, "K2"])))
  prior <- tapply(cells$prior, paste(cells$K1, cells$K2), sum)
  expect_equal(c(drawn), c(prior), tolerance = 0.06)
  # With theta held near zero, the evidence must be the linear model's.
  evidence <- tidy(bayes_compare(
    y, 1, c("ar", "edtar_hom"), bayes_prior(1e-12), seed = 1, effort = 0.1
  ))$log_evidence
  expect_lt(abs(diff(evidence)), 0.02)
})

test_that("impossible spaces are refused", {
  refused <- function(pattern, ...) {
    expect_error(
      edtar_fit(sunspot.year, 2, ...), pattern, class = "tarstar_error"
    )
  }
  refused("fixed", fixed = list(K = 1))
  refused("fixed", fixed = list(1))
  refused("J1", fixed = list(J1 = 0))
  refused("r1", fixed = list(r1 = c(1, 2)))
  refused("varsigma", fixed = c(varsigma = 2))
  refused("already fixes", type = "cdr", fixed = list(r2 = 1))
  refused("too few rows", fixed = list(r1 = 1000))
  refused("combinations", max_k = 50, max_j = 50)
  refused("max_j", max_j = 0)
  refused("a third", trim = 0.4)
  refused("type", type = "setar")
})
