# Every main function at its usual size and at ten times that; calls too large
# for a cap on memory; and interrupts.

source(system.file("benchmarks", "common.R", package = "tarstar"))

#' Code that makes a threshold series `y`, and a `fit` to it
#' @param n Its length.
make_series <- function(n) {
  bquote({
    model <- setar_model(list(c(0.5, 0.6, -0.2), c(-0.5, -0.3, 0.1)), 0)
    y <- simulate(model, n = .(n), seed = 1)$sim_1
    fit <- setar_fit(y, 3)
  })
}

#' A call as the page shows it
#' @param calls A list of them.
as_code <- function(calls) {
  sprintf("`%s`", vapply(calls, deparse1, ""))
}

#' The time and the memory of a call, on a series of some length
#' @param call The call.
#' @param n The length.
measure <- function(call, n) {
  call <- bquote(suppressWarnings(.(call)))
  env <- new.env()
  eval(make_series(n), env)
  c(
    do.call(seconds, list(call, batches = 1L, least = 0.3), envir = env),
    do.call(peak_megabytes, list(make_series(n), call))
  )
}

#' Print a table of calls at two sizes
#' @param calls The calls.
#' @param usual,large The results of `measure()`, with a column for each.
print_growth <- function(calls, usual, large) {
  markdown_table(
    Call = as_code(calls), Seconds = usual[1L, ], `At ten times` = large[1L, ],
    Ratio = large[1L, ] / usual[1L, ], MB = usual[2L, ],
    `At ten times` = large[2L, ]
  )
}

heading("Ten times the usual size")
paragraph(
  "Each call with its defaults, on all cores, for 300 and 3,000 values of a",
  "SETAR; `fit` is `setar_fit(y, 3)`. A time is that of one call, or the mean",
  "of as many as fill 0.3 s. Memory is the rise in peak resident size."
)
calls <- alist(
  ar_fit(y), setar_fit(y, 3), setar_test(y, 3), threshold_fit(y, order = 3),
  threshold_test(y, order = 3), nuisance_test(y, "neural", order = 3),
  star_test(y, 3), star_fit(y, 3), hlx_test(y), linearity_tests(y, 3),
  setar_bayes_fit(y, 3), edtar_fit(y, 3), bayes_compare(y, 1:3),
  diagnose(fit), impulse_response(fit), backtest(fit)
)
print_growth(calls, sapply(calls, measure, 300), sapply(calls, measure, 3000))

paragraph("These grow with a setting, and not with the series.")
calls <- alist(
  forecast(fit, h = 20), forecast(fit, replicates = 10000),
  simulate(fit, nsim = 1000), skeleton(fit, max_period = 500),
  setar_test(y, 3, replicates = 2000), edtar_fit(y, 3, draws = 5000),
  mc_study(data.frame(n = 300), \(k) rnorm(k$n), hlx_test, replicates = 1000)
)
tenfold <- lapply(calls, function(call) {
  call[[length(call)]] <- 10 * call[[length(call)]]
  call
})
print_growth(calls, sapply(calls, measure, 300), sapply(tenfold, measure, 300))

# The rest needs Linux.
if (!file.exists("/proc/self/status")) quit()

#' Run code in a new R process, and read the numbers that it prints
#' @param program The code.
#' @param before A shell command to run first.
run_apart <- function(program, before = "true") {
  file <- tempfile(fileext = ".R")
  on.exit(unlink(file))
  writeLines(c("library(tarstar)", deparse(program)), file)
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  output <- system(paste(before, "&&", rscript, file), intern = TRUE)
  stopifnot(is.null(attr(output, "status")))
  scan(text = output, quiet = TRUE)
}

heading("Under a cap of 2 GB", 3L)
paragraph(
  "Under `ulimit -v`, with `long` a series of 20 million values. Each call",
  "must stop with a `tarstar_error_limit`."
)
calls <- alist(
  ar_fit(long, 4), setar_fit(long, 1), star_fit(long, 2), edtar_fit(long, 2),
  threshold_test(long, order = 2), hlx_test(long, errors = "heteroskedastic"),
  setar_test(y, 3, replicates = 1e7), linearity_tests(y, replicates = 1e7),
  setar_bayes_fit(y, 3, draws = 1e7), forecast(fit, 1e5, paths = TRUE),
  impulse_response(fit, 1e5), simulate(fit, 1e6)
)
refusals <- run_apart(bquote({
  .(make_series(300))
  long <- rnorm(2e7)
  for (call in as.list(quote(.(as.call(c(quote(list), calls)))))[-1L]) {
    cat(system.time(stopifnot(
      tryCatch(is.null(eval(call)), tarstar_error_limit = function(e) TRUE)
    ))[["elapsed"]], "\n")
  }
}), "ulimit -v 2097152")
markdown_table(Call = as_code(calls), `Refused after (s)` = refusals)

heading("Interrupts", 3L)
paragraph(
  "Each call is interrupted six times, after one second, with `long` a series",
  "of 20,000 values. The wait is the longest from the signal to R's prompt.",
  "Growth is that of the resident size, and of the number of threads, from the",
  "second interrupt to the sixth, with the allocator set to hand back every",
  "large block that is freed."
)
calls <- alist(
  ar_fit(long, 500), setar_test(long, 3), threshold_test(long, order = 12),
  star_test(long, 3), star_fit(long, 20), linearity_tests(long, 3),
  edtar_fit(long, 3), bayes_compare(long, 1:3),
  forecast(fit, 1e5), impulse_response(fit, 5000)
)
answers <- sapply(calls, function(call) {
  run_apart(bquote({
    options(cli.progress_show_after = Inf)
    .(make_series(300))
    long <- simulate(model, n = 20000, seed = 1)$sim_1
    status <- function(field) {
      line <- grep(field, readLines("/proc/self/status"), value = TRUE)
      as.double(gsub("[^0-9]", "", line))
    }
    rounds <- replicate(6L, {
      system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
      start <- Sys.time()
      tryCatch(repeat .(call), interrupt = function(condition) NULL)
      wait <- as.double(Sys.time() - start, units = "secs") - 1
      gc()
      c(wait, status("^VmRSS") / 1024, status("^Threads"))
    })
    cat(max(rounds[1L, ]), rounds[-1L, 6L] - rounds[-1L, 2L], "\n")
  }), "export MALLOC_MMAP_THRESHOLD_=65536")
})
markdown_table(
  Call = as_code(calls), `Wait (s)` = round(answers[1L, ], 2L),
  `Growth (MB)` = round(answers[2L, ], 1L), Threads = answers[3L, ]
)
