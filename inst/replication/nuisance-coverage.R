# How often the 95% confidence sets for a threshold cover it, when the errors
# have one variance and when they are largest near the threshold.
#
#   Rscript nuisance-coverage.R [replicates]

library(tarstar)

arguments <- commandArgs(trailingOnly = TRUE)
replicates <- if (length(arguments) > 0L) as.integer(arguments[[1L]]) else 400

study <- mc_study(
  expand.grid(jump = c(0.5, 1), variance = c("constant", "peaked")),
  function(cell) {
    q <- rnorm(300L)
    x <- rnorm(300L)
    spread <- if (cell$variance == "peaked") 0.4 + 1.2 * exp(-q^2) else 1
    y <- x + cell$jump * (q > 0) * (1 + x) + spread * rnorm(300L)
    list2DF(list(y = y, x = x, q = q))
  },
  function(data) {
    fit <- threshold_fit(y ~ x, data, ~q)
    # The true threshold, 0, makes the same split as this observed value.
    truth <- max(data$q[data$q <= 0])
    vapply(c(classical = "classical", white = "white"), function(type) {
      set <- attr(confint(fit, "threshold", type = type), "sets")[[1L]]
      set$profile$inside[set$profile$threshold == truth]
    }, NA)
  },
  replicates, seed = 2000
)
stopifnot(nrow(study$failures) == 0L)
print(tidy(study)[c("jump", "variance", "test", "mean", "mean.error")])
