# Does star_fit() find the least sum of squares? Fits a logistic model to 200
# simulated and real series with it and with tsDyn::lstar(), which takes nearly
# all of the ten minutes or so that this runs.
#   Rscript inst/replication/star-optimum.R

source(system.file("benchmarks", "common.R", package = "tarstar"))
rival <- peer("tsDyn")

real <- list(
  log10(lynx), lynx, sunspot.year, 2 * (sqrt(1 + sunspot.year) - 1), Nile,
  LakeHuron, lh, nhtemp, discoveries, diff(WWWusage), diff(BJsales), ldeaths,
  nottem, diff(log(AirPassengers)), diff(log(UKgas), 4), log(UKDriverDeaths),
  diff(log(JohnsonJohnson)), treering[1:400], diff(co2)[1:300],
  100 * diff(log(EuStockMarkets[1:400, "DAX"]))
)

# Steep and slow transitions of both families, steps and linear models, with
# normal or heavy-tailed errors, in units from 0.01 to 100.
simulated <- function(i) {
  order <- sample(4L, 1L)
  regime <- function() c(stats::rnorm(1L), stats::runif(order, -1, 1) / order)
  low <- regime()
  high <- if (i %% 8L == 0L) low else regime()
  model <- star_model(
    low, high - low, gamma = 10^stats::runif(1L, -0.3, 2.5),
    c = stats::rnorm(1L, sd = 0.5), delay = sample(order, 1L),
    type = if (i %% 4L == 1L) "exponential" else "logistic"
  )
  n <- sample(c(60L, 100L, 200L, 500L), 1L)
  errors <- stats::rt(n + 100L, df = if (i %% 3L == 0L) 4 else Inf)
  y <- simulate(model, burn_in = 100L, innovations = errors)$sim_1
  list(
    y = y * 10^sample(-2:2, 1L), order = order,
    delay = if (i %% 5L == 0L) 1L else model$program$arguments
  )
}

set.seed(1994)
cases <- c(
  lapply(real, function(y) list(y = y, order = 2L, delay = 1L)),
  lapply(real, function(y) list(y = y, order = 4L, delay = 2L)),
  lapply(seq_len(160L), simulated)
)

compare <- function(case) {
  y <- as.vector(case$y)
  ours <- suppressWarnings(
    star_fit(y, case$order, "logistic", delay = case$delay, threads = 1L)
  )
  theirs <- NULL
  utils::capture.output(try(silent = TRUE, suppressWarnings(
    theirs <- tsDyn::lstar(
      y, m = case$order, thDelay = case$delay - 1L, trace = FALSE
    )
  )))
  if (is.null(theirs)) {
    return(data.frame(converged = ours$converged, inside = NA, excess = NA))
  }
  # A negative gamma is the same model with its regimes swapped.
  point <- c(abs(coef(theirs)[["gamma"]]) * stats::sd(y), coef(theirs)[["th"]])
  data.frame(
    converged = ours$converged,
    inside = all(point >= ours$bounds[1L, ] & point <= ours$bounds[2L, ]),
    excess = deviance(ours) / sum(residuals(theirs)^2, na.rm = TRUE) - 1
  )
}

results <- do.call(rbind, lapply(cases, compare))
inside <- results$excess[results$inside %in% TRUE]
outside <- results$excess[results$inside %in% FALSE]
paragraph(
  sum(results$converged), "of", nrow(results), "fits converged;", rival,
  "stopped with an error on", paste0(sum(is.na(results$inside)), ".")
)
markdown_table(
  "Its optimum" = c("within our bounds", "outside them"),
  Series = c(length(inside), length(outside)),
  "Ours higher by over 1e-6" = c(sum(inside > 1e-6), sum(outside > 1e-6)),
  "Ours lower by over 1e-6" = c(sum(inside < -1e-6), sum(outside < -1e-6)),
  "Largest relative excess" = format(c(max(inside), max(outside)), digits = 2L)
)
