# Simulation-based calibration (Talts et al. 2018): when the parameters come
# from the prior, each true value's rank among its posterior draws is uniform.
# The prior of the thresholds is built from the series, so the lags and the
# triggers are held fixed, and only the response is simulated.

calibration_problem <- function(case, model, prior) {
  setup <- list(
    x = case$y, label = "y", presample = 3L, trim = case$trim, max_k = 1,
    max_j = 2
  )
  order <- if (startsWith(model, "setar")) 2L else 1L
  design <- compared_design(setup, order, bayes_classes[model, "regimes"])
  compared_problem(setup, model, order, design, resolve_prior(prior, design))
}

# A draw from the prior, in the order of the sampler's columns, and a response.
draw_truth <- function(case, model, cells, order, prior) {
  cell <- lapply(cells, `[[`, sample.int(nrow(cells), 1, prob = cells$prior))
  if (startsWith(model, "setar")) {
    cell$threshold <- runif(1, cell$lower, cell$upper)
    regime <- cell[c("threshold", "delay")]
  } else if (model != "ar") {
    cell$r1 <- runif(1, cell$lower1, cell$upper1)
    cell$r2 <- runif(1, cell$lower2, cell$upper2)
    regime <- cell[c("r1", "r2", "K1", "K2", "J1", "J2", "varsigma")]
  } else {
    regime <- NULL
  }
  d <- twin_cell_design(case$y, case$rows, order, model, cell, prior)
  sigma <- prior$sigma_scale /
    sqrt(rchisq(d$groups, prior$sigma_df) / prior$sigma_df)
  spread <- sqrt(d$variances)
  if (prior$conjugate) {
    ratios <- sigma / prior$sigma_scale
    spread <- spread * rep(ratios, each = ncol(d$w) / d$groups)
  }
  beta <- rnorm(ncol(d$w), sd = spread)
  list(
    values = c(beta, sigma, unlist(regime)),
    y = drop(d$w %*% beta) + rnorm(nrow(d$w), sd = sigma[d$group])
  )
}

# The smallest p-value of the parameters' rank histograms, times their number.
calibration_p <- function(model, conjugate = FALSE, true_scale = 1,
                          replicates = 200) {
  withr::local_seed(2018)
  case <- twin_small_case()
  prior <- bayes_prior(0.2, 0.3, 6, 1, conjugate)
  problem <- calibration_problem(case, model, prior)
  order <- ncol(problem$x) - 1
  cells <- case$cells[[model]]
  if (order == 2) cells <- twin_setar_cells(case$y, case$rows, 1:2, case$trim)
  prior$sigma_scale <- true_scale
  ranks <- vapply(seq_len(replicates), function(i) {
    truth <- draw_truth(case, model, cells, order, prior)
    problem$y <- truth$y
    # A survey this poor leaves the acceptance ratios much to correct.
    run <- chain_settings(19, 25, 5, 1, i, 1, effort = 0.01)
    draws <- t(sample_posterior(problem, run, c(r.squared = NA))$draws)
    ties <- rowSums(draws == truth$values)
    rowSums(draws < truth$values) + floor(runif(nrow(draws)) * (ties + 1))
  }, numeric(length(unlist(draw_names(problem))) - 1))
  nrow(ranks) * min(apply(ranks, 1, function(rank) {
    chisq.test(tabulate(rank %/% 4 + 1, 5))$p.value
  }))
}

test_that("the default sampler is calibrated for every class", {
  for (model in rownames(bayes_classes)) {
    expect_gt(calibration_p(model), 0.001, label = model)
  }
})

test_that("it is calibrated under the conjugate prior", {
  for (model in c("setar_het", "edtar_hom")) {
    expect_gt(calibration_p(model, conjugate = TRUE), 0.001, label = model)
  }
})

# Geweke (2004): sweeps from the true values keep the joint distribution of the
# parameters and the data. So they end in a draw from the prior, whose
# standardised residuals are normal, however slowly the sampler mixes.
test_that("the paper's sampler passes the joint-distribution test", {
  withr::local_seed(2004)
  case <- twin_small_case()
  cells <- case$cells$edtar_het
  problem <- calibration_problem(case, "edtar_het", case$prior)
  run <- chain_settings(4, 40, 1, 1, 0, 1, sampler = "paper")
  results <- vapply(1:600, function(i) {
    truth <- draw_truth(case, "edtar_het", cells, 1, case$prior)
    from <- as.list(truth$values)
    problem$y <- truth$y
    run$seed <- i
    run$start <- with(from, list(
      choice = c(2 * K1 + J1 - 1, 2 * K2 + J2 - 1, varsigma), r1 = r1, r2 = r2,
      sigmas = truth$values[5:7]
    ))
    to <- sample_posterior(problem, run, c(r.squared = NA))$draws[4, ]
    d <- twin_cell_design(
      case$y, case$rows, 1, "edtar_het", as.list(to), case$prior
    )
    errors <- (truth$y - d$w %*% to[1:4]) / to[4 + d$group]
    c(
      to - truth$values, log(to[5:7] / truth$values[5:7]),
      to^2 - truth$values^2, mean(errors^2) - 1
    )
  }, numeric(32))
  expect_true(all(rowMeans(results != 0) > 0.03))
  scores <- rowMeans(results) / apply(results, 1, sd) * sqrt(600)
  expect_lt(max(abs(scores)), 4)
})

test_that("calibration fails when the prior is not the true one", {
  expect_lt(calibration_p("setar_het", true_scale = 1.5), 0.001)
})

test_that("draws depend on the seed, and not on threads or instruction sets", {
  for (fit in list(edtar_fit, setar_bayes_fit)) {
    draws <- function(...) quick_fit(fit, log10(lynx), 2, ...)$draws
    one <- draws(threads = 1)
    expect_identical(draws(threads = 2), one)
    expect_false(identical(draws(seed = 2), one))
    expect_equal(
      withr::with_options(list(tarstar.isa = "baseline"), draws()), one,
      tolerance = 1e-8
    )
  }
})

test_that("thinning keeps one sweep in so many", {
  all <- quick_fit(setar_bayes_fit, log10(lynx), 2, chains = 1, draws = 30)
  some <- quick_fit(
    setar_bayes_fit, log10(lynx), 2, chains = 1, draws = 10, thin = 3
  )
  expect_identical(some$draws, all$draws[3 * 1:10, ])
})

test_that("each posterior law reproduces its own draw's R-squared", {
  y <- as.double(log10(lynx))
  for (fitter in list(edtar_fit, setar_bayes_fit)) {
    fit <- quick_fit(fitter, y, 2)
    design <- fit$design
    laws <- posterior_laws(fit, 3)
    r_squared <- vapply(laws, function(law) {
      # Each error is what brings the path back to the data.
      errors <- numeric()
      for (t in seq_along(design$y)) {
        path <- cpp_simulate(
          law, design_origin(design, law$state),
          new_shocks("given", c(errors, 0)), t, 0, 1, 0, local_runtime()
        )
        errors[[t]] <- design$y[[t]] - path[[t]]
      }
      1 - sum(errors^2) / sum((design$y - mean(design$y))^2)
    }, 1)
    expect_equal(r_squared, fit$draws[c(100, 300, 500), "r.squared"])
    expect_length(posterior_laws(fit, 5000), 600)
  }
})

test_that("a fit returns its data from its residuals, and simulates", {
  y <- sunspots_demeaned
  fits <- list(
    quick_fit(edtar_fit, y, 3), quick_fit(setar_bayes_fit, y, 3),
    quick_fit(edtar_fit, y, 2, type = "ledtar", presample = 9),
    quick_fit(edtar_fit, y, 2, type = "cdr"),
    quick_fit(edtar_fit, y, 2, type = "floor_ceiling"),
    quick_fit(edtar_fit, y, lags = c(1, 3), intercept = FALSE),
    quick_fit(setar_bayes_fit, y, 2, regimes = 1)
  )
  for (fit in fits) {
    expect_equal(simulate(fit, innovations = residuals(fit))$sim_1, y)
    expect_true(all(is.finite(simulate(fit, seed = 1)$sim_1)))
  }
})

test_that("impossible settings of the chains are refused", {
  bad <- list(
    list(draws = 0), list(burn_in = -1), list(thin = 0.5), list(chains = NA),
    list(seed = "a"), list(sampler = "gibbs"), list(effort = 0),
    list(variance = "both"), list(presample = 3), list(iterations = 10)
  )
  for (setting in bad) {
    expect_error(
      do.call(edtar_fit, c(list(log10(lynx), 2), setting)), names(setting),
      class = "tarstar_error_argument"
    )
  }
  expect_error(
    edtar_fit(log10(lynx), 2, draws = 1e7, chains = 100),
    class = "tarstar_error_limit"
  )
})
