# Variables from several objects, on one timeline. Where both sides have dates,
# rows are paired by date; otherwise by position.
#
# A frame here is as from `read_frame()`: an `index`, the user's `rows` in time
# order, and how many there were (`size`).

#' Are an index's times dates or years, and not a mere count?
#' @param index An index.
#' @noRd
is_calendar <- function(index) {
  index$kind != "plain" &&
    (is.object(index$times) || isTRUE(index_times(index)[1L] >= 1000))
}

#' An index's times as numbers on the scale of another, whatever their classes
#'
#' A month, quarter or year is its start in years, and a day is its number.
#' @param index,like Indexes.
#' @return `NULL` if the two cannot be compared.
#' @noRd
times_like <- function(index, like) {
  if ("plain" %in% c(index$kind, like$kind) ||
        is_calendar(index) != is_calendar(like)) {
    return(NULL)
  }
  if (!is.object(index$times)) {
    by_day <- is.object(like$times) && is.null(like$frequency)
    return(if (!by_day) index_times(index))
  }
  dates_like(index$times, like)
}

#' Dates or times of day as numbers on the scale of an index, or `NULL`
#' @param times Date or POSIXct.
#' @param like The index.
#' @noRd
dates_like <- function(times, like) {
  dates <- calendar_dates(times)
  if (!is.null(like$frequency)) {
    months <- min(12, 12 / like$frequency)
    return(if (months %in% 1:12) month_number(dates) %/% months * months / 12)
  }
  if (is.object(like$times)) {
    hourly <- anyDuplicated(calendar_dates(like$times)) > 0L
    as.double(if (hourly) as.POSIXct(times) else dates)
  }
}

#' The user's rows of one frame that go with each row of another
#' @param frame,timeline Frames.
#' @param name,other What to call them in messages.
#' @noRd
paired_rows <- function(frame, timeline, name, other) {
  times <- times_like(frame$index, timeline$index)
  if (is.null(times)) {
    check_same_rows(frame, timeline, name, other)
    return(timeline$rows)
  }
  wanted <- times_like(timeline$index, timeline$index)
  at <- match(round(wanted, 6L), round(times, 6L))
  if (!is_run(at) || anyDuplicated(times) > 0L ||
        !same_frequency(frame$index, timeline$index)) {
    tarstar_abort(
      c("{.var {name}} and {.var {other}} cover different dates.",
        i = "Join them with {.fn ts.intersect} or {.fn merge}, and pass the
             result as {.arg data} with a formula."),
      "data"
    )
  }
  frame$rows[at]
}

#' Do two indexes have one frequency, as far as they have any?
#' @param index,like Indexes.
#' @noRd
same_frequency <- function(index, like) {
  all(abs(index$frequency / like$frequency - 1) < 1e-6)
}

#' Refuse rows that cannot be paired by position
#' @inheritParams paired_rows
#' @noRd
check_same_rows <- function(frame, timeline, name, other) {
  if (frame$size != timeline$size ||
        is.unsorted(match(timeline$rows, frame$rows), na.rm = TRUE)) {
    tarstar_abort(
      c("{.var {name}} ({frame$size} rows) does not have the rows of
         {.var {other}} ({timeline$size}) in the same time order.",
        i = "Put all the variables in {.arg data}, and give {.arg x} as a
             formula such as {.code y ~ L(y, 1:2)}."),
      "data"
    )
  }
}

#' Could this variable have dates of its own?
#' @param value A variable.
#' @param size How many rows the data have.
#' @noRd
may_have_dates <- function(value, size) {
  named <- is.atomic(value) && is_dated_names(rownames(value) %||% names(value))
  has_times(value) || (NROW(value) == size && (named || is.data.frame(value)))
}

#' The frame of variables that lie loose in an environment
#' @param response The response's expression.
#' @param variables The variables, by name.
#' @param env The formula's environment.
#' @param ordered As in `read_frame()`.
#' @return A frame, with the name of the `owner` of its times.
#' @noRd
loose_frame <- function(response, variables, env, ordered) {
  size <- if (!any(vapply(variables, has_times, NA))) {
    response_size(response, variables, env)
  }
  for (name in names(variables)) {
    value <- variables[[name]]
    if (may_have_dates(value, size %||% NROW(value))) {
      frame <- loose_times(value, name, ordered)
      if (frame$index$kind != "plain" || has_times(value)) {
        return(c(frame, owner = name))
      }
    }
  }
  list(
    columns = list(), index = plain_index(size), rows = seq_len(size),
    size = size, owner = short_label(response)
  )
}

#' How many values a response has, whose variables are not yet checked
#' @inheritParams loose_frame
#' @noRd
response_size <- function(response, variables, env) {
  for (name in intersect(all.vars(response), names(variables))) {
    value <- variables[[name]]
    if (is_text(value) && length(value) > 1L) {
      check_variable(value, name, seq_along(value))
    }
  }
  NROW(evaluate_in(response, variables, env))
}

#' The frame of one loose variable
#'
#' A fit keeps no copy of a table that is used as in `df$y`, so that table must
#' be in order already.
#' @param value,name The variable and its name.
#' @param ordered As in `read_frame()`.
#' @noRd
loose_times <- function(value, name, ordered) {
  if (!is.data.frame(value)) {
    return(read_frame(value, character(), ordered, name))
  }
  frame <- read_frame(value, character(), isTRUE(ordered), name)
  if (is.unsorted(frame$rows)) {
    tarstar_abort(
      c("The rows of {.var {name}} are not in time order.",
        i = "Pass it as {.arg data}, and name its columns alone, as in
             {.code y ~ L(y, 1:2)}."),
      "data"
    )
  }
  frame
}

#' The names of the tables that formulas pick from, as in `df$y`
#' @param expressions A list of formulas or expressions.
#' @return The names of the columns picked are the result's names.
#' @noRd
picked_tables <- function(expressions) {
  unlist(lapply(unname(Filter(is.call, expressions)), function(expr) {
    if (!is_call_to(expr, c("$", "[[", "[")) || !is.symbol(expr[[2L]])) {
      return(picked_tables(as.list(expr)[-1L]))
    }
    column <- as.character(expr[length(expr)])
    stats::setNames(as.character(expr[[2L]]), column)
  }))
}

#' Bring loose variables onto the timeline; constants stay as they are
#' @param variables A named list.
#' @param timeline,other The timeline's frame, and what to call it in messages.
#' @param formulas The formulas that use the variables.
#' @param ordered As in `read_frame()`.
#' @noRd
align_variables <- function(variables, timeline, other, formulas, ordered) {
  picked <- picked_tables(formulas)
  first <- Position(has_times, variables)
  Map(function(value, name) {
    rows <- loose_rows(value, name, timeline, other, ordered)
    if (is.null(rows)) {
      return(value)
    }
    if (has_times(value) && timeline$index$kind == "plain") {
      check_same_times(variables[c(first, match(name, names(variables)))])
    }
    take_loose(value, name, rows, names(picked)[picked == name])
  }, variables, names(variables))
}

#' The rows of a loose variable that go with the timeline; `NULL` for a constant
#' @param value,name The variable and its name.
#' @inheritParams align_variables
#' @noRd
loose_rows <- function(value, name, timeline, other, ordered) {
  in_time <- any(timeline$index$kind != "plain", isTRUE(ordered))
  if (in_time && !identical(name, timeline$owner) &&
        may_have_dates(value, timeline$size)) {
    frame <- read_frame(value, character(), TRUE, name)
    if (frame$index$kind != "plain") {
      return(paired_rows(frame, timeline, name, other))
    }
  }
  if (has_rows(value, timeline$size)) timeline$rows
}

#' Has this variable a value for each row, rather than being a constant?
#' @inheritParams may_have_dates
#' @noRd
has_rows <- function(value, size) {
  (is.atomic(value) || is.data.frame(value)) && NROW(value) == size && size > 1L
}

#' Refuse two series that cover different dates
#' @param pair A named list of them.
#' @noRd
check_same_times <- function(pair) {
  frames <- lapply(pair, read_frame, character(), FALSE)
  if (frames[[1L]]$size == frames[[2L]]$size) {
    paired_rows(frames[[2L]], frames[[1L]], names(pair)[2L], names(pair)[1L])
  }
}

#' Some rows of a loose variable, read and checked as a column of `data` is
#' @param value,name The variable and its name.
#' @param rows Which to take.
#' @param picked The columns that the formulas pick from it by name.
#' @noRd
take_loose <- function(value, name, rows, picked) {
  columns <- if (is.data.frame(value)) value else array_table(value)$columns
  columns <- simplify_columns(list(columns = as.list(columns)))$columns
  used <- names(columns) %in% picked
  table <- is.data.frame(value) || any(used)
  for (k in which(used | !table)) {
    label <- if (table) paste0(name, "$", names(columns)[[k]]) else name
    check_variable(columns[[k]], label, seq_len(NROW(value)))
  }
  columns <- lapply(columns, take_rows, rows)
  if (table) {
    structure(columns, class = "data.frame", row.names = seq_along(rows))
  } else if (length(columns) == 1L && length(picked) == 0L) {
    columns[[1L]]
  } else {
    `colnames<-`(do.call(cbind, unname(columns)), colnames(value))
  }
}
