# threshold_test() beside the same simulation in plain R, and its growth in time
# and memory. The GNP series comes from the FinTS package.
source(system.file("benchmarks", "common.R", package = "tarstar"))
invisible(peer("FinTS"))
data("q.gnp4791", package = "FinTS")
growth <- 400 * as.numeric(q.gnp4791)[1:174]
draws <- 10000

rows <- embed(growth, 6L)
y <- rows[, 1L]
x <- cbind(1, rows[, c(2L, 3L, 6L)])
n <- length(y)
least <- ceiling(0.15 * n)
null <- qr(x)
e <- qr.resid(null, y)

#' The four sup statistics and p-values, with each step taken for all draws
#' @param simulator Given the normals, a row per draw, it returns a function of
#'   one variable's order, which returns a function of one split, which returns
#'   the three whitened draws.
plain_test <- function(simulator) {
  start <- simulator(matrix(rnorm(draws * n), draws))
  observed <- numeric(4L)
  largest <- list(0, 0, 0)
  for (j in 2:4) {
    sorted <- order(x[, j])
    draw <- start(sorted)
    for (cut in least:(n - least)) {
      z <- qr.resid(null, x * (seq_len(n) %in% sorted[seq_len(cut)]))
      score <- crossprod(z, e)
      theta <- solve(crossprod(z), score)
      own <- drop(e - z %*% theta)
      scores <- list(z, z * e, z * own)
      roots <- lapply(scores, function(s) solve(chol(crossprod(s))))
      forms <- vapply(roots, function(r) sum(crossprod(r, score)^2), 1)
      observed <- pmax(observed, c(
        forms[[1L]] / mean(e^2), forms[[1L]] / mean(own^2), forms[-1L]
      ))
      whitened <- draw(cut, scores, roots, theta)
      largest <- Map(pmax, largest, lapply(whitened, function(w) rowSums(w^2)))
    }
  }
  above <- mapply(function(d, s) sum(d >= s), largest[c(1L, 1:3)], observed)
  cbind(statistic = observed, p.value = (1 + above) / (1 + draws))
}

#' The paper's formulas: a matrix product for each split and kind of score
#' @param u The normals.
by_products <- function(u) {
  function(sorted) {
    function(cut, scores, roots, theta) {
      Map(function(s, root) u %*% (s %*% root), scores, roots)
    }
  }
}

#' Our own algorithm: running sums, so that a split costs no pass over the rows
#' @param u The normals.
by_running_sums <- function(u) {
  q <- qr.Q(null)
  plain <- u - u %*% q %*% t(q)
  robust <- u * rep(e, each = draws) - u %*% (q * e) %*% t(q)
  pairs <- which(upper.tri(diag(5L), TRUE), arr.ind = TRUE)[-15L, ]
  products <- cbind(x, e)[, pairs[, 1L]] * cbind(x, e)[, pairs[, 2L]]
  total <- u %*% products
  # From the sums of products to the sums of x times a residual.
  weigh <- function(b) {
    w <- c(b, 1)
    outer(pairs[, 1L], 1:4, "==") * w[pairs[, 2L]] +
      outer(pairs[, 2L], 1:4, "==") * w[pairs[, 1L]] *
        (pairs[, 1L] != pairs[, 2L])
  }
  function(sorted) {
    sums <- list(0, 0, 0)
    done <- 0L
    function(cut, scores, roots, theta) {
      new <- sorted[(done + 1L):cut]
      done <<- cut
      sums <<- Map(
        function(old, v, f) old + v[, new] %*% f[new, , drop = FALSE],
        sums, list(plain, robust, u), list(x, x, products)
      )
      b <- solve(crossprod(x), crossprod(x[sorted[seq_len(cut)], ]))
      upper <- -weigh(b %*% theta) %*% b
      lower <- weigh(b %*% theta - theta) %*% (diag(4L) - b) - upper
      list(
        sums[[1L]] %*% roots[[1L]], sums[[2L]] %*% roots[[2L]],
        sums[[3L]] %*% (lower %*% roots[[3L]]) +
          total %*% (upper %*% roots[[3L]])
      )
    }
  }
}

ours <- function(threads) {
  threshold_test(
    growth, lags = c(1, 2, 5), replicates = draws, seed = 1, threads = threads
  )
}

plain <- vapply(list(by_products, by_running_sums), function(simulator) {
  set.seed(1)
  time <- seconds(result <- plain_test(simulator), batches = 1L)
  table <- tidy(ours(1L))
  stopifnot(
    abs(result[, "statistic"] - table$statistic) < 1e-8,
    abs(result[, "p.value"] - table$p.value) < 6 * table$mc.error
  )
  time
}, 1)
times <- c(seconds(ours(1L)), seconds(ours(2L)))

heading("Tests with an unidentified nuisance parameter")
paragraph(
  "The four sup tests on US GNP growth: 169 rows, 354 candidates and 10,000",
  "draws, timed from the call to the result. Both plain-R versions handle all",
  "draws at once, and give the same statistics and, within Monte Carlo error,",
  "the same p-values. The first takes a matrix product for each candidate, so",
  "its speed is that of R's BLAS, here",
  paste0(basename(dirname(extSoftVersion()[["BLAS"]])), "/",
         basename(extSoftVersion()[["BLAS"]]), "."),
  "The second is our running-sum algorithm, written in R."
)
markdown_table(
  Version = c(
    "Plain R, matrix products", "Plain R, running sums",
    "`threshold_test()`, one thread", "`threshold_test()`, two threads"
  ),
  Seconds = c(plain, times), `Times the first` = plain[[1L]] / c(plain, times),
  `Times the second` = plain[[2L]] / c(plain, times)
)

heading("Growth with the number of rows", 3L)
paragraph(
  "The four sup tests with three regressors and every admissible split, on one",
  "thread. The cost of a draw is the time for 1,008 draws less that for 16,",
  "over the difference."
)
sizes <- c(1000, 8000, 64000)
costs <- vapply(sizes, function(size) {
  set.seed(1)
  data <- data.frame(y = rnorm(size), a = rnorm(size), b = rnorm(size))
  per_draw <- function(...) {
    run <- function(count) {
      nuisance_test(
        y ~ a + b, ..., data = data, replicates = count, threads = 1
      )
    }
    (seconds(run(1008), 1L, 1) - seconds(run(16), 1L, 1)) / 992
  }
  1e9 / size * c(per_draw("threshold", transition = ~a), per_draw("break"))
}, numeric(2L))
markdown_table(
  Rows = sizes, `Threshold: ns per draw and row` = costs[1L, ],
  `Break: ns per draw and row` = costs[2L, ]
)

heading("Memory", 3L)
paragraph(
  "The four sup tests on 100,000 rows with a constant and 10 regressors, one",
  "transition variable and 1,000 draws, on two threads: the rise in the peak",
  "resident memory of a new R process, and the time that process takes."
)
elapsed <- system.time(megabytes <- peak_megabytes(
  {
    set.seed(1)
    options(cli.progress_show_after = Inf)
    data <- data.frame(y = rnorm(1e5), x = matrix(rnorm(1e6), 1e5))
  },
  threshold_test(y ~ ., data, ~x.1, replicates = 1000, threads = 2)
))[["elapsed"]]
markdown_table(Megabytes = megabytes, Seconds = elapsed)
