test_that("work past the memory limit is refused before it starts", {
  y <- rep_len(c(log10(lynx)), 1e5)
  fit <- setar_fit(y[1:100], 2)
  calls <- alist(
    ar_fit(y, 4), setar_fit(y, 1, delay = 1:4), star_fit(y, 4),
    setar_test(y[1:100], 2, replicates = 1e6), threshold_test(y, order = 4),
    threshold_test(y[1:100], order = 1, replicates = 1e6),
    hlx_test(y, order = 8, errors = "heteroskedastic"),
    linearity_tests(y[1:100], 1, replicates = 1e6),
    setar_bayes_fit(y[1:100], 1, draws = 1e5), edtar_fit(y, 4),
    forecast(fit, 1000, paths = TRUE), simulate(fit, 1e5),
    impulse_response(fit, 1e4), backtest(ar_fit(y[1:5000], 1), 1000),
    mc_study(data.frame(i = 1), rnorm, mean, 1e6)
  )
  withr::local_options(tarstar.memory = 0.01)
  for (call in calls) {
    expect_error(eval(call), "0.01 GB", class = "tarstar_error_limit")
  }
  withr::local_options(tarstar.memory = "lots")
  expect_error(ar_fit(y, 1), "tarstar.memory", class = "tarstar_error_argument")
})

test_that("the limit is 16 GB, unless the option raises it", {
  expect_error(check_memory(2.2e9, ""), class = "tarstar_error_limit")
  withr::local_options(tarstar.memory = 17)
  expect_null(check_memory(2.2e9, ""))
})

test_that("the system's limits are read, and the least counts", {
  root <- withr::local_tempdir()
  put <- function(file, ...) {
    path <- file.path(root, file)
    dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
    writeLines(c(...), path)
  }
  own <- mem.maxVSize() / 1024
  expect_identical(system_gigabytes(root), own)
  put("proc/meminfo", "MemFree: 1 kB", "MemTotal:    8388608 kB")
  put("sys/fs/cgroup/memory.max", "max")
  put("proc/self/limits", "Max address space   unlimited  unlimited  bytes")
  expect_identical(system_gigabytes(root), min(own, 8))
  put("sys/fs/cgroup/memory.max", "4294967296")
  expect_identical(system_gigabytes(root), min(own, 4))
  put("proc/self/limits", "Max address space   2147483648  unlimited  bytes")
  expect_identical(system_gigabytes(root), 1.7)
})

test_that("memory that R cannot get is reported as a limit", {
  before <- mem.maxVSize()
  withr::defer(mem.maxVSize(before))
  mem.maxVSize(8192)
  expect_error(call_core(numeric(1e10)), class = "tarstar_error_limit")
  expect_error(call_core(stop("other")), "other", class = "simpleError")
})
