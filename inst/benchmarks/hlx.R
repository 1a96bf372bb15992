# hlx_test() beside the same test in plain R, and its growth with the length.

source(system.file("benchmarks", "common.R", package = "tarstar"))

# No other package has this test, so the peer is the twin that the tests use.
twin <- file.path("tests", "testthat", "helper-hlx.R")
if (!file.exists(twin)) {
  stop("Run this benchmark from the root of the package's source.")
}
source(twin)

heading("Linearity when a unit root is in doubt")
set.seed(1)
walks <- replicate(20L, cumsum(rnorm(300L)), simplify = FALSE)
stopifnot(vapply(walks, function(y) {
  isTRUE(all.equal(tidy(hlx_test(y))$statistic, twin_hlx(y)$statistic))
}, NA))
ours <- seconds(for (y in walks) hlx_test(y)) / length(walks)
plain <- seconds(for (y in walks) twin_hlx(y)) / length(walks)
paragraph(
  "One call of `hlx_test()` with its defaults, averaged over 20 random walks",
  "of 300 values: four lag searches and all seven statistics. The twin is the",
  "plain R, on `lm.fit()`, against which it is tested."
)
markdown_table(
  `hlx_test() (ms)` = 1000 * ours, `Plain-R twin (ms)` = 1000 * plain,
  `Times as fast` = plain / ours
)

sizes <- c(1e4, 1e5, 1e6, 4e6)
times <- vapply(sizes, function(n) {
  y <- cumsum(rnorm(n))
  seconds(hlx_test(y, order = 8, l = 20), batches = 3L)
}, 1)
memory <- vapply(sizes, function(n) {
  eval(bquote(peak_megabytes(
    y <- cumsum(rnorm(.(n))), hlx_test(y, order = 8, l = 20)
  )))
}, 1)
paragraph("Longer random walks, with the lags fixed: `order = 8, l = 20`.")
markdown_table(
  Values = sizes, `Time (ms)` = 1000 * times,
  `Nanoseconds a value` = 1e9 * times / sizes, `Peak memory (MB)` = memory
)
