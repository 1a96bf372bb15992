# Forecasts and impulse responses: speed beside tsDyn, and memory.

source(system.file("benchmarks", "common.R", package = "tarstar"))
rival <- peer("tsDyn")
options(tarstar.threads = 1L)

heading("Forecasts and impulse responses")

cases <- list(
  "Lynx, 2 lags" = list(y = log10(lynx), order = 2L),
  "Sunspots, 11 lags" = list(y = 2 * (sqrt(1 + sunspot.year) - 1), order = 11L)
)
h <- 20L
steps <- vapply(cases, function(case) {
  ours <- setar_fit(case$y, case$order, delay = 2L)
  theirs <- suppressWarnings(tsDyn::setar(
    case$y, m = case$order, thDelay = 1L, th = thresholds(ours), trace = FALSE
  ))
  rows <- nobs(ours)
  # One baseline and four shocks; GIRF() runs a baseline for every shock.
  our_paths <- 5 * rows * ceiling(10000 / rows)
  their_paths <- 2 * 5 * 4 * 5
  nanoseconds <- function(code, paths, periods) {
    call <- substitute(seconds(suppressWarnings(code), batches = 3L))
    1e9 * eval(call, parent.frame()) / (paths * periods)
  }
  c(
    nanoseconds(forecast(ours, h, seed = 1L), 10000, h),
    nanoseconds(
      stats::predict(theirs, n.ahead = h, type = "bootstrap", nboot = 200L),
      200, h
    ),
    nanoseconds(
      impulse_response(ours, h, level = NULL, seed = 1L), our_paths, h + 1L
    ),
    nanoseconds(
      tsDyn::GIRF(theirs, n.ahead = h, n.hist = 5L, n.shock = 4L, R = 5L),
      their_paths, h + 1L
    )
  )
}, numeric(4L))
paragraph(
  "The wall time of a whole call on one thread, divided by the steps that it",
  "simulates, for a SETAR with two regimes and", h, "periods ahead.",
  "`forecast()` runs 10,000 bootstrap paths and also finds quantiles,",
  "highest-density regions and regime probabilities; `predict()` from", rival,
  "runs 200. `impulse_response()` runs about 50,000 paths, without bands, and",
  "`GIRF()` 200."
)
ours <- c(steps[1L, ], steps[3L, ])
theirs <- c(steps[2L, ], steps[4L, ])
markdown_table(
  Task = rep(c("Forecast", "Impulse response"), each = length(cases)),
  Model = rep(names(cases), 2L), "tarstar (ns a step)" = ours,
  "tsDyn (ns a step)" = theirs, "Times as fast" = theirs / ours
)

horizons <- c(20, 200, 2000)
megabytes <- vapply(horizons, function(h) {
  eval(bquote(peak_megabytes(
    fit <- setar_fit(log10(lynx), 2L), forecast(fit, .(h), threads = 1L)
  )))
}, 1)
paragraph(
  "The rise in peak memory during a forecast with 10,000 paths, beside what",
  "the paths would take if they were kept."
)
markdown_table(
  Horizon = horizons, "Peak (MB)" = megabytes,
  "The paths (MB)" = horizons * 10000 * 8 / 2^20
)
