# Koop and Potter (2000): Tables 1 and 4, and the precision of the marginal
# likelihoods. It takes about four minutes of processor time.
#   Rscript koop-potter.R [file for Table 1]
# The vignette reads Table 1 from koop-potter-table1.csv, which this writes.

library(tarstar)
options(cli.progress_show_after = Inf)

sunspots <- sunspot.year - mean(sunspot.year)
prior <- bayes_prior(0.45, 0.45, 3, 10)

cat("Table 1\n")
comparison <- bayes_compare(sunspots, 1:11, prior = prior, seed = 1)
print(summary(comparison))
for (file in commandArgs(trailingOnly = TRUE)) {
  table <- tidy(comparison)[c("model", "order", "log_evidence", "std.error")]
  table[3:4] <- round(table[3:4], 3L)
  utils::write.csv(table, file, row.names = FALSE, quote = FALSE)
}

# The paper's AR and SETAR have a conjugate prior whose "covariance" is 0.45 I.
# That may be at sigma = 10, or it may be the matrix that sigma^2 multiplies.
for (variance in c(0.45, 45)) {
  cat("\nThe conjugate prior with coef_var =", variance, "\n")
  table <- tidy(bayes_compare(
    sunspots, 1:11, c("ar", "setar_hom", "setar_het"),
    bayes_prior(variance, variance, 3, 10, conjugate = TRUE), presample = 22
  ))
  best <- table[order(-table$log_evidence), 1:3]
  print(best[!duplicated(best$model), ], row.names = FALSE)
}

cat("\nOrder 3 on 283 rows: the spread over seeds, and the reported error\n")
over_seeds <- function(method, seeds) {
  runs <- lapply(seeds, function(seed) {
    tidy(suppressWarnings(
      bayes_compare(sunspots, 3, prior = prior, method = method, seed = seed)
    ))
  })
  estimates <- sapply(runs, `[[`, "log_evidence")
  data.frame(
    method, model = runs[[1L]]$model, mean = round(rowMeans(estimates), 2L),
    range = round(apply(estimates, 1L, function(x) diff(range(x))), 3L),
    spread = round(apply(estimates, 1L, stats::sd), 4L),
    reported = round(rowMeans(sapply(runs, `[[`, "std.error")), 4L)
  )
}
print(
  rbind(over_seeds("importance", 1:30), over_seeds("paper", 1:5)),
  row.names = FALSE
)

cat("\nTable 4: mean probabilities over 40 series of 250 values\n")
processes <- list(
  `AR(1)` = setar_model(c(0.4, 0.4)),
  `EDTAR, as printed` = edtar_model(c(0.4, 0.4), -0.25, c(-0.5, 0.5)),
  `EDTAR, swapped` = edtar_model(c(0.4, 0.4), -0.25, c(0.5, -0.5)),
  TAR = setar_model(list(c(0.8, 0.8), c(1, 0)), thresholds = 0)
)
models <- c("ar", "ledtar", "edtar_hom", "edtar_het")
table4 <- t(vapply(processes, function(process) {
  series <- simulate(process, nsim = 40, n = 250, seed = 1)
  probabilities <- vapply(series, function(y) {
    tidy(bayes_compare(
      y, 1, models, bayes_prior(0.45, 0.45, 3, 1), draws = 2000, effort = 0.3,
      seed = 1
    ))$probability
  }, numeric(4L))
  c(rowMeans(probabilities), max(probabilities[3L, ]))
}, numeric(5L)))
colnames(table4) <- c(models, "highest edtar_hom")
print(round(table4, 3L))
