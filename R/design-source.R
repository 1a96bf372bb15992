# The first step of a design: a series or a formula becomes a "source", which
# holds every variable that the model mentions, on one timeline.

#' Read the user's data
#' @param x A series or a two-sided formula.
#' @param data `NULL`, or a table of variables.
#' @param extras A list of the other formulas, and `NULL`s.
#' @param name The expression that the user passed as `x`.
#' @param ordered Must the rows be in time order?
#' @return A list: `response` (an expression), `rhs` (`NULL` for a series),
#'   `label`, `aliases` (other names for a series), `columns`, `index`, `rows`
#'   (the user's row numbers) and `env` (for functions in the formulas).
#' @noRd
read_source <- function(x, data, extras, name, ordered) {
  extras <- Filter(Negate(is.null), extras)
  if (inherits(x, "formula")) {
    formula_source(x, data, extras, ordered)
  } else {
    series_source(x, data, extras, name)
  }
}

#' A source whose response is a series, which formulas call `y`
#' @inheritParams read_source
#' @noRd
series_source <- function(x, data, extras, name) {
  series <- read_series(x)
  aliases <- c(series$name, if (is.symbol(name)) as.character(name))
  source <- list(
    response = quote(y), rhs = NULL, label = series$name %||% short_label(name),
    aliases = aliases, columns = list(y = series$values), index = series$index,
    rows = series$rows, env = baseenv()
  )
  if (length(extras) == 0L) {
    if (!is.null(data) && NROW(data) != NROW(x)) {
      refuse_argument(
        data, "data", "a table with a row for each value of the series",
        "Give other settings by name, as in order = 2."
      )
    }
    return(source)
  }
  source$env <- environment(extras[[1L]]) %||% globalenv()
  wanted <- setdiff(formula_variables(extras), c("y", aliases))
  found <- list()
  if (!is.null(data)) {
    frame <- read_frame(data, wanted, ordered = TRUE)
    check_same_rows(frame$rows, series$rows, NROW(data), NROW(x))
    found <- lapply(frame$columns, `[`, match(series$rows, frame$rows))
  }
  others <- find_variables(setdiff(wanted, names(found)), extras)
  check_same_times(c(list(y = x), others))
  source$columns <- c(
    source$columns, found, align_variables(others, series$rows, NROW(x))
  )
  source
}

#' A source whose response is the left side of a formula
#' @inheritParams read_source
#' @noRd
formula_source <- function(x, data, extras, ordered) {
  if (length(x) != 3L) {
    tarstar_abort(c(
      "The formula {.arg x} has no response.",
      i = "Write it like {.code y ~ L(y, 1:2)}."
    ))
  }
  formulas <- c(list(x), extras)
  wanted <- formula_variables(formulas)
  if ("." %in% wanted && !is.null(data)) {
    wanted <- union(setdiff(wanted, "."), colnames(data) %||% names(data))
  }
  frame <- if (!is.null(data)) read_frame(data, wanted, ordered)
  others <- find_variables(setdiff(wanted, names(frame$columns)), formulas)
  check_same_times(c(list(data = data), others))
  env <- environment(x) %||% globalenv()
  if (is.null(data)) {
    frame <- loose_frame(x[[2L]], others, env)
  }
  size <- if (is.data.frame(data)) nrow(data) else length(frame$rows)
  list(
    response = x[[2L]], rhs = x[[3L]], label = short_label(x[[2L]]),
    aliases = NULL, index = frame$index, rows = frame$rows, env = env,
    columns = c(frame$columns, align_variables(others, frame$rows, size))
  )
}

#' The timeline of variables that lie loose in an environment
#' @param response The response's expression.
#' @param variables The variables, by name.
#' @param env The formula's environment.
#' @noRd
loose_frame <- function(response, variables, env) {
  timed <- Find(has_times, variables)
  if (!is.null(timed)) {
    return(read_frame(timed, character(), ordered = FALSE))
  }
  size <- NROW(evaluate_in(response, variables, env))
  list(columns = list(), index = plain_index(size), rows = seq_len(size))
}

#' Does `x` carry its own dates?
#' @param x Anything.
#' @noRd
has_times <- function(x) {
  stats::is.ts(x) || inherits(x, "zoo")
}

#' The names of the variables in some formulas or expressions
#' @param expressions A list of them.
#' @noRd
formula_variables <- function(expressions) {
  in_one <- function(expr) {
    if (is.symbol(expr)) {
      return(as.character(expr))
    }
    if (!is.call(expr) || is_call_to(expr, "::")) {
      return(character())
    }
    formula_variables(if (is_call_to(expr, "$")) list(expr[[2L]]) else
      as.list(expr)[-1L])
  }
  setdiff(as.character(unlist(lapply(expressions, in_one))), "")
}

#' Look variables up where their formulas were written
#' @param wanted Their names.
#' @param formulas A list of formulas.
#' @noRd
find_variables <- function(wanted, formulas) {
  lapply(stats::setNames(nm = wanted), function(name) {
    home <- Find(function(f) name %in% formula_variables(list(f)), formulas)
    value <- get0(name, environment(home) %||% globalenv())
    if (is.null(value) || is.function(value)) {
      tarstar_abort(
        c("The variable {.var {name}} was not found.",
          i = "Put it in {.arg data}, or check its spelling. A series passed as
               {.arg x} is called {.var y} in formulas."),
        "data"
      )
    }
    value
  })
}

#' Bring loose variables onto the timeline; constants stay as they are
#' @param variables A named list.
#' @param rows The rows to keep, in order.
#' @param size How many rows the user's data have.
#' @noRd
align_variables <- function(variables, rows, size) {
  lapply(variables, function(value) {
    if (has_times(value)) {
      value <- drop(array(value, c(NROW(value), NCOL(value))))
    }
    if (NROW(value) != size || size == 1L) {
      value
    } else if (is.data.frame(value)) {
      value[rows, , drop = FALSE]
    } else {
      take_rows(value, rows)
    }
  })
}

#' Refuse series that cover different dates, rather than pair them by position
#' @param variables A named list.
#' @noRd
check_same_times <- function(variables) {
  timed <- Filter(has_times, variables)
  times <- lapply(timed, function(x) as.numeric(stats::time(x)))
  for (name in names(times)[-1L]) {
    same <- length(times[[name]]) == length(times[[1L]]) &&
      all(abs(times[[name]] - times[[1L]]) < 1e-5)
    if (!same) {
      tarstar_abort(
        c("{.var {name}} and {.var {names(times)[[1L]]}} cover different
           dates.",
          i = "Join them with {.fn ts.intersect} or {.fn merge}, and pass the
               result as {.arg data} with a formula."),
        "data"
      )
    }
  }
}

#' Refuse a table whose rows cannot be paired with those of a series
#' @param data_rows,series_rows The user's row numbers, in time order.
#' @param data_size,series_size The numbers of rows that the user gave.
#' @noRd
check_same_rows <- function(data_rows, series_rows, data_size, series_size) {
  if (data_size != series_size ||
        is.unsorted(match(series_rows, data_rows), na.rm = TRUE)) {
    tarstar_abort(
      c("{.arg data} ({data_size} rows) does not have the rows of {.arg x}
         ({series_size}) in the same time order.",
        i = "Put the series in {.arg data} too, and give {.arg x} as a formula
             such as {.code y ~ L(y, 1:2)}."),
      "data"
    )
  }
}

#' An expression as one short line; data passed by value are called "x"
#' @param expr An expression, or the data themselves.
#' @noRd
short_label <- function(expr) {
  if (is.symbol(expr)) {
    return(as.character(expr))
  }
  if (!is.call(expr)) {
    return("x")
  }
  text <- deparse(expr, width.cutoff = 500L, nlines = 1L)
  if (nchar(text) > 60L) paste0(strtrim(text, 57L), "...") else text
}
