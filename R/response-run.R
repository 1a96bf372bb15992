#' Generalised impulse responses
#'
#' In a nonlinear model the effect of a shock depends on its sign, on its size
#' and on when it hits. The generalised response of Koop, Pesaran and Potter
#' (1996) to the shock \eqn{\delta}{d} after the history \eqn{\omega}{w} is
#' \deqn{GI(k) = E[y_{t+k} \mid e_t = \delta, \omega] - E[y_{t+k} \mid
#' \omega],}{GI(k) = E[y[t+k] | e[t] = d, w] - E[y[t+k] | w],}
#' which is averaged here over histories in the data. For a linear
#' autoregression it is exactly \eqn{\delta}{d} times the moving-average
#' coefficient.
#'
#' Both expectations are simulated with the same random numbers, as are all the
#' shocks. Outside variables follow their observed values, whatever the shock,
#' and keep their last ones past the end of the data.
#'
#' The bands are pointwise percentile intervals for the average response. They
#' come from a Bayesian fit's posterior, or else from estimating the model again
#' on series simulated from it. Every draw or refit is run from the same
#' observed histories, on a tenth of the `replicates` but at least 1,000. A
#' Bayesian fit's estimate is the mean over its draws, made in that way.
#'
#' @param object A fit with lags of its response.
#' @param h The last horizon; the shock hits at horizon 0.
#' @param shock The shocks, with their signs.
#' @param ... Not used.
#' @param from `"all"` averages over all the histories, and `"regime"` over
#'   those of each regime, as [regimes()] gives it for the period of the shock.
#'   Or the dates when the shock hits: times such as `1990.5`, labels such as
#'   `"1990 Q3"`, `Date`s, or positions if the data have no dates.
#' @param units `"sd"` counts shocks in residual standard deviations, [sigma()],
#'   which is the same in every regime; `"response"` in the response's units.
#' @param cumulative Add up the responses? For a model of growth or of `d(y)`
#'   this gives the response of the level.
#' @param level The coverage of the bands, in percent or as a fraction. `NULL`
#'   gives none.
#' @param draws How many refits or posterior draws to use.
#' @param method Where later errors come from, as in
#'   [forecast()][forecast.tarstar_fit]. `"skeleton"` sets them all to zero,
#'   which gives the traditional response; its bands resample the residuals.
#' @param replicates About how many futures to simulate for each curve, shared
#'   among its histories. If these are too many to get two each, an evenly
#'   spaced sample of them is used.
#' @inheritParams tarstar-arguments
#' @return A `tarstar_response`, with [its own methods][tarstar-response]:
#'   * `estimate`, `lower`, `upper`: arrays by horizon, shock and `from`, in the
#'     units of the response. The last two are `NULL` without bands.
#'   * `shock`, `size`: the shocks as given, and in the units of the response.
#'   * `histories`: how many there are for each value of `from`.
#'   * `draws`: how many refits or posterior draws the bands rest on.
#'   * `exploded`: the share of paths that [explode][forecast.tarstar_fit].
#' @references Koop, G., Pesaran, M. H. and Potter, S. M. (1996). Impulse
#'   response analysis in nonlinear multivariate models. *Journal of
#'   Econometrics*, 74, 119-147.
#' @examples
#' fit <- setar_fit(log10(lynx), order = 2)
#' response <- impulse_response(fit, 12, from = "regime", draws = 50, seed = 1)
#' response
#' plot(response)
#'
#' # A shock in a peak year and in a trough
#' impulse_response(fit, 4, shock = -1, from = c(1904, 1909), level = NULL)
#' @export
impulse_response <- function(object, h = 20, shock = c(-2, -1, 1, 2), ...,
                             from = "all", units = "sd", cumulative = FALSE,
                             level = 90, draws = 200, method = NULL,
                             replicates = 10000, seed = NULL, threads = NULL) {
  check_required()
  check_no_dots(...)
  check_responsive(object)
  settings <- list(
    h = check_count(h, "h", 0L, limits$horizon),
    shock = unique(check_numbers(shock, "shock")),
    units = check_choice(units, "units", c("sd", "response")),
    cumulative = check_flag(cumulative, "cumulative"),
    level = if (!is.null(level)) check_levels(check_number(level, "level")),
    draws = check_count(draws, "draws", 2L, 1e5),
    method = resolve_forecast_method(method, object),
    replicates = check_count(replicates, "replicates", 2L, limits$replicates),
    threads = resolve_threads(threads)
  )
  settings$sizes <- settings$shock * if (units == "sd") {
    error_sd(object)
  } else {
    1
  }
  histories <- response_histories(object, from)
  check_memory(
    4 * (h + 1) * length(shock) * length(histories) * max(32, draws),
    "Ask for fewer horizons, shocks, dates or draws."
  )
  settings$seed <- resolve_seed(seed)
  new_response(
    object, histories, settings, estimate_responses(object, histories, settings)
  )
}

#' The standard deviation of a fit's errors, in the units of its response
#' @param object A fit.
#' @noRd
error_sd <- function(object) {
  sigma(object) * sqrt(sum(object$residuals^2) / deviance(object))
}

#' Refuse what has no impulse response
#' @param object The user's value.
#' @noRd
check_responsive <- function(object) {
  if (!inherits(object, "tarstar_fit")) {
    refuse_argument(
      object, "object", "a fit from this package",
      "For a comparison, fit the model that its printout names."
    )
  }
  if (require_dynamics(object$design)$memory == 0L) {
    tarstar_abort(
      c("The model does not depend on the past of its response, so a shock has
         no effect after the period in which it hits.",
        i = "Give it a lag of the response."),
      "model"
    )
  }
}

#' The rows of the design at which the shock hits, in named groups
#' @param object,from The user's arguments.
#' @noRd
response_histories <- function(object, from) {
  rows <- seq_len(nobs(object))
  if (identical(from, "all")) {
    return(list(all = rows))
  }
  if (identical(from, "regime")) {
    groups <- split(rows, object[["regime"]] %||% 1L)
    return(stats::setNames(groups, paste("regime", names(groups))))
  }
  index <- object$design$index
  labels <- index_labels(index)
  found <- match_dates(from, index, labels)
  if (length(found) == 0L || anyNA(found)) {
    refuse_argument(
      if (is.object(from)) format(from) else from, "from",
      "\"all\", \"regime\" or dates among the fit's rows",
      sprintf("They run from %s to %s.", labels[[1L]], labels[[length(labels)]])
    )
  }
  stats::setNames(as.list(unique(found)), labels[unique(found)])
}

#' Where some dates lie in an index; `NA` where they do not
#' @param dates Labels, dates, or times as numbers.
#' @param index An index.
#' @param labels Its labels.
#' @noRd
match_dates <- function(dates, index, labels) {
  times <- index_times(index)
  if (is.character(dates) || inherits(dates, c("Date", "POSIXt"))) {
    text <- format(dates, justify = "none")
    return(pmin(match(text, labels), match(text, format(times)), na.rm = TRUE))
  }
  if (!is.numeric(unclass(dates)) || is.factor(dates)) {
    return(NA)
  }
  if (is.object(times)) {
    times <- if (is.null(index$frequency)) NA else grid_times(index)
  }
  slack <- if (is.null(index$frequency)) 1e-8 else 0.05 / index$frequency
  vapply(as.double(dates), \(date) match(TRUE, abs(times - date) <= slack), 1L)
}

#' Share some futures among histories, as the core takes them
#' @param rows Rows of the design.
#' @param replicates How many futures.
#' @noRd
share_futures <- function(rows, replicates) {
  count <- length(rows)
  # Lots of at most 100, so that one history can occupy several threads.
  lots <- ceiling(replicates / count / 100)
  futures <- max(2, ceiling(replicates / count / lots))
  kept <- min(count, ceiling(replicates / 2))
  rows <- rows[ceiling((seq_len(kept) - 0.5) * count / kept)]
  list(periods = rep(rows - 1, each = lots), futures = futures)
}

#' The responses of some laws
#' @param laws A list of them.
#' @param replicates How many futures for each curve.
#' @inheritParams estimate_responses
#' @return `values`, by horizon, shock, group and law; and each law's share of
#'   paths that `exploded`.
#' @noRd
simulate_responses <- function(object, laws, histories, settings, replicates) {
  if (settings$method == "skeleton") {
    replicates <- 2 * max(lengths(histories))
  }
  shocks <- method_shocks(object, settings$method)
  options <- c(settings, list(
    pools = max(1L, length(shocks$values)),
    groups = lapply(histories, share_futures, replicates),
    bounds = explosion_bounds(c(object$design$y, object$design$y[[1L]] +
                                  settings$sizes))
  ))
  runtime <- local_runtime(settings$threads, "Simulating")
  core <- call_core(
    cpp_impulses(laws, object$design$dynamics, shocks, options, runtime)
  )
  values <- matrix(core$values, settings$h + 1L)
  if (settings$cumulative) {
    values[] <- apply(values, 2L, cumsum)
  }
  core$values <- matrix(values, ncol = length(laws))
  core
}

#' The responses of a fit, and those of its refits or posterior draws
#' @param object A fit.
#' @param histories From `response_histories()`.
#' @param settings The checked arguments of `impulse_response()`.
#' @return The `estimate`; a matrix of `draws`, or `NULL`; and the share of
#'   paths that `exploded`.
#' @noRd
estimate_responses <- function(object, histories, settings) {
  run <- function(laws, replicates) {
    simulate_responses(object, laws, histories, settings, replicates)
  }
  fewer <- min(settings$replicates, max(1000, settings$replicates / 10))
  if (inherits(object, "tarstar_bayes")) {
    own <- others <- run(posterior_laws(object, settings$draws), fewer)
  } else {
    own <- run(list(predictive_law(object)), settings$replicates)
    method <- if (settings$method == "normal") "normal" else "bootstrap"
    others <- if (!is.null(settings$level)) {
      run(refitted_laws(
        object, method_shocks(object, method), settings$draws, settings$seed
      ), fewer)
    }
  }
  list(
    estimate = rowMeans(own$values), exploded = mean(own$exploded),
    draws = if (!is.null(settings$level)) others$values
  )
}

#' Pointwise limits from some draws; an undefined draw widens both
#' @param draws A matrix with a column for each.
#' @param level In percent.
#' @noRd
response_limits <- function(draws, level) {
  limit <- function(undefined, side) {
    values <- replace(draws, is.na(draws), undefined)
    apply(values, 1L, stats::quantile, (1 + side * level / 100) / 2,
          names = FALSE)
  }
  list(lower = limit(-Inf, -1), upper = limit(Inf, 1))
}

#' Make the result of `impulse_response()`
#' @inheritParams estimate_responses
#' @param result From `estimate_responses()`.
#' @noRd
new_response <- function(object, histories, settings, result) {
  if (result$exploded > 0) {
    tarstar_warn(
      c("{format_share(result$exploded)} of the paths explode or become
         undefined, and may dominate the responses.",
        i = "Shorten {.arg h}, or check the fit with {.fn skeleton}."),
      "explosive"
    )
  }
  labels <- list(
    horizon = 0:settings$h, shock = format_number(settings$shock),
    from = names(histories)
  )
  shaped <- function(values) {
    if (!is.null(values)) {
      array(replace(values, is.na(values), NA), unname(lengths(labels)), labels)
    }
  }
  band <- if (!is.null(result$draws)) {
    response_limits(result$draws, settings$level)
  }
  structure(
    c(
      list(
        estimate = shaped(result$estimate), lower = shaped(band$lower),
        upper = shaped(band$upper), size = settings$sizes,
        histories = lengths(histories), draws = ncol(result$draws) %||% 0L,
        exploded = result$exploded, series = object$design$label,
        model = model_title(object),
        bayesian = inherits(object, "tarstar_bayes")
      ),
      settings[c("shock", "units", "cumulative", "level", "method", "seed")],
      list(format_version = format_version)
    ),
    class = "tarstar_response"
  )
}
