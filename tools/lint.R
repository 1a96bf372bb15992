# Usage: Rscript tools/lint.R [FILE ...]
#
# Runs lintr on these files, or on all R code. The package must be installed,
# so that lintr knows its functions.

files <- commandArgs(trailingOnly = TRUE)
if (length(files) == 0L) {
  files <- list.files(
    c("R", "tests", "tools", "inst", "vignettes"), "[.](R|Rmd)$",
    recursive = TRUE, full.names = TRUE
  )
  files <- setdiff(files, "R/RcppExports.R")
}

# Let lintr see what the tests and the scripts see when they run.
library(tarstar)
library(testthat)
shared <- attach(NULL, name = "shared code")
invisible(source_test_helpers("tests/testthat", shared))
sys.source("tools/dependencies.R", shared)

#' The findings in one file, as lines of text
#' @param file Its path.
findings <- function(file) {
  found <- as.data.frame(lintr::lint(file))
  sprintf(
    "%s:%d:%d: [%s] %s", file, as.integer(found$line_number),
    as.integer(found$column_number), found$linter, found$message
  )
}

# A worker that fails leaves its error, which counts as a finding.
cores <- if (.Platform$OS.type == "unix") 2L else 1L
results <- parallel::mclapply(files, findings, mc.cores = cores)
stopifnot(vapply(results, is.character, NA))
lines <- unlist(results)
writeLines(lines)
cat(length(lines), "findings in", length(files), "files\n")
quit(status = as.integer(length(lines) > 0L))
