# The test of Harvey, Leybourne and Xiao (2007), as the paper writes it.

twin_hlx_data <- function(y, regression, p) {
  t <- (p + 2):length(y)
  d <- c(NA, diff(y))
  lags <- vapply(seq_len(p), function(j) d[t - j], numeric(length(t)))
  levels <- cbind(1, y[t - 1])
  level_powers <- cbind(y[t - 1]^2, y[t - 1]^3)
  change_powers <- cbind(d[t - 1]^2, d[t - 1]^3)
  switch(
    regression,
    levels = list(y = y[t], powers = level_powers, x = cbind(levels, lags)),
    differences = list(y = d[t], powers = change_powers, x = lags),
    unit_root = list(y = d[t], powers = NULL, x = cbind(levels, lags)),
    hybrid = list(
      y = y[t], powers = cbind(level_powers, change_powers),
      x = cbind(levels, lags)
    )
  )
}

twin_t_ratios <- function(x, y) {
  fit <- lm.fit(x, y, tol = 1e-12)
  variance <- sum(fit$residuals^2) / fit$df.residual
  unname(fit$coefficients / sqrt(variance * diag(chol2inv(fit$qr$qr))))
}

twin_hlx_order <- function(y, regression, p) {
  least <- if (regression %in% c("differences", "hybrid")) 1 else 0
  while (p > least) {
    data <- twin_hlx_data(y, regression, p)
    ratios <- twin_t_ratios(cbind(data$powers, data$x), data$y)
    if (abs(ratios[length(ratios)]) > 1.645) break
    p <- p - 1
  }
  max(p, least)
}

twin_hlx_wald <- function(data) {
  ssr <- function(x) sum(lm.fit(x, data$y, tol = 1e-12)$residuals^2)
  length(data$y) * (ssr(data$x) / ssr(cbind(data$x, data$powers)) - 1)
}

twin_hlx_robust <- function(data) {
  scores <- lm.fit(data$x, data$y)$residuals *
    lm.fit(data$x, data$powers)$residuals
  sum(colSums(scores) * solve(crossprod(scores), colSums(scores)))
}

twin_hlx_stationarity <- function(y, k, l, bartlett) {
  n <- length(y)
  centred <- y - mean(y)
  a <- centred[(k + 1):n] * centred[1:(n - k)]
  gamma <- function(j) sum(a[(j + 1):(n - k)] * a[1:(n - k - j)]) / n
  variance <- gamma(0)
  for (j in seq_len(l)) {
    weight <- 1 - j / (if (bartlett == "printed") l else l + 1)
    variance <- variance + 2 * weight * gamma(j)
  }
  sum(a) / sqrt(n * variance)
}

twin_hlx <- function(y, order = c(), g = 0.1, bartlett = "standard",
                     max_order = floor(8 * (length(y) / 100)^0.25),
                     k = round(sqrt(2 * length(y))),
                     l = round(12 * (length(y) / 100)^0.25),
                     statistic = twin_hlx_wald) {
  regressions <- c("levels", "differences", "unit_root", "hybrid")
  for (name in setdiff(regressions, names(order))) {
    order[name] <- twin_hlx_order(y, name, max_order)
  }
  data <- Map(twin_hlx_data, list(y), regressions, order[regressions])
  w0 <- statistic(data[[1]])
  w1 <- statistic(data[[2]])
  u <- twin_t_ratios(data[[3]]$x, data[[3]]$y)[2]
  s <- twin_hlx_stationarity(y, k, l, bartlett)
  weight <- exp(-g * (u / s)^2)
  w <- c(
    (1 - weight) * w0 + weight * w1, w0, w1, if (s > 1.645) w1 else w0,
    statistic(data[[4]]) * exp(-c(0.245, 0.230, 0.204) / abs(u))
  )
  list(
    statistic = w, p.value = 1 - pchisq(w, rep(c(2, 4), c(4, 3))),
    unit_root = u, stationarity = s, weight = weight, order = order[regressions]
  )
}
