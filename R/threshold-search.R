# From the user's arguments to the core's search for thresholds.

#' Check the settings of a search
#' @param regimes,trim,grid,search,thresholds The user's arguments.
#' @param lags `NULL`, or a list with each regime's lags.
#' @return Those, checked, with `grid` as `grid_size` or `grid_values`.
#' @noRd
search_settings <- function(regimes, trim, grid = NULL, search = "sequential",
                            thresholds = NULL, lags = NULL) {
  settings <- list(
    regimes = check_count(regimes, "regimes", max = limits$regimes),
    trim = check_trim(trim),
    search = check_choice(search, "search", c("sequential", "joint")),
    lags = lags
  )
  if (settings$search == "joint" && regimes > 3L) {
    tarstar_abort(c(
      "The joint search is for at most three regimes, not {regimes}.",
      i = "Use {.code search = \"sequential\"}."
    ))
  }
  if (!is.null(lags) && length(lags) != regimes) {
    tarstar_abort(c(
      "{.arg lags} lists {length(lags)} regime{?s}, but there
       {cli::qty(regimes)}{?is/are} {regimes}.",
      i = "Give one set of lags for each regime, or one vector for all."
    ))
  }
  if (is.null(thresholds)) {
    return(c(settings, check_threshold_grid(grid)))
  }
  if (!is.null(grid)) {
    tarstar_abort("Give {.arg thresholds} or {.arg grid}, not both.")
  }
  c(settings, list(thresholds = check_thresholds(thresholds, regimes)))
}

#' Check known thresholds, and sort them
#' @param thresholds,regimes The user's arguments.
#' @noRd
check_thresholds <- function(thresholds, regimes) {
  thresholds <- check_numbers(thresholds, "thresholds")
  if (length(thresholds) != regimes - 1L || anyDuplicated(thresholds) > 0L) {
    refuse_argument(
      thresholds, "thresholds", count_of(regimes - 1L, "distinct number"),
      "There is one threshold fewer than there are regimes."
    )
  }
  sort(thresholds)
}

#' Check a grid of thresholds
#' @param grid `NULL`, how many, or the values.
#' @noRd
check_threshold_grid <- function(grid) {
  axis <- read_axis(grid)
  Filter(length, list(grid_size = axis$count, grid_values = axis$values))
}

#' The least number of rows in a regime that `trim` asks for
#' @param trim The share.
#' @param n The number of rows.
#' @noRd
trimmed_rows <- function(trim, n) {
  # In floating point 0.07 * 100 exceeds 7.
  as.integer(ceiling(trim * n - 1e-9))
}

#' The columns of the design that switch, for each regime
#' @param design From `build_design()`.
#' @param settings From `search_settings()`.
#' @noRd
switching_columns <- function(design, settings) {
  lapply(seq_len(settings$regimes), function(regime) {
    wanted <- is.null(settings$lags) |
      !design$lag %in% setdiff(unlist(settings$lags), settings$lags[[regime]])
    which(wanted & !design$common)
  })
}

#' A search as the core takes it
#' @inheritParams switching_columns
#' @noRd
search_problem <- function(design, settings) {
  n <- length(design$y)
  trim <- settings$trim
  size <- settings$grid_size %||% 0L
  shares <- trim + (1 - 2 * trim) * seq_len(size) / (size + 1)
  tail <- sum(design$common) + 1
  check_memory(
    n * (ncol(design$q) + settings$regimes) * tail * (tail + 1),
    "Use fewer candidates or fewer common terms."
  )
  list(
    x = design$x, y = design$y, q = design$q,
    weights = as.double(design[["weights"]]), intercept = design$intercept,
    switching = lapply(switching_columns(design, settings), `-`, 1L),
    common = which(design$common) - 1L,
    min_rows = if (is.null(settings$thresholds)) trimmed_rows(trim, n) else 1L,
    grid_values = as.double(settings$grid_values %||% settings$thresholds),
    grid_ranks = unique(pmax(1L, trimmed_rows(shares, n))),
    joint = settings$search == "joint"
  )
}

#' Refuse a model that the design has no room for
#' @inheritParams switching_columns
#' @noRd
check_regime_room <- function(design, settings) {
  regimes <- settings$regimes
  sizes <- lengths(switching_columns(design, settings))
  if (regimes > 1L && all(sizes == 0L)) {
    tarstar_abort(c(
      "Every term is common, so nothing switches between regimes.",
      i = "Take a term out of {.arg common}."
    ))
  }
  check_enough_rows(
    design, sum(sizes + 1L) + sum(design$common),
    paste("a model with", count_of(regimes, "regime"))
  )
  n <- length(design$y)
  least <- pmax(sizes + 1L, trimmed_rows(settings$trim, n))
  if (is.null(settings$thresholds) && sum(least) > n) {
    tarstar_abort(c(
      "With {.code trim = {settings$trim}}, {regimes} regimes need at least
       {sum(least)} rows between them, and there are {n}.",
      i = "Lower {.arg trim} or {.arg regimes}."
    ))
  }
}

#' The best models with 1, 2, ... regimes
#' @inheritParams switching_columns
#' @return A list with, for each, the `candidate`, `thresholds` and `ssr`.
#' @noRd
search_thresholds <- function(design, settings) {
  check_regime_room(design, settings)
  runtime <- local_runtime(label = "Searching")
  found <- call_core(
    cpp_threshold_search(search_problem(design, settings), runtime)
  )
  if (!is.finite(found[[settings$regimes]]$ssr)) {
    refuse_no_threshold(design, settings)
  }
  found
}

#' Stop because no partition leaves enough rows in every regime
#' @inheritParams switching_columns
#' @noRd
refuse_no_threshold <- function(design, settings) {
  least <- max(
    search_problem(design, settings)$min_rows,
    lengths(switching_columns(design, settings)) + 1L
  )
  values <- max(apply(design$q, 2L, function(q) length(unique(q))))
  limited <- length(c(
    settings$grid_size, settings$grid_values, settings$thresholds
  )) > 0L
  tarstar_abort(
    c("No admissible threshold: {.var {colnames(design$q)}} cannot be split into
       {settings$regimes} regimes of at least {least} rows each.",
      i = if (limited && values > 1L) {
        "Choose {.arg thresholds} or a {.arg grid} well inside the range
         {format_number(min(design$q))} to {format_number(max(design$q))}."
      } else {
        "Tied values stay together, and there {?is/are} {values} distinct
         value{?s}. Lower {.arg trim} or {.arg regimes}, or use another
         transition variable."
      }),
    "data"
  )
}

#' The sum of squares at each admissible value of one threshold
#' @inheritParams switching_columns
#' @param held The other thresholds, which stay fixed.
#' @param candidates The columns of `design$q` to use.
#' @return A list with the vectors `threshold` and `ssr` for each candidate.
#' @noRd
ssr_curves <- function(design, settings, held = numeric(),
                       candidates = seq_len(ncol(design$q))) {
  design$q <- design$q[, candidates, drop = FALSE]
  runtime <- local_runtime(label = "Searching")
  curves <- call_core(
    cpp_ssr_curves(search_problem(design, settings), sort(held), runtime)
  )
  stats::setNames(curves, colnames(design$q))
}
