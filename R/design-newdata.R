# A design's columns on new data, or on its own data with more rows.
#
# A timeline is a source (see `read_source()`) cut down to `response`,
# `columns`, `rows` and `env`. One read from the user's data also has an
# `index` and the user's row numbers (`given`), and names the variables that are
# `absent`, which it holds as NA.

#' The names of a design's variables that have a value in each row
#' @param design From `build_design()`.
#' @noRd
timed_variables <- function(design) {
  columns <- design$recipe$columns
  names(columns)[vapply(columns, NROW, 1) >= design$recipe$last]
}

#' The expressions in a design's formulas, the response first
#' @param design From `build_design()`.
#' @noRd
design_expressions <- function(design) {
  recipe <- design$recipe
  list(
    recipe$response, attr(recipe$x$terms, "variables"),
    attr(recipe$q$terms, "variables")
  )
}

#' The timeline of a design's own data
#' @param design From `build_design()`.
#' @param env Where to find the functions in its formulas.
#' @noRd
own_timeline <- function(design, env) {
  recipe <- design$recipe
  list(
    response = recipe$response, columns = recipe$columns, env = env,
    rows = seq_len(max(recipe$last, vapply(recipe$columns, NROW, 1)))
  )
}

#' The timeline of new data
#' @inheritParams own_timeline
#' @param data The user's table or series.
#' @param arg The argument's name.
#' @param lone The variable that a series without a name stands for, or `NULL`.
#' @noRd
read_timeline <- function(design, data, arg, env, lone = NULL) {
  recipe <- design$recipe
  timed <- timed_variables(design)
  ordered <- !all(is.na(c(design$lag, design$delay))) ||
    has_shifts(design_expressions(design)) ||
    follows_order(design_expressions(design))
  if (!ordered && design$index$kind != "plain") {
    ordered <- NA
  }
  factors <- names(Filter(is_text, recipe$columns))
  frame <- read_frame(data, c(timed, recipe$aliases), ordered, arg, factors)
  # The series' own name comes before `y`.
  for (alias in rev(intersect(recipe$aliases, names(frame$columns)))) {
    frame$columns[["y"]] <- frame$columns[[alias]]
  }
  if (length(frame$columns) == 0L && length(lone) == 1L) {
    frame <- read_lone_variable(design, data, frame, lone, arg)
  }
  if (isTRUE(ordered)) {
    check_same_periods(frame$index, design$observed$index, arg)
  }
  columns <- recipe$columns
  columns[timed] <- lapply(timed, function(name) {
    match_variable(
      frame$columns[[name]], columns[[name]], frame$rows, name, arg
    )
  })
  list(
    response = recipe$response, columns = columns, env = env,
    rows = seq_along(frame$rows), index = frame$index, given = frame$rows,
    absent = setdiff(timed, names(frame$columns))
  )
}

#' Read data that name no variable as the one variable that is wanted
#' @inheritParams read_timeline
#' @param frame From `read_frame()`.
#' @noRd
read_lone_variable <- function(design, data, frame, lone, arg) {
  if (is.atomic(data) && NCOL(data) == 1L && is.null(colnames(data))) {
    frame$columns[[lone]] <- take_loose(data, arg, frame$rows, character())
  } else if (design$recipe$series && lone == "y") {
    frame <- read_series(data, arg)
    frame$columns <- list(y = frame$values)
  }
  frame
}

#' Refuse new data in which a lag would be another length of time
#' @param index,fitted Their index, and that of the fit's data.
#' @param arg The argument's name.
#' @noRd
check_same_periods <- function(index, fitted, arg) {
  if (!is_calendar(index) || !is_calendar(fitted) || index_length(index) < 2L) {
    return(invisible())
  }
  same <- if (is.null(fitted$frequency)) {
    !is.object(fitted$times) || !isTRUE(index$frequency <= 12)
  } else {
    all(abs(diff(times_like(index, fitted)) * fitted$frequency - 1) < 0.01)
  }
  if (!same) {
    steps <- function(x) { # nolint: object_usage_linter.
      paste(index_labels(index_subset(x, 1:2)), collapse = " to ")
    }
    tarstar_abort(
      c("The periods of {.arg {arg}} are not those of the fit: it steps from
         {steps(index)}, and the fit from {steps(fitted)}.",
        i = "Give one row for each of the fit's periods, or leave out the
             dates."),
      "data"
    )
  }
}

#' New values of a variable, in the type that it had in the fit
#' @param new The values, or `NULL`, which gives `NA`s.
#' @param old Those in the fit.
#' @param rows The user's number for each row of the new data.
#' @param name,arg The names of the variable and the argument.
#' @noRd
match_variable <- function(new, old, rows, name, arg) {
  if (all(is.na(new))) {
    return(take_rows(old, rep(NA_integer_, length(rows))))
  }
  if (is.factor(old)) {
    new <- as.character(new)
    return(factor(
      new, union(levels(old), new[!is.na(new)]), ordered = is.ordered(old)
    ))
  }
  if (is.character(old)) {
    return(as.character(new))
  }
  if (is_text(new) && is.numeric(old)) {
    refuse_text(new, name, rows)
  }
  shape <- function(x) c(is.numeric(x), is.logical(x), NCOL(x))
  if (any(shape(new) != shape(old))) {
    tarstar_abort(
      c("{.var {name}} is {.cls {class(new)}} in {.arg {arg}}, but was
         {.cls {class(old)}} in the fit.",
        i = "Give it the same type and number of columns."),
      "data"
    )
  }
  new
}

#' Refuse new data that lack a variable
#' @param design From `build_design()`.
#' @param timeline From `read_timeline()`.
#' @param expressions A list of what must be evaluated on it.
#' @param arg The argument's name.
#' @param hint What to do, as plain text.
#' @noRd
check_timeline_has <- function(design, timeline, expressions, arg, hint) {
  wanted <- formula_variables(lapply(expressions, freeze, design, timeline$env))
  lacking <- setdiff(wanted, setdiff(names(timeline$columns), timeline$absent))
  if (length(lacking) > 0L) {
    tarstar_abort(
      c("{.arg {arg}} lacks the variable{?s} {.var {lacking}}.", i = "{hint}"),
      "data"
    )
  }
}

#' Replace summaries such as `mean(z)` by the values that they had in the fit
#' @param expr An expression.
#' @inheritParams own_timeline
#' @noRd
freeze <- function(expr, design, env) {
  if (!is.call(expr) || is_call_to(expr, c("$", "::", "function"))) {
    return(expr)
  }
  if (!is_call_to(expr, c("L", "d", "list"))) {
    value <- tryCatch(
      suppressWarnings(eval(expr, formula_scope(design$recipe$columns, env))),
      error = function(error) NULL
    )
    if (is.atomic(value) && length(value) %in% seq_len(length(design$y) - 1L)) {
      return(value)
    }
    if (is.matrix(value)) {
      # scale(), poly() and splines keep their constants at any depth.
      expr <- stats::makepredictcall(value, expr)
    }
  }
  for (i in seq_along(expr)[-1L]) {
    if (is.call(expr[[i]])) {
      expr[[i]] <- freeze(expr[[i]], design, env)
    }
  }
  expr
}

#' Evaluate a part of a design's formulas on a timeline
#' @param expr The part.
#' @param design From `build_design()`.
#' @param timeline A timeline.
#' @noRd
timeline_values <- function(expr, design, timeline) {
  frozen <- freeze(expr, design, timeline$env)
  as.double(evaluate_in(frozen, timeline$columns, timeline$env))
}

#' One of a design's blocks on a timeline, coded as it was in the fit
#' @param name `"x"` or `"q"`.
#' @inheritParams timeline_values
#' @param rows Those on which a factor must have a level that the fit knows.
#' @noRd
rebuild_block <- function(name, design, timeline, rows = timeline$rows) {
  recipe <- design$recipe[[name]]
  if (is.null(recipe$terms)) {
    y <- timeline_values(timeline$response, design, timeline)
    return(lag_block(y, timeline$response, recipe$lags, recipe$intercept))
  }
  terms <- recipe$terms
  attr(terms, "predvars") <- freeze(
    attr(terms, "predvars") %||% attr(terms, "variables"), design, timeline$env
  )
  frame <- formula_frame(terms, timeline)
  for (variable in names(recipe$levels)) {
    frame[[variable]] <- known_levels(
      frame[[variable]], recipe$levels[[variable]], rows, variable
    )
  }
  values <- stats::model.matrix(attr(frame, "terms"), frame, recipe$contrasts)
  list(
    values = values, frame = frame, recipe = recipe,
    parts = c(list(list()), term_parts(terms))[attr(values, "assign") + 1L]
  )
}

#' A variable as a factor with the levels of the fit
#' @param values,name The variable and its name.
#' @param levels Those levels.
#' @inheritParams rebuild_block
#' @noRd
known_levels <- function(values, levels, rows, name) {
  new <- setdiff(as.character(values[rows]), c(levels, NA))
  if (length(new) > 0L) {
    tarstar_abort(
      c("{.var {name}} has the level{?s} {.val {new}}, which the fit never
         saw.",
        i = "Its levels are {.val {levels}}."),
      "data"
    )
  }
  factor(values, levels)
}

#' The outside variables of a design's dynamics, on a timeline
#' @inheritParams rebuild_block
#' @return For each, its `values` on the `rows` and the `parts` that make it.
#' @noRd
rebuild_outside <- function(design, timeline, rows) {
  sources <- design$dynamics$sources
  names <- unique(unlist(lapply(sources, `[[`, "block")))
  blocks <- lapply(stats::setNames(nm = names), function(name) {
    block <- rebuild_block(name, design, timeline, rows)
    source <- Find(function(s) identical(s[["block"]], name), sources)
    block$values <- fixed_factors(block, source$without)
    block
  })
  lapply(sources, function(source) {
    if (is.null(source[["block"]])) {
      values <- timeline_values(source$expression, design, timeline)
      return(list(values = values[rows], parts = list(source$expression)))
    }
    block <- blocks[[source$block]]
    parts <- block$parts[[source$column]]
    list(
      values = unname(block$values[rows, source$column]),
      parts = parts[!parts %in% source$without]
    )
  })
}

#' The shortest lag at which some expressions use a variable; `Inf` if none does
#' @param expressions A list of them, with their lags written out.
#' @param name The variable's name.
#' @noRd
least_lag <- function(expressions, name) {
  min(Inf, vapply(expressions, function(expr) {
    if (is_call_to(expr, "L")) {
      shift_of(expr) + least_lag(list(expr[[2L]]), name)
    } else if (is.call(expr)) {
      least_lag(as.list(expr)[-1L], name)
    } else if (identical(expr, as.symbol(name))) {
      0
    } else {
      Inf
    }
  }, 1))
}

#' Carry a timeline on past one of its rows
#'
#' A variable that `future` lacks keeps whatever values it already had there.
#' @inheritParams timeline_values
#' @param last That row.
#' @param h How many rows to add.
#' @param future From `read_timeline()`, or `NULL`.
#' @noRd
extend_timeline <- function(design, timeline, last, h, future) {
  padded <- function(values, rows) {
    take_rows(values, replace(rows, rows > NROW(values), NA))
  }
  for (name in timed_variables(design)) {
    values <- padded(timeline$columns[[name]], seq_len(last + h))
    if (!is.null(future) && !name %in% future$absent) {
      join <- if (is.matrix(values)) rbind else c
      values <- join(
        take_rows(values, seq_len(last)),
        padded(future$columns[[name]], seq_len(h))
      )
    }
    timeline$columns[[name]] <- values
  }
  timeline$rows <- seq_len(last + h)
  timeline
}

#' Some rows of a timeline
#' @inheritParams timeline_values
#' @param rows Which to keep.
#' @noRd
timeline_rows <- function(design, timeline, rows) {
  timed <- timed_variables(design)
  timeline$columns[timed] <- lapply(timeline$columns[timed], take_rows, rows)
  timeline$rows <- seq_along(rows)
  if (!is.null(timeline$index)) {
    timeline$index <- index_subset(timeline$index, rows)
    timeline$given <- timeline$given[rows]
  }
  timeline
}
