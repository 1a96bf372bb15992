# The null model of a test, from a design or from a fit, as a regression.
#
# A null is a list of:
# * `x`, `y`: the regressors (or gradient) and the response (or residuals), both
#   multiplied by `scale`, the roots of the weights.
# * `variance`: that of the errors if the model fixes it, else 0.
# * `collinear`: the share of a column, outside `x`, that counts as none.
# * `regressors`: `x` before weighting; `common`: which of them cannot switch.
# * `variables`: those that an alternative may act on, and whether they were
#   `chosen` by the user.
# * `kind` ("linear", "glm" or "nls"), `label`, `index`, and `notes` in words.
# * `refit`: for a nonlinear model, from `null_refit()`.
# * `table()`: the `data` for the user's function, and the `rows` of it in use.

#' The null model of a design
#' @param design From `build_design()`.
#' @param data The user's table, or `NULL`.
#' @noRd
design_null <- function(design, data = NULL) {
  scale <- sqrt(design$weights %||% 1)
  chosen <- ncol(design$q) > 0L
  list(
    x = design$x * scale, y = design$y * scale, scale = scale, variance = 0,
    collinear = 1e-9, regressors = design$x, common = design$common,
    variables = if (chosen) design$q else design$x, chosen = chosen,
    kind = "linear", label = design$label, index = design$index,
    notes = describe_rows(design),
    table = function() {
      if (is.null(data)) design_table(design) else
        sorted_table(data, design$rows)
    }
  )
}

#' The user's table in time order, so that a function may take lags in it
#' @param data The table.
#' @param rows The user's numbers of the rows in use, in time order.
#' @noRd
sorted_table <- function(data, rows) {
  if (is.null(dim(data)) || !is.unsorted(rows)) {
    return(list(data = data, rows = rows))
  }
  order <- frame_in_time(data)$rows
  list(data = take_rows(data, order), rows = match(rows, order))
}

#' A table's `rows` and `index`, in time order if they are a series
#' @param data The table.
#' @noRd
frame_in_time <- function(data) {
  suppressMessages(read_frame(data, character(), NA))
}

#' Refuse a fitted model whose rows are a series out of order
#' @param null From `fitted_null()`.
#' @noRd
check_fit_in_time <- function(null) {
  rows <- tryCatch(
    {
      table <- null$table()
      frame <- frame_in_time(table$data)
      if (frame$index$kind != "plain") match(table$rows, frame$rows)
    },
    tarstar_error = function(error) NULL
  )
  if (is.unsorted(rows, na.rm = TRUE)) {
    tarstar_abort(
      c("This test needs time order, which the rows of the fit are not in.",
        i = "Sort the data by date, and fit the model again."),
      "data"
    )
  }
}

#' The variables of a design that came without a table
#' @param design From `build_design()`.
#' @noRd
design_table <- function(design) {
  columns <- design$recipe$columns
  sizes <- vapply(columns, NROW, 1)
  columns <- columns[sizes == max(sizes)]
  list(
    data = structure(
      columns, class = "data.frame", row.names = seq_len(max(sizes))
    ),
    rows = design$timeline
  )
}

#' Is this a model that someone has fitted, not a series or a formula?
#' @param x Anything.
#' @noRd
is_fitted_model <- function(x) {
  inherits(x, c("lm", "nls"))
}

#' The null model of an `lm`, `glm` or `nls` fit
#' @param fit The fit.
#' @param data,transition,common The user's arguments.
#' @noRd
fitted_null <- function(fit, data, transition, common) {
  check_one_sided(transition, "transition", "~ z1 + z2")
  check_one_sided(common, "common", "~ z")
  null <- switch(class(fit)[[1L]],
    lm = , aov = linear_parts(fit),
    glm = , negbin = glm_parts(fit),
    nls = nls_parts(fit),
    refuse_argument(
      fit, "x", "a plain lm, glm or nls fit with one response",
      "For another kind of model, give its `scores`."
    )
  )
  used <- which(null$weights > 0)
  regressors <- null$regressors[used, , drop = FALSE]
  rownames(regressors) <- NULL
  scale <- sqrt(unname(null$weights[used]))
  table <- function() fitted_table(fit, data, used)
  variables <- if (is.null(transition)) {
    (null$variables %||% null$regressors)[used, , drop = FALSE]
  } else {
    table_variables(transition, table())
  }
  check_fitted_error(null$residuals[used], null$fitted[used], ncol(regressors))
  list(
    x = regressors * scale, y = unname(null$residuals[used]) * scale,
    scale = scale, variance = null$variance %||% 0, regressors = regressors,
    # A numerical gradient has only about seven correct digits.
    collinear = if (null$kind == "nls") 1e-5 else 1e-9,
    common = common_columns(common, null$terms), variables = variables,
    chosen = !is.null(transition), kind = null$kind,
    label = short_label(stats::formula(fit)), index = plain_index(length(used)),
    notes = paste0(
      count_of(length(used), "observation"), ", fitted by ", class(fit)[[1L]],
      describe_omitted(length(fit$na.action), sum(null$weights == 0))
    ),
    table = table,
    refit = if (null$kind != "linear") null_refit(fit, null, used)
  )
}

#' Refuse a fit that leaves nothing to test
#' @param residuals,fitted Its residuals and fitted values.
#' @param columns How many coefficients it has.
#' @noRd
check_fitted_error <- function(residuals, fitted, columns) {
  if (columns == 0L) {
    tarstar_abort(c(
      "The null model has no regressors.", i = "Give it at least an intercept."
    ))
  }
  if (length(residuals) <= columns + 1L ||
        is_exact_fit(sum(residuals^2), fitted + residuals)) {
    tarstar_abort(
      c("The null model fits exactly, or has too few rows to leave an error.",
        i = "Use fewer regressors, or more data."),
      "data"
    )
  }
}

#' The parts of a fit that make its regression
#' @param fit An `lm` fit, or for the others a `glm` or an `nls` fit.
#' @return A list: unweighted `regressors` and `residuals`, `weights`, `fitted`,
#'   the `terms` that the columns belong to, and the `kind`.
#' @noRd
linear_parts <- function(fit) {
  regressors <- stats::model.matrix(fit)
  labels <- c("(Intercept)", attr(stats::terms(fit), "term.labels"))
  kept <- !is.na(fit$coefficients)
  list(
    regressors = regressors[, kept, drop = FALSE], residuals = fit$residuals,
    weights = fit$weights %||% rep(1, nrow(regressors)),
    fitted = fit$fitted.values,
    terms = labels[attr(regressors, "assign")[kept] + 1L], kind = "linear"
  )
}

#' The parts of a `glm` fit: the regression of its last scoring step
#' @inheritParams linear_parts
#' @noRd
glm_parts <- function(fit) {
  check_converged(fit$converged)
  parts <- linear_parts(fit)
  parts$weights <- working_weights(fit)
  fixed <- fit$family$family %in% c("binomial", "poisson") ||
    inherits(fit, "negbin")
  parts$variance <- as.double(fixed)
  parts$kind <- "glm"
  parts
}

#' A `glm`'s working weights at its estimates; its own are one iteration old
#' @param fit From `glm()` or `glm.fit()`.
#' @noRd
working_weights <- function(fit) {
  fit$prior.weights * fit$family$mu.eta(fit$linear.predictors)^2 /
    fit$family$variance(fit$fitted.values)
}

#' The parts of an `nls` fit: its Gauss-Newton regression
#' @inheritParams linear_parts
#' @noRd
nls_parts <- function(fit) {
  check_converged(fit$convInfo$isConv)
  if (inherits(fit$m, "nlsModel.plinear")) {
    tarstar_abort(
      c("A partially linear {.fn nls} fit does not keep its whole gradient.",
        i = "Refit it with the default algorithm, starting at its estimates."),
      "model"
    )
  }
  residuals <- as.vector(fit$m$lhs() - fit$m$fitted())
  weights <- fit$weights %||% rep(1, length(residuals))
  names <- names(stats::coef(fit))
  gradient <- matrix(
    fit$m$gradient(), length(residuals), dimnames = list(NULL, names)
  )
  variables <- nls_variables(fit, stats::formula(fit)[[3L]])
  list(
    regressors = gradient / sqrt(weights), residuals = residuals,
    weights = weights, fitted = as.vector(fit$m$fitted()), terms = names,
    variables = as.matrix(Filter(is.numeric, variables)), kind = "nls"
  )
}

#' The variables that an `nls` fit holds, on its own rows
#' @param fit The fit.
#' @param expr An expression that names them.
#' @noRd
nls_variables <- function(fit, expr) {
  n <- length(fit$m$resid())
  found <- mget(all.vars(expr), fit$m$getEnv(), ifnotfound = list(NULL))
  list2DF(found[lengths(found) == n], n)
}

#' Refuse a fit that has not converged
#' @param converged What the fit says.
#' @noRd
check_converged <- function(converged) {
  if (isFALSE(converged)) {
    tarstar_abort(
      c("The null model has not converged.",
        i = "Refit it with better starting values or more iterations."),
      "model"
    )
  }
}

#' The table behind a fit, and the rows of it that the fit used
#' @param fit The fit.
#' @param data The user's table, or `NULL` to look where the fit was made.
#' @param used Which of the fit's rows have weight.
#' @noRd
fitted_table <- function(fit, data, used) {
  formula <- stats::formula(fit)
  home <- environment(formula)
  nonlinear <- inherits(fit, "nls")
  attempt <- function(code) tryCatch(code, error = function(error) NULL)
  response <- if (nonlinear) fit$m$lhs() else stats::model.frame(fit)[[1L]]
  rows_in <- function(table) {
    table <- as.data.frame(table)
    rows <- if (nonlinear) {
      kept <- seq_len(nrow(table))[eval(fit$call$subset, table, home) %||% TRUE]
      kept[setdiff(seq_along(kept), fit$na.action)]
    } else {
      match(names(fit$residuals), rownames(table))
    }
    found <- take_rows(eval(formula[[2L]], table, home), rows)
    if (isTRUE(all.equal(as.vector(found), as.vector(response)))) rows
  }
  tables <- if (is.null(data)) {
    list(
      attempt(eval(fit$call$data, home)),
      attempt(if (nonlinear) nls_variables(fit, formula) else
        stats::get_all_vars(formula)),
      fit$model
    )
  } else {
    list(data)
  }
  for (table in Filter(Negate(is.null), tables)) {
    rows <- attempt(rows_in(table))
    if (!is.null(rows)) {
      return(list(data = table, rows = rows[used]))
    }
  }
  tarstar_abort(
    c("The rows and the response of the fit were not found in the data.",
      i = "Pass the table that it was fitted to as {.arg data}."),
    "data"
  )
}

#' Evaluate a one-sided formula on the rows of a fit
#' @param transition The formula.
#' @param table From `fitted_table()`.
#' @noRd
table_variables <- function(transition, table) {
  wanted <- formula_variables(list(transition))
  frame <- read_frame(as.data.frame(table$data), wanted, ordered = FALSE)
  loose <- setdiff(wanted, names(frame$columns))
  source <- list(
    columns = c(frame$columns, find_variables(loose, list(transition))),
    rows = frame$rows, env = environment(transition) %||% globalenv()
  )
  values <- transition_block(source, NULL, NULL, transition, NULL)$values
  values <- values[table$rows, , drop = FALSE]
  bad <- which(!is.finite(values), arr.ind = TRUE)
  if (nrow(bad) > 0L) {
    tarstar_abort(
      c("{.var {colnames(values)[[bad[1L, 2L]]]}} is missing or infinite in row
         {table$rows[[bad[1L, 1L]]]}, which the fit uses.",
        i = "Refit the null model without such rows."),
      "data"
    )
  }
  values
}

#' Which columns of a fit `common` names
#' @param common The user's formula, or `NULL`.
#' @param terms The term of each column.
#' @noRd
common_columns <- function(common, terms) {
  if (is.null(common)) {
    return(logical(length(terms)))
  }
  named <- c(
    explain_formula_errors(labels(stats::terms(common)), common),
    if (names_one(common[[2L]])) "(Intercept)"
  )
  terms %in% check_choice(named, "common", unique(terms), several = TRUE)
}

#' The variables that an alternative acts on
#' @param null The null model.
#' @param values How many distinct values a regressor needs to be among them by
#'   default.
#' @noRd
null_variables <- function(null, values = 3L) {
  variables <- null$variables
  distinct <- vapply(seq_len(ncol(variables)), function(j) {
    length(unique(variables[, j]))
  }, 1L)
  if (null$chosen) {
    check_transitions(variables)
  }
  if (!null$chosen && !any(distinct >= values)) {
    tarstar_abort(c(
      "The null model has no regressor for this alternative to act on.",
      i = "Name a variable: {.code transition = ~ z}."
    ))
  }
  variables <- variables[, null$chosen | distinct >= values, drop = FALSE]
  rownames(variables) <- NULL
  variables
}

#' The null model's residuals, with a mean square of one
#' @param null The null model.
#' @noRd
null_residuals <- function(null) {
  residuals <- least_squares(null$x, null$y)$residuals
  residuals / sqrt(mean(residuals^2))
}

#' What every test of a null model shares, for `run_nuisance()`
#' @param null The null model.
#' @noRd
null_problem <- function(null) {
  list(
    label = null$label, notes = null$notes, n = length(null$y),
    scores = function() orthonormal(null$x) * null_residuals(null),
    refits = !is.null(null$refit)
  )
}
