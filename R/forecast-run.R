#' @importFrom generics forecast
#' @export
generics::forecast

#' @importFrom generics accuracy
#' @export
generics::accuracy

#' Forecast from a fit
#'
#' Beyond one step, the mean of a nonlinear model is not its equation iterated
#' without errors, and its density may be skewed or have two peaks. So paths
#' \deqn{y_{n+k} = m(y_{n+k-1}, y_{n+k-2}, \dots) + \sigma_j
#' \varepsilon_{n+k}}{y[n+k] = m(y[n+k-1], y[n+k-2], ...) + s[j] e[n+k]}
#' are simulated from the end of the data, with the error variance of the regime
#' \eqn{j} that each path is in, and summarised at every horizon. Variances are
#' corrected for degrees of freedom, and resampled residuals stretched to match.
#'
#' A Bayesian fit gives its posterior predictive distribution: the paths are
#' shared among draws of all its parameters. A result of [bayes_compare()]
#' shares the draws among its models in proportion to their probabilities.
#' Other fits treat their estimates as known, which makes intervals a little
#' narrow in short series; `draws` allows for the error in them.
#'
#' The first errors are spread evenly over their distribution, so the one-step
#' interval has almost no simulation error. The one-step mean is exact, as are
#' all the means of a linear autoregression. A weighted fit draws its errors
#' without regard to the weights, as for a row like those in the data. Nothing
#' keeps a path positive, so model counts on a log or square-root scale.
#'
#' @section Outside variables:
#' Regressors and transition variables that are not built from the response need
#' future values, which are taken as certain. Row 1 of `newdata` is the period
#' after the data; if both have dates, they are matched. A variable that enters
#' only at lag `k` or more needs `h - k` rows. Values that the fit's own `data`
#' have after the last response are used too. For a cross-section, each row of
#' `newdata` gets its own predictive distribution.
#'
#' @section Paths that explode:
#' A path has exploded once it is undefined, or further from the middle of the
#' data than `10 * (1 + (k - 1) / n)` times their range. A warning gives the
#' share of such paths. None is dropped, and one that overflows counts as
#' infinite, so the median and the intervals stay valid. The mean and the
#' standard deviation may then be huge, infinite or `NA`.
#'
#' @param object A fit, or a result of [bayes_compare()].
#' @param h How many periods ahead. By default 10, or as many as `newdata` has
#'   future rows.
#' @param level The coverage of the intervals, in percent or as fractions.
#' @param ... Not used.
#' @param newdata A table with the future values of the outside variables; a
#'   vector will do for one. If the model has none, it is taken as `history`.
#' @param history Other data to start from, with the parameters as they are: a
#'   series, or a table with the model's variables.
#' @param method Where the errors come from. `"bootstrap"` resamples the centred
#'   residuals, within regimes where these have their own variances. `"normal"`
#'   is the default for Bayesian fits, and the only choice for a comparison.
#'   `"skeleton"` iterates the equation (of a Bayesian fit's typical model)
#'   without errors, and gives no intervals.
#' @param scale `"response"` forecasts the left side of the formula as written.
#'   `"original"` undoes `d()`, `log()` and a leading factor along each path, so
#'   that a model of `I(100 * d(log(y)))` forecasts `y`.
#' @param paths Keep the paths? Otherwise memory does not grow with `replicates`
#'   times `h`.
#' @param replicates How many paths to simulate.
#' @param draws How many sets of parameters share the paths. For a Bayesian fit
#'   they are posterior draws, by default up to 1,000. For any other they are
#'   estimates from series simulated from the fit (Pascual, Romo and Ruiz 2004):
#'   by default none, and 200 is ample. The lags, and a smooth transition's
#'   variable and family, stay as they are.
#' @inheritParams tarstar-arguments
#' @return A `tarstar_forecast`, with [its own methods][tarstar-forecast]. It is
#'   also a `forecast`, so the forecast package's `accuracy()`, `autoplot()` and
#'   `tsCV()` work with it. Series in it are `ts` objects, on positions if the
#'   dates are unevenly spaced.
#'   * `mean`, `median`, `sd`: of the forecast distribution at each horizon.
#'   * `lower`, `upper`: equal-tailed intervals, with a column for each `level`.
#'   * `hdr`: highest-density regions (Hyndman 1996), with a row for each
#'     piece. They hold the paths at which a kernel density is highest.
#'   * `regimes`: the probability of each regime at each horizon; `NULL` for a
#'     comparison. A smooth transition is in regime 2 when `G > 0.5`.
#'   * `exploded`: the share of paths that have exploded by each horizon.
#'   * `paths`: if asked for, a column for each path.
#'   * `time`: the dates of the forecasts, in the class of the data's.
#'   * `x`, `fitted`, `residuals`, `series`, `method`, `model`: the data, the
#'     one-step fit to them, their name, the model's name, and `object`.
#' @references Hyndman, R. J. (1996). Computing and graphing highest density
#'   regions. *The American Statistician*, 50, 120-126.
#'
#'   Pascual, L., Romo, J. and Ruiz, E. (2004). Bootstrap predictive inference
#'   for ARIMA processes. *Journal of Time Series Analysis*, 25, 449-465.
#' @seealso [predict.tarstar_fit()]
#' @examples
#' fit <- setar_fit(log10(lynx), order = 2)
#' ahead <- forecast(fit, h = 12, seed = 1)
#' ahead
#' plot(ahead)
#'
#' # An outside regressor, and a forecast of the level from a model of its log
#' fit <- ar_fit(log(drivers) ~ PetrolPrice, lags = c(1, 12), data = Seatbelts)
#' prices <- data.frame(PetrolPrice = c(0.12, 0.13, 0.14))
#' forecast(fit, newdata = prices, scale = "original", seed = 1)
#' @export
forecast.tarstar_fit <- function(object, h = NULL, level = c(80, 95), ...,
                                 newdata = NULL, history = NULL, method = NULL,
                                 scale = "response", paths = FALSE,
                                 replicates = 10000, draws = NULL, seed = NULL,
                                 threads = NULL) {
  check_no_dots(...)
  env <- parent.frame()
  settings <- forecast_settings(
    object, level, method, replicates, seed, threads, draws
  )
  if (!is.null(h)) {
    h <- check_count(h, "h", max = limits$horizon)
  }
  settings$paths <- check_flag(paths, "paths")
  scale <- check_choice(scale, "scale", c("response", "original"))
  forecaster <- new_forecaster(object, settings, env)
  start <- forecast_start(forecaster, h, newdata, history, env)
  if (scale == "original") {
    start$original <- original_series(forecaster$design, start$past)
  }
  core <- run_forecast(forecaster, start, settings)
  warn_exploded(core$exploded)
  new_forecast(object, forecaster, start, settings, core)
}

#' @rdname forecast.tarstar_fit
#' @export
forecast.tarstar_comparison <- forecast.tarstar_fit

#' Check the settings of a forecast
#' @param object,level,method,replicates,seed,threads,draws The user's
#'   arguments.
#' @noRd
forecast_settings <- function(object, level, method, replicates, seed, threads,
                              draws = NULL) {
  method <- resolve_forecast_method(method, object)
  level <- if (!is.null(level)) check_levels(level)
  replicates <- check_count(replicates, "replicates", 2L, limits$replicates)
  random <- method != "skeleton"
  list(
    method = method, level = if (random) level, paths = FALSE,
    replicates = if (random) replicates else 1L,
    draws = resolve_forecast_draws(draws, object, method),
    threads = resolve_threads(threads),
    seed = resolve_seed(seed %||% if (!random) 0)
  )
}

#' Bring a forecaster to its origin
#' @param forecaster From `new_forecaster()`.
#' @param h,newdata,history The user's arguments.
#' @param env Where to find the functions in the formulas.
#' @return As `start_from()`, and whether the past is the fit's `own`.
#' @noRd
forecast_start <- function(forecaster, h, newdata, history, env) {
  design <- forecaster$design
  arg <- "history"
  if (is.null(history) && length(require_dynamics(design)$sources) == 0L &&
        design$dynamics$memory > 0L) {
    history <- newdata
    newdata <- NULL
    arg <- "newdata"
  }
  past <- forecast_past(design, history, arg, env)
  future <- if (!is.null(newdata)) read_future(design, newdata, past)
  h <- h %||% if (is.null(future)) 10L else length(future$rows)
  c(start_from(forecaster, past, future, h), own = is.null(history))
}

#' The origin of the paths
#' @inheritParams forecast_start
#' @param past,future From `forecast_past()` and `read_future()`.
#' @return A list: the `past`, the horizon `h`, the `origin`, the `laws` with
#'   their states there, and their `fitted` values over the past's record.
#' @noRd
start_from <- function(forecaster, past, future, h) {
  design <- forecaster$design
  laws <- forecaster$laws
  record <- past$record
  outside <- future_outside(design, past, future, h, used_outside(laws))
  steps <- call_core(cpp_one_step(laws, record, local_runtime()))
  list(
    past = past, h = h, fitted = steps$mean,
    origin = new_origin(
      utils::tail(record$series, record$memory), NULL, outside,
      design$dynamics$restore
    ),
    laws = Map(function(law, state) `[[<-`(law, "state", state), laws,
               steps$states)
  )
}

#' Simulate the paths and summarise them
#' @param forecaster From `new_forecaster()`.
#' @param start From `start_from()`, perhaps with an `original` series.
#' @param settings From `forecast_settings()`.
#' @param outcomes The values against which to score, if any. Scoring finds no
#'   highest-density regions.
#' @return The core's result; `quantiles` has the median, then the lower limits,
#'   then the upper ones.
#' @noRd
run_forecast <- function(forecaster, start, settings, outcomes = numeric()) {
  replicates <- settings$replicates
  check_memory(
    replicates * (60 + length(start$origin$history) + settings$paths * start$h),
    "Use fewer replicates, or do not keep the paths."
  )
  shocks <- forecaster$shocks
  coverages <- as.double(settings$level) / 100
  y <- forecaster$design$y
  options <- c(settings, list(
    h = start$h, regimes = max(3L, length(forecaster$regimes)),
    original = start$original$origin, outcomes = outcomes,
    opening = switch(shocks$kind,
      normal = list(stats::qnorm(stats::ppoints(max(replicates, 1000L)))),
      as.list(shocks$values)
    ),
    bounds = explosion_bounds(c(y, start$past$observed$values)),
    probabilities = c(0.5, (1 - coverages) / 2, (1 + coverages) / 2),
    coverages = if (length(outcomes) == 0L) coverages else numeric(),
    # Resampled errors show no more detail than the residuals have.
    information = min(replicates, if (shocks$kind == "resampled") length(y))
  ))
  runtime <- local_runtime(settings$threads, "Forecasting")
  core <- call_core(
    cpp_forecast(start$laws, start$origin, shocks, options, runtime)
  )
  if (forecaster$linear && is.null(start$original)) {
    core$mean <- drop(call_core(cpp_simulate(
      start$laws[[1L]], start$origin, new_shocks("none"), start$h, 0L, 1L, 0,
      runtime
    )))
  }
  lapply(core, function(values) {
    if (anyNA(values)) replace(values, is.na(values), NA_real_) else values
  })
}

#' Warn of paths that exploded
#' @param exploded Their share, by horizon.
#' @noRd
warn_exploded <- function(exploded) {
  if (any(exploded > 0)) {
    tarstar_warn(
      c("{format_share(max(exploded))} of the paths explode or become undefined,
         the first at step {match(TRUE, exploded > 0)}.",
        i = "The median and the intervals count them and stay valid. The mean
             may be dominated by them."),
      "explosive"
    )
  }
}
