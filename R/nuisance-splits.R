# Alternatives that split the rows in two: thresholds and breaks.

#' The admissible splits on one variable
#' @param q Its values.
#' @param least The fewest rows that a regime may have.
#' @param grid From `read_axis()`: `NULL` for all splits, a `count`, or
#'   `values`.
#' @param trim The least share of rows in a regime.
#' @return A list: the `order` of the rows, the `cuts` (how many rows lie below
#'   each split) and the `thresholds`.
#' @noRd
admissible_splits <- function(q, least, grid, trim) {
  n <- length(q)
  order <- order(q)
  sorted <- q[order]
  values <- grid$values %||% sorted
  if (!is.null(grid$count)) {
    shares <- trim + (1 - 2 * trim) * seq_len(grid$count) / (grid$count + 1)
    values <- sorted[trimmed_rows(shares, n)]
  }
  cuts <- unique(findInterval(sort(values), sorted))
  cuts <- cuts[cuts >= least & cuts <= n - least]
  list(order = order, cuts = cuts, thresholds = sorted[cuts])
}

#' A test against a split on any of some variables, for `run_nuisance()`
#' @param null The null model.
#' @param variables A matrix of the candidate transition variables.
#' @param grid,trim As in `admissible_splits()`.
#' @noRd
split_problem <- function(null, variables, grid, trim) {
  switching <- free_columns(null)
  n <- length(null$y)
  least <- max(trimmed_rows(trim, n), length(switching) + 1L)
  splits <- lapply(seq_len(ncol(variables)), function(j) {
    admissible_splits(variables[, j], least, grid, trim)
  })
  counts <- lengths(lapply(splits, `[[`, "cuts"))
  if (sum(counts) == 0L) {
    tarstar_abort(
      c("No split on {.or {.var {colnames(variables)}}} leaves {least} of the
         {n} rows in each regime.",
        i = "Use a smaller {.arg trim}, fewer regressors, another {.arg grid},
             or a variable with more distinct values."),
      "data"
    )
  }
  problem <- null_problem(null)
  problem$grid <- list2DF(list(
    variable = rep(colnames(variables), counts),
    threshold = unlist(lapply(splits, `[[`, "thresholds"))
  ))
  problem$axis <- "threshold"
  problem$terms <- colnames(null$x)[switching]
  problem$cure <- "A regressor may be constant within a regime, as a dummy can
    be: name it in `common`. Or a split may fit the data exactly, or an outlier
    dwarf the other values of a regressor."
  problem$run <- function(order, options, runtime) {
    if (options$refit) {
      z <- null$regressors[, switching[order], drop = FALSE]
      at <- problem$grid
      added <- function(i) {
        z * (variables[, at$variable[[i]]] > at$threshold[[i]])
      }
      return(run_refits(null, added, nrow(at), options, runtime))
    }
    check_split_memory(dim(null$x), length(order), options, runtime)
    null$x <- null$x[, c(switching[order], which(null$common)), drop = FALSE]
    call_core(cpp_test_splits(
      null, length(order), splits[counts > 0L], options, runtime
    ))
  }
  problem
}

#' The columns of the null model whose coefficients may switch
#' @param null The null model.
#' @noRd
free_columns <- function(null) {
  if (all(null$common)) {
    tarstar_abort(c(
      "No coefficient is left to switch.",
      i = "Give the model a term that is not in {.arg common}."
    ))
  }
  which(!null$common)
}

#' Refuse splits whose factors would not fit in memory
#' @param shape The rows and columns of the null's regressors.
#' @param width How many of them switch.
#' @param options,runtime What the core is about to get.
#' @noRd
check_split_memory <- function(shape, width, options, runtime) {
  n <- as.double(shape[[1L]])
  k <- as.double(shape[[2L]])
  wald <- n * k * (2 * width + k / 2) + (n >= k^2) * k^4
  check_memory(
    n * width^2 + any(options$wald == 1L) * wald,
    "Ask only for LM tests, or use fewer regressors."
  )
}

#' The test against a threshold
#' @param null The null model.
#' @param grid,trim The user's arguments.
#' @noRd
threshold_problem <- function(null, grid, trim) {
  problem <- split_problem(null, null_variables(null), read_axis(grid), trim)
  problem$title <- "Test for a threshold"
  problem
}

#' The test against a structural break
#' @inheritParams threshold_problem
#' @noRd
break_problem <- function(null, grid, trim) {
  n <- length(null$y)
  grid <- read_axis(grid)
  if (!is.null(grid$values) && all(grid$values < 1)) {
    grid$values <- n * grid$values + 1e-9
  }
  problem <- split_problem(null, cbind(time = seq_len(n)), grid, trim)
  rows <- problem$grid$threshold
  problem$grid <- list2DF(list(
    observation = rows, time = index_times(index_subset(null$index, rows))
  ))
  problem$axis <- "time"
  problem$title <- "Test for a structural break"
  problem
}
