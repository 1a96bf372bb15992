# Plain-R twins of the Bayesian core: the EDTAR's recursion as the paper writes
# it, and posteriors by direct integration. Priors are lists with `coef_var`,
# `intercept_var`, `sigma_df` and `sigma_scale`.

sunspots_demeaned <- sunspot.year - mean(sunspot.year)
koop_potter_prior <- function(...) bayes_prior(0.45, 0.45, 3, 10, ...)

# Short runs draw a warning, which is not what these tests are about.
quick_fit <- function(fit, ..., draws = 300, chains = 2, seed = 1,
                      effort = 0.1) {
  run <- function(...) {
    fit(..., draws = draws, burn_in = 100, chains = chains, seed = seed)
  }
  suppressWarnings(
    if (identical(fit, edtar_fit)) run(..., effort = effort) else run(...),
    classes = "tarstar_warning_convergence"
  )
}

twin_signal <- function(y, t, k) {
  if (k == 0) y[t] else round((y[t] - y[t - k]) / k, 12)
}

# The least extreme of the last j signals at each of `rows`.
twin_level <- function(y, rows, k, j, extreme) {
  do.call(extreme, lapply(seq_len(j), function(s) twin_signal(y, rows - s, k)))
}

twin_edtar_path <- function(y, rows, rule) {
  high <- twin_level(y, rows, rule$K1, rule$J1, pmin) > rule$r1
  low <- twin_level(y, rows, rule$K2, rule$J2, pmax) < rule$r2
  regime <- ifelse(high & low, 2 - rule$varsigma, high + 2 * low)
  pressure <- function(excess, holds) {
    stats::ave(ifelse(holds, excess, 0), cumsum(!holds), FUN = cumsum)
  }
  list(regime = regime, z = cbind(
    pressure(twin_signal(y, rows - 1, rule$K1) - rule$r1, regime == 1),
    pressure(twin_signal(y, rows - 1, rule$K2) - rule$r2, regime == 2)
  ))
}

# The gaps between values in which a threshold is admissible, with their shares
# of the prior.
twin_gaps <- function(values, admissible) {
  values <- sort(unique(values))
  gaps <- list(lower = utils::head(values, -1), upper = values[-1])
  gaps <- lapply(
    gaps, `[`, vapply((gaps$lower + gaps$upper) / 2, admissible, NA)
  )
  gaps$share <- proportions(gaps$upper - gaps$lower)
  gaps
}

# The prior of the EDTAR's regime parameters, as rectangles of thresholds.
twin_edtar_cells <- function(y, rows, candidates, trim) {
  least <- ceiling(trim * length(rows))
  labels <- expand.grid(candidates)
  cells <- do.call(rbind, lapply(seq_len(nrow(labels)), function(i) {
    label <- as.list(labels[i, ])
    high <- twin_level(y, rows, label$K1, label$J1, pmin)
    low <- twin_level(y, rows, label$K2, label$J2, pmax)
    floors <- function(r1) {
      rest <- low[high <= r1]
      twin_gaps(low, function(r2) min(sum(rest < r2), sum(rest >= r2)) >= least)
    }
    first <- twin_gaps(high, function(r1) {
      sum(high > r1) >= least && length(floors(r1)$share) > 0
    })
    do.call(rbind, Map(function(lower, upper, share) {
      second <- floors((lower + upper) / 2)
      data.frame(
        label, lower1 = lower, upper1 = upper, lower2 = second$lower,
        upper2 = second$upper, prior = share * second$share
      )
    }, first$lower, first$upper, first$share))
  }))
  cells$r1 <- (cells$lower1 + cells$upper1) / 2
  cells$r2 <- (cells$lower2 + cells$upper2) / 2
  cells$prior <- proportions(cells$prior)
  cells
}

twin_setar_cells <- function(y, rows, delays, trim) {
  least <- ceiling(trim * length(rows))
  cells <- do.call(rbind, lapply(delays, function(delay) {
    q <- y[rows - delay]
    gaps <- twin_gaps(q, function(r) min(sum(q <= r), sum(q > r)) >= least)
    if (length(gaps$share) > 0) data.frame(delay, gaps)
  }))
  cells$threshold <- (cells$lower + cells$upper) / 2
  cells$prior <- proportions(cells$share)
  cells
}

twin_log_sum <- function(logs) max(logs) + log(sum(exp(logs - max(logs))))

# The log marginal likelihood of a regression under the independent prior, and
# the posterior means of its last coefficient and last sigma. The coefficients
# are eliminated at all points of a grid of log precisions at once.
twin_regression <- function(w, y, group, groups, variances, prior, step) {
  axis <- seq(-3.5, 2.5, by = step) - 2 * log(prior$sigma_scale)
  logs <- unname(as.matrix(expand.grid(rep(list(axis), groups))))
  tau <- exp(logs)
  size <- ncol(w) + 1
  sums <- vapply(seq_len(groups), function(g) {
    c(crossprod(cbind(w, y)[group == g, , drop = FALSE]))
  }, numeric(size^2))
  a <- cbind(tau, 1) %*% rbind(t(sums), c(diag(c(1 / variances, 0))))
  at <- function(i, j) i + size * (j - 1)
  shape <- prior$sigma_df / 2
  rate <- shape * prior$sigma_scale^2
  value <- drop(logs %*% (tabulate(group, groups) / 2 + shape)) -
    rate * rowSums(tau) + groups * (shape * log(rate) - lgamma(shape)) -
    sum(log(variances)) / 2 - length(y) / 2 * log(2 * pi)
  for (j in seq_len(size - 1)) {
    value <- value - log(a[, at(j, j)]) / 2
    for (i in (j + 1):size) {
      slope <- a[, at(i, j)] / a[, at(j, j)]
      a[, at(i:size, i)] <- a[, at(i:size, i)] - slope * a[, at(i:size, j)]
    }
  }
  value <- value - a[, size^2] / 2
  weight <- proportions(exp(value - max(value)))
  c(
    log = twin_log_sum(value) + groups * log(step), slope = sum(weight * slope),
    sigma = sum(weight / sqrt(tau[, groups]))
  )
}

# Under the conjugate prior the response is multivariate t.
twin_conjugate <- function(w, y, variances, prior) {
  n <- length(y)
  df <- prior$sigma_df
  scale <- prior$sigma_scale^2 * diag(n) + w %*% (variances * t(w))
  lgamma((df + n) / 2) - lgamma(df / 2) - n / 2 * log(df * pi) -
    c(determinant(scale)$modulus) / 2 -
    (df + n) / 2 * log1p(sum(y * solve(scale, y)) / df)
}

# A model's regressors, prior variances and variance groups in one cell.
twin_cell_design <- function(y, rows, order, model, cell, prior) {
  x <- cbind(1, vapply(seq_len(order), function(k) y[rows - k], y[rows]))
  variances <- c(prior$intercept_var, rep(prior$coef_var, order))
  group <- rep(1, length(rows))
  groups <- 1
  if (startsWith(model, "setar")) {
    upper <- y[rows - cell$delay] > cell$threshold
    x <- cbind(x * !upper, x * upper)
    variances <- rep(variances, 2)
    groups <- if (model == "setar_het") 2 else 1
    group <- group + upper * (groups > 1)
  } else if (model != "ar") {
    path <- twin_edtar_path(y, rows, cell)
    if (model != "ledtar") {
      x <- cbind(x, path$z)
      variances <- c(variances, rep(prior$coef_var, 2))
    }
    groups <- if (model == "edtar_hom") 1 else 3
    group <- group + path$regime * (groups > 1)
  }
  list(w = x, variances = variances, group = group, groups = groups)
}

# The log marginal likelihood, and the cells with their posterior.
twin_posterior <- function(y, rows, order, model, cells, prior, step = 0.6) {
  results <- vapply(seq_len(nrow(cells)), function(i) {
    cell <- lapply(cells, `[[`, i)
    d <- twin_cell_design(y, rows, order, model, cell, prior)
    twin_regression(d$w, y[rows], d$group, d$groups, d$variances, prior,
                    if (d$groups == 1) 0.1 else step)
  }, numeric(3))
  logs <- results["log", ] + log(cells$prior)
  cells$posterior <- exp(logs - twin_log_sum(logs))
  list(log_evidence = twin_log_sum(logs), cells = cbind(cells, t(results)))
}

# A case small enough to integrate directly, with every model's posterior.
twin_small_case <- local({
  cache <- NULL
  build <- function() {
    y <- withr::with_seed(
      6, round(stats::rnorm(27, sd = rep(c(0.6, 1.4), c(14, 13))), 1)
    )
    case <- list(
      y = y, rows = 4:27, trim = 0.25, prior = bayes_prior(0.2, 0.3, 6, 1),
      candidates = list(K1 = 0:1, K2 = 0:1, J1 = 1:2, J2 = 1:2, varsigma = 0:1)
    )
    edtar <- twin_edtar_cells(y, case$rows, case$candidates, case$trim)
    setar <- twin_setar_cells(y, case$rows, 1, case$trim)
    case$cells <- list(
      ar = data.frame(prior = 1), setar_hom = setar, setar_het = setar,
      ledtar = edtar, edtar_hom = edtar, edtar_het = edtar
    )
    case$posterior <- Map(function(model, cells) {
      twin_posterior(y, case$rows, 1, model, cells, case$prior)
    }, names(case$cells), case$cells)
    case
  }
  function() {
    if (is.null(cache)) cache <<- build()
    cache
  }
})

# Posterior means of functions of the draws, as z scores against the truth.
posterior_scores <- function(fit, draws, truth) {
  vapply(names(truth), function(name) {
    x <- matrix(as.double(draws[[name]]), ncol = fit$run$chains)
    (mean(x) - truth[[name]]) / (stats::sd(x) / sqrt(effective_size(x)))
  }, 1)
}
