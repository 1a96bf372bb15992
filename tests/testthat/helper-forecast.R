# Plain-R twins of the forecasting kernels, for a SETAR with lags 1 to p.

twin_setar_law <- function(fit) {
  slopes <- matrix(coef(fit), ncol = 2L)
  regime <- function(past) 1L + (rev(past)[[fit$delay]] > thresholds(fit))
  list(
    regime = regime,
    mean = function(past) {
      sum(slopes[, regime(past)] * c(1, rev(past)[seq_len(nrow(slopes) - 1L)]))
    },
    pools = lapply(split(c(residuals(fit)), c(regimes(fit))), function(e) {
      spent <- nrow(slopes) + length(e) / nobs(fit)
      (e - mean(e)) * sqrt(length(e) / (length(e) - spent))
    })
  )
}

twin_iterate <- function(law, past, errors) {
  for (error in errors) past <- c(past, law$mean(past) + error)
  utils::tail(past, length(errors))
}

# The exact mean `steps` periods after the next, whose error is `first` or else
# each residual in turn.
twin_expectation <- function(law, past, steps, first = NULL) {
  if (steps == 0L) {
    return(law$mean(past) + if (is.null(first)) 0 else first)
  }
  errors <- if (is.null(first)) law$pools[[law$regime(past)]] else first
  mean(vapply(law$mean(past) + errors, function(value) {
    twin_expectation(law, c(past, value), steps - 1L)
  }, 1))
}

twin_crps <- function(draws, outcome) {
  mean(abs(draws - outcome)) - mean(abs(outer(draws, draws, "-"))) / 2
}

# The pressures of an EDTAR that watches levels, from its equations.
twin_edtar_mean <- function(values, y) {
  pressure <- c(0, 0)
  for (last in y) {
    beyond <- c(last > values[["r1"]], last < values[["r2"]])
    if (all(beyond)) beyond <- c(1, 0) == values[["varsigma"]]
    pressure <- (pressure + last - values[c("r1", "r2")]) * beyond
  }
  sum(values[1:2] * c(1, last), values[c("theta1", "theta2")] * pressure)
}

driven_data <- function(n = 120L) {
  withr::local_seed(7)
  data <- data.frame(z = rnorm(n), w = rnorm(n))
  data$f <- gl(3L, 1L, n, letters[1:3])
  noise <- data$z + as.integer(data$f) * (data$w > 0) + rnorm(n)
  data$y <- 20 + c(stats::filter(noise, 0.5, "recursive"))
  data
}
