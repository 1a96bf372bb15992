# Slow, obvious twins of the threshold search and of its bootstrap. They refit
# one regression for every candidate, and share only random numbers with it.

sunspots <- 2 * (sqrt(1 + sunspot.year) - 1)

industrial_production <- function() {
  ip <- shared_data("us_ip.csv") # nolint: object_usage_linter.
  100 * diff(log(ip$ip[ip$month >= "1960-01"]), 12)
}

twin_lags <- function(y, order) {
  rows <- stats::embed(as.numeric(y), order + 1)
  lags <- rows[, -1, drop = FALSE]
  list(y = rows[, 1], x = cbind(1, lags), q = lags)
}

# `sets` lists each regime's columns; `common` those that do not switch.
twin_ssr <- function(d, candidate, thresholds, trim, sets = NULL) {
  regime <- 1 + rowSums(outer(d$q[, candidate], thresholds, ">"))
  count <- length(thresholds) + 1
  if (length(sets) != count) {
    sets <- rep(list(setdiff(seq_len(ncol(d$x)), d$common)), count)
  }
  sizes <- tabulate(regime, count)
  if (any(sizes < trim * length(d$y) - 1e-9 | sizes <= lengths(sets))) {
    return(Inf)
  }
  blocks <- lapply(seq_len(count), function(j) {
    d$x[, sets[[j]], drop = FALSE] * (regime == j)
  })
  x <- cbind(do.call(cbind, blocks), d$x[, d$common, drop = FALSE])
  sum(stats::.lm.fit(x, d$y, tol = 1e-10)$residuals^2)
}

twin_add <- function(d, candidates, held, trim, sets = NULL) {
  best <- list(ssr = Inf)
  for (candidate in candidates) {
    for (value in setdiff(sort(unique(d$q[, candidate])), held)) {
      ssr <- twin_ssr(d, candidate, sort(c(held, value)), trim, sets)
      if (ssr < best$ssr * (1 - 1e-11)) {
        best <- list(ssr = ssr, candidate = candidate, added = value)
      }
    }
  }
  best
}

# The best models with 1, 2, ... regimes, by the sequential method.
twin_search <- function(d, regimes = 2, trim = 0.1, sets = NULL) {
  models <- list(list(ssr = twin_ssr(d, 1, numeric(), trim)))
  candidates <- seq_len(ncol(d$q))
  found <- numeric()
  for (count in 2:regimes) {
    for (i in c(count - 1, seq_len(count - 2))) {
      best <- twin_add(d, candidates, found[-i], trim, sets)
      found[i] <- best$added
      candidates <- best$candidate
    }
    models[[count]] <- c(best, list(thresholds = sort(found)))
  }
  models
}

twin_joint <- function(d, trim = 0.1, sets = NULL) {
  best <- list(ssr = Inf)
  for (candidate in seq_len(ncol(d$q))) {
    for (value in sort(unique(d$q[, candidate]))) {
      trial <- twin_add(d, candidate, value, trim, sets)
      if (trial$ssr < best$ssr * (1 - 1e-11)) {
        best <- c(trial, list(thresholds = sort(c(value, trial$added))))
      }
    }
  }
  best
}

expect_same_split <- function(fit, twin) {
  testthat::expect_identical(thresholds(fit), twin$thresholds)
  testthat::expect_equal(fit$candidate, twin$candidate)
  testthat::expect_equal(deviance(fit), twin$ssr, tolerance = 1e-10)
}

# The null model of a bootstrap: its regimes, coefficients and residuals.
twin_null <- function(y, order, regimes) {
  d <- twin_lags(y, order)
  split <- if (regimes > 1) twin_search(d, regimes)[[regimes]]
  regime_at <- function(lags) 1 + sum(lags[split$candidate] > split$thresholds)
  regime <- apply(d$q, 1, regime_at)
  fits <- lapply(seq_len(regimes), function(j) {
    stats::lm.fit(d$x[regime == j, ], d$y[regime == j])
  })
  e <- unsplit(lapply(fits, `[[`, "residuals"), regime)
  z <- cbind(outer(regime, seq_len(regimes), "=="), d$q^2)
  variance <- stats::lm.fit(z, e^2)
  list(
    regime_at = regime_at, regime = regime, e = e,
    coefficients = lapply(fits, `[[`, "coefficients"),
    variance = variance$coefficients,
    standardised = e / sqrt(ifelse(
      variance$fitted.values > 0, variance$fitted.values, Inf
    ))
  )
}

# One bootstrap path, from a uniform number for each period.
twin_path <- function(y, order, null, errors, uniforms) {
  y <- as.numeric(y)
  for (t in seq_along(uniforms)) {
    lags <- y[t + order - seq_len(order)]
    j <- null$regime_at(lags)
    pick <- function(pool) pool[ceiling(uniforms[t] * length(pool))]
    z <- c(seq_along(null$coefficients) == j, lags^2)
    y[t + order] <- sum(null$coefficients[[j]] * c(1, lags)) + switch(errors,
      homoskedastic = pick(null$e),
      regime = pick(null$e[null$regime == j]),
      heteroskedastic = sqrt(max(0, sum(z * null$variance))) *
        pick(null$standardised),
      wild = null$e[t] * sign(uniforms[t] - 0.5)
    )
  }
  y
}

# The random numbers that setar_test() gives to one replicate.
replicate_numbers <- function(n, seed, replicate, null, method, errors) {
  kinds <- c("homoskedastic", "regime", "heteroskedastic", "wild")
  purpose <- 100 * null + 10 * (method == "bootstrap") + match(errors, kinds)
  law <- if (method == "bootstrap") "uniform" else "normal"
  cpp_stream_draws(n, law, 0, seed, replicate - 1, purpose)
}

twin_statistic <- function(d, null, alternative) {
  ssr <- vapply(twin_search(d, alternative), `[[`, 1, "ssr")
  length(d$y) * (ssr[null] / ssr[alternative] - 1)
}

local_null_device <- function(env = parent.frame()) {
  withr::local_pdf(NULL, .local_envir = env)
  grDevices::dev.control("enable")
}

# The text that the current plot has drawn.
drawn_text <- function() {
  calls <- lapply(grDevices::recordPlot()[[1]], function(op) as.list(op[[2]]))
  unlist(lapply(calls, function(call) Filter(is.character, call)))
}
