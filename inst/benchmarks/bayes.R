# The Bayesian samplers and the comparison of models, beside BAYSTAR.

source(system.file("benchmarks", "common.R", package = "tarstar"))
baystar <- peer("BAYSTAR")
invisible(peer("coda"))

y <- as.double(sunspot.year - mean(sunspot.year))
prior <- bayes_prior(0.45, 0.45, 3, 10)

#' The wall time of one run, and the least effective size of its draws
#' @param code The run.
#' @param chains A function that gives its draws as coda takes them.
timed_run <- function(code, chains) {
  time <- system.time(result <- code)[["elapsed"]]
  sizes <- coda::effectiveSize(chains(result))
  # A parameter that never moves has nothing to estimate.
  c(time = time, size = min(sizes[sizes > 0]))
}

run_baystar <- function(draws) {
  set.seed(1)
  utils::capture.output(fit <- BAYSTAR::BAYSTAR(
    y, 1:3, 1:3, Iteration = draws, Burnin = draws / 10, d0 = 3, step.thv = 2.5
  ))
  fit$mcmc[-seq_len(draws / 10), ]
}

run_ours <- function(fit, ...) {
  timed_run(
    suppressWarnings(fit(y, 3, prior = prior, seed = 1, threads = 1, ...)),
    coda::as.mcmc.list
  )
}

heading("Bayesian models")
peer_draws <- 4000
runs <- rbind(
  timed_run(run_baystar(peer_draws), identity), run_ours(setar_bayes_fit),
  run_ours(edtar_fit)
)
rates <- runs[, "size"] / runs[, "time"]
paragraph(
  "Demeaned sunspots with 3 lags, on one thread. The effective size is coda's,",
  "for the worst of all parameters, the discrete ones included. Times cover",
  "the whole call, with burn-in and diagnostics."
)
markdown_table(
  Sampler = c(baystar, "`setar_bayes_fit`", "`edtar_fit`"),
  Draws = c(peer_draws, 20000, 20000), Seconds = runs[, "time"],
  `Effective size` = runs[, "size"], `Per second` = rates,
  `Times BAYSTAR` = rates / rates[[1L]], Target = c("", "500", "50")
)

peer_time <- runs[1L, "time"] * 20000 / peer_draws
table_time <- system.time(
  comparison <- bayes_compare(y, 1:11, prior = prior, seed = 1)
)
times <- c(table_time[["elapsed"]], table_time[["user.self"]])
paragraph(
  "The table of 66 models, with Monte Carlo errors of at most",
  paste0(figure(max(tidy(comparison)$std.error)), "."), "At the rate above,",
  "20,000 draws take BAYSTAR", figure(peer_time), "seconds; the target is at",
  "most twice that."
)
markdown_table(
  `bayes_compare` = c("Wall time", "Processor time, all threads"),
  Seconds = times, `Times BAYSTAR's` = times / peer_time
)

model <- edtar_model(c(0, 0.5, -0.2, 0.1), -0.3, c(0.5, -0.5), c(1, 1.5, 0.7))
lengths <- c(500, 2000, 8000, 32000)

#' The nanoseconds that one more draw takes, for each row of the series
#' @param n The length of the series.
#' @param fit The function that fits it.
#' @param ... Its other arguments.
draw_cost <- function(n, fit, ...) {
  series <- simulate(model, n = n, seed = 1)
  time <- function(burn_in) {
    system.time(suppressWarnings(
      fit(series, 3, draws = 10, burn_in = burn_in, chains = 1, seed = 1, ...)
    ))[["elapsed"]]
  }
  sweeps <- round(2e7 / n)
  1e9 * (time(sweeps) - time(0)) / (sweeps * n)
}

paragraph(
  "The cost of one more draw, in nanoseconds for each row of the series. It is",
  "constant if the cost is linear in the length."
)
markdown_table(
  Length = lengths,
  `setar_bayes_fit` = vapply(lengths, draw_cost, 1, setar_bayes_fit),
  `edtar_fit` = vapply(lengths, draw_cost, 1, edtar_fit, effort = 0.01)
)

paragraph(
  "The rise in peak memory during `edtar_fit` with 3 lags and four chains, in",
  "megabytes. The design is the response, the regressors and the 6 lags that",
  "the triggers watch."
)
markdown_table(
  Run = c("200,000 rows, 40 draws", "289 rows, 200,000 draws"),
  Design = 8 * 11 * c(2e5, 289) / 2^20, Draws = 8 * 17 * c(40, 2e5) / 2^20,
  Peak = c(
    peak_megabytes(
      y <- as.double(stats::arima.sim(list(ar = 0.5), 2e5)),
      suppressWarnings(edtar_fit(y, 3, draws = 10, burn_in = 0, effort = 0.005))
    ),
    peak_megabytes(
      options(cli.progress_show_after = Inf),
      edtar_fit(sunspot.year, 3, draws = 5e4)
    )
  )
)
