# Where a forecast starts: the data up to the origin, and the future values of
# the outside variables.

#' A fit whose rows have gaps, with the dynamics that hold at its last row
#' @param object A fit.
#' @param env Where to find the functions in its formulas.
#' @noRd
bridge_gaps <- function(object, env) {
  design <- object$design
  if (isTRUE(design$dynamics$gaps)) {
    timeline <- own_timeline(design, env)
    last <- design$recipe$last
    blocks <- lapply(c(x = "x", q = "q"), rebuild_block, design, timeline, last)
    object$design$dynamics <- design_dynamics(blocks, timeline, last)
    object$design$dynamics$bridged <- TRUE
  }
  object
}

#' The outside columns that some laws read
#' @param laws A list of them.
#' @noRd
used_outside <- function(laws) {
  programs <- c(
    laws[[1L]]$regressors, laws[[1L]][["lags"]],
    unique(lapply(laws, `[[`, "transition"))
  )
  columns <- lapply(programs, \(p) p$arguments[p$operations == "outside"])
  sort(unique(as.double(unlist(columns))))
}

#' The past from which a forecast starts
#' @param design From `build_design()`.
#' @param history The user's data, or `NULL` for the design's own.
#' @param arg The name of the argument that gave them.
#' @param env Where to find the functions in the formulas.
#' @return A list: the `timeline` and its `last` row, the `observed` response
#'   with its `values` and `index`, and a `record` that ends there.
#' @noRd
forecast_past <- function(design, history, arg, env) {
  dynamics <- require_dynamics(design)
  if (is.null(history)) {
    past <- list(
      timeline = own_timeline(design, env), last = design$recipe$last,
      observed = design$observed, record = dynamics
    )
    if (is.null(dynamics$bridged)) {
      return(past)
    }
  } else {
    past <- read_history(design, history, arg, env)
  }
  series <- timeline_values(dynamics$expression, design, past$timeline)
  series <- last_known(series[seq_len(past$last)], dynamics$memory)
  periods <- length(series) - dynamics$memory
  rows <- past$last - periods + seq_len(periods)
  if (is.null(history)) {
    series <- utils::tail(series, dynamics$memory)
    rows <- integer()
  }
  outside <- rebuild_outside(design, past$timeline, rows)
  past$record <- list(
    series = series, memory = dynamics$memory,
    outside = outside_matrix(outside, length(rows))
  )
  past
}

#' Read the data from whose end a forecast is to start
#' @inheritParams forecast_past
#' @noRd
read_history <- function(design, history, arg, env) {
  response <- design$recipe$response
  timeline <- read_timeline(
    design, history, arg, env, formula_variables(list(response))
  )
  check_timeline_has(
    design, timeline, list(response), arg,
    "The forecast starts from the last values of the response in it."
  )
  y <- timeline_values(response, design, timeline)
  known <- which(!is.na(y))
  if (length(known) == 0L) {
    last_known(numeric(), max(1L, design$dynamics$memory))
  }
  rows <- seq.int(known[[1L]], max(known))
  list(
    timeline = timeline, last = max(known),
    observed = list(
      values = y[rows], index = index_subset(timeline$index, rows)
    )
  )
}

#' The finite values at the end of a series
#' @param series Numbers.
#' @param memory How many there must be.
#' @noRd
last_known <- function(series, memory) {
  known <- series[seq_along(series) > max(0L, which(!is.finite(series)))]
  if (length(known) < memory) {
    tarstar_abort(
      c("The forecast needs the last {memory} value{?s} of the series, but the
         data end with {length(known)} that {?is/are} known and finite.",
        i = "Give a longer {.arg history}, or fill in the missing values."),
      "data"
    )
  }
  known
}

#' The outside variables as the core takes them
#' @param outside From `rebuild_outside()`.
#' @param rows How many rows they have.
#' @noRd
outside_matrix <- function(outside, rows) {
  matrix(
    as.double(unlist(lapply(outside, `[[`, "values"))), rows, length(outside)
  )
}

#' Read the future values of the outside variables
#'
#' Where both have dates, the rows that are not after the origin are skipped.
#' @param design From `build_design()`.
#' @param newdata The user's value.
#' @param past From `forecast_past()`.
#' @noRd
read_future <- function(design, newdata, past) {
  lone <- setdiff(timed_variables(design), all.vars(design$recipe$response))
  future <- read_timeline(design, newdata, "newdata", past$timeline$env, lone)
  index <- past$observed$index
  times <- times_like(future$index, index)
  if (is.null(times)) {
    return(future)
  }
  end <- utils::tail(times_like(index, index), 1L)
  ahead <- (times - end) * (index$frequency %||% 1)
  rows <- which(ahead > 1e-3)
  regular <- !is.null(index$frequency)
  if (length(rows) == 0L || (regular && ahead[[rows[[1L]]]] > 1.5)) {
    tarstar_abort(
      c("{.arg newdata} covers {index_labels(future$index)[[1L]]} to
         {utils::tail(index_labels(future$index), 1L)}, but the forecast starts
         in {index_labels(index_extend(index, 1L))}.",
        i = "Give values from that period on, or give them without dates."),
      "data"
    )
  }
  timeline_rows(design, future, rows)
}

#' The outside variables over the horizon
#' @inheritParams read_future
#' @param future From `read_future()`, or `NULL`.
#' @param h The horizon.
#' @param used From `used_outside()`.
#' @noRd
future_outside <- function(design, past, future, h, used) {
  if (length(used) == 0L) {
    return(matrix(0, 0L, 0L))
  }
  timeline <- extend_timeline(design, past$timeline, past$last, h, future)
  outside <- rebuild_outside(design, timeline, past$last + seq_len(h))
  for (column in outside[used]) {
    step <- match(FALSE, is.finite(column$values))
    if (!is.na(step)) {
      parts <- unlist(lapply(outside[used], `[[`, "parts"), recursive = FALSE)
      check_future_rows(design, timeline, past$last, h, parts)
      label <- paste(vapply(column$parts, short_label, ""), collapse = ":")
      tarstar_abort(
        c("{.var {label}} is {format(column$values[[step]])} at step {step} of
           the forecast.",
          i = "Check the last values of its variables, and their future ones."),
        "data"
      )
    }
  }
  outside_matrix(outside, h)
}

#' Say which outside variables lack future values, and how many
#' @inheritParams future_outside
#' @param timeline From `extend_timeline()`.
#' @param last Its row at the origin.
#' @param parts The expressions that must be evaluated.
#' @noRd
check_future_rows <- function(design, timeline, last, h, parts) {
  parts <- lapply(parts, freeze, design, timeline$env)
  names <- intersect(formula_variables(parts), timed_variables(design))
  needed <- vapply(names, function(name) h - least_lag(parts, name), 1)
  known <- vapply(timeline$columns[names], function(values) {
    sum(cumprod(stats::complete.cases(take_rows(values, last + seq_len(h)))))
  }, 1)
  short <- known < needed
  if (any(short)) {
    counts <- sprintf( # nolint: object_usage_linter.
      "%s (%s needed, %.0f given)", encodeString(names[short], quote = "`"),
      vapply(needed[short], count_of, "", "row"), known[short]
    )
    tarstar_abort(
      c("A forecast {h} step{?s} ahead lacks future values of {counts}.",
        i = "Give them in {.arg newdata}, with a row for each period after the
             end of the data."),
      "data"
    )
  }
}

#' Refuse to undo a transformation that was made before the fit
#' @param design From `build_design()`.
#' @noRd
check_untransformed <- function(design) {
  unnamed <- design$recipe$series && length(design$recipe$aliases) == 0L
  if (unnamed && grepl("\\b(log(10|2|1p)?|sqrt|diff)[(]", design$label)) {
    tarstar_abort(
      c("{.code {design$label}} was computed before the fit, so it cannot be
         undone.",
        i = "Transform in a formula, as in {.code log(y) ~ 1} with {.arg order},
             or leave {.arg scale} out."),
      "model"
    )
  }
}

#' The series inside a response such as `d(log(y))`
#' @inheritParams read_future
#' @return Its `origin`, `label` and `observed` values, or `NULL` if the
#'   response is a plain variable.
#' @noRd
original_series <- function(design, past) {
  response <- design$recipe$response
  if (!is.call(response)) {
    check_untransformed(design)
    return(NULL)
  }
  states <- state_candidates(response)
  state <- states[[length(states)]]
  context <- list2env(list(
    source = past$timeline, series = state$series, rows = past$last,
    atoms = expression_atoms(response)
  ))
  if (identical(state$series, response)) {
    tarstar_abort(
      c("{.code {design$label}} cannot be undone.",
        i = "{.code scale = \"original\"} undoes {.fn d}, {.fn log} and a
             leading factor, as in {.code I(100 * d(log(y)))}."),
      "model"
    )
  }
  restore <- compile_term(state$value, 0, context)
  values <- timeline_values(state$series, design, past$timeline)
  values <- values[seq_len(past$last)]
  memory <- program_memory(list(restore))
  at <- past$observed$index$at
  list(
    origin = new_origin(
      utils::tail(last_known(values, memory), memory), restore = restore
    ),
    label = short_label(state$series), series = values,
    rows = past$last - max(at) + at
  )
}
