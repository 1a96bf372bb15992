# Compares simulated cells with the cells that a paper prints. The replication
# scripts source it.

# Adds to `cells` the difference, its standard error, and whether they agree.
#
# cells: a data frame with the columns `simulated` and `printed`, and any others
#   that say which cell it is. Rates are shares from 0 to 1. Cells that are not
#   rates, such as quantiles, need a column `mc.error` with the standard error
#   of `simulated`; where it is NA the cell is a rate.
# replicates, printed_replicates: the sizes of our study and of the paper's.
# unit: the last printed digit, such as 0.001 for "5.3%" or 0.01 for ".94".
#
# Both figures are estimates, so both errors count. A cell agrees if, beyond the
# paper's rounding, they differ by no more than the two-sided `confidence`
# bound. Even with a perfect replication, up to 1 cell in 100 does not.
compare_cells <- function(cells, replicates, printed_replicates, unit,
                          confidence = 0.99) {
  stopifnot(
    is.data.frame(cells), is.numeric(cells[["simulated"]]),
    is.numeric(cells[["printed"]]), !anyNA(cells[c("simulated", "printed")])
  )
  given <- cells[["mc.error"]]
  if (is.null(given)) {
    given <- rep(NA_real_, nrow(cells))
  }
  ours <- replicates / (replicates + printed_replicates)
  pooled <- cells$printed + ours * (cells$simulated - cells$printed)
  stopifnot(all(!is.na(given) | (pooled >= 0 & pooled <= 1)))
  variance <- ifelse(is.na(given), pooled * (1 - pooled), replicates * given^2)
  cells$mc.error <- NULL
  cells$difference <- cells$simulated - cells$printed
  cells$std.error <- sqrt(variance * (1 / replicates + 1 / printed_replicates))
  excess <- pmax(abs(cells$difference) - unit / 2, 0)
  cells$z <- ifelse(
    excess > 0, sign(cells$difference) * excess / cells$std.error, 0
  )
  cells$agrees <- abs(cells$z) <= stats::qnorm((1 + confidence) / 2)
  cells
}

# Prints how many cells of compare_cells() agree, and the `worst` few.
report_cells <- function(compared, title, worst = 3L) {
  cat(sprintf(
    "\n%s: %d of %d cells agree within Monte Carlo error.\n",
    title, sum(compared$agrees), nrow(compared)
  ))
  cat(sprintf(
    "The largest difference is %.3g. The worst, in standard errors (z):\n",
    max(abs(compared$difference))
  ))
  rows <- utils::head(order(-abs(compared$z)), worst)
  shown <- setdiff(names(compared), c("difference", "agrees"))
  print(compared[rows, shown], digits = 3L, row.names = FALSE)
  invisible(compared)
}
