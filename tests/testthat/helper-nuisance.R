# Hansen (1991) as printed: a regression at every gamma, and dense matrices.

twin_bartlett <- function(n, lags) {
  pmax(1 - abs(outer(seq_len(n), seq_len(n), "-")) / (lags + 1), 0)
}

# The multipliers of each draw, from the normals that the core would use.
twin_multipliers <- function(n, lags, replicates, seed) {
  sapply(seq_len(replicates), function(i) {
    u <- cpp_stream_draws(n + lags, "normal", 0, seed, i - 1L)
    rowSums(embed(u, lags + 1L)) / sqrt(lags + 1)
  })
}

# The statistics at one gamma, and their draws for the multipliers `u`.
twin_pointwise <- function(y, x, z, errors, lags, u, term) {
  n <- length(y)
  both <- cbind(x, z)
  tested <- ncol(x) + seq_len(ncol(z))
  full <- lm.fit(both, y)
  if (full$rank < ncol(both)) {
    return(NULL)
  }
  null <- lm.fit(x, y)$residuals
  inverse <- solve(crossprod(both))
  influence <- (both %*% inverse)[, tested, drop = FALSE]
  theta <- full$coefficients[tested]
  form <- function(residuals) {
    if (errors == "homoskedastic") residuals <- sqrt(mean(residuals^2))
    scores <- influence * residuals
    variance <- t(scores) %*% twin_bartlett(n, lags) %*% scores
    draws <- crossprod(scores, u)
    list(
      value = drop(theta %*% solve(variance, theta)),
      t = theta[[term]] / sqrt(variance[term, term]),
      draws = colSums(draws * solve(variance, draws)),
      t_draws = draws[term, ] / sqrt(variance[term, term]),
      ratio = colSums(draws * solve(inverse[tested, tested], draws)) /
        mean(if (errors == "homoskedastic") residuals^2 else null^2)
    )
  }
  list(
    wald = form(full$residuals), lm = form(null),
    lr = n * log(sum(null^2) / sum(full$residuals^2))
  )
}

# `added` is a list with the added regressors of each gamma.
twin_nuisance <- function(y, x, added, errors, lags = 0L, replicates = 20L,
                          seed = 1, term = 1L) {
  lags <- if (errors == "hac") lags else 0L
  u <- twin_multipliers(length(y), lags, replicates, seed)
  points <- lapply(added, function(z) {
    twin_pointwise(y, x, as.matrix(z), errors, lags, u, term)
  })
  points <- Filter(Negate(is.null), points)
  lr <- sapply(points, `[[`, "lr")
  # The first row is the sample's, and the others are the draws'.
  summarise <- function(form) {
    part <- function(name) sapply(points, function(p) p[[form]][[name]])
    values <- rbind(part("value"), part("draws"))
    best <- apply(rbind(lr, part("ratio")), 1L, which.max)
    list(
      sup = apply(values, 1L, max), exp = log(rowMeans(exp(values / 2))),
      ave = rowMeans(values), at = values[cbind(seq_along(best), best)],
      t = apply(rbind(part("t"), part("t_draws")), 1L, max),
      lr = apply(rbind(lr, part("ratio")), 1L, max)
    )
  }
  w <- summarise("wald")
  l <- summarise("lm")
  all <- cbind(
    sup_wald = w$sup, exp_wald = w$exp, ave_wald = w$ave, sup_lm = l$sup,
    exp_lm = l$exp, ave_lm = l$ave, lr = l$lr, wald = w$at, lm = l$at,
    sup_t = w$t, sup_t_lm = l$t
  )
  rownames(all) <- NULL
  list(statistics = all[1L, ], draws = all[-1L, ], points = length(points))
}

twin_split_regressors <- function(z, q, least) {
  unlist(lapply(as.data.frame(q), function(values) {
    gammas <- Filter(
      function(gamma) min(sum(values <= gamma), sum(values > gamma)) >= least,
      sort(unique(values))
    )
    lapply(gammas, function(gamma) z * (values > gamma))
  }), recursive = FALSE)
}

every_test <- c(
  "sup_wald", "exp_wald", "ave_wald", "sup_lm", "exp_lm", "ave_lm", "lr",
  "wald", "lm", "sup_t", "sup_t_lm"
)
every_errors <- c("homoskedastic", "heteroskedastic", "hac")

# Every statistic with every kind of errors, from a few draws.
test_everything <- function(f, ..., tests = every_test, errors = every_errors,
                            replicates = 20L) {
  suppressWarnings(
    f(
      ..., tests = tests, errors = errors, replicates = replicates, seed = 1,
      bandwidth = if ("hac" %in% errors) 3L
    ),
    classes = "tarstar_warning_not_robust"
  )
}

expect_matches_twin <- function(test, y, x, added, term = 1L) {
  for (errors in unique(test$table$errors)) {
    twin <- twin_nuisance(y, x, added, errors, 3L, term = term)
    rows <- test$table[test$table$errors == errors, ]
    testthat::expect_equal(
      rows$statistic, unname(twin$statistics[rows$test]), tolerance = 1e-8
    )
    testthat::expect_equal(
      unname(null_draws(test, errors = errors)),
      unname(twin$draws[, rows$test, drop = FALSE]), tolerance = 1e-8
    )
    testthat::expect_equal(unique(nrow(test$grid) - rows$singular), twin$points)
  }
}

regression_sample <- function(n = 60L, seed = 31) {
  withr::local_seed(seed)
  data <- data.frame(
    a = rnorm(n), b = runif(n, 1, 3), q = round(rnorm(n), 1),
    w = runif(n, 0.5, 2), f = factor(sample(c("u", "v", "w"), n, TRUE))
  )
  data$y <- 1 + data$a * (1 + (data$q > 0)) + data$b * rnorm(n) / 2
  data
}

growth_sample <- function() {
  testthat::skip_if_not_installed("AER")
  found <- new.env()
  utils::data("GrowthDJ", package = "AER", envir = found)
  found$GrowthDJ
}

growth_formula <- log(gdp85 / gdp60) ~ log(gdp60) + log(invest / 100) +
  log(popgrowth / 100 + 0.05) + log(school / 100)
