# From the arguments of star_fit() to the problem that the core solves.

star_types <- c("logistic", "exponential")

#' Split an argument between the linear and the nonlinear part
#' @param value The user's value: one for both parts, or a list of two.
#' @param arg Its name.
#' @noRd
by_part <- function(value, arg) {
  parts <- c("linear", "nonlinear")
  if (!is.list(value) || length(value) == 1L && is.null(names(value))) {
    value <- rep(list(unlist(value)), 2L)
  }
  names(value) <- names(value) %||% parts[seq_along(value)]
  if (length(value) != 2L || !setequal(names(value), parts)) {
    refuse_argument(
      value, arg, "one value for both parts, or one for each",
      "The parts are the linear and the nonlinear, in that order or so named."
    )
  }
  value[parts]
}

#' Which regressors are in each part
#' @param design From `build_design()`.
#' @param lags,intercept From `by_part()`.
#' @return A logical matrix with a row per regressor and a column per part.
#' @noRd
star_terms <- function(design, lags, intercept) {
  constant <- design$intercept & seq_along(design$lag) == 1L
  terms <- do.call(cbind, Map(function(own, wanted) {
    !design$lag %in% setdiff(unlist(lags), own) & (wanted | !constant)
  }, lags, intercept))
  terms[design$common, "linear"] <- TRUE
  terms[design$common, "nonlinear"] <- FALSE
  rownames(terms) <- colnames(design$x)
  terms
}

#' The names of the linear coefficients
#' @param terms From `star_terms()`.
#' @noRd
star_names <- function(terms) {
  paste0(colnames(terms)[col(terms)], ":", rownames(terms)[row(terms)])[terms]
}

#' Check `gamma` or `c`, and its range, of which only one may be given
#' @param value,range The user's arguments.
#' @param arg The name of `value`.
#' @param above,below The allowed range, ends excluded.
#' @return The two ends, equal for a fixed value, or `NULL`.
#' @noRd
check_star_range <- function(value, range, arg, above = -Inf, below = Inf) {
  name <- paste0(arg, "_range")
  if (!is.null(value) && !is.null(range)) {
    tarstar_abort("Give {.arg {arg}} or {.arg {name}}, not both.")
  }
  if (!is.null(value)) {
    return(rep(check_number(value, arg, above, below), 2L))
  }
  if (is.null(range)) {
    return(NULL)
  }
  range <- check_numbers(range, name)
  if (length(range) != 2L || range[[1L]] >= range[[2L]]) {
    refuse_argument(range, name, "two increasing numbers")
  }
  vapply(range, check_number, 1, name, above, below)
}

#' The centre and the spread that standardise a transition variable
#'
#' A lag of the response takes the spread of the whole series, as in the paper.
#' @param design From `build_design()`.
#' @param candidate Which column of `q`.
#' @noRd
transition_scaling <- function(design, candidate) {
  q <- design$q[, candidate]
  sample <- if (is.na(design$delay[[candidate]])) q else design$observed$values
  c(centre = mean(q), sd = stats::sd(sample))
}

#' Where the grid lays c
#'
#' The 5% and 95% points, drawn in as far as the 10% and 90% points to leave
#' more rows than coefficients on each side; all the data if those are tied.
#' @param q The transition variable.
#' @param switching How many coefficients switch.
#' @noRd
central_range <- function(q, switching) {
  share <- min(0.1, max(0.05, (switching + 1) / length(q)))
  ends <- stats::quantile(q, c(share, 1 - share), names = FALSE)
  if (ends[[1L]] < ends[[2L]]) ends else range(q)
}

#' The ranges of the grid and of the estimates
#' @param design From `build_design()`.
#' @param spec See `estimate_star()`.
#' @param gamma,location From `check_star_range()`.
#' @return Matrices `grid` and `bounds`, with a row per end and the columns
#'   `gamma` (scaled) and `c`.
#' @noRd
star_ranges <- function(design, spec, gamma, location) {
  q <- design$q[, spec$candidate]
  held <- function(range) !is.null(range) && range[[1L]] == range[[2L]]
  if (length(unique(q)) < 3L && !(held(gamma) && held(location))) {
    tarstar_abort(
      c("{.var {colnames(design$q)[[spec$candidate]]}} takes only two values, so
         the shape of a transition in it cannot be estimated.",
        i = "Use {.fn setar_fit}, or another transition variable."),
      "data"
    )
  }
  logistic <- spec$type == "logistic"
  gamma <- gamma %||% c(if (logistic) 0.1 else 0.01, 100)
  grid <- location %||% central_range(q, sum(spec$terms[, "nonlinear"]))
  wide <- range(q) + c(-1, 1) * spec$scaling[["sd"]]
  list(
    grid = cbind(gamma, c = grid),
    bounds = cbind(gamma, c = location %||% if (logistic) grid else wide)
  )
}

#' Values of gamma and c on the core's scale
#' @param points A matrix with columns for scaled gamma and c.
#' @param scaling From `transition_scaling()`.
#' @noRd
standard_points <- function(points, scaling) {
  cbind(
    log(points[, 1L]), (points[, 2L] - scaling[["centre"]]) / scaling[["sd"]]
  )
}

#' The regression in the form that `star::Problem` has in the core
#' @param design From `build_design()`.
#' @param spec See `estimate_star()`.
#' @return That list, with the `basis` and `offset` that turn its coefficients
#'   into the model's.
#' @noRd
star_problem <- function(design, spec) {
  terms <- spec$terms
  map <- solve_restrictions(
    spec$restrictions[, c(star_names(terms), "="), drop = FALSE]
  )
  nonlinear <- col(terms)[terms] == 2L
  moving <- colSums(map$basis[nonlinear, , drop = FALSE] != 0) > 0L
  if (!any(moving) && all(map$offset[nonlinear] == 0)) {
    tarstar_abort(c(
      "The restrictions make the whole nonlinear part zero.",
      i = "Leave one of its coefficients free, or use {.fn ar_fit}."
    ))
  }
  map$basis <- centre_nonlinear(map$basis, design, terms)
  columns <- function(part, weights) {
    design$x[, terms[, part], drop = FALSE] %*%
      weights[nonlinear == (part == "nonlinear"), , drop = FALSE]
  }
  weights <- cbind(map$basis[, moving, drop = FALSE], -map$offset)
  base <- columns("linear", weights)
  base[, ncol(base)] <- base[, ncol(base)] + design$y
  q <- design$q[, spec$candidate]
  list(
    fixed = columns("linear", map$basis[, !moving, drop = FALSE]), base = base,
    slope = columns("nonlinear", weights),
    z = (q - spec$scaling[["centre"]]) / spec$scaling[["sd"]], type = spec$type,
    basis = map$basis[, order(moving), drop = FALSE], offset = map$offset
  )
}

#' Let a free nonlinear constant absorb the means of the nonlinear regressors
#'
#' Otherwise a series at a high level would seem collinear with it.
#' @param basis From `solve_restrictions()`.
#' @param design From `build_design()`.
#' @param terms From `star_terms()`.
#' @noRd
centre_nonlinear <- function(basis, design, terms) {
  rows <- which(col(terms)[terms] == 2L)
  own <- which(basis[rows[[1L]], ] != 0 & colSums(basis != 0) == 1L)
  if (design$intercept && terms[1L, "nonlinear"] && length(own) == 1L) {
    means <- colMeans(design$x)[terms[, "nonlinear"]]
    levels <- drop(means %*% basis[rows, -own, drop = FALSE])
    basis[rows[[1L]], -own] <- basis[rows[[1L]], -own] - levels
  }
  basis
}
