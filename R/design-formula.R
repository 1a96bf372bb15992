# Formulas with L() and d(): from their text to blocks of columns.
#
# A block holds columns over the whole timeline. It has `values`; `lag`, the
# lag of the response that each column is, or NA; `parts`, the expressions
# whose product each column is; and `recipe`, which rebuilds it on new data.

formula_operators <- c("+", "-", "*", "/", ":", "^", "(", "%in%")

#' Is `expr` a call to one of these functions?
#' @param expr Any expression.
#' @param functions Their names.
#' @noRd
is_call_to <- function(expr, functions) {
  is.call(expr) && is.symbol(expr[[1L]]) &&
    as.character(expr[[1L]]) %in% functions
}

#' Lag a variable, keeping its length
#' @param x A vector or factor.
#' @param k The lag.
#' @noRd
lag_values <- function(x, k = 1L) {
  if (NCOL(x) > 1L) {
    stop("L() and d() take one variable at a time")
  }
  k <- min(k, length(x))
  x[c(rep(NA_integer_, k), seq_len(length(x) - k))]
}

#' Difference a variable, keeping its length
#' @inheritParams lag_values
#' @noRd
difference_values <- function(x, k = 1L) {
  if (has_times(x)) {
    x <- as.vector(x)
  }
  x - lag_values(x, k)
}

#' An environment with the variables, `L()` and `d()`
#' @param columns The variables, by name.
#' @param env Where other functions are found.
#' @noRd
formula_scope <- function(columns, env) {
  helpers <- list2env(list(L = lag_values, d = difference_values), parent = env)
  list2env(columns, parent = helpers)
}

#' Run code that evaluates the user's formula, and explain a failure
#' @param code The code.
#' @param what The expression that it evaluates.
#' @noRd
explain_formula_errors <- function(code, what) {
  withCallingHandlers(code, error = function(error) {
    if (!inherits(error, "tarstar_error")) {
      tarstar_abort(
        c("{.code {short_label(what)}} cannot be evaluated:
           {conditionMessage(error)}.",
          i = "Check that its variables are numbers of the same length."),
        "data"
      )
    }
  })
}

#' Evaluate an expression on the timeline
#' @param expr The expression.
#' @inheritParams formula_scope
#' @noRd
evaluate_in <- function(expr, columns, env) {
  explain_formula_errors(eval(expr, formula_scope(columns, env)), expr)
}

#' Write out every lag: `L(y, 1:2)` becomes `(L(y, 1) + L(y, 2))`
#' @param expr The right side of a formula.
#' @param source From `read_source()`.
#' @noRd
expand_terms <- function(expr, source) {
  if (is_call_to(expr, formula_operators)) {
    expr[-1L] <- lapply(as.list(expr)[-1L], expand_terms, source)
    return(expr)
  }
  versions <- expand_variable(expr, source)
  if (length(versions) == 1L) versions[[1L]] else call("(", sum_of(versions))
}

#' The versions of one variable, one for each of its lags
#' @inheritParams expand_terms
#' @noRd
expand_variable <- function(expr, source) {
  if (is.symbol(expr) && as.character(expr) %in% source$aliases) {
    return(list(source$response))
  }
  if (!is.call(expr) || is_call_to(expr, c("$", "[", "[[", "::"))) {
    return(list(expr))
  }
  refuse_lookalikes(expr)
  if (is_call_to(expr, c("L", "d"))) {
    return(expand_shift(expr, source))
  }
  versions <- list(expr)
  for (i in seq_along(expr)[-1L]) {
    choices <- expand_variable(expr[[i]], source)
    versions <- unlist(lapply(versions, function(version) {
      lapply(choices, function(choice) `[<-`(version, i, list(choice)))
    }), recursive = FALSE)
  }
  versions
}

#' The versions of a call to `L()` or `d()`, with their lags as numbers
#' @inheritParams expand_terms
#' @noRd
expand_shift <- function(expr, source) {
  name <- as.character(expr[[1L]])
  matched <- explain_formula_errors(match.call(lag_values, expr), expr)
  lags <- check_counts(
    evaluate_in(matched$k %||% 1L, source$columns, source$env),
    paste0(name, "(x, k)"), min = as.integer(name == "d"),
    hint = "In a formula, k counts periods back."
  )
  unlist(lapply(expand_variable(matched$x, source), function(inner) {
    lapply(as.double(lags), function(k) {
      if (k == 0) {
        inner
      } else if (name == "d" && k == 1) {
        call(name, inner)
      } else {
        call(name, inner, k)
      }
    })
  }), recursive = FALSE)
}

#' Refuse functions that would be misread in a formula
#' @param expr A call.
#' @noRd
refuse_lookalikes <- function(expr) {
  if (is_call_to(expr, c("lag", "diff")) ||
        identical(expr[[1L]], quote(stats::lag))) {
    tarstar_abort(c(
      "{.code {short_label(expr)}} does not line up with the other variables.",
      i = "In a formula write {.code L(v, k)} for a lag and {.code d(v)} for a
           difference."
    ))
  }
  dated <- c("time", "cycle", "index", "trend", "season", "seasonaldummy")
  if (called_functions(list(expr))[1L] %in% dated) {
    tarstar_abort(c(
      "{.code {short_label(expr)}} cannot see the dates inside a formula.",
      i = "Make it a variable first, as in {.code year <- time(y)} or
           {.code month <- factor(cycle(y))}."
    ))
  }
  if (is_call_to(expr, "offset")) {
    tarstar_abort(c(
      "A formula cannot hold an offset.",
      i = "Subtract it from the response: {.code I(y - z) ~ ...}."
    ))
  }
}

#' Join expressions with `+`
#' @param terms A list of them.
#' @noRd
sum_of <- function(terms) {
  Reduce(function(a, b) call("+", a, b), terms)
}

#' The call `L(response, k)` for each lag
#' @param response An expression.
#' @param lags Whole numbers.
#' @noRd
lag_calls <- function(response, lags) {
  lapply(as.double(lags), function(k) call("L", response, k))
}

#' A block of lags of the response, without the cost of a formula
#' @param y The response over the whole timeline.
#' @param response Its expression.
#' @param lags Whole numbers.
#' @param intercept Start with a constant?
#' @noRd
lag_block <- function(y, response, lags, intercept = FALSE) {
  calls <- lag_calls(response, lags)
  values <- matrix(1, length(y), length(lags) + intercept)
  for (j in seq_along(lags)) {
    values[, j + intercept] <- lag_values(y, lags[[j]])
  }
  colnames(values) <- c(
    if (intercept) "(Intercept)", vapply(calls, deparse1, "")
  )
  list(
    values = values, lag = c(if (intercept) NA_integer_, lags),
    parts = c(if (intercept) list(list()), lapply(calls, list)),
    recipe = list(lags = lags, intercept = intercept)
  )
}

#' The terms of an expanded right side
#' @param rhs From `expand_terms()`.
#' @param source From `read_source()`.
#' @noRd
formula_terms <- function(rhs, source) {
  formula <- eval(call("~", rhs), formula_scope(source$columns, source$env))
  explain_formula_errors(stats::terms(formula), rhs)
}

#' The expressions that each term multiplies
#' @param terms A terms object with no response.
#' @noRd
term_parts <- function(terms) {
  variables <- as.list(attr(terms, "variables"))[-1L]
  lapply(seq_along(attr(terms, "term.labels")), function(j) {
    variables[attr(terms, "factors")[, j] > 0L]
  })
}

#' The model frame of some terms, with a row for each of the timeline's
#' @param terms From `formula_terms()`.
#' @param source From `read_source()`.
#' @noRd
formula_frame <- function(terms, source) {
  size <- length(source$rows)
  scope <- environment(terms) <- formula_scope(source$columns, source$env)
  frame <- explain_formula_errors(
    stats::model.frame(
      terms, if (length(all.vars(terms)) > 0L) scope else list2DF(nrow = size),
      na.action = stats::na.pass, drop.unused.levels = TRUE
    ),
    terms[[2L]]
  )
  check_timeline(nrow(frame), size, terms[[2L]])
  frame
}

#' A block from the right side of a formula
#' @inheritParams formula_frame
#' @return A block, which also has the model `frame` and each column's `term`.
#' @noRd
formula_block <- function(terms, source) {
  frame <- formula_frame(terms, source)
  check_categories(frame)
  if (!is.null(source$used)) {
    frame[] <- lapply(frame, keep_levels, source$used)
  }
  values <- explain_formula_errors(
    stats::model.matrix(terms, frame), terms[[2L]]
  )
  terms <- attr(frame, "terms")
  environment(terms) <- emptyenv()
  term <- attr(values, "assign")
  parts <- c(list(list()), term_parts(terms))[term + 1L]
  list(
    values = array(values, dim(values), list(NULL, colnames(values))),
    lag = vapply(parts, response_lag, 1L, source$response),
    parts = parts, term = term, frame = frame,
    recipe = list(
      terms = terms, levels = stats::.getXlevels(terms, frame),
      contrasts = attr(values, "contrasts")
    )
  )
}

#' Refuse text that would get a coefficient for every row
#' @param frame A model frame.
#' @noRd
check_categories <- function(frame) {
  for (name in names(Filter(is_text, frame))) {
    values <- frame[[name]][!is.na(frame[[name]])]
    if (length(values) > 2L && anyDuplicated(values) == 0L) {
      tarstar_abort(
        c("{.var {name}} is text that differs in every row, such as
           {quote_text(values[1])}.",
          i = "Convert it to numbers, or leave it out of the formula."),
        "data"
      )
    }
  }
}

#' Keep only the levels of a factor that some rows have
#' @param values A variable of any kind.
#' @param rows Those rows.
#' @noRd
keep_levels <- function(values, rows) {
  if (!is.factor(values) && !is.character(values)) {
    return(values)
  }
  used <- levels(factor(values[rows]))
  if (identical(used, levels(values))) values else factor(values, used)
}

#' Refuse variables that are not as long as the timeline
#' @param found,size Their length, and the timeline's.
#' @param expr Their expression.
#' @noRd
check_timeline <- function(found, size, expr) {
  if (found != size) {
    tarstar_abort(
      c("{.code {short_label(expr)}} has {found} value{?s}, but the data have
         {size} row{?s}.",
        i = "Give every variable one value per row."),
      "data"
    )
  }
}

#' Which lag of the response a column is, or `NA`
#' @param parts The expressions whose product it is.
#' @param response The response's expression.
#' @noRd
response_lag <- function(parts, response) {
  plain <- length(parts) == 1L && is_call_to(parts[[1L]], "L") &&
    identical(parts[[1L]][[2L]], response)
  if (plain) as.integer(parts[[1L]][[3L]]) else NA_integer_
}

#' Check a one-sided formula
#' @param x The user's value, or `NULL`.
#' @param arg The argument's name.
#' @param example An example, as plain text.
#' @noRd
check_one_sided <- function(x, arg, example) {
  if (!is.null(x) && !(inherits(x, "formula") && length(x) == 2L)) {
    refuse_argument(x, arg, paste("a one-sided formula such as", example))
  }
}
