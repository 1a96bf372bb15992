test_that("only missing and damaged chunks are run again", {
  folder <- file.path(withr::local_tempdir(), "new", "folder")
  calls <- 0
  analyse <- function(y) {
    calls <<- calls + 1
    toy_analyse(y)
  }
  run <- function(...) toy_study(analyse = analyse, checkpoint = folder, ...)
  study <- run(chunk_size = 20)
  expect_identical(study, toy_study())
  files <- dir(folder, "^chunk", full.names = TRUE)
  unlink(files[[2]])
  writeBin(readBin(files[[5]], "raw", 100), files[[5]])
  writeLines("half written", file.path(folder, "draft-1"))

  calls <- 0
  expect_identical(run(chunk_size = 7), study)
  expect_identical(calls, 40)
  expect_identical(run(seed = NULL), study)
  expect_identical(calls, 40)
})

test_that("a study whose process was killed resumes", {
  skip_on_cran()
  skip_on_os("windows")
  folder <- withr::local_tempdir()
  caller <- Sys.getpid()
  analyse <- function(y) {
    if (Sys.getpid() != caller && length(dir(folder, "^chunk")) == 3) {
      tools::pskill(Sys.getpid(), tools::SIGKILL)
    }
    toy_analyse(y)
  }
  run <- function() {
    toy_study(analyse = analyse, checkpoint = folder, chunk_size = 30)
  }
  suppressWarnings(parallel::mccollect(parallel::mcparallel(run())))
  expect_length(dir(folder, "^chunk"), 3)
  expect_identical(run(), toy_study())
})

test_that("a folder from another study is refused, and left alone", {
  folder <- withr::local_tempdir()
  toy_study(checkpoint = folder)
  files <- tools::md5sum(dir(folder, full.names = TRUE))
  refused <- function(code, part) {
    expect_error(code, part, class = "tarstar_error_argument")
  }
  refused(toy_study(checkpoint = folder, seed = 2), "seed")
  refused(toy_study(checkpoint = folder, replicates = 51), "replicates")
  refused(toy_study(checkpoint = folder, analyse = mean), "analyse")
  refused(toy_study(checkpoint = folder, common_numbers = TRUE), "common")
  refused(
    mc_study(toy_design[4:1, ], toy_generate, toy_analyse, 50, 1,
             checkpoint = folder),
    "design"
  )
  expect_identical(tools::md5sum(dir(folder, full.names = TRUE)), files)

  other <- withr::local_tempdir()
  toy_study(checkpoint = other, seed = 2)
  file.copy(dir(other, "^chunk", full.names = TRUE), folder, overwrite = TRUE)
  refused(toy_study(checkpoint = folder), "another\\s+folder")
  unlink(file.path(other, manifest_file))
  refused(toy_study(checkpoint = other, seed = 2), "manifest")
})

test_that("a write that fails leaves the old file, and no draft", {
  folder <- withr::local_tempdir()
  blocked <- file.path(folder, "blocked")
  dir.create(file.path(blocked, "inside"), recursive = TRUE)
  expect_error(write_atomically(1, blocked), class = "tarstar_error")
  expect_identical(dir(folder), "blocked")

  file <- withr::local_tempfile(lines = "not a folder")
  expect_error(
    toy_study(checkpoint = file), "Cannot write", class = "tarstar_error"
  )
  expect_identical(readLines(file), "not a folder")
})

test_that("a changed variable is noticed in a formula, or before a new value", {
  power <- 2
  analyses <- list(
    function(y) c(b = coef(lm(y ~ I(seq_along(y)^power)))[[2]]),
    function(y) {
      power <- power + 1
      c(b = mean(y^power))
    }
  )
  for (analyse in analyses) {
    folder <- withr::local_tempdir()
    run <- function() {
      toy_study(analyse = analyse, replicates = 2, checkpoint = folder)
    }
    expect_identical(run(), run())
    power <- power + 1
    expect_error(run(), "variable\\s+power", class = "tarstar_error")
  }
})

test_that("a column's namesake need not be there on resuming", {
  folder <- withr::local_tempdir()
  analyse <- function(y) c(b = coef(lm(u ~ 1, data.frame(u = y)))[[1]])
  run <- function() {
    toy_study(analyse = analyse, replicates = 2, checkpoint = folder)
  }
  u <- 1
  study <- run()
  rm(u)
  expect_identical(run(), study)
})

test_that("another release resumes a folder, unless its format is newer", {
  folder <- withr::local_tempdir()
  study <- toy_study(checkpoint = folder)
  path <- file.path(folder, manifest_file)
  saveRDS(modifyList(readRDS(path), list(version = "0.0.1")), path)
  expect_message(again <- toy_study(checkpoint = folder), "0.0.1")
  expect_identical(again, study)
  saveRDS(modifyList(readRDS(path), list(format_version = 99L)), path)
  expect_error(toy_study(checkpoint = folder), "newer", class = "tarstar_error")
  expect_identical(comparable(hlx_test), "tarstar::hlx_test")
})
