# Tables 1 and 2 of Teräsvirta (1994): how often the tests find the delay, and
# how often they choose the right family, on the paper's 1,000 replicates.
#
#   Rscript terasvirta1994-tables.R [replicates]

library(tarstar)
source(system.file("replication", "common.R", package = "tarstar"))

arguments <- commandArgs(trailingOnly = TRUE)
replicates <- if (length(arguments) > 0L) as.integer(arguments[[1L]]) else 1000

# Equation 4.1. At gamma = 0 the logistic function is a half everywhere.
cell_model <- function(cell) {
  linear <- c(0, 1.8, -1.06)
  nonlinear <- c(cell$constant, -0.9, 0.795)
  if (cell$gamma == 0) {
    setar_model(linear + nonlinear / 2, sigma = 0.02)
  } else {
    star_model(
      linear, nonlinear, cell$gamma, cell$c, type = cell$type, sigma = 0.02
    )
  }
}

# Compares the mean of each outcome, over the replicates in which it is not NA,
# with the column of `paper` that has its name. `units` are the last digits.
compare_means <- function(title, paper, analyse, units, seed) {
  settings <- c("type", "n", "gamma", "c", "constant")
  rows <- seq_len(nrow(paper))
  models <- lapply(split(paper, rows), cell_model)
  draw <- function(cell) {
    simulate(models[[cell$row]], n = cell$n, burn_in = 100)$sim_1
  }
  study <- mc_study(
    cbind(paper[settings], row = rows), draw, analyse, replicates, seed
  )
  stopifnot(nrow(study$failures) == 0L)
  ours <- tidy(study)
  ours <- ours[ours$replicates > 1L, ]
  cells <- data.frame(
    paper[ours$cell, settings], outcome = ours$test, simulated = ours$mean,
    printed = mapply(function(i, name) paper[i, name], ours$cell, ours$test),
    mc.error = ours$mean.error, row.names = NULL
  )
  # A share that is 0 or 1 in every replicate is still uncertain.
  certain <- cells$mc.error == 0
  cells$mc.error[certain] <- 1 / ours$replicates[certain]
  compared <- compare_cells(cells, replicates, 1000, units[cells$outcome])
  report_cells(compared, title)
  cat("Every cell:\n")
  print(compared[c(settings, "outcome", "simulated", "printed", "agrees")],
        digits = 3L, row.names = FALSE)
  invisible(compared)
}

# The power at 1%, and the share of each delay among the rejections.
table_1 <- cbind(
  type = "logistic", c = 0.02, constant = 0.02,
  utils::read.table(header = TRUE, text = "
    n   gamma  delay1 delay2 delay3 delay4 delay5  power
    100     0     .24    .14    .21    .29    .14   .029
    100    20     .70    .14    .08    .03    .05   .24
    100   100     .90    .06    .02    .01    .01   .86
    300     0     .22    .29    .17    .10    .22   .041
    300    20     .93    .05    .01    .01    .01   .94
    300   100    1.00    .00    .00    .00    .00  1.00
  ")
)

find_delay <- function(y) {
  test <- star_test(y, 2, delay = 1:5, tests = "FL", method = "F")
  rejected <- test$p.value <= 0.01
  c(delay = ifelse(rep(rejected, 5L), test$delay == 1:5, NA), power = rejected)
}

# The share of right choices among the rejections at 5%, and the mean least
# value, greatest value and share of values up to c.
table_2 <- utils::read.table(header = TRUE, text = "
  type         gamma    n    c  constant  right  least  most  below
  logistic       100  100    0         0   .971  -.180  .089   .547
  logistic       100  100    0       .02   .904  -.134  .124   .166
  logistic       100  100  .02       .04   .898  -.104  .178   .093
  logistic       100  300    0         0   .991  -.213  .105   .549
  logistic       100  300    0       .02   .986  -.156  .137   .142
  logistic       100  300  .02       .04   .930  -.100  .191   .038
  exponential   1000  100    0         0   .902  -.086  .086   .502
  exponential   1000  100    0       .02   .653  -.068  .123   .221
  exponential   1000  100  .02       .04   .608  -.037  .175   .095
  exponential   1000  300    0         0   .991  -.099  .099   .499
  exponential   1000  300    0       .02   .741  -.078  .137   .259
  exponential   1000  300  .02       .04   .405  -.043  .191   .064
")

find_family <- function(y, cell) {
  test <- star_test(y, 2, delay = 1, tests = "FL", method = "F")
  outcome <- c(
    right = test$type == cell$type, least = min(y), most = max(y),
    below = mean(y <= cell$c)
  )
  if (test$p.value <= 0.05) outcome else outcome * NA
}

results <- list(
  compare_means(
    "Table 1", table_1, find_delay, c(delay = rep(0.01, 5L), power = 0.01), 1
  ),
  compare_means(
    "Table 2", table_2, find_family,
    c(right = 0.001, least = 0.001, most = 0.001, below = 0.001), 2
  )
)
