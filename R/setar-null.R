# The null distributions of Hansen's (1999) statistics.

#' Draw from the null distribution of every row
#'
#' Rows with the same null, method and errors share their replicates.
#' @param rows From `setar_rows()`.
#' @param fits From `nested_fits()`.
#' @param settings From `search_settings()`.
#' @param draws The `replicates`, `seed` and `threads`.
#' @return For each row, its `draws` and the share of paths that `exploded`.
#' @noRd
simulate_nulls <- function(rows, fits, settings, draws) {
  design <- fits[[1L]]$design
  bootstrap <- rows$method == "bootstrap"
  if (any(bootstrap)) {
    require_dynamics(design)
  }
  # A row's random numbers do not depend on which other rows were asked for.
  purpose <- 100L * rows$null + 10L * bootstrap +
    match(rows$errors, setar_errors)
  groups <- split(seq_len(nrow(rows)), purpose)
  result <- list(draws = vector("list", nrow(rows)), exploded = NA * purpose)
  for (part in seq_along(groups)) {
    own <- groups[[part]]
    row <- rows[own[[1L]], ]
    settings$regimes <- max(rows$alternative[own])
    draws$purpose <- purpose[[own[[1L]]]]
    draws$null <- row$null
    draws$alternatives <- rows$alternative[own]
    found <- simulate_null(
      fits[[row$null]], row, settings, draws, c(part, length(groups))
    )
    result$draws[own] <- found$statistics
    if (row$method == "bootstrap") {
      result$exploded[own] <- found$exploded / draws$replicates
    }
  }
  result
}

#' The `statistics` of the replicates under one null, and how many `exploded`
#' @param fit The null model.
#' @param row Its `method` and `errors`.
#' @param settings,draws As in `simulate_nulls()`, with the numbers of regimes
#'   under the `null` and the `alternatives`.
#' @param part Which of how many simulations this is.
#' @noRd
simulate_null <- function(fit, row, settings, draws, part) {
  design <- fit$design
  problem <- search_problem(design, settings)
  runtime <- local_runtime(draws$threads, "Simulating", part[[1L]], part[[2L]])
  if (row$method == "asymptotic") {
    scales <- if (row$errors == "homoskedastic") {
      rep(1, nobs(fit))
    } else {
      fit$residuals / sqrt(mean(fit$residuals^2))
    }
    return(call_core(cpp_setar_asymptotic(problem, scales, draws, runtime)))
  }
  process <- c(
    null_process(fit, row$errors), list(origin = design_origin(design)),
    design$dynamics[c("x", "q")]
  )
  call_core(cpp_setar_bootstrap(problem, process, draws, runtime))
}

#' The `law` and the `shocks` of one kind of bootstrap
#' @param fit The null model: a linear or a threshold fit.
#' @param errors One of `setar_errors`.
#' @noRd
null_process <- function(fit, errors) {
  law <- model_law(fit)
  residuals <- fit$residuals
  if (errors == "wild") {
    return(list(law = law, shocks = new_shocks("wild", residuals)))
  }
  if (errors == "regime") {
    pools <- residual_pools(fit)
  } else if (errors == "homoskedastic") {
    law$variances[] <- mean(residuals^2)
    pools <- list(standardise_pool(residuals))
  } else {
    variance <- variance_regression(fit)
    law$variances <- variance$levels
    law$variance_slopes <- replace(variance$slopes, is.na(variance$slopes), 0)
    # Section 5.2: zero where the fitted variance is not positive.
    deviation <- sqrt(pmax(variance$fitted, 0))
    pools <- list(ifelse(deviation > 0, residuals / deviation, 0))
  }
  list(law = law, shocks = new_shocks("resampled", pools))
}
