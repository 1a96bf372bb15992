# Repeating the call of a fit on other rows.

#' Refuse a call that cannot be repeated on fewer rows
#' @param design From `build_design()`.
#' @param call The call that made it.
#' @noRd
check_refittable <- function(design, call) {
  wanted <- formula_variables(design_expressions(design))
  if (!is.null(call[["subset"]]) ||
        !all(wanted %in% names(design$recipe$columns))) {
    tarstar_abort(
      c("A fit with {.arg subset}, or with variables written like {.code df$y},
         cannot be repeated on earlier rows.",
        i = "Fit it with the chosen rows as {.arg data} and plain names, or give
             the model as a function."),
      "model"
    )
  }
}

#' Write into a call the values that its settings had
#'
#' A setting that is computed from the data, such as `median(y)`, stays code, to
#' be computed again at each origin.
#' @inheritParams check_refittable
#' @param values The fit's `arguments`.
#' @param env The frame in which to evaluate that code.
#' @noRd
settle_call <- function(call, values, design, env) {
  series <- design$recipe$series
  data <- c(setdiff(timed_variables(design), if (series) "y"), ".series")
  for (arg in intersect(names(values), names(call))) {
    value <- values[[arg]]
    code <- if (series) replace_code(call[[arg]], call$x, quote(.series)) else
      call[[arg]]
    if (is.language(value) || !any(all.vars(code) %in% data)) {
      call[arg] <- list(value)
    } else {
      check_same_setting(code, value, arg, design, env)
      call[[arg]] <- code
    }
  }
  call
}

#' Replace one expression by another, wherever it is in some code
#' @param code,old,new Expressions.
#' @noRd
replace_code <- function(code, old, new) {
  if (identical(code, old)) {
    return(new)
  }
  for (i in if (is.call(code)) seq_along(code)[-1L]) {
    if (!rlang::is_missing(code[[i]]) && is.language(code[[i]])) {
      code[[i]] <- replace_code(code[[i]], old, new)
    }
  }
  code
}

#' Refuse a setting whose code no longer gives its value on all the data
#' @inheritParams settle_call
#' @param code,value,arg The setting's code, its value and its name.
#' @noRd
check_same_setting <- function(code, value, arg, design, env) {
  scope <- refit_scope(design, design$recipe$columns, env)
  again <- tryCatch(eval(code, scope), error = function(error) NULL)
  if (!isTRUE(all.equal(again, value, check.attributes = FALSE))) {
    tarstar_abort(
      c("The code of {.arg {arg}} no longer gives the value that it had in the
         fit, so it cannot be repeated on earlier rows.",
        i = "A variable in it may have changed, as in a loop. Write its value in
             the call, or give the model as a function."),
      "model"
    )
  }
}

#' Where a fit's call sees its variables, on some rows
#' @inheritParams refit_call
#' @noRd
refit_scope <- function(design, columns, env) {
  known <- design$recipe$columns
  known[names(columns)] <- columns
  if (design$recipe$series) {
    # The series is called y only in formulas: the user may have another y.
    values <- known$y
    known$y <- NULL
    known[c(".series", design$recipe$aliases)] <- list(values)
  }
  list2env(known, parent = env)
}

#' Evaluate a fit's call on other rows
#'
#' The variables' names are bound to those rows too, so that an argument such as
#' `thresholds = median(y)` sees nothing later.
#' @inheritParams check_refittable
#' @param columns The variables on those rows.
#' @param weights Their weights, or `NULL`.
#' @param seed For a sampler whose call has none.
#' @param env The frame in which to evaluate the other arguments.
#' @noRd
refit_call <- function(call, design, columns, weights, seed, env) {
  scope <- refit_scope(design, columns, env)
  series <- design$recipe$series
  if (series) {
    # Its formulas may call the series by its own name.
    used <- c(all.vars(call$transition), all.vars(call$common))
    names <- c(intersect(design$recipe$aliases, used), ".series")
    call$x <- as.symbol(names[[1L]])
  }
  if (!series || length(columns) > 1L) {
    scope$.rows <- list2DF(columns[!vapply(columns, is.matrix, NA)])
    for (name in setdiff(names(columns), names(scope$.rows))) {
      scope$.rows[[name]] <- columns[[name]]
    }
    call$data <- quote(.rows)
  } else {
    call$data <- NULL
  }
  name <- utils::tail(all.names(call[[1L]]), 1L)
  fitter <- get0(name, environment(refit_call), "function", FALSE) %||%
    eval(call[[1L]], env)
  if ("seed" %in% names(formals(fitter))) {
    call$seed <- call[["seed"]] %||% seed
  }
  if ("weights" %in% names(formals(fitter))) {
    call$weights <- weights
  }
  scope$.fit <- fitter
  call[[1L]] <- quote(.fit)
  eval(call, scope)
}
