test_that("every bootstrap matches its twin, replicate by replicate", {
  y <- log10(lynx)[1:52]
  test <- setar_test(
    y, 2, method = "bootstrap", errors = setar_errors, replicates = 9, seed = 7
  )
  table <- tidy(test)
  expect_identical(nrow(table), 10L)
  nulls <- lapply(1:2, twin_null, y = y, order = 2)
  for (i in seq_len(nrow(table))) {
    regimes <- as.integer(strsplit(table$test[i], "")[[1]][2:3])
    for (replicate in c(1, 9)) {
      numbers <- replicate_numbers(
        50, 7, replicate, regimes[1], "bootstrap", table$errors[i]
      )
      path <- twin_path(y, 2, nulls[[regimes[1]]], table$errors[i], numbers)
      expect_equal(
        null_draws(test)[[replicate, i]],
        twin_statistic(twin_lags(path, 2), regimes[1], regimes[2]),
        tolerance = 1e-8
      )
    }
  }
})

test_that("asymptotic draws are the quadratic form of equation 18", {
  y <- log10(lynx)[1:62]
  d <- twin_lags(y, 2)
  e <- lm.fit(d$x, d$y)$residuals
  scales <- list(homoskedastic = 1, heteroskedastic = e / sqrt(mean(e^2)))
  test <- setar_test(y, 2, method = "asymptotic", replicates = 3, seed = 2)
  for (errors in names(scales)) {
    u <- scales[[errors]] * replicate_numbers(60, 2, 3, 1, "asymptotic", errors)
    u <- lm.fit(d$x, u)$residuals
    forms <- apply(d$q, 2, function(q) {
      values <- Filter(function(v) min(sum(q <= v), sum(q > v)) >= 6, q)
      max(vapply(values, function(value) {
        x1 <- d$x * (q <= value)
        m1 <- crossprod(x1)
        score <- crossprod(x1, u)
        sum(score * solve(m1 - m1 %*% solve(crossprod(d$x), m1), score))
      }, 1))
    })
    expect_equal(null_draws(test, errors = errors)[[3]], max(forms))
  }
})

test_that("outside variables are held fixed and the rest are rebuilt", {
  withr::local_seed(1)
  z <- rnorm(52)
  y <- cumsum(rnorm(52))
  t <- 3:52
  columns <- function(y) {
    list(
      y = y[t] - y[t - 1], x = cbind(1, y[t - 1], z[t - 1]), common = 3,
      q = cbind(z[t], y[t - 1] - y[t - 2], abs(y[t - 1] - z[t]))
    )
  }
  null <- with(columns(y), lm.fit(x, y))
  test <- setar_test(
    d(y) ~ L(y, 1), common = ~ L(z, 1), tests = "F13", errors = "wild",
    transition = ~ z + L(d(y), 1) + abs(L(y, 1) - z), replicates = 5, seed = 3
  )
  for (replicate in 1:5) {
    signs <- sign(replicate_numbers(50, 3, replicate, 1, "bootstrap", "wild") -
                    0.5)
    path <- y
    for (i in t) {
      mean <- sum(null$coefficients * c(1, path[i - 1], z[i - 1]))
      path[i] <- path[i - 1] + mean + signs[i - 2] * null$residuals[i - 2]
    }
    expect_equal(
      null_draws(test)[[replicate]], twin_statistic(columns(path), 1, 3)
    )
  }
})

test_that("draws depend on neither threads, forking nor the other rows", {
  run <- function(replicates = 37, ...) {
    null_draws(setar_test(sunspots, 3, replicates = replicates, seed = 1, ...))
  }
  draws <- run(threads = 1)
  expect_identical(run(threads = 2), draws)
  expect_identical(run(threads = 5), draws)
  expect_identical(run(replicates = 10), draws[1:10, ])
  expect_identical(run(tests = "F23"), draws[, 7:9])
  for (isa in instruction_sets()) {
    withr::with_options(
      list(tarstar.isa = isa), expect_equal(run(), draws, tolerance = 1e-10)
    )
  }
  skip_on_os("windows")
  forked <- parallel::mclapply(1:2, function(i) run(threads = 2), mc.cores = 2)
  expect_identical(forked, list(draws, draws))
})

test_that("draws do not depend on units, nor on the level but for one", {
  run <- function(y) setar_test(y, 11, replicates = 16, seed = 1)
  test <- run(sunspots)
  for (scale in c(1e-8, 1e8)) {
    scaled <- run(scale * sunspots)
    expect_equal(tidy(scaled), tidy(test), tolerance = 1e-9)
    expect_equal(null_draws(scaled), null_draws(test), tolerance = 1e-6)
  }
  shifted <- run(sunspots + 1e6 * sd(sunspots))
  expect_equal(tidy(shifted)$statistic, tidy(test)$statistic, tolerance = 1e-8)
  # That variance is linear in the uncentred squares.
  free <- !grepl("bootstrap_heteroskedastic", colnames(null_draws(test)))
  expect_equal(
    null_draws(shifted)[, free], null_draws(test)[, free], tolerance = 1e-6
  )
})

test_that("replicates that overflow are counted and reported", {
  fit <- setar_fit(log10(lynx), 2)
  fit$coefficients[4:6] <- c(0, 1e3, 0)
  rows <- setar_rows(3, "F23", NULL, "homoskedastic")
  draws <- list(replicates = 20, seed = 1, threads = 1)
  nulls <- simulate_nulls(rows, list(fit, fit), search_settings(3, 0.1), draws)
  expect_identical(nulls$draws[[1]], rep(NA_real_, 20))
  expect_identical(nulls$exploded, 1)
  nulls$draws[[1]][1:5] <- 1:5
  fits <- nested_fits(fit$design, search_settings(3, 0.1))
  expect_warning(
    test <- new_setar_test(rows, fits, nulls, draws), "15 of 20",
    class = "tarstar_warning_replicates"
  )
  expect_identical(c(tidy(test)$replicates, tidy(test)$failed), c(5L, 15L))
  expect_output(print(test), "Failed replicates")
})
