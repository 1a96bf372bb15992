# The size and the power at 5% of the overall p-value of linearity_tests(),
# beside those of each single test. The order is chosen by AIC in every sample.
#
#   Rscript linearity.R [samples [paths [checkpoint folder]]]

library(tarstar)

arguments <- commandArgs(trailingOnly = TRUE)
replicates <- if (length(arguments) > 0L) as.integer(arguments[[1L]]) else 600
# One less than a multiple of 20, so that a p-value can be exactly 5%.
paths <- if (length(arguments) > 1L) as.integer(arguments[[2L]]) else 39
folder <- if (length(arguments) > 2L) arguments[[3L]]

# The mean and the variance, given the last value, error and variance.
next_mean <- function(process, y) {
  switch(process,
    random_walk = y,
    setar = if (y <= 0) 0.7 * y else -0.1 * y,
    lstar = (0.8 - plogis(3 * y)) * y,
    estar = (1.3 * exp(-0.4 * y^2) - 0.4) * y,
    0.5 * y
  )
}

next_variance <- function(process, y, e, h) {
  switch(process,
    garch = 0.05 + 0.15 * e^2 + 0.8 * h,
    leverage = 0.05 + 0.3 * e^2 * (e < 0) + 0.8 * h,
    regime_variance = if (y > 0) 4 else 1,
    1
  )
}

# 200 values, after 100 that are discarded.
draw_series <- function(cell) {
  if (cell$process == "sparse") {
    return(rbinom(200, 1, 0.08) * rpois(200, 3))
  }
  z <- if (cell$process == "skewed") rexp(300) - 1 else rnorm(300)
  y <- numeric(300)
  e <- 0
  h <- 1
  for (t in 2:300) {
    h <- next_variance(cell$process, y[[t - 1L]], e, h)
    e <- sqrt(h) * z[[t]]
    y[[t]] <- next_mean(cell$process, y[[t - 1L]]) + e
  }
  y[-(1:100)]
}

run_tests <- function(y) {
  tests <- linearity_tests(y, replicates = paths)
  rows <- tidy(tests)
  rows <- rows[rows$method == "bootstrap", ]
  # What a reader gets who picks the smallest p-value.
  unadjusted <- data.frame(
    test = "unadjusted", statistic = NA, p.value = min(rows$p.value[-1L])
  )
  rbind(rows[names(unadjusted)], unadjusted)
}

report <- function(name, processes, replicates, seed) {
  study <- mc_study(
    data.frame(process = processes), draw_series, run_tests, replicates, seed,
    checkpoint = if (!is.null(folder)) file.path(folder, name)
  )
  rates <- 100 * apply(study$p.value <= 0.05, c(3L, 1L), mean, na.rm = TRUE)
  dimnames(rates) <- list(study$outcomes$test, processes)
  cat(sprintf(
    "\n%s: per cent rejected of %d samples; %d failed\n", name, replicates,
    nrow(study$failures)
  ))
  print(round(rates, 1L))
}

report("size", c("gaussian", "garch", "random_walk"), replicates, 1)
report("power", c("setar", "lstar", "estar"), replicates %/% 3L, 2)
report(
  "asymmetry", c("leverage", "regime_variance", "skewed", "sparse"),
  replicates %/% 2L, 3
)
