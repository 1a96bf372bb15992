# Whether chains have mixed: R-hat and effective sizes as Vehtari et al. (2021)
# define them, and Geweke's (1992) diagnostic as Koop and Potter use it.

# The authors' own rules of thumb.
mixing_limits <- list(rhat = 1.01, ess = 400)

#' The diagnostics of some parameters
#' @param draws A matrix with the chains one below the other.
#' @param chains How many there are.
#' @param terms The columns to diagnose.
#' @return A data frame: `term`, `rhat`, `ess` and `geweke`, which are `NA` for
#'   a parameter that never moved.
#' @noRd
chain_diagnostics <- function(draws, chains, terms) {
  table <- vapply(terms, function(term) {
    # R would let the last columns' workings pile up to several times the draws.
    if (nrow(draws) > 1e5) gc(full = FALSE)
    x <- matrix(draws[, term], ncol = chains)
    if (all(x == x[[1L]])) {
      return(rep(NA_real_, 3L))
    }
    halves <- split_chains(x)
    bulk <- normal_scores(halves)
    tails <- normal_scores(abs(halves - stats::median(x)))
    c(
      max(scale_reduction(bulk), scale_reduction(tails), na.rm = TRUE),
      effective_size(bulk), geweke_score(x)
    )
  }, numeric(3L), USE.NAMES = FALSE)
  list2DF(list(
    term = terms, rhat = table[1L, ], ess = table[2L, ], geweke = table[3L, ]
  ))
}

#' Each chain as two
#' @param x A matrix with a column for each chain.
#' @noRd
split_chains <- function(x) {
  half <- seq_len(nrow(x) %/% 2L)
  cbind(
    x[half, , drop = FALSE], x[nrow(x) - length(half) + half, , drop = FALSE]
  )
}

#' The normal quantiles of the ranks, which ties share
#' @inheritParams split_chains
#' @noRd
normal_scores <- function(x) {
  positions <- order(x, method = "radix")
  sorted <- x[positions]
  size <- length(x)
  last <- c(which(sorted[-1L] != sorted[-size]), size)
  ties <- diff(c(0L, last))
  rank <- last - (ties - 1) / 2
  x[positions] <- rep.int(stats::qnorm((rank - 3 / 8) / (size + 1 / 4)), ties)
  x
}

#' The variance within chains, and the estimate that adds that between them
#' @inheritParams split_chains
#' @noRd
chain_variances <- function(x) {
  n <- nrow(x)
  means <- colMeans(x)
  within <- sum((x - rep(means, each = n))^2) / ((n - 1) * ncol(x))
  between <- if (ncol(x) > 1L) stats::var(means) else 0
  c(within = within, total = within * (n - 1) / n + between)
}

#' R-hat
#' @inheritParams split_chains
#' @noRd
scale_reduction <- function(x) {
  variances <- chain_variances(x)
  sqrt(variances[["total"]] / variances[["within"]])
}

#' The effective size, by Geyer's initial monotone sequence
#' @inheritParams split_chains
#' @noRd
effective_size <- function(x) {
  n <- nrow(x)
  size <- stats::nextn(2L * n)
  power <- 0
  for (j in seq_len(ncol(x))) {
    padded <- c(x[, j] - mean(x[, j]), numeric(size - n))
    power <- power + Mod(stats::fft(padded))^2 / ncol(x)
  }
  covariances <- Re(stats::fft(power))[seq_len(n)] / n / size
  variances <- chain_variances(x)
  rho <- 1 - (variances[["within"]] - covariances) / variances[["total"]]
  rho[[1L]] <- 1
  pairs <- colSums(matrix(rho[seq_len(n - n %% 2L)], 2L))
  pairs <- cummin(pairs[cumsum(pairs <= 0) == 0L])
  length(x) / max(2 * sum(pairs) - 1, 1 / log10(length(x)))
}

#' The mean of the chains' first tenths less that of their last, as a z score
#' @inheritParams split_chains
#' @noRd
geweke_score <- function(x) {
  tenth <- seq_len(nrow(x) %/% 10L)
  if (length(tenth) < 4L) {
    return(NA_real_)
  }
  last <- nrow(x) + 1L - tenth
  parts <- list(x[tenth, , drop = FALSE], x[last, , drop = FALSE])
  errors <- vapply(parts, function(part) {
    variance <- stats::var(as.vector(part))
    if (variance > 0) variance / effective_size(part) else 0
  }, 1)
  if (sum(errors) == 0) {
    return(NA_real_)
  }
  (mean(parts[[1L]]) - mean(parts[[2L]])) / sqrt(sum(errors))
}

#' The terms whose chains have not mixed
#' @param diagnostics From `chain_diagnostics()`.
#' @noRd
unmixed_terms <- function(diagnostics) {
  poor <- diagnostics$rhat > mixing_limits$rhat |
    diagnostics$ess < mixing_limits$ess
  diagnostics$term[which(poor)]
}

#' The worst diagnostics in words
#' @inheritParams unmixed_terms
#' @noRd
describe_mixing <- function(diagnostics) {
  sprintf(
    "R-hat at most %.3f, effective size at least %s",
    max(diagnostics$rhat, na.rm = TRUE),
    format(round(min(diagnostics$ess, na.rm = TRUE)), big.mark = ",")
  )
}

#' Warn when the draws cannot be trusted
#' @inheritParams unmixed_terms
#' @param run From `chain_settings()`.
#' @noRd
warn_unmixed <- function(diagnostics, run) {
  poor <- unmixed_terms(diagnostics)
  if (length(poor) > 0L) {
    tarstar_warn(
      c("The chains have not mixed well for {.var {poor}}.",
        i = "The worst R-hat is {signif(max(diagnostics$rhat, na.rm = TRUE), 4)}
             and the least effective size
             {round(min(diagnostics$ess, na.rm = TRUE))}; the limits are
             {mixing_limits$rhat} and {mixing_limits$ess}.",
        i = if (run$sampler == "paper") {
          "The paper's sampler seldom moves between modes: use the default."
        } else {
          "Raise {.arg draws}."
        }),
      "convergence"
    )
  }
}
