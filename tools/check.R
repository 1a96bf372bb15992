# Usage: Rscript tools/check.R [OPTION OF R CMD check ...]
#
# Builds the tarball, which runs the vignettes, and checks it in build/check.
# It reuses the objects of `make build`, and leaves the tests to `make test`.

source("tools/dependencies.R")

# These notes speak of the machine. Any other note fails the check.
harmless_notes <- c(
  "installed package size", "package dependencies", "Rd cross-references",
  "C++ specification", "CRAN incoming feasibility", "for future file timestamps"
)

use_makevars("tools/build.mk")
Sys.setenv(
  TARSTAR_OBJECTS = normalizePath("build/package/src"),
  `_R_CHECK_FORCE_SUGGESTS_` = "false",
  `_R_CHECK_LIMIT_CORES_` = "true",
  `_R_CHECK_CODE_USAGE_WITH_ONLY_BASE_ATTACHED_` = "true",
  `_R_CHECK_XREFS_REPOSITORIES_` = getOption("repos")[[1L]]
)

# R CMD build would copy all of build/ before it reads .Rbuildignore.
sources <- file.path(tempfile(), "tarstar")
dir.create(sources, recursive = TRUE)
files <- setdiff(list.files(all.files = TRUE, no.. = TRUE), c("build", ".git"))
stopifnot(file.copy(files, sources, recursive = TRUE))

unlink("build/check", recursive = TRUE)
dir.create("build/check")
setwd("build/check")
if (tools::Rcmd(c("build", "--no-manual", shQuote(sources))) != 0L) {
  quit(status = 1L)
}
# The check reuses objects, so it would not miss a source that the build drops.
packed <- utils::untar(Sys.glob("tarstar_*.tar.gz"), list = TRUE)
wanted <- list.files(file.path(sources, "src"), "[.](h|cpp)$", recursive = TRUE)
dropped <- wanted[!file.path("tarstar/src", wanted) %in% packed]
if (length(dropped) > 0L) {
  stop("The tarball lacks ", toString(dropped), call. = FALSE)
}
status <- tools::Rcmd(c(
  "check", "--no-manual", "--no-tests", "--no-vignettes", "--timings",
  commandArgs(trailingOnly = TRUE), Sys.glob("tarstar_*.tar.gz")
))

found <- tools::check_packages_in_dir_details(
  logs = "tarstar.Rcheck/00check.log"
)
harmless <- found$Status %in% c("OK", "INFO", "SKIPPED") |
  (found$Status == "NOTE" & found$Check %in% harmless_notes)
if (status != 0L || !all(harmless)) {
  message("R CMD check failed on: ", toString(found$Check[!harmless]))
  quit(status = 1L)
}
