#' A SETAR model from its parameters
#'
#' Defines, for [simulate()][simulate.tarstar_model], the process
#' \deqn{y_t = \alpha_{j0} + \alpha_{j1} y_{t-1} + \dots + \sigma_j
#' \varepsilon_t \quad \mathrm{if} \quad \gamma_{j-1} < y_{t-d} \le \gamma_j,}{
#' y[t] = a[j, 0] + a[j, 1] y[t-1] + ... + s[j] e[t]  if  g[j-1] < y[t-d] <=
#' g[j],}
#' with standard normal errors.
#'
#' @param coefficients A list with a vector for each regime, from the lowest up:
#'   the intercept, then the coefficients of lags 1, 2 and so on. The vectors
#'   may differ in length. One vector gives a linear autoregression.
#' @param thresholds One fewer than there are regimes, in increasing order.
#' @param delay The delay: 2 makes `y[t-2]` the transition variable.
#' @param sigma The error's standard deviation: one, or one for each regime.
#' @param ... Not used.
#' @param transition In place of `delay`, a one-sided formula with one variable
#'   made from lags of `y`, such as `~ L(d(y), 1)` or `~ abs(L(y, 1))`.
#' @param intercept `FALSE` says that the vectors start with lag 1.
#' @return A model of class `tarstar_setar_model`, with the fields
#'   `coefficients` (a matrix with a column for each regime), `thresholds`,
#'   `transition` and `sigma`.
#' @references Tong, H. (1990). *Non-linear Time Series: A Dynamical System
#'   Approach*. Oxford University Press.
#' @examples
#' model <- setar_model(list(c(1, 0.5), c(-1, -0.4, 0.2)), thresholds = 0)
#' model
#' setar_fit(simulate(model, n = 500, seed = 1), order = 2)
#' @export
setar_model <- function(coefficients, thresholds = NULL, delay = 1, sigma = 1,
                        ..., transition = NULL, intercept = TRUE) {
  check_required()
  check_no_dots(...)
  intercept <- check_flag(intercept, "intercept")
  table <- coefficient_columns(coefficients, intercept)
  regimes <- ncol(table)
  if (regimes > 1L || length(thresholds) > 0L) {
    if (is.unsorted(check_numbers(thresholds, "thresholds"))) {
      refuse_argument(thresholds, "thresholds", "in increasing order")
    }
    thresholds <- check_thresholds(thresholds, regimes)
  }
  sigma <- check_numbers(sigma, "sigma")
  if (any(sigma < 0) || !length(sigma) %in% c(1L, regimes)) {
    refuse_argument(
      sigma, "sigma", "one standard deviation, or one for each regime"
    )
  }
  variable <- model_transition(
    if (is.null(transition) || !missing(delay)) delay, transition
  )
  new_model(
    list(
      coefficients = table, thresholds = as.double(thresholds),
      transition = variable$name, sigma = rep_len(sigma, regimes),
      program = variable$program
    ),
    max(nrow(table) - 1L, program_memory(list(variable$program))),
    "tarstar_setar_model"
  )
}

#' Check a model's coefficients, and put each regime's in a column
#' @param coefficients,intercept The user's arguments.
#' @noRd
coefficient_columns <- function(coefficients, intercept) {
  hint <- "Give a list with a vector for each regime: intercept, lag 1, ..."
  if (!is.null(dim(coefficients))) {
    refuse_argument(coefficients, "coefficients", "a list of vectors", hint)
  }
  sets <- if (is.list(coefficients)) coefficients else list(coefficients)
  check_count(length(sets), "length(coefficients)", max = limits$regimes)
  sets <- lapply(sets, function(set) {
    c(if (!intercept) 0, check_numbers(set, "coefficients", hint))
  })
  size <- max(lengths(sets))
  padded <- lapply(sets, function(set) c(set, numeric(size - length(set))))
  terms <- c("(Intercept)", sprintf("L(y, %d)", seq_len(size - 1L)))
  matrix(unlist(padded), size, dimnames = list(terms, NULL))
}

#' The transition variable of a model without data
#' @param delay,transition The user's arguments; one of them is `NULL`.
#' @return Its `name` and its `program`.
#' @noRd
model_transition <- function(delay, transition) {
  check_one_sided(transition, "transition", "~ L(d(y), 1)")
  # Any series will do: only the form of the variable is wanted.
  y <- as.double(seq_len(2L * limits$order))
  source <- read_source(y, NULL, list(transition), NULL, ordered = TRUE)
  blocks <- list(
    x = lag_block(y, source$response, integer()),
    q = transition_block(source, y, delay, transition, integer())
  )
  dynamics <- require_dynamics(
    list(dynamics = design_dynamics(blocks, source, length(y)))
  )
  if (length(dynamics$q) != 1L || length(dynamics$sources) > 0L) {
    tarstar_abort(c(
      "A model has one transition variable, made from lags of {.var y} alone.",
      i = "Give one {.arg delay}, or a formula such as {.code ~ L(d(y), 1)}."
    ))
  }
  list(name = colnames(blocks$q$values), program = dynamics$q[[1L]])
}

#' @export
model_law.tarstar_setar_model <- function(object) {
  lags <- seq_len(nrow(object$coefficients) - 1L)
  threshold_law(
    lag_programs(lags, intercept = TRUE), object$coefficients, object$sigma^2,
    object$program, object$thresholds
  )
}

#' @export
print.tarstar_setar_model <- function(x, digits = 4L, ...) {
  regimes <- ncol(x$coefficients)
  cat_wrapped(
    paste("SETAR model with", count_of(regimes, "regime")),
    if (regimes > 1L) {
      sprintf(
        "Regime %d: %s", seq_len(regimes),
        regime_conditions(x$transition, x$thresholds)
      )
    }
  )
  cat("\n")
  cells <- rbind(x$coefficients, sigma = x$sigma)
  cells[] <- format_number(cells, digits)
  cat_regime_table(cells)
  invisible(x)
}
