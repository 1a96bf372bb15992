# How a design evolves: each column as a program that the simulator can run.
#
# The simulated "series" is the response, or what lies inside it: for
# d(y) ~ L(y, 1) it is y. Whatever involves its lags is compiled to a postfix
# program (src/model/term.h). All else is an outside variable, held fixed.

# The functions that the core knows, with their numbers of arguments.
term_functions <- c(
  `+` = 2L, `-` = 2L, `*` = 2L, `/` = 2L, `^` = 2L, `<` = 2L, `<=` = 2L,
  `>` = 2L, `>=` = 2L, `==` = 2L, `!=` = 2L, `&` = 2L, `|` = 2L, pmin = 2L,
  pmax = 2L, `!` = 1L, abs = 1L, sign = 1L, sqrt = 1L, exp = 1L, log = 1L,
  log10 = 1L, log1p = 1L, sin = 1L, cos = 1L, tanh = 1L
)

#' A program of one instruction
#' @param operation `"number"`, `"lag"`, `"outside"`, `"response"`, or a name
#'   in `term_functions`.
#' @param argument The number, the lag or the outside column.
#' @param operands The programs of a function's arguments.
#' @noRd
term_program <- function(operation, argument = 0, operands = list()) {
  list(
    operations = c(unlist(lapply(operands, `[[`, "operations")), operation),
    arguments = c(
      unlist(lapply(operands, `[[`, "arguments")), as.double(argument)
    )
  )
}

#' The programs of a constant and some lags
#' @param lags Whole numbers.
#' @param intercept Start with a constant?
#' @noRd
lag_programs <- function(lags, intercept = FALSE) {
  c(
    if (intercept) list(term_program("number", 1)),
    lapply(lags, function(k) term_program("lag", k))
  )
}

#' The longest lag in some programs
#' @param programs A list of them, and `NULL`s.
#' @noRd
program_memory <- function(programs) {
  lags <- lapply(programs, function(p) p$arguments[p$operations == "lag"])
  as.integer(max(0, unlist(lags)))
}

#' How to simulate from a design
#' @param blocks The regressors `x` and the candidates `q`.
#' @param source From `read_source()`.
#' @param rows The rows of the timeline in use.
#' @return A list: the programs `x` and `q` for the columns; `restore`, `NULL`
#'   or the program that gives the series from the response; `memory`, the
#'   longest lag; `series`, with that many values before the rows; `outside`, a
#'   matrix on the rows; `sources`, what each of its columns is; and the series'
#'   `expression`. Or only `problem`, the term that cannot be simulated.
#' @noRd
design_dynamics <- function(blocks, source, rows) {
  problem <- NULL
  for (state in state_candidates(source$response)) {
    attempt <- tryCatch(
      compile_dynamics(blocks, source, rows, state),
      tarstar_uncompiled = conditionMessage
    )
    if (is.list(attempt)) {
      return(attempt)
    }
    problem <- attempt
  }
  list(problem = problem)
}

#' The dynamics of a design, or an error that says why it has none
#' @param design From `build_design()`.
#' @noRd
require_dynamics <- function(design) {
  if (isTRUE(design$dynamics$gaps)) {
    tarstar_abort(
      c("A model with lags cannot be simulated along rows that have gaps.",
        i = "Fit it to an unbroken run of rows."),
      "model"
    )
  }
  problem <- design$dynamics$problem
  if (!is.null(problem)) {
    tarstar_abort(
      c("{.code {problem}} cannot be rebuilt along a simulated path.",
        i = "Write it with {.fn L}, {.fn d}, arithmetic, comparisons and
             {.fn {grep('^[a-z]', names(term_functions), value = TRUE)}}."),
      "model"
    )
  }
  design$dynamics
}

#' What the simulated series could be, from the response inwards
#' @param expr The response, or a part of it.
#' @param value An expression for `expr` in terms of the response.
#' @return A list of pairs: the `series`, and its `value`.
#' @noRd
state_candidates <- function(expr, value = quote(.response)) {
  inner <- if (is_call_to(expr, c("I", "("))) {
    list(expr[[2L]], value)
  } else if (is_call_to(expr, "d")) {
    earlier <- call("L", expr[[2L]], shift_of(expr))
    list(expr[[2L]], call("+", value, earlier))
  } else if (is_call_to(expr, "log") && length(expr) == 2L) {
    list(expr[[2L]], call("exp", value))
  } else if (is_call_to(expr, "*") && is.numeric(expr[[2L]])) {
    list(expr[[3L]], call("/", value, expr[[2L]]))
  }
  c(
    list(list(series = expr, value = value)),
    if (!is.null(inner)) state_candidates(inner[[1L]], inner[[2L]])
  )
}

#' The lag in an expanded call to `L()` or `d()`
#' @param expr The call.
#' @noRd
shift_of <- function(expr) {
  if (length(expr) == 3L) expr[[3L]] else 1
}

#' Compile a design for one choice of the series
#' @inheritParams design_dynamics
#' @param state One of `state_candidates()`.
#' @noRd
compile_dynamics <- function(blocks, source, rows, state) {
  context <- list2env(list(
    source = source, series = state$series, rows = rows,
    atoms = expression_atoms(source$response),
    outside = list(), sources = list()
  ))
  x <- compile_block(blocks$x, "x", context)
  q <- compile_block(blocks$q, "q", context)
  restore <- if (is.call(state$value)) compile_term(state$value, 0, context)
  memory <- program_memory(c(x, q, list(restore)))
  series <- as.double(evaluate_in(state$series, source$columns, source$env))
  list(
    x = x, q = q, restore = restore, memory = memory,
    series = series[c(rows[[1L]] - rev(seq_len(memory)), rows)],
    outside = matrix(as.double(unlist(context$outside)), length(rows)),
    sources = context$sources, expression = state$series
  )
}

#' The variables in an expression; `df$y` counts as one
#' @param expr The expression.
#' @param lagged Only those inside `L()` or `d()`?
#' @noRd
expression_atoms <- function(expr, lagged = FALSE) {
  if (is.symbol(expr) || is_call_to(expr, c("$", "[", "[["))) {
    return(if (!lagged) deparse1(expr))
  }
  if (!is.call(expr)) {
    return(NULL)
  }
  lagged <- lagged && !is_call_to(expr, c("L", "d"))
  unique(unlist(lapply(as.list(expr)[-1L], expression_atoms, lagged)))
}

#' Does an expression change when the series is simulated?
#'
#' In log(y / z) ~ z the response has two variables, and z is held fixed.
#' @param expr The expression.
#' @param context From `compile_dynamics()`.
#' @param lag The lag at which it is taken.
#' @noRd
is_dynamic <- function(expr, context, lag = 0) {
  lagged <- lag == 0 && length(context$atoms) > 1L
  any(expression_atoms(expr, lagged) %in% c(context$atoms, ".response")) ||
    ".response" %in% all.vars(expr)
}

#' The programs of a block's columns
#' @param block A block.
#' @param name `"x"` or `"q"`.
#' @param context From `compile_dynamics()`.
#' @noRd
compile_block <- function(block, name, context) {
  moving <- lapply(block$parts, function(parts) {
    Filter(function(part) is_dynamic(part, context), parts)
  })
  programs <- lapply(moving, lapply, compile_term, 0, context)
  mixed <- lengths(moving) < lengths(block$parts)
  variables <- unique(unlist(moving, recursive = FALSE))
  check_numeric_parts(block, variables)
  fixed <- if (any(mixed)) fixed_factors(block, variables)
  lapply(seq_along(programs), function(j) {
    factors <- programs[[j]]
    if (mixed[[j]]) {
      origin <- list(block = name, column = j, without = variables)
      factors <- c(factors, list(add_outside(fixed[, j], origin, context)))
    }
    times <- function(a, b) term_program("*", operands = list(a, b))
    Reduce(times, factors) %||% term_program("number", 1)
  })
}

#' Where some variables stand in a block's model frame
#' @param block A block from a formula.
#' @param variables A list of expressions.
#' @noRd
frame_positions <- function(block, variables) {
  known <- as.list(attr(block$recipe$terms, "variables"))[-1L]
  match(vapply(variables, deparse1, ""), vapply(known, deparse1, ""))
}

#' Give up on a moving variable that R coded as a factor
#' @inheritParams frame_positions
#' @noRd
check_numeric_parts <- function(block, variables) {
  if (!is.null(block$frame)) {
    numeric <- vapply(block$frame[frame_positions(block, variables)],
                      is.numeric, NA)
    if (!all(numeric)) {
      give_up(variables[!numeric][[1L]])
    }
  }
}

#' A block's columns with its moving variables set to 1
#' @inheritParams frame_positions
#' @noRd
fixed_factors <- function(block, variables) {
  if (length(variables) == 0L) {
    return(block$values)
  }
  frame <- block$frame
  frame[frame_positions(block, variables)] <- 1
  stats::model.matrix(attr(frame, "terms"), frame, block$recipe$contrasts)
}

#' Register an outside variable, and return the program that reads it
#' @param values Its values over the whole timeline.
#' @param origin What it is: an `expression`, or a `column` of a `block`.
#' @param context From `compile_dynamics()`.
#' @noRd
add_outside <- function(values, origin, context) {
  context$outside <- c(context$outside, list(unname(values[context$rows])))
  context$sources <- c(context$sources, list(origin))
  term_program("outside", length(context$outside))
}

#' Abandon this choice of the series
#' @param expr The expression that cannot be compiled.
#' @noRd
give_up <- function(expr) {
  stop(errorCondition(short_label(expr), class = "tarstar_uncompiled"))
}

#' Compile an expression
#' @inheritParams is_dynamic
#' @noRd
compile_term <- function(expr, lag, context) {
  if (identical(expr, quote(.response))) {
    return(term_program("response"))
  }
  if (identical(expr, context$series)) {
    return(if (lag > 0) term_program("lag", lag) else refuse_present(context))
  }
  if (!is_dynamic(expr, context, lag)) {
    return(compile_fixed(expr, lag, context))
  }
  if (is_call_to(expr, c("I", "(", "as.numeric"))) {
    return(compile_term(expr[[2L]], lag, context))
  }
  if (is_call_to(expr, "L")) {
    return(compile_term(expr[[2L]], lag + shift_of(expr), context))
  }
  compile_call(expr, lag, context)
}

#' Compile an expression that the simulation does not move
#' @inheritParams is_dynamic
#' @noRd
compile_fixed <- function(expr, lag, context) {
  values <- evaluate_in(expr, context$source$columns, context$source$env)
  if (!is.numeric(values) && !is.logical(values)) {
    give_up(expr)
  }
  if (length(values) == 1L) {
    return(term_program("number", values))
  }
  if (length(values) != length(context$source$rows)) {
    give_up(expr)
  }
  origin <- list(expression = call("L", expr, lag))
  add_outside(lag_values(as.double(values), lag), origin, context)
}

#' Compile a call to a function
#' @inheritParams is_dynamic
#' @noRd
compile_call <- function(expr, lag, context) {
  if (is_call_to(expr, "d")) {
    expr <- call("-", expr[[2L]], call("L", expr[[2L]], shift_of(expr)))
  } else if (is_call_to(expr, c("+", "-")) && length(expr) == 2L) {
    expr <- as.call(list(expr[[1L]], 0, expr[[2L]]))
  }
  if (is_call_to(expr, c("mean", "median", "sd", "quantile"))) {
    return(compile_fixed(expr, 0, context))
  }
  name <- if (is_call_to(expr, names(term_functions))) as.character(expr[[1L]])
  if (is.null(name) || length(expr) != term_functions[[name]] + 1L) {
    give_up(expr)
  }
  operands <- lapply(unname(as.list(expr)[-1L]), compile_term, lag, context)
  term_program(name, operands = operands)
}

#' Stop because a term uses the value that it should explain
#' @param context From `compile_dynamics()`.
#' @noRd
refuse_present <- function(context) {
  tarstar_abort(c(
    "A regressor or transition variable uses the current value of the response,
     {.var {short_label(context$series)}}.",
    i = "Lag it, as in {.code L(y, 1)} or {.code L(d(y), 1)}."
  ))
}
