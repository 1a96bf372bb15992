compare_small <- function(..., prior = twin_small_case()$prior) {
  case <- twin_small_case()
  tidy(bayes_compare(
    case$y, 1, prior = prior, trim = case$trim, max_j = 2, presample = 3,
    seed = 1, ...
  ))
}

test_that("every method agrees with direct integration on a small case", {
  direct <- vapply(twin_small_case()$posterior, `[[`, 1, "log_evidence")
  for (method in c("importance", "paper")) {
    table <- compare_small(method = method)
    expect_lt(max(table$std.error), 0.03)
    # The twin takes each cell of thresholds at its centre.
    expect_true(
      all(abs(table$log_evidence - direct) < 4 * table$std.error + 0.002)
    )
  }
  expect_identical(table$method, rep(c("chib", "savage_dickey"), each = 3))
})

test_that("the closed forms are multivariate t densities", {
  case <- twin_small_case()
  prior <- bayes_prior(0.2, 0.3, 6, 0.8, conjugate = TRUE)
  y <- case$y[case$rows]
  direct <- function(model) {
    cells <- case$cells[[model]]
    twin_log_sum(log(cells$prior) + vapply(seq_len(nrow(cells)), function(i) {
      cell <- lapply(cells, `[[`, i)
      d <- twin_cell_design(case$y, case$rows, 1, model, cell, prior)
      sum(vapply(split(seq_along(y), d$group), function(rows) {
        twin_conjugate(d$w[rows, ], y[rows], d$variances, prior)
      }, 1))
    }, 1))
  }
  for (method in c("importance", "paper")) {
    table <- compare_small(prior = prior, method = method)
    expect_identical(
      table$model, c("ar", "setar_hom", "setar_het", "edtar_hom")
    )
    truth <- vapply(table$model, direct, 1, USE.NAMES = FALSE)
    expect_equal(table$log_evidence[1:3], truth[1:3], tolerance = 1e-10)
    expect_identical(table$std.error[1:3], c(0, 0, 0))
    expect_lt(
      abs(table$log_evidence[[4]] - truth[[4]]),
      4 * table$std.error[[4]] + 0.002
    )
  }
})

test_that("Chib's method and importance sampling meet the closed forms", {
  setup <- bayes_compare(
    sunspots_demeaned, 3, "ar", koop_potter_prior(TRUE), draws = 4000, seed = 1
  )$setup
  tasks <- expand.grid(
    model = c("ar", "setar_hom", "setar_het"), order = 3,
    method = c("exact", "chib", "importance"), stringsAsFactors = FALSE
  )
  results <- run_evidence(setup, tasks, 2)
  scores <- (results$value - results$value[1:3]) / results$error
  expect_lt(max(abs(scores[-(1:3)])), 4)
  expect_lt(max(results$error), 0.01)
})

test_that("the sunspots' evidence is that of direct integration", {
  table <- tidy(bayes_compare(
    sunspots_demeaned, 3, prior = koop_potter_prior(), presample = 6, seed = 1
  ))
  direct <- c(-1209.61, -1183.54, -1176.97, -1179.21, -1195.56, -1178.21)
  expect_lt(max(abs(table$log_evidence - direct)), 0.3)
  late <- tidy(bayes_compare(
    sunspots_demeaned, 9, c("ar", "setar_het"), koop_potter_prior(), 22,
    seed = 1
  ))
  expect_lt(max(abs(late$log_evidence - c(-1133.1, -1106.8))), 0.1)
})

test_that("the reported error is the spread over seeds", {
  runs <- lapply(1:25, function(seed) {
    tidy(bayes_compare(
      log10(lynx)[1:60], 1, c("setar_het", "edtar_het"), draws = 500,
      effort = 0.3, seed = seed
    ))
  })
  spread <- apply(vapply(runs, `[[`, numeric(2), "log_evidence"), 1, sd)
  reported <- rowMeans(vapply(runs, `[[`, numeric(2), "std.error"))
  expect_lt(max(abs(log(spread / reported))), log(1.6))
})

test_that("a Savage-Dickey ratio for a large Bayes factor draws a warning", {
  expect_warning(
    comparison <- bayes_compare(
      sunspots_demeaned, 3, c("ar", "ledtar"), koop_potter_prior(),
      method = "paper", draws = 2000, effort = 0.2, seed = 1
    ),
    "ledtar\\(3\\)", class = "tarstar_warning_evidence"
  )
  expect_output(print(comparison), "Not reliable: ledtar(3)", fixed = TRUE)
})
