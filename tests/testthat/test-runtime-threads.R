test_that("the streams follow their distributions", {
  draw <- function(law, shape = 0) cpp_stream_draws(2e5, law, shape, 1, 0)
  expect_gt(ks.test(draw("uniform"), punif)$p.value, 0.001)
  expect_gt(ks.test(draw("normal"), pnorm)$p.value, 0.001)
  for (shape in c(0.3, 1, 40)) {
    expect_gt(ks.test(draw("gamma", shape), pgamma, shape)$p.value, 0.001)
  }
  expect_lt(abs(mean(draw("sign"))), 4 / sqrt(2e5))
  tail <- sum(abs(cpp_stream_draws(2e6, "normal", 0, 1, 0)) > 3.8)
  expect_gt(poisson.test(tail, 4e6 * pnorm(-3.8))$p.value, 0.001)
})

test_that("neighbouring seeds, tasks and purposes are unrelated", {
  keys <- list(c(1, 0, 0), c(2, 0, 0), c(1, 1, 0), c(1, 0, 1))
  draws <- vapply(keys, function(key) {
    cpp_stream_draws(1e4, "normal", 0, key[1], key[2], key[3])
  }, numeric(1e4))
  expect_lt(max(abs(cor(draws)[upper.tri(diag(4))])), 0.04)
  expect_identical(anyDuplicated(c(draws)), 0L)
})

test_that("options choose the threads and the instruction set", {
  withr::local_options(tarstar.threads = 3, tarstar.isa = "baseline")
  expect_identical(local_runtime(NULL)[1:2], list(threads = 3L, isa = 0L))
  withr::local_options(tarstar.threads = NULL, tarstar.isa = "neon")
  expect_error(ar_fit(lynx), "baseline", class = "tarstar_error")
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = "TRUE")
  expect_lte(resolve_threads(NULL), 2L)
})

test_that("the main thread can cancel a long loop, and R carries on", {
  design <- build_design(sunspots, order = 11)
  runtime <- local_runtime(2L)
  runtime$progress <- function(share) {
    stop(errorCondition("", share = share, class = "cancelled"))
  }
  stopped <- tryCatch(
    cpp_setar_asymptotic(
      search_problem(design, search_settings(2, 0.1)), rep(1, 278),
      list(replicates = 1e6, seed = 1, purpose = 0, null = 1, alternatives = 2),
      runtime
    ),
    cancelled = identity
  )
  expect_lt(stopped$share, 1)
  expect_s3_class(setar_fit(lynx, 2), "tarstar_threshold")
})

test_that("long work shows a progress bar", {
  withr::local_options(
    cli.progress_show_after = 0, cli.progress_handlers_only = "logger"
  )
  work <- function() local_runtime(1L, "Simulating")$progress(0.25)
  expect_output(work(), "250/1000")
})

test_that("Ctrl-C stops calls that would take hours, and leaves R usable", {
  skip_on_cran()
  skip_on_os("windows")
  y <- withr::with_seed(1, rnorm(2e6))
  short <- function() setar_test(y[1:50], 1, replicates = 9, seed = 1)$table
  calls <- alist(
    cpp_hac_covariance(cbind(1, y), y, 1.9e6),
    setar_test(y[1:3000], 3, tests = "F12", replicates = 1e7, threads = 2)
  )
  for (call in calls) {
    child <- parallel::mcparallel({
      system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
      tryCatch(eval(call), interrupt = function(condition) short())
    })
    answer <- parallel::mccollect(child, wait = FALSE, timeout = 120)
    if (is.null(answer)) tools::pskill(child$pid, tools::SIGKILL)
    expect_identical(unname(answer), list(short()))
  }
})
