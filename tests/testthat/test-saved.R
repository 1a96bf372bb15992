# Results and a checkpoint of every format, as a release saved them. They are
# never made again: a change that fails here needs a migration.

formats <- dir(test_path("fixtures"), "^format-", full.names = TRUE)

test_that("the present format is saved, with an object of every class", {
  expect_setequal(basename(formats), paste0("format-", seq_len(format_version)))
  objects <- lapply(formats, function(folder) {
    readRDS(file.path(folder, "results.rds"))$objects
  })
  expect_identical(missing_classes(do.call(c, objects)), character())
})

for (folder in formats) {
  saved <- readRDS(file.path(folder, "results.rds"))

  for (name in names(saved$objects)) {
    test_that(paste(name, "of", basename(folder), "opens whole"), {
      object <- saved$objects[[name]]
      expect_usable(object)
      figures <- saved$figures[[name]]
      expect_equal(saved_figures(object)[names(figures)], figures)
    })
  }

  test_that(paste("the checkpoint of", basename(folder), "resumes"), {
    copy <- withr::local_tempdir()
    file.copy(dir(file.path(folder, "checkpoint"), full.names = TRUE), copy)
    kept <- tools::md5sum(dir(copy, full.names = TRUE))
    study <- quietly(saved_study(copy))
    expect_equal(study$p.value, saved$study$p.value)
    expect_identical(tools::md5sum(names(kept)), kept)
    expect_length(dir(copy), length(kept) + 1)
  })
}
