# The entries of a backtest: models that can be fitted again to earlier rows.
#
# An entry has the `design` of one of its fits, the `timeline` of all the data
# with its `index`, the response `y` on it, and `refit(rows, seed)`.

#' Check the models of a backtest, and name them
#' @param models,data The user's arguments.
#' @param env The caller's frame.
#' @noRd
backtest_entries <- function(models, data, env) {
  kinds <- c("tarstar_fit", "tarstar_comparison", "function")
  if (inherits(models, kinds)) {
    models <- list(models)
  }
  if (!is.list(models) || length(models) == 0L ||
        !all(vapply(models, inherits, NA, kinds))) {
    refuse_argument(
      models, "models", "a fit, a function that returns one, or a list of these"
    )
  }
  functions <- vapply(models, is.function, NA)
  if (any(functions) == is.null(data)) {
    tarstar_abort(c(
      "{.arg data} is needed when a model is a function, and only then.",
      i = "A fit brings its own data."
    ))
  }
  entries <- lapply(models, function(model) {
    if (is.function(model)) function_entry(model, data, env) else
      fit_entry(model, env)
  })
  if (!any(vapply(entries, `[[`, NA, "linear"))) {
    entries <- c(entries, list(linear_entry(entries[[1L]], models[[1L]], env)))
  }
  given <- names(entries) %||% character(length(entries))
  titles <- vapply(entries, `[[`, "", "title")
  shared <- titles %in% titles[duplicated(titles)]
  titles[shared] <- vapply(entries[shared], `[[`, "", "long_title")
  names(entries) <- make.unique(ifelse(nzchar(given), given, titles), " #")
  check_same_response(entries)
  entries
}

#' The design of a fit or a comparison
#' @param object One of them.
#' @noRd
backtest_design <- function(object) {
  if (inherits(object, "tarstar_comparison")) {
    return(compared_design(object$setup, 1L, 1L))
  }
  if (!inherits(object, "tarstar_fit")) {
    tarstar_abort(c(
      "A function in {.arg models} returned {describe_value(object)}.",
      i = "It must take the data up to an origin, and return a fit."
    ))
  }
  object$design
}

#' Make an entry
#' @param object One of its fits.
#' @param timeline All the data.
#' @param refit A function of the rows and a seed.
#' @noRd
new_entry <- function(object, timeline, refit) {
  design <- backtest_design(object)
  bayesian <- if (inherits(object, "tarstar_bayes")) "Bayesian"
  list(
    design = design, timeline = timeline, refit = refit,
    y = timeline_values(timeline$response, design, timeline),
    linear = inherits(object, "tarstar_ar"), long_title = model_title(object),
    title = if (inherits(object, "tarstar_comparison")) "Bayesian average" else
      paste(c(bayesian, model_family(object)), collapse = " ")
  )
}

#' The entry for a fit, which repeats its call on fewer rows
#' @param object A fit or a comparison.
#' @param env The frame in which to evaluate the call's other arguments.
#' @param call That call.
#' @noRd
fit_entry <- function(object, env, call = object$call) {
  design <- backtest_design(object)
  check_refittable(design, call)
  timeline <- own_timeline(design, env)
  timeline <- timeline_rows(design, timeline, seq_len(design$recipe$last))
  observed <- design$observed$index
  timeline$index <- observed
  # The rows before the first response have no dates, and are never an origin.
  rows <- design$recipe$last - max(observed$at) + observed$at
  dated <- match(timeline$rows, rows)
  timeline$index$at <- observed$at[dated]
  timeline$index$times <- observed$times[dated]
  weights <- design[["weights"]][match(timeline$rows, utils::tail(rows, length(
    design$y
  )))]
  call <- settle_call(call, object[["arguments"]], design, env)
  refit <- function(rows, seed) {
    timed <- timeline$columns[timed_variables(design)]
    columns <- lapply(timed, take_rows, rows)
    refit_call(call, design, columns, weights[rows], seed, env)
  }
  new_entry(object, timeline, refit)
}

#' The entry for a function of the data up to an origin
#' @param fitter The function.
#' @inheritParams backtest_entries
#' @noRd
function_entry <- function(fitter, data, env) {
  # This fit to all the data only shows which variables the model has.
  object <- suppressWarnings(reread(fitter(data)))
  design <- backtest_design(object)
  timeline <- read_timeline(
    design, data, "data", env, formula_variables(list(design$recipe$response))
  )
  check_timeline_has(
    design, timeline, lapply(timed_variables(design), as.symbol), "data",
    "The function must take all its variables from the data that it is given."
  )
  given <- timeline$given
  check_same_values(design, timeline)
  new_entry(object, timeline, function(rows, seed) {
    part <- take_rows(data, given[rows])
    if (!stats::is.ts(data)) {
      return(fitter(part))
    }
    fitter(index_as_ts(part, index_subset(timeline$index, rows)))
  })
}

#' Refuse a function that transforms the series, whose outcomes are then unknown
#' @param design That of its fit.
#' @param timeline The data that it was given.
#' @noRd
check_same_values <- function(design, timeline) {
  y <- timeline_values(timeline$response, design, timeline)
  if (!all(design$y %in% y)) {
    tarstar_abort(
      c("A function in {.arg models} fits a response that is not in
         {.arg data}.",
        i = "Transform {.arg data} beforehand, or in a formula such as
             {.code log(y) ~ L(log(y), 1)}."),
      "model"
    )
  }
}

#' The linear model to set beside an entry
#' @param entry The first entry.
#' @param model The user's model for it.
#' @param env The caller's frame.
#' @noRd
linear_entry <- function(entry, model, env) {
  if (is.function(model)) {
    entry$refit <- function(rows, seed) ar_fit(entry$y[rows])
  } else {
    given <- as.list(model$call)
    call <- as.call(c(
      quote(ar_fit), given[intersect(c("x", "order"), names(given))]
    ))
    design <- entry$design
    if (!is.null(given[["lags"]])) {
      call$lags <- sort(design$lag)
    }
    call$intercept <- design$intercept
    entry <- fit_entry(model, env, call)
  }
  entry$linear <- TRUE
  entry$title <- entry$long_title <- "AR"
  entry
}

#' Refuse entries that do not explain the same values
#' @param entries A named list of them.
#' @noRd
check_same_response <- function(entries) {
  known <- lapply(entries, function(entry) {
    entry$y[seq_len(max(which(!is.na(entry$y))))]
  })
  size <- min(lengths(known))
  first <- utils::tail(known[[1L]], size)
  same <- vapply(known, function(y) {
    gap <- abs(utils::tail(y, size) - first)
    all(gap <= 1e-8 * stats::sd(first, na.rm = TRUE), na.rm = TRUE)
  }, NA)
  if (!all(same)) {
    tarstar_abort(
      c("{.val {names(entries)[!same][[1L]]}} and {.val {names(entries)[[1L]]}}
         do not explain the same values.",
        i = "Fit all the models to one response, ending on the same date."),
      "data"
    )
  }
}
