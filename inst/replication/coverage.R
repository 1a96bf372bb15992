# How often forecast intervals cover, when the model's form is right and its
# parameters, thresholds and delay are estimated. Run it as
#   Rscript inst/replication/coverage.R [series]
# Each interval is checked against 500 futures of its series from the true
# model, so that few series give a small Monte Carlo error.

library(tarstar)
options(cli.progress_show_after = Inf, tarstar.threads = 1L)
series <- as.integer(c(commandArgs(TRUE), 200L)[[1L]])
horizons <- c(1L, 2L, 5L, 10L)

linear <- setar_model(c(0, 0.6, 0.2))
threshold <- setar_model(
  list(c(1, 0.6, -0.3), c(-1, -0.4, 0.2)), thresholds = 0, sigma = c(1, 2)
)
smooth <- star_model(c(1, 0.8, -0.2), c(-2, -0.9, 0.3), gamma = 4)

case <- function(model, fit, n = 200L, share = 1, ...) {
  list(model = model, fit = fit, n = n, share = share, settings = list(...))
}
fit_setar <- function(y, seed) setar_fit(y, 2L)
fit_bayes <- function(y, seed) {
  setar_bayes_fit(y, 2L, draws = 250L, chains = 2L, seed = seed)
}
cases <- list(
  "AR, 200, bootstrap" = case(linear, function(y, seed) ar_fit(y, 2L)),
  "SETAR, 200, bootstrap" = case(threshold, fit_setar),
  "SETAR, 200, normal" = case(threshold, fit_setar, method = "normal"),
  "LSTAR, 200, bootstrap" = case(
    smooth, function(y, seed) star_fit(y, 2L, "logistic")
  ),
  "SETAR, 100, bootstrap" = case(threshold, fit_setar, 100L),
  "SETAR, 100, 30 refits" = case(threshold, fit_setar, 100L, 0.5, draws = 30L),
  "Bayesian SETAR, 100" = case(threshold, fit_bayes, 100L, 0.5, draws = 100L)
)

# The shares of one series' futures inside its 80% and 95% intervals.
covered <- function(seed, case) {
  y <- simulate(case$model, n = case$n, seed = seed)$sim_1
  futures <- matrix(unlist(simulate(
    case$model, 500L, seed = 1e6 + seed, n = max(horizons), start = y
  ), use.names = FALSE), max(horizons))
  ahead <- suppressWarnings(do.call(forecast, c(
    list(case$fit(y, seed), max(horizons), replicates = 2000L, seed = -seed),
    case$settings
  )))
  vapply(1:2, function(j) {
    inside <- futures >= c(ahead$lower[, j]) & futures <= c(ahead$upper[, j])
    100 * rowMeans(inside)[horizons]
  }, numeric(length(horizons)))
}

cat("| Model, length, method | Series | 80% | 95% | s.e. |\n")
cat("|---|---:|---|---|---:|\n")
for (name in names(cases)) {
  count <- ceiling(series * cases[[name]]$share)
  shares <- vapply(seq_len(count), covered, numeric(8L), cases[[name]])
  cells <- sprintf("%.1f", rowMeans(shares))
  cat(sprintf(
    "| %s | %d | %s | %s | %.1f |\n", name, count, toString(cells[1:4]),
    toString(cells[5:8]), max(apply(shares, 1L, stats::sd)) / sqrt(count)
  ))
}
