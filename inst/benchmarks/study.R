# What mc_study() adds to a replicate, and what a second worker gains.

source(system.file("benchmarks", "common.R", package = "tarstar"))

heading("Monte Carlo studies")
future_version <- peer("future")

design <- data.frame(n = c(100, 200))
empty <- seconds(
  mc_study(design, function(cell) 0, function(y) c(p = 1), 25000, seed = 1),
  batches = 3L
)
paragraph(
  "`mc_study()` adds", figure(1e6 * empty / 50000), "microseconds to a",
  "replicate, measured on 50,000 replicates that do nothing."
)

run <- function(replicates) {
  mc_study(
    design, function(cell) rnorm(cell$n),
    function(y) {
      setar_test(y, 2, regimes = 2, method = "bootstrap", replicates = 499)
    },
    replicates, seed = 1, threads = 1
  )
}

# The time of a study under a plan, once its workers have loaded the package.
timed <- function(replicates, ...) {
  future::plan(...)
  on.exit(future::plan("sequential"))
  run(2L)
  time <- system.time(study <- run(replicates))[["elapsed"]]
  list(time = time, study = study)
}

# About 25 seconds of work on one core.
replicates <- 10 * ceiling(2.5 * 20 / timed(20L, "sequential")$time)
runs <- list(
  `The calling process` = timed(replicates, "sequential"),
  `One socket worker` = timed(replicates, "cluster", workers = "localhost"),
  `Two socket workers` = timed(replicates, "cluster", workers = 2L)
)
stopifnot(
  nrow(runs[[1L]]$study$failures) == 0L,
  identical(runs[[1L]]$study, runs[[2L]]$study),
  identical(runs[[1L]]$study, runs[[3L]]$study)
)
times <- vapply(runs, `[[`, 1, "time")
paragraph(
  "A size study of `setar_test()`: 2 cells of", figure(replicates),
  "replicates, each with bootstraps of 499 draws, on one thread a process and",
  paste0(future_version, "."), "The three results are identical. Starting the",
  "workers is not counted."
)
markdown_table(
  Plan = names(runs), `Time (s)` = times,
  `Times as fast as one worker` = times[[2L]] / times
)
