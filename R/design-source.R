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
#'   (the user's row numbers), `size` (how many the user gave) and `env` (for
#'   functions in the formulas).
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
  aliases <- c(
    symbol_spellings(series$name), if (is.symbol(name)) as.character(name)
  )
  source <- list(
    response = quote(y), rhs = NULL, label = series$name %||% short_label(name),
    aliases = aliases, columns = list(y = series$values), index = series$index,
    rows = series$rows, size = NROW(x), env = baseenv()
  )
  series$size <- NROW(x)
  if (length(extras) == 0L) {
    check_idle_data(data, series)
    return(source)
  }
  source$env <- environment(extras[[1L]]) %||% globalenv()
  # In df$z, the name of a table is not the name of its series.
  picked <- if (is.data.frame(x)) picked_tables(extras)
  wanted <- setdiff(formula_variables(extras), c("y", setdiff(aliases, picked)))
  found <- list()
  if (!is.null(data)) {
    frame <- read_frame(data, wanted, ordered = TRUE)
    rows <- match(paired_rows(frame, series, "data", "x"), frame$rows)
    found <- lapply(frame$columns, take_rows, rows)
  }
  others <- find_variables(setdiff(wanted, names(found)), extras, data)
  source$columns <- c(
    source$columns, found, align_variables(others, series, "x", extras, TRUE)
  )
  source
}

#' Check a table that comes with a series, although no formula uses it
#'
#' If the series is one of its columns, its dates still say how that runs.
#' @param data The table, or `NULL`.
#' @param series From `read_series()`, with its original `size`.
#' @noRd
check_idle_data <- function(data, series) {
  if (is.null(data)) {
    return(invisible())
  }
  if (NROW(data) != series$size) {
    refuse_argument(
      data, "data", "a table with a row for each value of the series",
      "Give other settings by name, as in order = 2."
    )
  }
  if (!is_calendar(series$index)) {
    paired_rows(read_frame(data, character(), TRUE), series, "data", "x")
  }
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
    columns <- spelt_as(as.character(colnames(data) %||% names(data)), wanted)
    wanted <- union(setdiff(wanted, "."), enc2native(columns))
  }
  # Even without lags, serial correlation and forecasts need time order.
  ordered <- if (ordered || follows_order(formulas)) TRUE else NA
  frame <- if (!is.null(data)) read_frame(data, wanted, ordered)
  others <- find_variables(
    setdiff(wanted, names(frame$columns)), formulas, data
  )
  env <- environment(x) %||% globalenv()
  if (is.null(data)) {
    frame <- loose_frame(x[[2L]], others, env, ordered)
  }
  check_not_reversed(formulas, frame$rows)
  others <- align_variables(
    others, frame, frame$owner %||% "data", formulas, ordered
  )
  list(
    response = x[[2L]], rhs = x[[3L]], label = short_label(x[[2L]]),
    aliases = NULL, index = frame$index, rows = frame$rows, env = env,
    size = frame$size, columns = c(frame$columns, others)
  )
}

#' The names of the functions that some expressions call
#' @param expressions A list of them.
#' @noRd
called_functions <- function(expressions) {
  unlist(lapply(Filter(is.call, expressions), function(expr) {
    head <- if (is_call_to(expr[[1L]], "::")) expr[[1L]][[3L]] else expr[[1L]]
    c(if (is.symbol(head)) as.character(head),
      called_functions(as.list(expr)[-1L]))
  }))
}

#' Do some formulas call a function that takes the rows to be in time order?
#' @param formulas A list of them.
#' @noRd
follows_order <- function(formulas) {
  any(called_functions(formulas) %in% c(
    "lag", "Lag", "lead", "shift", "diff", "Delt", "ROC", "cumsum", "cumprod",
    "cummax", "cummin", "filter", "rollmean", "rollmeanr", "rollapply",
    "rollapplyr", "frollmean", "SMA", "EMA"
  ))
}

#' Refuse to turn round rows that their dates have already turned round
#' @param formulas A list of formulas.
#' @param rows The user's row numbers, in time order.
#' @noRd
check_not_reversed <- function(formulas, rows) {
  if (is.unsorted(rows) && "rev" %in% called_functions(formulas)) {
    tarstar_abort(c(
      "{.fn rev} would undo the time order that the dates give the rows.",
      i = "Leave it out of the formula."
    ))
  }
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
#' @param data The user's table, which lacks them, or `NULL`.
#' @noRd
find_variables <- function(wanted, formulas, data = NULL) {
  lapply(stats::setNames(nm = wanted), function(name) {
    home <- Find(function(f) name %in% formula_variables(list(f)), formulas)
    value <- get0(name, environment(home) %||% globalenv())
    if (is.null(value) || is.function(value)) {
      known <- printable_names(as.character(colnames(data) %||% names(data)))
      like <- known[name_keys(known) == name_keys(name)]
      tarstar_abort(
        c("The variable {.var {name}} was not found.",
          i = if (length(like) > 0L) {
            "Did you mean the column {.var {like[1]}}?"
          } else {
            "Put it in {.arg data}, or check its spelling. A series passed as
             {.arg x} is called {.var y} in formulas."
          }),
        "data"
      )
    }
    value
  })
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
  text <- deparse(expr, 500L, backtick = TRUE, nlines = 1L)
  if (nchar(text) > 60L) paste0(strtrim(text, 57L), "...") else text
}
