# In the order of `Behaviour` in src/model/skeleton.h.
skeleton_types <- c("fixed point", "limit cycle", "aperiodic", "divergent")

#' The long-run behaviour of a model without noise
#'
#' Iterates \eqn{y_t = g(y_{t-1}, y_{t-2}, \dots)}{y[t] = g(y[t-1], y[t-2],
#' ...)}, the model with its errors set to zero, from several starts
#' (Teräsvirta 1994, section 5). Each path is one of:
#' * a **fixed point**, if it ends within a band as wide as `tolerance`;
#' * a **limit cycle**, if values one period apart differ by at most
#'   `tolerance`. The period is the shortest that does so and matches better
#'   than those next to it. Subcycles run from one upward crossing of the
#'   cycle's mean to the next;
#' * **aperiodic**, if it is bounded but has no such period: it is chaotic or
#'   quasi-periodic, or its cycle is longer than `max_period`;
#' * **divergent**, if it overflows or keeps straying further. That is a reason
#'   to reject a fitted model.
#'
#' A path runs for at least 20,000 periods, and for up to 640,000 while its
#' range is still changing. The last 2,500 are classified. (All three grow in
#' proportion when `max_period` is above 500.) A quasi-periodic path nearly
#' repeats, so a loose tolerance calls it a cycle; `mismatch` shows how nearly.
#' Outside variables are held at their means.
#'
#' @param object A fit, or a model such as [star_model()] makes.
#' @param start The values before the first period, oldest first, or a list of
#'   such starts; one value is repeated. For a fit the default is ten stretches
#'   of the data, with those that end at its least, greatest and last values.
#'   For a model it is ten patterns of several sizes about its thresholds.
#' @param ... Not used.
#' @param tolerance In the units of the response. By default 2% of its standard
#'   deviation, or for a model, of the errors'.
#' @param max_period The longest cycle to look for.
#' @inheritParams tarstar-arguments
#' @return An object of class `tarstar_skeleton`, with `print()` and `plot()`.
#'   `tidy()` has a row for each start: the `attractor` that it reaches,
#'   numbered from the commonest, and its `type`, `period`, `mismatch`, `low`
#'   and `high`, and whether that range had `settled` when the run ended. These
#'   fields describe the commonest:
#'   * `type`, `period`: a fixed point has period 1, and no cycle `NA`.
#'   * `values`: the fixed point, or one cycle from its lowest value.
#'   * `subcycles`: their lengths.
#'
#'   `attractors` lists the same for each one, and `paths` has the first 200
#'   periods from each start.
#' @inherit star_fit references
#' @seealso [diagnose()]
#' @examples
#' fit <- star_fit(
#'   log10(lynx), type = "logistic", lags = list(1, c(2, 3, 4, 9, 11)),
#'   delay = 3, intercept = FALSE
#' )
#' long_run <- skeleton(fit)
#' long_run
#' plot(long_run)
#'
#' skeleton(ar_fit(log10(lynx), order = 2))
#' @export
skeleton <- function(object, start = NULL, ..., tolerance = NULL,
                     max_period = 500, threads = NULL) {
  check_required()
  check_no_dots(...)
  if (!inherits(object, c("tarstar_fit", "tarstar_model"))) {
    refuse_argument(object, "object", "a fit or a model from this package")
  }
  max_period <- check_count(max_period, "max_period", 2L, 10000L)
  stretch <- 5L * max(500L, max_period)
  law <- model_law(object)
  setting <- if (inherits(object, "tarstar_fit")) {
    fit_skeleton_setting(object$design, law, stretch)
  } else {
    model_skeleton_setting(object, law)
  }
  tolerance <- check_number(
    tolerance %||% (0.02 * setting$spread), "tolerance", above = 0
  )
  memory <- length(setting$origin$history)
  starts <- start %||% setting$starts
  if (!is.list(starts) || length(starts) == 0L) {
    starts <- list(starts)
  }
  check_memory(6 * stretch * length(starts), "Give fewer starts.")
  starts <- matrix(
    unlist(lapply(starts, start_values, memory)), memory, length(starts)
  )
  runtime <- local_runtime(threads, "Iterating")
  orbits <- call_core(cpp_skeleton(
    law, setting$origin, starts, stretch, max_period, tolerance, runtime
  ))
  new_skeleton(orbits, starts, tolerance, setting$label)
}

#' Where a fit's skeleton starts
#' @param design From `build_design()`.
#' @param law From `model_law()`.
#' @param stretch How many periods the core runs at a time.
#' @return A list: the `origin`, the default `starts`, the response's `spread`
#'   and its `label`.
#' @noRd
fit_skeleton_setting <- function(design, law, stretch) {
  origin <- design_origin(design, law$state)
  memory <- length(origin$history)
  if (memory == 0L) {
    tarstar_abort(
      c("The model does not depend on the past of its response, so it has no
         dynamics to iterate.",
        i = "Give it a lag of the response."),
      "model"
    )
  }
  means <- colMeans(origin$outside)
  origin$outside <- matrix(rep(means, each = stretch), stretch, length(means))
  n <- length(design$y)
  ends <- unique(c(
    n, which.min(design$y), which.max(design$y),
    round(seq(0, n, length.out = 8L))
  ))
  list(
    origin = origin, spread = stats::sd(design$y), label = design$label,
    starts = lapply(ends, function(end) {
      design$dynamics$series[end + seq_len(memory)]
    })
  )
}

#' Where a model's skeleton starts
#' @param model A model.
#' @param law From `model_law()`.
#' @return As `fit_skeleton_setting()`.
#' @noRd
model_skeleton_setting <- function(model, law) {
  memory <- max(1L, model$memory)
  spread <- max(0, model[["sigma"]])
  spread <- if (spread > 0) spread else 1
  centres <- if (length(thresholds(model)) > 0L) thresholds(model) else 0
  sizes <- spread * rep(c(0.1, 0.3, 1, 3, 10), each = 2L) * c(1, -1)
  list(
    origin = new_origin(numeric(memory), law$state), spread = spread,
    label = "y",
    starts = Map(function(centre, size) {
      centre + size * cos(rev(seq_len(memory)) - 1)
    }, rep_len(centres, length(sizes)), sizes)
  )
}

#' What one path came to
#' @param orbit An element of the core's result.
#' @noRd
describe_orbit <- function(orbit) {
  cycle <- utils::tail(orbit$tail, orbit$period)
  cycle <- cycle[order(seq_along(cycle) < which.min(cycle))]
  above <- cycle > mean(cycle)
  crossings <- which(above & !c(FALSE, utils::head(above, -1L)))
  ends <- if (length(orbit$tail) > 0L) range(orbit$tail) else rep(NA_real_, 2L)
  list(
    type = skeleton_types[[orbit$behaviour + 1L]],
    period = if (orbit$period > 0L) orbit$period else NA_integer_,
    mismatch = if (orbit$period > 0L) orbit$mismatch else NA_real_,
    low = ends[[1L]], high = ends[[2L]], settled = orbit$settled,
    values = cycle,
    subcycles = diff(c(crossings, utils::head(crossings, 1L) + orbit$period)),
    tail = utils::tail(orbit$tail, max(1000L, orbit$period + 1L))
  )
}

#' Make the result of `skeleton()`
#' @param orbits The core's result.
#' @param starts A matrix with a column for each start.
#' @param tolerance The tolerance.
#' @param label The response's name.
#' @noRd
new_skeleton <- function(orbits, starts, tolerance, label) {
  found <- lapply(orbits, describe_orbit)
  columns <- c("type", "period", "mismatch", "low", "high", "settled")
  table <- list2DF(lapply(stats::setNames(nm = columns), function(column) {
    unlist(lapply(found, `[[`, column))
  }))
  # Paths share an attractor if they agree in kind and, nearly, in range.
  kind <- paste(table$type, table$period)
  slack <- tolerance + 0.05 * (table$high - table$low) * is.na(table$period)
  first <- vapply(seq_along(kind), function(i) {
    apart <- pmax(
      abs(table$low - table$low[[i]]), abs(table$high - table$high[[i]])
    )
    match(TRUE, kind == kind[[i]] & (is.na(apart) | apart <= slack))
  }, 1L)
  leaders <- unique(first[order(-tabulate(first)[first])])
  table <- cbind(
    start = seq_along(first), attractor = match(first, leaders), table
  )
  structure(
    c(
      found[[leaders[[1L]]]][c("type", "period", "values", "subcycles")],
      list(
        attractors = found[leaders], table = table, starts = starts,
        paths = vapply(orbits, function(o) o$head[1:200], numeric(200L)),
        tolerance = tolerance, label = label, format_version = format_version
      )
    ),
    class = "tarstar_skeleton"
  )
}
