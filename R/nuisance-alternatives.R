# Alternatives that add regressors to the null model: the user's and the named.

#' A test against added regressors, for `run_nuisance()`
#' @param null The null model.
#' @param against The alternative, in words.
#' @param grid A data frame with a row per gamma.
#' @param terms The names of the added regressors.
#' @param added A function from a row number of the grid to the unweighted
#'   regressors.
#' @param axis The column of the grid to plot against, or `NULL`.
#' @noRd
regressor_problem <- function(null, against, grid, terms, added,
                              axis = "gamma") {
  n <- length(null$y)
  if (n <= ncol(null$x) + length(terms)) {
    tarstar_abort(
      c("The alternative has {ncol(null$x) + length(terms)} coefficients, but
         there are only {n} rows.",
        i = "Add fewer regressors, or use more data."),
      "data"
    )
  }
  problem <- null_problem(null)
  problem[c("title", "grid", "terms", "axis")] <- list(
    paste("Test against", against), grid, terms, axis
  )
  problem$run <- function(order, options, runtime) {
    columns <- function(i) {
      values <- matrix(added(i), n)[, order, drop = FALSE]
      check_finite_at(values, "alternative", grid, i)
      values
    }
    if (options$refit) {
      return(run_refits(null, columns, nrow(grid), options, runtime))
    }
    weighted <- function(i) columns(i) * null$scale
    call_core(cpp_test_regressors(null, nrow(grid), weighted, options, runtime))
  }
  problem
}

#' Refuse values that are not finite, and say at which gamma
#' @param values A matrix.
#' @param arg The argument that made it.
#' @param grid,i The grid, and its row.
#' @noRd
check_finite_at <- function(values, arg, grid, i) {
  bad <- match(FALSE, is.finite(values))
  if (!is.na(bad)) {
    tarstar_abort(
      c("{.arg {arg}} gives the non-finite value {format(values[[bad]])} at
         {describe_point(grid, i)}, in row {(bad - 1L) %% NROW(values) + 1L} of
         those in use.",
        i = "Narrow the grid, or rescale the variables."),
      "data"
    )
  }
}

#' Call the user's function at one gamma
#' @param f The function.
#' @param arg The argument that it came in.
#' @param data What it gets as data.
#' @param grid,i The grid, and its row.
#' @noRd
call_at <- function(f, arg, data, grid, i) {
  withCallingHandlers(f(data, grid_point(grid, i)), error = function(error) {
    tarstar_abort(
      c("{.arg {arg}} failed at {describe_point(grid, i)}:
         {conditionMessage(error)}",
        i = "It is called as {.code {arg}(data, gamma)}."),
      "data"
    )
  })
}

#' Check the shape of what the user's function returned
#' @param values What it returned.
#' @param rows,columns The allowed numbers of rows and of columns; `NULL` for
#'   any.
#' @inheritParams call_at
#' @return A numeric matrix.
#' @noRd
check_shape_at <- function(values, rows, columns, arg, grid, i) {
  if (is.data.frame(values)) {
    values <- as.matrix(values)
  }
  shape <- c(NROW(values), NCOL(values))
  usable <- typeof(values) %in% c("double", "integer", "logical") &&
    !is.factor(values) && length(values) == prod(shape) && length(values) > 0L
  if (!usable || !shape[[1L]] %in% (rows %||% shape) ||
        shape[[2L]] != (columns %||% shape[[2L]])) {
    found <- if (usable) paste(shape, collapse = " by ") else
      describe_value(values)
    tarstar_abort(
      c("{.arg {arg}} returns the wrong shape at {describe_point(grid, i)}:
         {found}.",
        i = "It must return numbers in {rows[1] %||% 'some'} rows and
             {columns %||% 'one or more'} columns, the same at every gamma."),
      "data"
    )
  }
  names <- colnames(values) %||% character(shape[[2L]])
  names[!nzchar(names)] <- paste0("theta", which(!nzchar(names)))
  matrix(as.double(values), shape[[1L]], dimnames = list(NULL, names))
}

#' The test against the user's own regressors
#' @param null The null model.
#' @param alternative,grid The user's arguments.
#' @noRd
user_problem <- function(null, alternative, grid) {
  grid <- read_grid(grid)
  table <- null$table()
  size <- NROW(if (is.null(dim(table$data))) table$data[[1L]] else table$data)
  evaluate <- function(i, columns = NULL) {
    values <- check_shape_at(
      call_at(alternative, "alternative", table$data, grid, i),
      c(size, length(table$rows)), columns, "alternative", grid, i
    )
    if (nrow(values) == size) values[table$rows, , drop = FALSE] else values
  }
  first <- evaluate(1L)
  regressor_problem(
    null, "added regressors", grid, colnames(first),
    function(i) if (i == 1L) first else evaluate(i, ncol(first)),
    grid_axis(grid)
  )
}

#' A grid that takes each variable in turn
#' @param variables A matrix.
#' @param points A function from a variable to its grid, as a list of columns.
#' @noRd
grid_by_variable <- function(variables, points) {
  parts <- lapply(seq_len(ncol(variables)), function(j) {
    part <- as.list(points(variables[, j]))
    c(list(variable = rep(colnames(variables)[[j]], length(part[[1L]]))), part)
  })
  list2DF(do.call(Map, c(list(c), parts)))
}

#' The test against `exp(gamma x)`
#' @param null The null model.
#' @param grid,trim The user's arguments.
#' @noRd
exponential_problem <- function(null, grid, trim) {
  variables <- null_variables(null)
  grid <- grid_by_variable(variables, function(x) {
    list(gamma = axis_values(grid, c(-1.5, 1.5), 30L, stats::sd(x)))
  })
  regressor_problem(null, "an exponential term", grid, "theta", function(i) {
    # Dividing by the largest value changes no statistic, and cannot overflow.
    exponent <- grid$gamma[[i]] * variables[, grid$variable[[i]]]
    exp(exponent - max(exponent))
  })
}

#' The Box-Cox transformation
#' @param x Positive numbers.
#' @param power One number.
#' @noRd
box_cox <- function(x, power) {
  if (power == 0) log(x) else expm1(power * log(x)) / power
}

#' The test against a Box-Cox term
#' @inheritParams exponential_problem
#' @noRd
boxcox_problem <- function(null, grid, trim) {
  variables <- null_variables(null)
  positive <- colSums(variables <= 0) == 0L
  if (!any(positive) || (null$chosen && !all(positive))) {
    tarstar_abort(
      c("{.var {colnames(variables)[!positive]}} must be positive for a Box-Cox
         transformation.",
        i = "Name a positive variable: {.code transition = ~ z}."),
      "data"
    )
  }
  variables <- variables[, positive, drop = FALSE]
  grid <- grid_by_variable(variables, function(x) {
    list(gamma = axis_values(grid, c(-2, 2), 40L))
  })
  # With a constant in the null the units of x do not matter, and near 1 the
  # transformation loses no digits.
  ones <- least_squares(null$regressors, rep(1, nrow(variables)))
  if (ones$ssr < 1e-16) {
    variables <- sweep(variables, 2L, exp(colMeans(log(variables))), "/")
  }
  regressor_problem(null, "a Box-Cox term", grid, "theta", function(i) {
    box_cox(variables[, grid$variable[[i]]], grid$gamma[[i]])
  })
}

#' The test against Bierens's exponential of bounded variables
#' @inheritParams exponential_problem
#' @noRd
bierens_problem <- function(null, grid, trim) {
  bounded <- atan(scale(null_variables(null, 2L)))
  size <- ncol(bounded)
  grid <- weight_grid(
    grid, colnames(bounded), 3 / sqrt(size), min(50L * size, 200L)
  )
  weights <- as.matrix(grid)
  regressor_problem(
    null, "any other functional form (Bierens)", grid, "theta",
    function(i) exp(bounded %*% weights[i, ]), if (size == 1L) names(grid)
  )
}

#' The test against a hidden unit
#' @inheritParams exponential_problem
#' @noRd
neural_problem <- function(null, grid, trim) {
  inputs <- cbind(`(bias)` = 1, scale(null_variables(null, 2L)))
  grid <- weight_grid(grid, colnames(inputs), 2, min(50L * ncol(inputs), 200L))
  weights <- as.matrix(grid)
  regressor_problem(
    null, "a neural network's hidden unit", grid, "theta",
    function(i) stats::plogis(inputs %*% weights[i, ]), NULL
  )
}

#' The test against a logistic smooth transition
#' @inheritParams exponential_problem
#' @noRd
logistic_problem <- function(null, grid, trim) {
  variables <- null_variables(null)
  switching <- null$regressors[, free_columns(null), drop = FALSE]
  grid <- grid_by_variable(variables, function(x) {
    if (is.null(grid) || is_grid_count(grid)) {
      shares <- axis_values(grid, c(trim, 1 - trim), 15L)
      grid <- list(
        slope = 2^(0:4) / stats::sd(x),
        location = unique(stats::quantile(x, shares, names = FALSE))
      )
    }
    numeric_grid(grid, c("slope", "location"))
  })
  added <- function(i) {
    distance <- variables[, grid$variable[[i]]] - grid$location[[i]]
    switching * stats::plogis(grid$slope[[i]] * distance)
  }
  regressor_problem(
    null, "a logistic smooth transition", grid, colnames(switching), added,
    "location"
  )
}
