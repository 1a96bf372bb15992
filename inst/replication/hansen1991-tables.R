# Tables 1 to 3 of Hansen (1991): the null quantiles, size and power of the four
# sup tests for a threshold, with 100 observations.
#
#   Rscript hansen1991-tables.R [replicates [checkpoint folder]]
#
# The paper has 1,000 replicates. It does not say how many draws gave each
# p-value; section 7.2 suggests 500.

library(tarstar)
source(system.file("replication", "common.R", package = "tarstar"))

arguments <- commandArgs(trailingOnly = TRUE)
replicates <- if (length(arguments) > 0L) as.integer(arguments[[1L]]) else 2000

# The slope above zero is theta2. Table 3 is said to have 1.3; 1.5 is added
# because the printed powers are far above those of 1.3.
study <- mc_study(
  data.frame(theta2 = c(1, 1.3, 1.5)),
  function(cell) {
    x <- rnorm(100L)
    list2DF(list(x = x, y = ifelse(x > 0, cell$theta2, 1) * x + rnorm(100L)))
  },
  function(data) {
    nuisance_test(lm(y ~ 0 + x, data), "threshold", replicates = 499)
  },
  replicates, seed = 1991,
  checkpoint = if (length(arguments) > 1L) arguments[[2L]]
)
stopifnot(nrow(study$failures) == 0L)

# The cells in the paper's order: the 10% column, then the 5% column.
cells <- expand.grid(
  test = c("sup_wald", "sup_lm"),
  errors = c("homoskedastic", "heteroskedastic"), level = c(0.1, 0.05),
  stringsAsFactors = FALSE
)
outcome <- match(
  paste(cells$test, cells$errors),
  paste(study$outcomes$test, study$outcomes$errors)
)

show <- function(cells, title, unit) {
  compared <- compare_cells(cells, replicates, 1000, unit)
  report_cells(compared, title, worst = nrow(cells))
}

# A quantile's standard error is half the distance between the quantiles that
# lie one binomial standard error to each side.
quantiles <- mapply(function(outcome, level) {
  step <- sqrt(level * (1 - level) / replicates)
  shares <- pmin(1, 1 - level + c(0, -step, step))
  quantile(study$statistic[1L, , outcome], shares, names = FALSE)
}, outcome, cells$level)
show(
  cbind(
    cells, simulated = quantiles[1L, ],
    printed = c(5.3, 5.0, 5.7, 5.0, 6.8, 6.3, 7.5, 6.3),
    mc.error = (quantiles[3L, ] - quantiles[2L, ]) / 2
  ),
  "Table 1", 0.1
)

show_rates <- function(cell, printed, title) {
  rejected <- t(study$p.value[cell, , outcome]) <= cells$level
  show(cbind(cells, simulated = rowMeans(rejected), printed), title, 0.001)
}
show_rates(1L, c(122, 108, 149, 105, 58, 54, 75, 51) / 1000, "Table 2")
power <- c(774, 757, 792, 750, 673, 638, 689, 602) / 1000
show_rates(2L, power, "Table 3")
show_rates(3L, power, "Table 3, if theta2 were 1.5")
