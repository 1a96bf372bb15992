test_that("a socket cluster gives the same study, on one thread each", {
  inner <- function(y) {
    setar_test(rnorm(40), 1, regimes = 2, method = "bootstrap", replicates = 19)
  }
  here <- list(toy_study(), toy_study(analyse = inner, replicates = 2))
  workers <- local_cluster()
  expect_identical(toy_study(), here[[1]])
  expect_identical(toy_study(chunk_size = 37), here[[1]])
  expect_identical(toy_study(analyse = inner, replicates = 2), here[[2]])

  where <- toy_study(chunk_size = 100, analyse = function(y) {
    c(pid = Sys.getpid(), threads = resolve_threads(NULL))
  })$statistic
  expect_setequal(where[, , "pid"], workers)
  expect_setequal(where[, , "threads"], 1)
})

test_that("workers get the global variables and packages that are used", {
  local_cluster()
  withr::local_package("splines")
  global <- function(fun) `environment<-`(fun, globalenv())
  local_globals(
    toy_scale = 3, toy_hidden = 4,
    toy_steps = list(global(function(k) toy_scale * ncol(bs(1:9, df = k))))
  )
  study <- mc_study(
    data.frame(k = 4:5), global(function(cell) toy_steps[[1]](cell$k)),
    global(function(y) y + get("toy_hidden")), 1, 1, globals = "toy_hidden"
  )
  expect_identical(c(study$statistic), c(16, 19))
})

test_that("a study whose worker is killed stops, and then resumes", {
  skip_on_os("windows")
  folder <- withr::local_tempdir()
  flag <- withr::local_tempfile()
  caller <- Sys.getpid()
  # testthat keeps helpers where a new process cannot find them.
  usual <- toy_analyse
  # Once a chunk is saved, the first worker to get here kills itself.
  analyse <- function(y) {
    if (Sys.getpid() != caller && length(dir(folder, "^chunk")) > 0 &&
          dir.create(flag, showWarnings = FALSE)) {
      tools::pskill(Sys.getpid(), tools::SIGKILL)
    }
    usual(y)
  }
  run <- function() {
    toy_study(analyse = analyse, checkpoint = folder, chunk_size = 25)
  }
  local({
    local_cluster()
    expect_error(run(), "worker died", class = "tarstar_error_worker")
  })
  expect_true(length(dir(folder, "^chunk")) %in% 1:7)
  expect_identical(run(), toy_study())
})

test_that("forked workers give the same study", {
  skip_on_cran()
  skip_if_not_installed("future")
  skip_if_not(future::supportsMulticore())
  here <- toy_study()
  local_plan(future::multicore, workers = 2)
  expect_identical(toy_study(), here)
})

test_that("batch jobs give the same study", {
  skip_on_cran()
  skip_if_not_installed("future.batchtools")
  skip_if(runs_from_source())
  here <- toy_study()
  withr::local_dir(withr::local_tempdir())
  local_plan(future.batchtools::batchtools_local)
  expect_identical(toy_study(), here)
})

test_that("a study does not load future unless a plan is asked for", {
  skip_on_cran()
  skip_if(runs_from_source())
  code <- "s <- tarstar::mc_study(cars[1, ], function(x) 1, sqrt, 2, 1);
           cat(s$statistic, isNamespaceLoaded('future'))"
  script <- withr::local_tempfile(lines = code)
  withr::local_envvar(
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep), R_TESTS = ""
  )
  output <- system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE)
  expect_identical(output, "1 1 FALSE")
})

test_that("progress shows", {
  withr::local_options(cli.progress_show_after = 0)
  slow <- function(y) {
    Sys.sleep(0.25)
    1
  }
  withr::local_options(cli.dynamic = TRUE)
  shown <- capture_messages(toy_study(analyse = slow, replicates = 1))
  expect_match(shown, "Replicates", all = FALSE)
})

test_that("the jobs that are missing are found, even past overlaps", {
  chunks <- Map(list, from = c(8L, 3L, 4L), to = c(9L, 6L, 5L))
  expect_identical(
    missing_jobs(chunks, 12), list(from = c(1L, 7L, 10L), to = c(2L, 7L, 12L))
  )
})

test_that("chunks grow to seconds, and shrink so that workers end together", {
  last <- list(from = 1L, to = 1000L, seconds = 1)
  expect_identical(next_chunk_size(last, 1e6, 2L, elapsed = 0), 3000)
  expect_identical(next_chunk_size(last, 1000, 2L, elapsed = 0), 500)
  slow <- list(from = 1L, to = 1L, seconds = 500)
  expect_identical(next_chunk_size(slow, 1e6, 2L, elapsed = 1e4), 1)
})

test_that("`packages` are attached in the calling process too", {
  skip_if("splines" %in% .packages())
  withr::defer(detach("package:splines"))
  analyse <- function(y) c(columns = ncol(do.call("bs", list(y))))
  study <- toy_study(analyse = analyse, replicates = 1, packages = "splines")
  expect_identical(c(study$statistic), rep(3, 4))
})
