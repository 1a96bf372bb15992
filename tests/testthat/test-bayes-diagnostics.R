ar_chains <- function(phi, n = 1000, chains = 4) {
  cbind(a = c(replicate(chains, stats::filter(rnorm(n), phi, "recursive"))))
}

test_that("R-hat and effective sizes are those of the posterior package", {
  skip_if_not_installed("posterior")
  withr::local_seed(1)
  cases <- list(
    ar_chains(0), ar_chains(0.9), round(ar_chains(0.5)),
    ar_chains(0.3) + rep(0:3 / 4, each = 1000)
  )
  for (draws in cases) {
    ours <- chain_diagnostics(draws, 4, "a")
    expect_equal(ours$rhat, posterior::rhat(matrix(draws, ncol = 4)))
    expect_equal(
      ours$ess, posterior::ess_bulk(matrix(draws, ncol = 4)), tolerance = 0.03
    )
  }
})

test_that("the effective size of an AR(1) is the textbook one", {
  draws <- withr::with_seed(2, ar_chains(0.6, 10000))
  expect_equal(chain_diagnostics(draws, 4, "a")$ess, 10000, tolerance = 0.1)
})

test_that("Geweke's score is standard normal, unless the chains drift", {
  withr::local_seed(3)
  scores <- replicate(
    200, geweke_score(matrix(ar_chains(0.5, 1000, 2), ncol = 2))
  )
  expect_equal(sd(scores), 1, tolerance = 0.15)
  expect_lt(geweke_score(matrix(ar_chains(0, 2000, 1) + 1:2000 / 2000)), -5)
})

test_that("a parameter that never moves has no diagnostics", {
  still <- chain_diagnostics(cbind(a = rep(1, 80)), 2, "a")
  expect_true(all(is.na(still[-1])))
  expect_length(unmixed_terms(still), 0)
  stuck <- chain_diagnostics(cbind(a = rep(1:2, each = 40)), 2, "a")
  expect_identical(unmixed_terms(stuck), "a")
})

test_that("a short run draws a warning, and the default does not", {
  expect_warning(
    setar_bayes_fit(log10(lynx), 2, draws = 4, chains = 1, seed = 1),
    class = "tarstar_warning_convergence"
  )
  expect_no_warning(setar_bayes_fit(log10(lynx), 2, seed = 1))
})
