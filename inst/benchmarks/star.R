# Smooth transition models: speed beside tsDyn, and growth with the length.
# inst/replication/star-optimum.R compares the two packages' sums of squares.

source(system.file("benchmarks", "common.R", package = "tarstar"))
rival <- peer("tsDyn")
options(tarstar.threads = 1L)

heading("Smooth transition models")

sunspots <- 2 * (sqrt(1 + sunspot.year) - 1)
cases <- list(
  "Sunspots, 11 lags, delay 2" = list(y = sunspots, order = 11L),
  "Lynx, 2 lags, delay 2" = list(y = log10(lynx), order = 2L)
)
rows <- vapply(cases, function(case) {
  ours <- function() star_fit(case$y, case$order, "logistic", delay = 2L)
  theirs <- function() {
    tsDyn::lstar(case$y, m = case$order, thDelay = 1L, trace = FALSE)
  }
  c(
    ours = seconds(ours()), theirs = seconds(theirs(), batches = 3L),
    our_ssr = deviance(ours()), their_ssr = deviance(theirs())
  )
}, numeric(4L))
paragraph(
  "A logistic fit with standard errors, on one thread, beside `lstar()` from",
  rival, "with its defaults."
)
markdown_table(
  Model = names(cases), "tarstar (ms)" = 1000 * rows["ours", ],
  "tsDyn (ms)" = 1000 * rows["theirs", ],
  "Times as fast" = rows["theirs", ] / rows["ours", ],
  "tarstar SSR" = sprintf("%.6f", rows["our_ssr", ]),
  "tsDyn SSR" = sprintf("%.6f", rows["their_ssr", ])
)

paragraph(
  "`star_test()` on the lynx with 11 lags and delays 1 to 9, with 2,000",
  "bootstrap replicates of the whole search, takes",
  figure(seconds(star_test(log10(lynx), 11L, delay = 1:9), batches = 3L)),
  "s on one thread."
)

# Equation 4.1 of Teräsvirta (1994).
draw <- quote(simulate(
  star_model(c(0, 1.8, -1.06), c(0.02, -0.9, 0.795), 100, 0.02, sigma = 0.02),
  n = n, seed = 1L
)$sim_1)
calls <- list(
  fit = quote(star_fit(y, 2L, threads = 1L)),
  test = quote(star_test(y, 2L, replicates = 100L, threads = 1L))
)
sizes <- c(1e3, 1e4, 1e5)
growth <- lapply(calls, function(call) {
  vapply(sizes, function(n) {
    setup <- bquote({
      n <- .(n)
      y <- .(draw)
    })
    eval(setup)
    c(
      eval(bquote(seconds(.(call), batches = 3L))),
      eval(bquote(peak_megabytes(.(setup), .(call))))
    )
  }, numeric(2L))
})
paragraph(
  "Growth with the length of the series, for 2 lags on one thread. The fit",
  "also chooses the delay and the family; the test has 100 replicates."
)
markdown_table(
  Points = sizes, "Fit (s)" = growth$fit[1L, ], "Fit (MB)" = growth$fit[2L, ],
  "Test (s)" = growth$test[1L, ], "Test (MB)" = growth$test[2L, ]
)
