# The rows of a regression as lm() would choose them: `subset`, `weights` and
# `na.action`. Lags are taken first, so a gap never joins distant periods.

#' Describe the sample that the user asks for
#' @param subset,weights Quosures of the user's arguments.
#' @param na_action The user's `na.action`.
#' @importFrom stats na.omit
#' @noRd
new_sample <- function(subset, weights, na_action) {
  known <- list(
    na.omit = stats::na.omit, na.exclude = stats::na.exclude,
    na.fail = stats::na.fail
  )
  if (is.function(na_action)) {
    found <- names(known)[vapply(known, identical, NA, na_action)]
    na_action <- if (length(found) == 1L) found else na_action
  }
  list(
    subset = subset, weights = weights,
    missing = check_choice(na_action, "na.action", names(known))
  )
}

#' Evaluate `subset` or `weights` among the user's variables
#' @param quosure The argument.
#' @param data The user's table, or `NULL`.
#' @noRd
evaluate_sample <- function(quosure, data) {
  if (rlang::quo_is_null(quosure)) {
    return(NULL)
  }
  variables <- if (!is.null(data)) as_variables(data)
  expr <- rlang::quo_get_expr(quosure)
  check_comparisons(expr, variables)
  explain_formula_errors(rlang::eval_tidy(quosure, variables), expr)
}

#' Refuse to compare numbers or dates in alphabetical order
#' @param expr An expression.
#' @param variables The user's columns, or `NULL`.
#' @noRd
check_comparisons <- function(expr, variables) {
  if (!is.call(expr)) {
    return(invisible())
  }
  sides <- as.list(expr)[-1L]
  compared <- if (is_call_to(expr, c("<", "<=", ">", ">="))) {
    as.character(Filter(is.symbol, sides))
  }
  for (name in intersect(compared, names(variables))) {
    check_comparable(variables[[name]], name)
  }
  lapply(Filter(is.call, sides), check_comparisons, variables)
}

#' Refuse text whose alphabetical order is not that of its numbers or dates
#' @param x,name A column and its name.
#' @noRd
check_comparable <- function(x, name) {
  if (!is_text(x) || is.ordered(x)) {
    return(invisible())
  }
  text <- stats::na.omit(plain_text(x))
  year_first <- all(grepl("^\\d{4}([^a-zA-Z]|[QqMmWwT]\\d)*$", text)) &&
    length(unique(nchar(text))) == 1L
  if (is_time_text(x, name_keys(name)) && !(year_first && is.character(x))) {
    tarstar_abort(
      c("The dates in {.var {name}} are text such as {quote_text(text[1])},
         which cannot be compared by time.",
        i = "Convert them with {.code as.Date(x, format = )}."),
      "data"
    )
  }
  if (!year_first && is_misread_numbers(x)) {
    refuse_text(x, name)
  }
}

#' The user's table as a list or a data frame
#' @param data The table.
#' @noRd
as_variables <- function(data) {
  if (is.list(data)) data else as.data.frame(data)
}

#' Which of the user's rows `subset` keeps
#' @param subset Its value.
#' @param size How many rows there are.
#' @noRd
read_subset <- function(subset, size) {
  if (is.null(subset)) {
    return(rep(TRUE, size))
  }
  if (is.logical(subset) && length(subset) == size) {
    return(as.vector(subset) %in% TRUE)
  }
  dropping <- is.numeric(subset) && isTRUE(all(subset < 0))
  listed <- check_counts(
    if (dropping) -subset else subset, "subset", max = size,
    hint = sprintf("Or give TRUE or FALSE for each of the %d rows.", size)
  )
  xor(seq_len(size) %in% listed, dropping)
}

#' Check the weights
#' @param weights Their value, or `NULL`.
#' @param size How many rows there are.
#' @noRd
read_weights <- function(weights, size) {
  if (is.null(weights)) {
    return(NULL)
  }
  if (is.atomic(weights) && length(weights) == size) {
    weights <- take_loose(weights, "weights", seq_len(size), character())
  }
  if (!is.numeric(weights) || length(weights) != size ||
        any(weights < 0 | is.infinite(weights), na.rm = TRUE)) {
    refuse_argument(
      weights, "weights", sprintf("%d finite numbers, none negative", size),
      "A row's weight is the inverse of its error variance, up to a constant."
    )
  }
  as.double(weights)
}

#' The elements of `subset` or `weights` that go with the timeline's rows
#' @param value,arg The argument's value and name.
#' @param source From `read_source()`.
#' @noRd
argument_rows <- function(value, arg, source) {
  if (has_times(value)) loose_rows(value, arg, source, "x", NA) else source$rows
}

#' Choose the rows of the timeline
#' @param y,blocks,source As in `usable_rows()`.
#' @param sample From `new_sample()`.
#' @param x,data The user's arguments.
#' @param ordered Are there lags? Incomplete rows at the ends are then trimmed.
#' @return A list: the `rows` to use and their `weights`, the rows `omitted` as
#'   incomplete, and the number of `weightless` ones.
#' @noRd
sample_rows <- function(y, blocks, source, sample, x, data, ordered) {
  if (is.null(data) && is.data.frame(x)) {
    data <- x
  }
  subset <- evaluate_sample(sample$subset, data)
  weights <- evaluate_sample(sample$weights, data)
  wanted <- read_subset(subset, source$size)
  wanted <- wanted[argument_rows(subset, "subset", source)]
  weights <- read_weights(weights, source$size)[
    argument_rows(weights, "weights", source)
  ]
  values <- cbind(y, blocks$x$values, blocks$q$values)
  complete <- stats::complete.cases(values, weights %||% y)
  if (ordered) {
    wanted <- wanted & cumsum(complete) > 0L & rev(cumsum(rev(complete))) > 0L
  }
  omitted <- which(wanted & !complete)
  weightless <- wanted & complete & (weights %||% 1) == 0
  rows <- which(wanted & complete & !weightless)
  refused <- c(
    if (sample$missing == "na.fail") omitted,
    rows[!is.finite(rowSums(values)[rows])]
  )
  if (length(refused) > 0L) {
    refuse_sample_row(y, blocks, source, weights, min(refused))
  }
  if (length(rows) == 0L) {
    tarstar_abort(
      c("No row is left that has all the model's variables.",
        i = "Check {.arg subset}, {.arg weights}, the lags and the missing
             values."),
      "data"
    )
  }
  list(
    rows = rows, weights = weights[rows], omitted = omitted,
    weightless = sum(weightless)
  )
}

#' Stop at a row with an infinite value, or with a missing one under `na.fail`
#' @param y,blocks,source,row As in `refuse_row()`.
#' @param weights The weights over the whole timeline, or `NULL`.
#' @noRd
refuse_sample_row <- function(y, blocks, source, weights, row) {
  blocks$q$values <- cbind(blocks$q$values, weights = weights)
  refuse_row(
    y, blocks, source, row,
    "Mend the value, or leave the row out with `subset` or `na.action`."
  )
}

#' Record in a design how its rows were chosen
#'
#' Adds `weights`, `omitted` (the user's numbers of the incomplete rows, as
#' `na.action()` gives them), `weightless`, and for `na.exclude` the `padding`.
#' @param design From `new_design()`.
#' @param chosen From `sample_rows()`.
#' @param source From `read_source()`.
#' @param sample From `new_sample()`.
#' @noRd
note_sample <- function(design, chosen, source, sample) {
  design$weights <- chosen$weights
  design$weightless <- chosen$weightless
  if (!is_run(chosen$rows) && isTRUE(design$dynamics$memory > 0L)) {
    design$dynamics <- list(problem = "gaps", gaps = TRUE)
  }
  if (length(chosen$omitted) == 0L) {
    return(design)
  }
  design$omitted <- structure(
    source$rows[chosen$omitted], class = sub("na.", "", sample$missing)
  )
  if (sample$missing == "na.exclude") {
    rows <- sort(c(chosen$rows, chosen$omitted))
    design$padding <- list(
      rows = match(rows, chosen$rows), index = index_subset(source$index, rows)
    )
  }
  design
}

#' Give values on a design's rows their times, and the gaps of `na.exclude`
#' @param values One for each row.
#' @param design From `build_design()`.
#' @noRd
wrap_rows <- function(values, design) {
  padding <- design$padding
  index_wrap(values[padding$rows %||% TRUE], padding$index %||% design$index)
}

#' The rows that were left out, in words, or nothing
#' @param omitted,weightless How many were incomplete, and had no weight.
#' @noRd
describe_omitted <- function(omitted, weightless = 0L) {
  reasons <- c(
    if (omitted > 0L) paste(count_of(omitted, "row"), "with missing values"),
    if (weightless > 0L) paste(count_of(weightless, "row"), "of weight zero")
  )
  if (length(reasons) > 0L) {
    sprintf(" (%s left out)", paste(reasons, collapse = " and "))
  }
}
