# The size and power at 5% of nuisance_test() for each named alternative, and
# the size of the plain, robust and HAC tests when the errors misbehave. None of
# this is in Hansen (1991).
#
#   Rscript nuisance-size-power.R [replicates [checkpoint folder]]
#
# Power uses half of the replicates. Each p-value has 199 draws.

library(tarstar)

arguments <- commandArgs(trailingOnly = TRUE)
replicates <- if (length(arguments) > 0L) as.integer(arguments[[1L]]) else 500
run <- function(name, design, generate, analyse, replicates, seed) {
  study <- mc_study(
    design, generate, analyse, replicates, seed,
    checkpoint = if (length(arguments) > 1L) file.path(arguments[[2L]], name)
  )
  stopifnot(nrow(study$failures) == 0L)
  table <- tidy(study)
  table <- table[table$test != "headline" & !is.na(table$rejection), ]
  table$column <- paste(substring(table$test, 5L), substr(table$errors, 1L, 3L))
  cat(sprintf("\n%s: rejection rates in %d replicates\n", name, replicates))
  print(
    reshape(
      table[c(names(design), "column", "rejection")], direction = "wide",
      idvar = names(design), timevar = "column",
      varying = list(unique(table$column))
    ),
    digits = 2L, row.names = FALSE
  )
}

autoregression <- function(n, root) {
  burnt <- filter(rnorm(n + 50L), root, "recursive")
  sqrt(1 - root^2) * burnt[-seq_len(50L)]
}

# e[t] = sqrt(h[t]) u[t], where h[t]^power = 0.2 + a e[t-1]^(2 power) +
# b h[t-1]^power.
arch_errors <- function(u, a, b, power) {
  h <- 1
  for (t in seq_along(u)) {
    u[[t]] <- sqrt(h) * u[[t]]
    h <- (0.2 + a * abs(u[[t]])^(2 * power) + b * h^power)^(1 / power)
  }
  u
}

# y = 1 + x + u, with x uniform on (0.5, 4.5), unless `departs`.
draw_regression <- function(alternative, departs, n = 200L) {
  x <- runif(n, 0.5, 4.5)
  u <- rnorm(n)
  if (departs) {
    u <- switch(alternative,
      threshold = u + 1.2 * (x > 2.5),
      `break` = u + 0.6 * (seq_len(n) > 0.6 * n),
      exponential = u + 0.03 * exp(x),
      boxcox = u + 1.5 * log(x),
      bierens = u + 0.25 * (x - 2.5)^2,
      neural = u + 2.5 * plogis(3 * (x - 2.5)),
      logistic = u + 0.5 * x * plogis(4 * (x - 2.5)),
      arma = as.vector(filter(u - 0.5 * c(0, u[-n]), 0.7, "recursive")),
      garch = arch_errors(u, 0.25, 0.6, 1),
      narch = arch_errors(u, 0.4, 0, 0.5),
      random_coefficient = u + 0.25 * x * autoregression(n, 0.7)
    )
  }
  list2DF(list(x = x, y = 1 + x + u))
}

alternatives <- data.frame(alternative = c(
  "threshold", "break", "exponential", "boxcox", "bierens", "neural",
  "logistic", "arma", "garch", "narch", "random_coefficient"
))
test_named <- function(data, cell) {
  nuisance_test(lm(y ~ x, data), cell$alternative, replicates = 199)
}
run(
  "size", alternatives, function(cell) draw_regression(cell$alternative, FALSE),
  test_named, replicates, 1
)
run(
  "power", alternatives, function(cell) draw_regression(cell$alternative, TRUE),
  test_named, replicates %/% 2L, 2
)

# The null holds. In "variance" the errors' standard deviation is 0.5 + |x|. In
# "serial" both they and x are AR(1) with root 0.5.
run(
  "robustness",
  expand.grid(
    alternative = c("threshold", "break"), flaw = c("variance", "serial")
  ),
  function(cell) {
    root <- if (cell$flaw == "serial") 0.5 else 0
    x <- autoregression(400L, root)
    spread <- if (cell$flaw == "variance") 0.5 + abs(x) else 1
    list2DF(list(x = x, y = 1 + x + spread * autoregression(400L, root)))
  },
  function(data, cell) {
    nuisance_test(
      lm(y ~ x, data), cell$alternative, replicates = 199,
      errors = c("homoskedastic", "heteroskedastic", "hac")
    )
  },
  replicates, 3
)
