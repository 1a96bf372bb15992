# Rejection rates at 5% of the three adequacy tests in diagnose(), and of
# star_test() with and without its bootstrap. None of this is in the papers.
#
#   Rscript star-size-power.R [replicates]

library(tarstar)

arguments <- commandArgs(trailingOnly = TRUE)
replicates <- if (length(arguments) > 0L) as.integer(arguments[[1L]]) else 500

show_rates <- function(study, title) {
  rates <- tidy(study)
  cat(sprintf(
    "\n%s (%d replicates failed; a rate of 0.05 has error %.3f)\n", title,
    nrow(study$failures), sqrt(0.05 * 0.95 / replicates)
  ))
  wide <- tapply(rates$rejection, rates[c("cell", "test")], identity)
  print(cbind(study$design, wide[, unique(rates$test)]), row.names = FALSE)
}

# GARCH(1, 1) with coefficients 0.15 and 0.8.
garch_errors <- function(n) {
  e <- rnorm(n)
  h <- 1
  for (t in seq_len(n)) {
    e[[t]] <- sqrt(h) * e[[t]]
    h <- 0.05 + 0.15 * e[[t]]^2 + 0.8 * h
  }
  e
}

# Equation 4.1 of Teräsvirta (1994), or its linear or step version, with a
# fault that the fitted model lacks.
draw_faulty <- function(cell) {
  total <- cell$n + 100L
  e <- 0.02 * if (cell$fault == "garch") garch_errors(total) else rnorm(total)
  if (cell$fault == "ma errors") {
    e <- e + 0.5 * c(numeric(3L), head(e, -3L))
  }
  if (cell$fault == "break") {
    e <- e + 0.02 * (seq_len(total) > 100L + cell$n / 2)
  }
  weight <- switch(cell$model,
    ar = function(q) 0.5,
    setar = function(q) q > 0.02,
    star = function(q) 1 / (1 + exp(-100 * (q - 0.02)))
  )
  second <- if (cell$fault == "second transition") -0.05 else 0
  y <- numeric(total)
  for (t in 3:total) {
    y[[t]] <- 1.8 * y[[t - 1L]] - 1.06 * y[[t - 2L]] + e[[t]] +
      (0.02 - 0.9 * y[[t - 1L]] + 0.795 * y[[t - 2L]]) * weight(y[[t - 1L]]) +
      second / (1 + exp(-100 * (y[[t - 2L]] - 0.06)))
  }
  tail(y, cell$n)
}

check_fit <- function(y, cell) {
  fit <- switch(cell$model,
    ar = ar_fit(y, 2),
    setar = setar_fit(y, 2, delay = 1),
    star = suppressWarnings(star_fit(y, 2, "logistic", delay = 1))
  )
  tests <- tidy(diagnose(fit, errors = cell$errors))
  p <- function(test) tests$p.value[tests$test == test]
  # The orders are 4, 3 (in lag 2) and 3.
  c(
    p_serial = p("autocorrelation"), p_nonlinear = p("nonlinearity")[[2L]],
    p_constancy = p("constancy")[[3L]]
  )
}

adequacy <- rbind(
  expand.grid(
    n = c(100, 300), model = "star", errors = "homoskedastic",
    fault = c("none", "ma errors", "second transition", "break")
  ),
  expand.grid(
    n = 300, model = c("ar", "setar"), errors = "homoskedastic", fault = "none"
  ),
  expand.grid(
    n = 300, model = "star", errors = c("homoskedastic", "heteroskedastic"),
    fault = "garch"
  )
)
show_rates(
  mc_study(adequacy, draw_faulty, check_fit, replicates, seed = 1),
  "The tests of Eitrheim and Teräsvirta"
)

draw_linear <- function(cell) {
  draw_faulty(c(cell, model = "ar"))
}

search_delays <- function(y, cell) {
  rows <- tidy(star_test(
    y, cell$order, delay = 1:5, tests = "FL", replicates = 99,
    errors = cell$errors
  ))
  c(
    p_delay_1 = rows$p.value[[1L]], p_least = min(rows$p.value[1:5]),
    p_bootstrap = rows$p.value[[6L]]
  )
}

linear <- data.frame(
  n = c(100, 100, 300, 300), order = c(2, 6, 2, 2),
  fault = c("none", "none", "garch", "garch"),
  errors = c("homoskedastic", "heteroskedastic")
)
show_rates(
  mc_study(linear, draw_linear, search_delays, replicates, seed = 2),
  "The size of FL in a search over five delays"
)
