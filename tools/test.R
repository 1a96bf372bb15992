# Usage: Rscript tools/test.R [FILTER]
#
# Runs the tests on the installed package, and writes the numbers of passed,
# failed and skipped expectations to build/test-counts.

filter <- c(commandArgs(trailingOnly = TRUE), "")[[1L]]
Sys.setenv(NOT_CRAN = "true")
reporter <- testthat::ProgressReporter$new(
  show_praise = FALSE, max_failures = Inf,
  update_interval = if (isatty(stdout())) 0.1 else Inf
)
testthat::test_dir(
  "tests/testthat", filter = if (nzchar(filter)) filter, reporter = reporter,
  package = "tarstar", load_package = "installed", stop_on_failure = FALSE
) |> invisible()

cat(reporter$n_ok, reporter$n_fail, reporter$n_skip, "\n",
    file = "build/test-counts")
if (reporter$n_fail > 0L || reporter$n_ok == 0L) {
  quit(status = 1L)
}
