# SETAR fits and Hansen's bootstrap, beside tsDyn.

source(system.file("benchmarks", "common.R", package = "tarstar"))
rival <- peer("tsDyn")
sunspots <- 2 * (sqrt(1 + sunspot.year) - 1)

#' Seconds per replicate of the homoskedastic bootstrap of F12 and F13
#' @param isa The instruction set.
#' @param threads The number of threads.
per_replicate <- function(isa, threads) {
  old <- options(tarstar.isa = isa)
  on.exit(options(old))
  system.time(setar_test(
    sunspots, order = 11, tests = c("F12", "F13"), method = "bootstrap",
    errors = "homoskedastic", replicates = 4000, seed = 1, threads = threads
  ))[["elapsed"]] / 4000
}

#' Vector multiply-adds per second on one core, or `NA` without a compiler
#' @param isa The instruction set.
peak_rate <- function(isa) {
  lanes <- 2^match(isa, c("baseline", "avx2", "avx512"))
  target <- switch(isa, avx2 = "avx2,fma", avx512 = "avx512f,fma", NULL)
  source <- tempfile(fileext = ".c")
  writeLines(c(
    sprintf("typedef double v __attribute__((vector_size(%d)));", 8 * lanes),
    if (!is.null(target)) sprintf("__attribute__((target(\"%s\")))", target),
    "void spin(double *x) {",
    "  v a = (v){0} + x[0], b = (v){0} + x[1];",
    sprintf("  v s%d = a * %d.0;", 1:12, 1:12),
    "  for (int i = 0; i < 5000000; ++i) {",
    sprintf("    s%d = s%d * a + b;", 1:12, 1:12),
    sprintf("  }\n  a = %s;", paste0("s", 1:12, collapse = " + ")),
    sprintf("  x[0] += a[%d];", seq_len(lanes) - 1),
    "}"
  ), source)
  tools::Rcmd(c("SHLIB", source), stdout = FALSE, stderr = FALSE)
  library <- sub("[.]c$", .Platform$dynlib.ext, source)
  if (!file.exists(library)) {
    return(NA_real_)
  }
  spin <- getNativeSymbolInfo("spin", dyn.load(library))
  6e7 * lanes / seconds(.C(spin, c(0.5, 1)))
}

heading("SETAR models")
heading("Hansen's bootstrap", 3L)
peer_test <- function(replicates) {
  system.time(suppressWarnings(tsDyn::setarTest(
    sunspots, m = 11, thDelay = 0:10, nboot = replicates, test = "1vs"
  )))[["elapsed"]]
}
set.seed(1)
invisible(peer_test(1))
sets <- instruction_sets()
# A shared machine's speed drifts, so all the contenders take turns.
rounds <- replicate(5L, simplify = FALSE, list(
  peer = (peer_test(4) - peer_test(1)) / 3,
  two = vapply(sets, per_replicate, 1, threads = 2L),
  one = vapply(sets, per_replicate, 1, threads = 1L)
))
across_rounds <- function(name) {
  apply(do.call(cbind, lapply(rounds, `[[`, name)), 1L, stats::median)
}
peer_time <- across_rounds("peer")
two <- across_rounds("two")
one <- across_rounds("one")
ratios <- vapply(rounds, function(x) x$peer / x$two[[length(sets)]], 1)
# 22 sweeps over 250 rows, and two later steps over 222; a row with 12
# regressors takes 66 * 2 + 11 * 5 + 12 * 2 + 2 multiplications.
multiplications <- (22 * 250 + 2 * 222) * 213
limit <- multiplications / vapply(sets, peak_rate, 1)
paragraph(
  "Sunspots, 11 lags, all delays, the homoskedastic bootstrap of F12 and F13.",
  "Ours is the whole call with 4,000 replicates.", rival,
  "(`setarTest(thDelay = 0:10, test = \"1vs\")`, on one core) takes",
  figure(peer_time), "s a replicate, from the difference between 4 replicates",
  "and 1. Each time is the median of five rounds, over which the ratio for",
  sets[[length(sets)]], "ranged from", figure(min(ratios)), "to",
  paste0(figure(max(ratios)), "."),
  "The arithmetic limit is the time that the QR updates'",
  "multiplications would take at the core's measured peak rate of",
  "multiply-adds. The target is 5,000 times tsDyn, and the aim 20,000."
)
markdown_table(
  `Instruction set` = sets, `ms a replicate, 2 threads` = 1000 * two,
  `Times tsDyn` = peer_time / two, `ms, 1 thread` = 1000 * one,
  `Limit, ms` = 1000 * limit, `Share of the limit, %` = 100 * limit / one
)
if (!"avx512" %in% sets) {
  paragraph("This processor has no AVX-512, so that kernel was not timed.")
}
paragraph(
  "The default call, with the paper's nine p-values from 2,000 replicates",
  "each, takes", figure(seconds(setar_test(sunspots, 11, threads = 2), 3L)),
  "s on two threads."
)

heading("One fit", 3L)
model <- setar_model(
  list(c(0.5, 0.6, -0.2, 0.1, 0.1), c(-0.5, -0.4, 0.3, 0, -0.1)), 0, delay = 2
)
y <- simulate(model, n = 5000, seed = 1)$sim_1
peer_time <- system.time(utils::capture.output(
  peer_fit <- suppressWarnings(tsDyn::setar(y, 4, thDelay = 0:3, trim = 0.1))
))[["elapsed"]]
own_time <- seconds(fit <- setar_fit(y, 4))
paragraph("5,000 points, 4 lags, all delays. The target is 1,000 times tsDyn.")
markdown_table(
  Function = c("`setar_fit`", "`tsDyn::setar`"),
  Seconds = c(own_time, peer_time), Ratio = c(1, peer_time / own_time),
  `Sum of squares` = sprintf("%.4f", c(deviance(fit), deviance(peer_fit)))
)

heading("Growth", 3L)
sizes <- c(1e5, 1e6)
times <- vapply(sizes, function(n) {
  y <- simulate(model, n = n, seed = 1)$sim_1
  seconds(setar_fit(y, 4))
}, 1)
memory <- vapply(sizes, function(n) {
  eval(bquote(peak_megabytes(y <- stats::rnorm(.(n)), setar_fit(y, 4))))
}, 1)
paragraph(
  "`setar_fit` with 4 lags and all delays. Memory is the rise in the process's",
  "peak resident size. The targets are ratios of at most 15 and 11."
)
markdown_table(
  Points = c(figure(sizes), "Ratio"), Seconds = c(times, times[2] / times[1]),
  MB = c(memory, memory[2] / memory[1])
)
replicates <- c(2e3, 2e4, 2e5)
memory <- vapply(replicates, function(count) {
  eval(bquote(peak_megabytes(
    setar_test(log10(lynx), 2, replicates = 8),
    setar_test(log10(lynx), 2, tests = "F12", errors = "wild",
               replicates = .(count), threads = 2)
  )))
}, 1)
paragraph(
  "A bootstrap of F12 for the lynx holds, for each replicate, only its draw",
  "and the two sums of squares that give it."
)
markdown_table(
  Replicates = replicates, MB = memory, `MB of draws` = 8 * replicates / 2^20
)
