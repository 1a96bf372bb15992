# The size of W_lambda at 5% when the variance changes, in the paper's form and
# in tarstar's heteroskedasticity-robust form, and the power that the latter
# gives up when it is not needed. None of this is in the paper.
#
#   Rscript harvey2007-robust.R [replicates [checkpoint folder]]

library(tarstar)

arguments <- commandArgs(trailingOnly = TRUE)
replicates <- if (length(arguments) > 0L) as.integer(arguments[[1L]]) else 5000
folder <- if (length(arguments) > 1L) arguments[[2L]]

# "garch" is GARCH(1, 1) with coefficients 0.15 and 0.8. In "break" the standard
# deviation triples half way.
draw_shocks <- function(n, variance) {
  e <- rnorm(n)
  if (variance == "garch") {
    h <- 1
    for (t in seq_len(n)) {
      e[[t]] <- sqrt(h) * e[[t]]
      h <- 0.05 + 0.15 * e[[t]]^2 + 0.8 * h
    }
  }
  if (variance == "break") e * ifelse(seq_len(n) > n / 2, 3, 1) else e
}

draw_linear <- function(cell) {
  filter(draw_shocks(cell$n, cell$variance), cell$rho, "recursive")
}

# The LSTAR of Table 2 with delta = 0.9 and theta = 0.3.
draw_lstar <- function(cell) {
  v <- rnorm(cell$n)
  for (t in 2:cell$n) {
    v[[t]] <- 0.9 * tanh(0.15 * v[[t - 1L]]) * v[[t - 1L]] + v[[t]]
  }
  if (cell$integration == 1) cumsum(v) else v
}

both_forms <- function(y) {
  hlx_test(
    y, tests = "W_lambda", errors = c("homoskedastic", "heteroskedastic")
  )
}

size <- mc_study(
  expand.grid(
    n = c(150, 300), rho = c(0, 0.9, 1),
    variance = c("constant", "garch", "break")
  ),
  draw_linear, both_forms, replicates, seed = 1,
  checkpoint = if (!is.null(folder)) file.path(folder, "size")
)
print(size)

power <- mc_study(
  expand.grid(n = c(150, 300), integration = 0:1), draw_lstar, both_forms,
  replicates, seed = 2,
  checkpoint = if (!is.null(folder)) file.path(folder, "power")
)
print(power)
