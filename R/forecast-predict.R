#' Predict from a fit
#'
#' Gives point predictions. For intervals, use
#' [forecast()][forecast.tarstar_fit].
#'
#' * `predict(fit)` gives the fitted values.
#' * `predict(fit, newdata)` gives, as for [lm()], one prediction for each row
#'   of `newdata`. Lags are taken within `newdata`, so these are one-step
#'   predictions, and `NA` until there are enough earlier rows. For a fit to a
#'   series, `newdata` is another series. A row that lacks a value gets `NA`.
#' * `predict(fit, h = 5)`, or `n.ahead = 5`, gives the means of the forecasts
#'   for the next five periods. `newdata` then holds the future values of the
#'   outside variables or, if there are none, a series to go on from.
#'
#' All are of the response as the formula has it, such as `log(y)`. With
#' `newdata` or `h`, a Bayesian fit averages over its posterior and a comparison
#' over its models too; a Bayesian fit's fitted values are its typical model's.
#'
#' @inheritParams forecast.tarstar_fit
#' @param newdata A series, or a table with the model's variables. Factors keep
#'   their levels, and terms like `scale(z)` or `z - mean(z)` their constants.
#' @param h,n.ahead How many periods to forecast, under either name.
#' @param ... With `h`, arguments of [forecast()][forecast.tarstar_fit], such as
#'   `method = "skeleton"` and `seed`.
#' @param se.fit Also give the standard deviation of the prediction error, as
#'   [predict.Arima()] does?
#' @return The predictions, with the time index of the data. With `se.fit`, a
#'   list of them (`pred`) and their standard deviations (`se`).
#' @examples
#' y <- log10(lynx)
#' fit <- setar_fit(window(y, end = 1920), order = 2)
#' predict(fit, h = 5, seed = 1)
#'
#' # One step at a time through the years that the fit has not seen
#' window(predict(fit, y), start = 1921)
#'
#' fit <- threshold_fit(mpg ~ hp, mtcars, transition = ~ wt)
#' predict(fit, data.frame(hp = 110, wt = c(2, 4)))
#' @importFrom stats predict
#' @export
predict.tarstar_fit <- function(object, newdata = NULL, h = NULL, ...,
                                n.ahead = NULL, # nolint: object_name_linter.
                                se.fit = FALSE) { # nolint: object_name_linter.
  spread <- check_flag(se.fit, "se.fit")
  env <- parent.frame()
  if (!is.null(n.ahead)) {
    if (!is.null(h)) {
      tarstar_abort("Give {.arg h} or {.arg n.ahead}, not both.")
    }
    h <- check_count(n.ahead, "n.ahead", max = limits$horizon)
  }
  if (any(c("level", "interval") %in% ...names())) {
    tarstar_abort(c(
      "{.fn predict} gives no intervals.", i = "Use {.fn forecast} for them."
    ))
  }
  if (is.null(h)) {
    check_no_dots(...)
    result <- predict_rows(object, newdata, env)
  } else {
    ahead <- do.call(
      forecast, list(object, h, newdata = newdata, ...), TRUE, env
    )
    result <- lapply(
      list(pred = ahead$mean, se = ahead[["sd"]] %||% rep(NA_real_, h)),
      function(values) index_wrap(as.vector(values), ahead$index$future)
    )
  }
  if (spread) result else result$pred
}

#' @rdname predict.tarstar_fit
#' @export
predict.tarstar_comparison <- predict.tarstar_fit

#' One-step predictions and their standard deviations
#' @param object,newdata The user's arguments.
#' @param env Where to find the functions in the formulas.
#' @noRd
predict_rows <- function(object, newdata, env) {
  draws <- 1000L
  compared <- inherits(object, "tarstar_comparison")
  shares <- if (compared) {
    compared_shares(object, draws, NULL)
  } else {
    list(list(fit = object, draws = draws))
  }
  steps <- lapply(shares, function(share) {
    one_step(share$fit, share$draws, newdata, env)
  })
  average <- function(f) {
    Reduce(`+`, Map(\(step, s) s$draws / draws * f(step), steps, shares))
  }
  mean <- average(function(step) step$mean)
  se <- sqrt(average(function(step) step$sd^2 + (step$mean - mean)^2))
  if (!is.null(newdata)) {
    return(lapply(list(pred = mean, se = se), index_wrap, steps[[1L]]$index))
  }
  design <- shares[[1L]]$fit$design
  list(
    pred = if (compared) wrap_rows(mean, design) else fitted(object),
    se = wrap_rows(se, design)
  )
}

#' A fit's one-step `mean` and `sd` on each row, and the rows' `index`
#'
#' The law reads every column as an outside variable, so this serves terms that
#' could not be simulated too.
#' @param object A fit.
#' @param draws How many posterior draws to use.
#' @inheritParams predict_rows
#' @noRd
one_step <- function(object, draws, newdata, env) {
  design <- object$design
  programs <- lapply(seq_len(ncol(design$x) + ncol(design$q)), function(j) {
    term_program("outside", j)
  })
  regressors <- seq_len(ncol(design$x))
  object$design$dynamics <- list(
    x = programs[regressors], q = programs[-regressors]
  )
  laws <- fit_laws(object, draws)
  used <- used_outside(laws)
  rows <- if (is.null(newdata)) {
    list(values = cbind(design$x, design$q))
  } else {
    new_rows(design, newdata, used, env)
  }
  known <- which(is.finite(rowSums(rows$values[, used, drop = FALSE])))
  if (length(laws[[1L]]$state) > 0L && !is_run(known)) {
    tarstar_abort(
      c("{.arg newdata} has a gap, across which this model's regime cannot be
         followed.",
        i = "Fill in the missing values, or use the rows on one side."),
      "data"
    )
  }
  record <- list(
    series = numeric(length(known)), memory = 0L,
    outside = rows$values[known, , drop = FALSE]
  )
  steps <- call_core(cpp_one_step(laws, record, local_runtime()))
  at <- match(seq_len(nrow(rows$values)), known)
  list(mean = steps$mean[at], sd = steps$sd[at], index = rows$index)
}

#' The `values` of a design's columns on new data, and their `index`
#' @param design From `build_design()`.
#' @param used Which of the columns are needed.
#' @inheritParams predict_rows
#' @noRd
new_rows <- function(design, newdata, used, env) {
  timed <- timed_variables(design)
  if (length(timed) > 1L) {
    timed <- setdiff(timed, all.vars(design$recipe$response))
  }
  timeline <- read_timeline(design, newdata, "newdata", env, timed)
  blocks <- lapply(c("x", "q"), rebuild_block, design, timeline)
  parts <- c(blocks[[1L]]$parts, blocks[[2L]]$parts)[used]
  check_timeline_has(
    design, timeline, unlist(parts, recursive = FALSE), "newdata",
    "Each row is predicted from its own values and from the rows above it. To
     forecast from the end of the data, give `h`."
  )
  values <- cbind(blocks[[1L]]$values, blocks[[2L]]$values)
  if (!any(is.finite(rowSums(values[, used, drop = FALSE])))) {
    tarstar_abort(
      c("No row of {.arg newdata} has all the model's variables and lags.",
        i = "Lags are taken within {.arg newdata}, so include earlier rows. To
             forecast the periods after it, give {.arg h}."),
      "data"
    )
  }
  list(values = values, index = timeline$index)
}
