# Simulation from models and fits, on the one path simulator.

#' A model or fit as the one-step law that `read_model()` takes in the core
#'
#' Its `scale` is the error's standard deviation. It has a `kind` and, if the
#' model remembers more than its lags, the `state` at the start of the data.
#' @param object A model or a fit.
#' @noRd
model_law <- function(object) {
  UseMethod("model_law")
}

#' A fit's residuals, standardised for its `model_law()`
#' @param object A fit.
#' @return A list of one pool, or of one for each regime.
#' @noRd
residual_pools <- function(object) {
  UseMethod("residual_pools")
}

#' @export
residual_pools.tarstar_fit <- function(object) {
  list(standardise_pool(object$residuals))
}

#' Residuals, centred and divided by their root mean square
#' @param errors Plain numbers.
#' @noRd
standardise_pool <- function(errors) {
  (errors - mean(errors)) / max(sqrt(mean(errors^2)), .Machine$double.xmin)
}

#' The law of a threshold or linear model
#' @param regressors,transition Programs: a list of them, and one.
#' @param coefficients A row per regressor and a column per regime; `NA` is 0.
#' @param thresholds In increasing order.
#' @param variances One for all regimes, or one each.
#' @param variance_slopes On the squared regressors, or none.
#' @noRd
threshold_law <- function(regressors, coefficients, variances,
                          transition = term_program("number"),
                          thresholds = numeric(), variance_slopes = numeric()) {
  known <- function(x) replace(x, is.na(x), 0)
  list(
    kind = "threshold", regressors = regressors, transition = transition,
    thresholds = thresholds, coefficients = known(as.matrix(coefficients)),
    variances = known(rep_len(variances, length(thresholds) + 1L)),
    variance_slopes = known(variance_slopes)
  )
}

#' Where a path starts
#' @param history The series' last values, oldest first.
#' @param state What else the model remembers.
#' @param outside The outside variables, with a row for every period.
#' @param restore See `design_dynamics()`.
#' @noRd
new_origin <- function(history, state = NULL, outside = matrix(0, 0L, 0L),
                       restore = NULL) {
  list(
    history = as.double(history), state = as.double(state), outside = outside,
    restore = restore
  )
}

#' The origin at the first row of a design
#' @param design From `build_design()`.
#' @param state What else the model remembers.
#' @noRd
design_origin <- function(design, state = NULL) {
  dynamics <- require_dynamics(design)
  new_origin(
    dynamics$series[seq_len(dynamics$memory)], state, dynamics$outside,
    dynamics$restore
  )
}

#' A source of errors
#' @param kind `"none"`, `"normal"`, `"resampled"` (from a list of pools),
#'   `"given"` or `"wild"` (an error for each period).
#' @param values The pools or the errors.
#' @noRd
new_shocks <- function(kind, values = NULL) {
  list(kind = kind, values = values)
}

#' A model that stands without data
#' @param fields Its parameters, by name.
#' @param memory How many past values it needs.
#' @param class Its own class.
#' @noRd
new_model <- function(fields, memory, class) {
  structure(
    c(fields, list(memory = memory, format_version = format_version)),
    class = c(class, "tarstar_model")
  )
}

#' @export
plot.tarstar_model <- function(x, ...) {
  tarstar_abort(
    c("A model has no data to plot.",
      i = "Plot its {.fn skeleton}, or a path from {.fn simulate}."),
    "model"
  )
}

#' Simulate from a model or a fit
#'
#' A fit starts from its own first values and holds any outside variables at
#' their observed values. Regressors and transition variables that are built
#' from the series are rebuilt along each path. With
#' `innovations = residuals(fit)` it returns its data.
#'
#' Errors are drawn with the mean square of the fit's residuals, regime by
#' regime where the variances differ. Unlike those of
#' [forecast()][forecast.tarstar_fit] they are not corrected for degrees of
#' freedom. They take no account of weights.
#'
#' @param object A model, such as [setar_model()] makes, or a fit.
#' @param nsim The number of paths.
#' @inheritParams tarstar-arguments
#' @param n The length of each path. For a fit it counts the first values, which
#'   are the observed ones, and is by default the length of the data.
#' @param burn_in How many periods to run and discard before each path: by
#'   default 200, and none when `start` or `innovations` is given.
#' @param start The values before the first period, oldest first; one value is
#'   repeated. By default zeros.
#' @param method Draw the errors from the fit's centred residuals
#'   (`"bootstrap"`) or from a normal distribution (`"normal"`), or leave them
#'   out (`"skeleton"`).
#' @param innovations The errors to use in place of random ones, in the units of
#'   the series: one for each period, the burn-in included.
#' @param ... Not used.
#' @return A data frame with one column for each path, and the seed as its
#'   attribute `"seed"`. Paths that overflow draw a warning.
#' @examples
#' fit <- ar_fit(log10(lynx), order = 2)
#' head(simulate(fit, nsim = 3, seed = 1))
#'
#' replay <- simulate(fit, innovations = residuals(fit))
#' all.equal(replay$sim_1, log10(lynx))
#' @importFrom stats simulate
#' @export
simulate.tarstar_model <- function(object, nsim = 1, seed = NULL, n = 200, ...,
                                   burn_in = NULL, start = NULL,
                                   innovations = NULL, threads = NULL) {
  check_no_dots(...)
  cold <- is.null(start) && is.null(innovations)
  burn_in <- check_count(
    burn_in %||% if (cold) 200L else 0L, "burn_in", 0L, limits$length
  )
  if (missing(n) && !is.null(innovations)) {
    n <- length(innovations) - burn_in
  }
  periods <- check_count(n, "n", max = limits$length) + burn_in
  law <- model_law(object)
  origin <- new_origin(start_values(start, object$memory), law$state)
  shocks <- given_shocks(innovations, periods) %||% new_shocks("normal")
  paths <- run_paths(law, origin, shocks, periods, burn_in, nsim, seed, threads)
  paths_frame(paths, attr(paths, "seed"))
}

#' @rdname simulate.tarstar_model
#' @export
simulate.tarstar_fit <- function(object, nsim = 1, seed = NULL, n = NULL, ...,
                                 method = "bootstrap", innovations = NULL,
                                 threads = NULL) {
  check_no_dots(...)
  method <- check_choice(method, "method", c("bootstrap", "normal", "skeleton"))
  design <- object$design
  law <- model_law(object)
  origin <- design_origin(design, law$state)
  observed <- design$observed$values
  first <- observed[seq_len(length(observed) - length(design$y))]
  fixed <- ncol(origin$outside) > 0L
  n <- check_count(
    n %||% length(observed), "n", length(first) + 1L,
    if (fixed) length(observed) else limits$length,
    hint = if (fixed) "The outside variables are known only over the data."
  )
  periods <- n - length(first)
  shocks <- given_shocks(innovations, periods) %||% switch(method,
    bootstrap = new_shocks("resampled", residual_pools(object)),
    normal = new_shocks("normal"),
    skeleton = new_shocks("none")
  )
  paths <- run_paths(law, origin, shocks, periods, 0L, nsim, seed, threads)
  paths_frame(
    rbind(matrix(first, length(first), ncol(paths)), paths),
    attr(paths, "seed"), design$observed$index
  )
}

#' Check the values before a path
#' @param start The user's value, or `NULL`.
#' @param memory How many are needed.
#' @noRd
start_values <- function(start, memory) {
  start <- check_numbers(start %||% 0, "start")
  if (length(start) > 1L && length(start) < memory) {
    refuse_argument(
      start, "start", sprintf("one number, or at least %d", memory)
    )
  }
  if (length(start) == 1L) rep(start, memory) else utils::tail(start, memory)
}

#' The user's errors as shocks, or `NULL` if there are none
#' @param innovations The user's value.
#' @param periods How many are needed.
#' @noRd
given_shocks <- function(innovations, periods) {
  if (is.null(innovations)) {
    return(NULL)
  }
  innovations <- check_numbers(innovations, "innovations")
  if (length(innovations) != periods) {
    tarstar_abort(c(
      "{.arg innovations} has {length(innovations)} value{?s}, but {periods}
       period{?s} {?is/are} simulated.",
      i = "Give one for each, or change {.arg n}."
    ))
  }
  new_shocks("given", innovations)
}

#' Run the simulator
#' @param law,origin,shocks As the core takes them.
#' @param periods,burn_in How many periods to run, and to discard of those.
#' @param nsim,seed,threads The user's arguments.
#' @return A matrix with a column per path, and the attribute `"seed"`.
#' @noRd
run_paths <- function(law, origin, shocks, periods, burn_in, nsim, seed,
                      threads) {
  nsim <- check_replicates(nsim, "nsim")
  check_memory(4 * periods * nsim, "Ask for fewer or shorter paths.")
  seed <- resolve_seed(seed)
  runtime <- local_runtime(threads, "Simulating")
  paths <- call_core(
    cpp_simulate(law, origin, shocks, periods, burn_in, nsim, seed, runtime)
  )
  lost <- sum(!is.finite(colSums(paths)))
  if (lost > 0L) {
    tarstar_warn(
      c("{lost} of {nsim} path{?s} overflowed to infinite or undefined values.",
        i = "The model is explosive in at least one regime."),
      "overflow"
    )
  }
  structure(paths, seed = seed)
}

#' Paths as the data frame that `simulate()` returns
#' @param paths A matrix with a column per path.
#' @param seed The seed that made them.
#' @param index The index of the data, whose start a `ts` path takes.
#' @noRd
paths_frame <- function(paths, seed, index = NULL) {
  times <- if (!is.null(index)) {
    attr(index_wrap(numeric(index_length(index)), index), "tsp")
  }
  columns <- lapply(seq_len(ncol(paths)), function(j) {
    if (is.null(times)) paths[, j] else
      stats::ts(paths[, j], start = times[[1L]], frequency = times[[3L]])
  })
  names(columns) <- paste0("sim_", seq_along(columns))
  structure(list2DF(columns), seed = seed)
}
