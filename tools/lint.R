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
sys.source("inst/replication/common.R", shared)
sys.source("inst/benchmarks/common.R", shared)

#' Which findings come from what lintr cannot see?
#'
#' It does not know a generic that another file defines, nor that cli reads
#' variables inside the braces of a string.
#' @param found The findings in one file, as a data frame.
#' @param file Its path.
is_false_alarm <- function(found, file) {
  methods <- getNamespaceInfo("tarstar", "S3methods")
  defined <- sub(" <-.*", "", found$line)
  is_method <- grepl("^object_(name|length)_linter$", found$linter) &
    defined %in% paste(methods[, 1L], methods[, 2L], sep = ".")
  unused <- "^local variable .(.*). assigned but may not be used.*"
  is_method | (grepl(unused, found$message) &
                 sub(unused, "\\1", found$message) %in% template_words(file))
}

#' The words that stand inside braces in the strings of a file
#' @param file Its path.
template_words <- function(file) {
  if (!endsWith(file, ".R")) {
    return(character())
  }
  tokens <- utils::getParseData(parse(file, keep.source = TRUE))
  strings <- tokens$text[tokens$token == "STR_CONST"]
  braces <- unlist(regmatches(strings, gregexpr("[{][^{}]*[}]", strings)))
  unlist(strsplit(as.character(braces), "[^[:alnum:]_.]+"))
}

#' The findings in one file, as lines of text
#' @param file Its path.
findings <- function(file) {
  found <- as.data.frame(lintr::lint(file))
  found <- found[!is_false_alarm(found, file), ]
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
