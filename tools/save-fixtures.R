# Usage: Rscript tools/save-fixtures.R
#
# Saves an object of every class and an unfinished checkpoint, in the installed
# package's format. Later releases are tested against them, so it never replaces
# any: to a format that is already saved, it adds only objects with new names.

tests <- new.env(parent = asNamespace("tarstar"))
for (helper in c("helper-results.R", "helper-saved.R")) {
  sys.source(file.path("tests/testthat", helper), tests)
}
folder <- paste0(
  "tests/testthat/fixtures/format-", get("format_version", tests)
)
file <- file.path(folder, "results.rds")

if (file.exists(file)) {
  saved <- readRDS(file)
} else {
  checkpoint <- file.path(folder, "checkpoint")
  saved <- list(study = tests$saved_study(checkpoint))
  unlink(dir(checkpoint, "^chunk", full.names = TRUE)[[2L]])
}

objects <- tests$all_results()
# Of the fits, those to a dated series and those with an outside regressor.
objects <- objects[!grepl("one_lag|no_intercept", names(objects))]
new <- objects[setdiff(names(objects), names(saved$objects))]
saved$objects <- c(saved$objects, new)
saved$figures <- c(saved$figures, lapply(new, tests$saved_figures))
saveRDS(saved, file, compress = "xz")
message("Added ", length(new), " objects to ", file)
