# Grids of the nuisance parameter.

#' Refuse a grid that is empty, too large or not finite
#' @param size How many values of gamma it has.
#' @param values Its contents.
#' @noRd
check_grid_size <- function(size, values = NULL) {
  if (size == 0L) {
    tarstar_abort(c(
      "{.arg grid} is empty.", i = "Give at least one value of gamma."
    ))
  }
  if (size > limits$grid) {
    tarstar_abort(
      c("{.arg grid} has {size} points; the limit is {limits$grid}.",
        i = "Use a coarser grid."),
      "limit"
    )
  }
  faulty <- function(x) is.atomic(x) && (anyNA(x) || any(is.infinite(x)))
  if (any(vapply(values, faulty, NA))) {
    tarstar_abort(c(
      "{.arg grid} has a missing or infinite value.", i = "Leave it out."
    ))
  }
}

#' Does `grid` say how many values to try?
#' @param grid The user's value.
#' @noRd
is_grid_count <- function(grid) {
  is_number(grid) && grid == round(grid) && is.null(dim(grid)) &&
    !inherits(grid, "AsIs")
}

#' Read a grid of one dimension
#' @param grid The user's value.
#' @return `NULL`, or a list with either the `count` or the sorted `values`.
#' @noRd
read_axis <- function(grid) {
  if (is.null(grid)) {
    return(NULL)
  }
  if (is_grid_count(grid)) {
    return(list(count = check_count(
      grid, "grid", max = limits$grid,
      hint = "One whole number says how many values to try; I(0) is the value."
    )))
  }
  check_grid_size(NROW(grid))
  if (NCOL(grid) > 1L) {
    refuse_argument(grid, "grid", "a vector: this gamma has one dimension")
  }
  list(values = sort(unique(check_numbers(unlist(grid), "grid"))))
}

#' The values of a gamma of one dimension
#' @param grid The user's value.
#' @param ends The range of the default grid.
#' @param count Its size.
#' @param unit What to divide a default grid by.
#' @noRd
axis_values <- function(grid, ends, count, unit = 1) {
  axis <- read_axis(grid)
  axis$values %||%
    (seq(ends[[1L]], ends[[2L]], length.out = axis$count %||% count) / unit)
}

#' Read a grid of any dimension
#' @param grid A vector, a table with a row per gamma, a named list of axes to
#'   cross, or an unnamed list of gammas.
#' @return A data frame with a row per gamma.
#' @noRd
read_grid <- function(grid) {
  if (!is.atomic(grid) && !is.list(grid) && !is.null(grid)) {
    refuse_argument(grid, "grid", "a vector, a matrix, a data frame or a list")
  }
  check_grid_size(NROW(grid) * (NCOL(grid) > 0L))
  if (is.matrix(grid)) {
    colnames(grid) <- colnames(grid) %||% paste0("gamma", seq_len(ncol(grid)))
    grid <- as.data.frame(grid)
  } else if (is.atomic(grid) || is.null(names(grid))) {
    grid <- list2DF(list(gamma = unname(grid)))
  } else if (!is.data.frame(grid)) {
    check_grid_size(prod(lengths(grid)))
    grid <- expand.grid(grid, KEEP.OUT.ATTRS = FALSE, stringsAsFactors = FALSE)
  }
  check_grid_size(nrow(grid), grid)
  list2DF(as.list(grid))
}

#' One gamma, as the user's function gets it
#' @param grid From `read_grid()`.
#' @param i Its row.
#' @noRd
grid_point <- function(grid, i) {
  point <- lapply(grid, `[[`, i)
  if (identical(names(point), "gamma")) {
    point[[1L]]
  } else if (all(vapply(point, is_number, NA))) {
    unlist(point)
  } else {
    point
  }
}

#' One gamma in words
#' @inheritParams grid_point
#' @noRd
describe_point <- function(grid, i) {
  values <- vapply(grid, function(column) {
    value <- column[[i]]
    if (is.atomic(value)) {
      toString(format(value, digits = 6L, trim = TRUE), 60L)
    } else {
      paste("number", i)
    }
  }, "")
  paste(names(grid), "=", values, collapse = ", ")
}

#' The column of a grid to plot against: its first, if that holds numbers
#' @param grid From `read_grid()`.
#' @noRd
grid_axis <- function(grid) {
  if (is.numeric(grid[[1L]])) names(grid)[[1L]]
}

#' A grid of weights, by default spread evenly over a cube
#'
#' The points are an additive recurrence with the powers of the generalised
#' golden ratio, which fills any dimension evenly and needs no seed.
#' @param grid The user's value.
#' @param names The weights' names.
#' @param side They lie between `-side` and `side`.
#' @param count How many points there are by default.
#' @noRd
weight_grid <- function(grid, names, side, count) {
  size <- length(names)
  if (is.null(grid) || is_grid_count(grid)) {
    ratio <- 2
    for (step in seq_len(60L)) {
      ratio <- (1 + ratio)^(1 / (size + 1))
    }
    steps <- seq_len(read_axis(grid)$count %||% count)
    grid <- side * (2 * ((0.5 + outer(steps, ratio^-seq_len(size))) %% 1) - 1)
  }
  numeric_grid(grid, names)
}

#' Read a grid with given numeric columns
#' @param grid The user's value.
#' @param names The columns' names. The user's are matched by position, unless
#'   they are the same names.
#' @noRd
numeric_grid <- function(grid, names) {
  table <- read_grid(grid)
  if (ncol(table) != length(names) || !all(vapply(table, is.numeric, NA))) {
    refuse_argument(
      grid, "grid",
      paste("a count, or numbers in columns for", toString(names))
    )
  }
  if (setequal(names(table), names)) table[names] else
    stats::setNames(table, names)
}
