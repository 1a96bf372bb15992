# The design: the response, regressors and transition candidates of a model on
# the rows that all of them share. Every fit and test starts here.

#' Build a design
#' @param x,data,order,lags,delay,transition,common,intercept The user's
#'   arguments. `lags` is one vector; a formula gets `order` or `lags` added.
#' @param name The expression that the user passed as `x`.
#' @param switching Does the model have a transition variable?
#' @param presample The least number of leading values to condition on.
#' @param sample `NULL` for an unbroken run of rows, or from `new_sample()`,
#'   which adds the fields of `note_sample()`.
#' @param in_time Put the rows in time order even if the model has no lags?
#' @return A list of plain data, with `n` rows:
#'   * `y`, `x`, `q`: the response, and matrices with named columns of
#'     regressors (any constant first) and of transition candidates.
#'   * `lag`, `delay`: the lag of the response that each column of `x` and `q`
#'     is, or `NA`.
#'   * `common`: which columns of `x` do not switch.
#'   * `intercept`, `label`, `index`, `rows` (the user's row numbers) and
#'     `timeline` (their places in the recipe's columns).
#'   * `observed`: the `values` and `index` of the response with its presample.
#'   * `dynamics`: how to simulate; see `design_dynamics()`.
#'   * `recipe`: how to make the columns from new data.
#' @noRd
build_design <- function(x, data = NULL, order = NULL, lags = NULL,
                         delay = NULL, transition = NULL, common = NULL,
                         intercept = TRUE, name = NULL, switching = TRUE,
                         presample = 0L, sample = NULL, in_time = FALSE) {
  intercept <- check_flag(intercept, "intercept")
  if (!is.null(order)) {
    order <- check_order(order)
  }
  check_one_sided(transition, "transition", "~ z or ~ L(d(y), 1)")
  check_one_sided(common, "common", "~ z or ~ L(y, 2)")
  extras <- list(transition, common)
  ordered <- in_time || !is.null(c(order, lags, delay)) ||
    has_shifts(c(list(x), extras))
  source <- read_source(x, data, extras, name, ordered)
  source$response <- expand_response(source)
  y <- response_values(source)
  lags <- resolve_lags(y, order, lags, intercept, choose = is.null(source$rhs))
  blocks <- list(x = regressor_block(source, y, lags, common, intercept))
  blocks$q <- if (switching) {
    transition_block(source, y, delay, transition, blocks$x$lag)
  } else {
    lag_block(y, source$response, integer())
  }
  if (is.null(sample)) {
    rows <- usable_rows(y, blocks, source, presample)
    design <- new_design(y, blocks, source, rows)
  } else {
    ordered <- ordered || is.null(source$rhs)
    chosen <- sample_rows(y, blocks, source, sample, x, data, ordered)
    if (length(blocks$x$recipe$levels) > 0L) {
      # As in lm(), factors lose the levels that these rows do not have.
      source$used <- chosen$rows
      blocks$x <- regressor_block(source, y, lags, common, intercept)
    }
    design <- new_design(y, blocks, source, chosen$rows)
    design <- note_sample(design, chosen, source, sample)
  }
  check_design(design)
  design
}

#' Assemble a design
#' @param y The response over the whole timeline.
#' @param blocks The regressors `x` and the candidates `q`.
#' @param source From `read_source()`.
#' @param rows The rows of the timeline to use.
#' @noRd
new_design <- function(y, blocks, source, rows) {
  before <- seq_len(rows[[1L]] - 1L)
  observed <- c(before[before > max(0L, which(!is.finite(y[before])))], rows)
  list(
    y = y[rows],
    x = blocks$x$values[rows, , drop = FALSE],
    q = blocks$q$values[rows, , drop = FALSE],
    lag = blocks$x$lag, delay = blocks$q$lag, common = blocks$x$common,
    intercept = any(lengths(blocks$x$parts) == 0L),
    label = source$label, index = index_subset(source$index, rows),
    rows = source$rows[rows], timeline = rows,
    observed = list(
      values = y[observed], index = index_subset(source$index, observed)
    ),
    dynamics = design_dynamics(blocks, source, rows),
    recipe = list(
      response = source$response, aliases = source$aliases,
      x = blocks$x$recipe, q = blocks$q$recipe, last = rows[[length(rows)]],
      columns = Filter(is.atomic, source$columns), series = is.null(source$rhs)
    )
  )
}

#' Do any of these formulas lag or difference?
#' @param formulas A list of formulas and other things.
#' @noRd
has_shifts <- function(formulas) {
  shifts <- function(expr) {
    is.call(expr) &&
      (is_call_to(expr, c("L", "d")) || has_shifts(as.list(expr)))
  }
  any(vapply(formulas, shifts, NA))
}

#' The response's expression, with its lags written out
#' @param source From `read_source()`.
#' @noRd
expand_response <- function(source) {
  versions <- expand_variable(source$response, source)
  if (length(versions) != 1L) {
    refuse_argument(source$response, "x", "a formula with one response")
  }
  versions[[1L]]
}

#' The response over the whole timeline
#' @param source From `read_source()`.
#' @noRd
response_values <- function(source) {
  if (is.null(source$rhs)) {
    return(source$columns$y)
  }
  y <- evaluate_in(source$response, source$columns, source$env)
  check_timeline(length(y), length(source$rows), source$response)
  check_numeric_column(y, source$label)
}

#' Check an order
#' @param order The user's value.
#' @noRd
check_order <- function(order) {
  hint <- if (is.list(order) || NCOL(order) > 1L) {
    "Pass a table by name: data = ..."
  } else if (length(order) > 1L) {
    "For chosen lags use lags = c(1, 3), and for those of each regime a list."
  }
  check_count(order, "order", 0L, limits$order, hint)
}

#' The lags that `order` or `lags` ask for
#' @param y The response.
#' @param order,lags,intercept The user's arguments.
#' @param choose Choose the order by AIC when both are `NULL`?
#' @noRd
resolve_lags <- function(y, order, lags, intercept, choose) {
  if (!is.null(order) && !is.null(lags)) {
    tarstar_abort(c(
      "Give {.arg order} or {.arg lags}, not both.",
      i = "{.code order = 3} means {.code lags = 1:3}."
    ))
  }
  if (!is.null(order)) {
    lags <- seq_len(order)
  } else if (is.null(lags) && choose) {
    lags <- seq_len(select_order(y, intercept = intercept, min_order = 1L))
  }
  lags <- check_counts(lags, "lags", empty = TRUE)
  check_memory(
    length(y) * (4 * length(lags) + 12), "Use fewer lags or a shorter series."
  )
  lags
}

#' The regressors, with the flags of those that are `common`
#' @param source From `read_source()`.
#' @param y The response.
#' @param lags Lags of the response to include.
#' @param common,intercept The user's arguments.
#' @noRd
regressor_block <- function(source, y, lags, common, intercept) {
  if (is.null(source$rhs) && is.null(common)) {
    block <- lag_block(y, source$response, lags, intercept)
    block$common <- logical(length(block$lag))
    return(block)
  }
  shared <- formula_terms(expand_terms(common[[2L]] %||% 1, source), source)
  products <- lapply(term_parts(shared), function(parts) {
    Reduce(function(a, b) call(":", a, b), parts)
  })
  rhs <- sum_of(c(
    list(expand_terms(expand_dot(source), source)),
    lag_calls(source$response, lags), products, if (!intercept) list(0)
  ))
  block <- formula_block(formula_terms(rhs, source), source)
  keys <- function(terms) {
    vapply(terms, function(p) toString(sort(vapply(p, deparse1, ""))), "")
  }
  fixed <- c(keys(term_parts(shared)), if (names_one(common[[2L]])) "")
  block$common <- keys(block$parts) %in% fixed
  block
}

#' The right side, with `.` replaced by the variables not in the response
#' @param source From `read_source()`.
#' @noRd
expand_dot <- function(source) {
  rhs <- source$rhs %||% 1
  others <- setdiff(names(source$columns), all.vars(source$response))
  others <- others[lengths(source$columns[others]) == length(source$rows)]
  dot <- call("(", sum_of(lapply(others, as.symbol)) %||% 1)
  do.call(substitute, list(rhs, list(. = dot)))
}

#' Does a sum of terms spell out the constant, as `1 + z` does?
#' @param expr The right side of a formula.
#' @noRd
names_one <- function(expr) {
  if (is_call_to(expr, c("+", "("))) {
    return(any(vapply(as.list(expr)[-1L], names_one, NA)))
  }
  is.numeric(expr) && expr == 1
}

#' The candidate transition variables
#' @param source From `read_source()`.
#' @param y The response.
#' @param delay,transition The user's arguments.
#' @param lags The lag of the response that each regressor is, or `NA`.
#' @noRd
transition_block <- function(source, y, delay, transition, lags) {
  if (!is.null(delay) && !is.null(transition)) {
    tarstar_abort(c(
      "Give {.arg delay} or {.arg transition}, not both.",
      i = "{.code delay = 2} means {.code transition = ~ L(y, 2)}."
    ))
  }
  if (is.null(transition)) {
    delay <- check_counts(
      delay %||% lags[!is.na(lags)], "delay", empty = is.null(delay),
      hint = "A delay of 2 makes y[t-2] the transition variable."
    )
    check_memory(
      length(y) * (4 * (length(lags) + length(delay)) + 8),
      "Use fewer lags or delays, or a shorter series."
    )
    block <- lag_block(
      tie_values(y, list(source$response)), source$response, delay
    )
  } else {
    rhs <- call("+", expand_terms(transition[[2L]], source), 0)
    terms <- formula_terms(rhs, source)
    for (variable in as.list(attr(terms, "variables"))[-1L]) {
      check_numeric_column(
        evaluate_in(variable, source$columns, source$env), short_label(variable)
      )
    }
    block <- restore_ties(formula_block(terms, source))
  }
  if (ncol(block$values) == 0L) {
    tarstar_abort(c(
      "The model has no transition variable.",
      i = "Give {.arg delay} or {.arg transition}, or a lag of the response."
    ))
  }
  block
}
