# Hansen (1999), Tables 5 to 7: the p-values with the paper's grid of 100
# thresholds, and with the exact search. Industrial production needs tsDyn.
#   Rscript inst/replication/hansen1999.R

library(tarstar)
source(system.file("replication", "common.R", package = "tarstar"))
options(cli.progress_show_after = Inf)

replicates <- 5000
utils::data("IIPUs", package = "tsDyn")
cases <- list(
  sunspots = list(
    x = 2 * (sqrt(1 + sunspot.year) - 1), order = 11,
    printed = c(0, 0.030, 0, 0.031, 0, 0.004, 0.001, 0.044, 0.126)
  ),
  production = list(
    x = as.numeric(get("IIPUs")), order = 16,
    printed = c(0, 0.047, 0.001, 0.010, 0.013, 0.046, 0.828, 0.808, 0.856)
  )
)

cells <- do.call(rbind, lapply(cases, function(case) {
  run <- function(grid) {
    tidy(setar_test(
      case$x, case$order, grid = grid, replicates = replicates, seed = 1
    ))
  }
  paper <- run(100)
  data.frame(
    paper[c("test", "method", "errors", "exploded")], printed = case$printed,
    simulated = paper$p.value, exact = run(NULL)$p.value
  )
}))
print(cells, digits = 3L, width = 120L)
report_cells(compare_cells(cells, replicates, 2000, 0.001), "Tables 5 to 7")
