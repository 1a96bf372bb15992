# Plain-R twins of the classic tests and of the joint bootstrap's ranking.

# The F test, or Wooldridge's robust test over its degrees of freedom.
twin_added <- function(y, null, added, robust = FALSE) {
  net <- function(v) if (is.null(null)) v else qr.resid(qr(null), v)
  e <- net(y)
  df1 <- NCOL(added)
  if (robust) {
    scores <- as.matrix(net(added)) * e
    return(drop(colSums(scores) %*% solve(crossprod(scores), colSums(scores))) /
             df1)
  }
  full <- cbind(null, added)
  ssr <- sum(qr.resid(qr(full), y)^2)
  (sum(e^2) - ssr) / df1 / (ssr / (length(y) - ncol(full)))
}

twin_keenan <- function(y, order, robust = FALSE, constant = TRUE) {
  rows <- embed(y, order + 1)
  x <- cbind(if (constant) 1, rows[, -1])
  twin_added(rows[, 1], x, qr.fitted(qr(x), rows[, 1])^2, robust)
}

twin_tsay_1986 <- function(y, order, robust = FALSE) {
  rows <- embed(y, order + 1)
  pairs <- which(lower.tri(diag(order), diag = TRUE), arr.ind = TRUE) + 1
  products <- rows[, pairs[, 1]] * rows[, pairs[, 2]]
  twin_added(rows[, 1], cbind(1, rows[, -1]), products, robust)
}

# Refits from scratch for every predictive residual.
twin_tsay_1989 <- function(y, order, delay, robust = FALSE) {
  rows <- embed(y, max(order, delay) + 1)
  rows <- rows[order(rows[, delay + 1]), ]
  x <- cbind(1, rows[, 1 + seq_len(order)])
  later <- seq(length(y) %/% 10 + order + 1, nrow(rows))
  errors <- vapply(later, function(i) {
    before <- x[seq_len(i - 1), ]
    fit <- qr.coef(qr(before), rows[seq_len(i - 1), 1])
    leverage <- x[i, ] %*% solve(crossprod(before), x[i, ])
    (rows[i, 1] - sum(x[i, ] * fit)) / sqrt(1 + drop(leverage))
  }, 1)
  twin_added(errors, NULL, x[later, ], robust)
}

# The smallest p-value of each row, with no tie broken.
twin_smallest_p <- function(statistics) {
  vapply(seq_len(nrow(statistics)), function(i) {
    min(colMeans(t(t(statistics) >= statistics[i, ])))
  }, 1)
}

# One column of the rows of linearity_tests() that have these labels.
linearity_cell <- function(tests, test, method, column = "statistic") {
  table <- tidy(tests)
  table[[column]][table$test %in% test & table$method == method]
}
