# Tests from the scores of any likelihood or GMM criterion.

#' The test from the user's scores, for `run_nuisance()`
#' @param scores,data,grid The user's arguments.
#' @param label The name of the data.
#' @noRd
score_problem <- function(scores, data, grid, label) {
  grid <- read_grid(grid)
  first <- read_scores(call_at(scores, "scores", data, grid, 1L), grid, 1L)
  evaluate <- function(i) {
    read_scores(call_at(scores, "scores", data, grid, i), grid, i, first)
  }
  n <- first$shape[[1L]]
  if (n <= first$shape[[2L]]) {
    tarstar_abort(
      c("{.arg scores} gives {n} row{?s} for {ncol(first$raw)} parameter{?s}.",
        i = "Return a row for each observation, not their sum."),
      "data"
    )
  }
  list(
    title = "Test from scores", label = label, n = n, grid = grid,
    notes = count_of(n, "observation"), axis = grid_axis(grid),
    terms = first$terms, undefined = undefined_for_scores(first),
    scores = function() first$restricted$scores %||% first$raw,
    run = function(order, options, runtime) {
      ratios <- rep(NA_real_, nrow(grid))
      fetch <- function(i) {
        point <- if (i == 1L) first else evaluate(i)
        ratios[[i]] <<- point$ratio %||% NA_real_
        forms <- c("restricted", "unrestricted")[options$wald + 1L]
        lapply(point[forms], reorder_evidence, order)
      }
      core <- call_core(cpp_test_scores(n, nrow(grid), fetch, options, runtime))
      core$ratio <- if (!anyNA(ratios)) ratios
      core
    }
  )
}

#' The tests that the user's scores do not define
#' @param point From `read_scores()`.
#' @noRd
undefined_for_scores <- function(point) {
  c(
    rule_out("homoskedastic", "Scores alone do not say what homoskedasticity
      would mean."),
    if (!point$refitted) {
      rule_out(estimating_tests, "It needs `scores` to return the
        `unrestricted` fit at each gamma.")
    } else if (is.null(point$ratio)) {
      rule_out(c("lr", "wald", "lm"), "It needs the `lr` of the `unrestricted`
        fit at each gamma.")
    }
  )
}

#' Read what the user's `scores` returned at one gamma
#' @param given What it returned.
#' @param grid,i The grid, and its row.
#' @param first The result for the first gamma, which the others must match.
#' @noRd
read_scores <- function(given, grid, i, first = NULL) {
  if (!is.list(given) || is.data.frame(given)) {
    given <- list(scores = given)
  }
  read <- function(values, shape) {
    values <- check_shape_at(values, shape[1L], shape[2L], "scores", grid, i)
    check_finite_at(values, "scores", grid, i)
    values
  }
  raw <- read(given[["scores"]], first$shape)
  tested <- first$tested %||% tested_columns(given[["tested"]], colnames(raw))
  evidence <- function(scores, information) {
    if (!is.null(information)) {
      information <- read(information, rep(ncol(raw), 2L))
    }
    net_evidence(scores, information %||% crossprod(scores), tested)
  }
  point <- list(
    shape = dim(raw), tested = tested, terms = colnames(raw)[tested], raw = raw,
    restricted = evidence(raw, given[["information"]]), unrestricted = NULL,
    refitted = first$refitted %||% is.list(given[["unrestricted"]])
  )
  if (!point$refitted) {
    return(point)
  }
  refit <- as.list(given[["unrestricted"]])
  estimate <- read(refit[["estimate"]], c(length(tested), 1L))
  net <- evidence(read(refit[["scores"]], dim(raw)), refit[["information"]])
  if (!is.null(net)) {
    net$total <- drop(net$information %*% estimate)
    point$unrestricted <- net
  }
  if (!is.null(if (is.null(first)) refit[["lr"]] else first$ratio)) {
    point$ratio <- read(refit[["lr"]], c(1L, 1L))[[1L]]
  }
  point
}

#' The columns of the scores that are tested
#' @param tested The user's names or numbers, or `NULL` for all.
#' @param names The names of all columns.
#' @noRd
tested_columns <- function(tested, names) {
  if (is.character(tested)) {
    return(match(check_choice(tested, "tested", names, several = TRUE), names))
  }
  check_counts(tested %||% seq_along(names), "tested", max = length(names))
  tested %||% seq_along(names)
}

#' The tested scores and their information, net of the other parameters
#' @param scores,information Those of all parameters.
#' @param tested The tested columns.
#' @return What the core calls evidence, or `NULL` if it is singular.
#' @noRd
net_evidence <- function(scores, information, tested) {
  if (any(diag(information) <= 0)) {
    return(NULL)
  }
  own <- information[tested, tested, drop = FALSE]
  net <- scores[, tested, drop = FALSE]
  if (length(tested) < ncol(scores)) {
    # With a unit diagonal, the parameters' units do not decide the rank.
    unit <- sqrt(diag(information))[-tested]
    others <- qr(information[-tested, -tested] / outer(unit, unit), 1e-11)
    cross <- information[-tested, tested, drop = FALSE]
    slopes <- qr.coef(others, cross / unit) / unit
    net <- net - scores[, -tested, drop = FALSE] %*% slopes
    left <- own - crossprod(cross, slopes)
    if (anyNA(left) || any(diag(left) <= 1e-11 * diag(own))) {
      return(NULL)
    }
    own <- left
  }
  list(scores = net, total = colSums(net), information = own)
}

#' Put the tested coefficients in another order
#' @param evidence From `net_evidence()`.
#' @param order The new order.
#' @noRd
reorder_evidence <- function(evidence, order) {
  if (!is.null(evidence)) {
    list(
      scores = evidence$scores[, order, drop = FALSE],
      total = evidence$total[order],
      information = evidence$information[order, order, drop = FALSE]
    )
  }
}
