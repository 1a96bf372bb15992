#' A smooth transition model from its parameters
#'
#' The model
#' \deqn{y_t = \pi_1' x_t + \pi_2' x_t G(y_{t-d}) + \sigma e_t,}{
#' y[t] = p1'x[t] + p2'x[t] G(y[t-d]) + sigma e[t],}
#' where \eqn{x_t}{x[t]} holds a constant and the lags from 1 up, and
#' \eqn{e_t}{e[t]} is standard normal. `G(q)` is
#' `1 / (1 + exp(-gamma * (q - c)))` or `1 - exp(-gamma * (q - c)^2)`.
#'
#' @param linear,nonlinear The coefficients of each part: the constant, then
#'   lags 1, 2 and so on. The shorter is padded with zeros.
#' @param gamma The steepness, in the units of the series: what [star_fit()]
#'   calls unscaled.
#' @param c The location of the transition.
#' @param delay 2 makes `y[t-2]` the transition variable.
#' @param type `"logistic"` or `"exponential"`.
#' @param sigma The standard deviation of the errors.
#' @param ... Not used.
#' @param transition In place of `delay`, a one-sided formula in lags of `y`,
#'   such as `~ L(d(y), 1)`.
#' @param intercept `FALSE` if the coefficients start with that of lag 1.
#' @return A model of class `tarstar_star_model`, for
#'   [simulate()][simulate.tarstar_model] and [skeleton()]. Its fields are
#'   `coefficients`, a matrix with a column for each part, and `gamma`, `c`,
#'   `transition`, `type` and `sigma`.
#' @inherit star_fit references
#' @examples
#' # Equation 4.1 of the paper
#' model <- star_model(
#'   linear = c(0, 1.8, -1.06), nonlinear = c(0.02, -0.9, 0.795),
#'   gamma = 100, c = 0.02, sigma = 0.02
#' )
#' model
#' y <- simulate(model, n = 300, seed = 1)$sim_1
#' star_fit(y, order = 2)
#' @export
star_model <- function(linear, nonlinear, gamma, c = 0, delay = 1,
                       type = "logistic", sigma = 1, ..., transition = NULL,
                       intercept = TRUE) {
  check_no_dots(...)
  location <- check_number(c, "c")
  if (missing(linear) || missing(nonlinear) || missing(gamma)) {
    tarstar_abort(c(
      "{.arg linear}, {.arg nonlinear} and {.arg gamma} are all needed.",
      i = "Each part is a constant, then the coefficients of lags 1, 2, ..."
    ))
  }
  parts <- list(
    check_numbers(linear, "linear"), check_numbers(nonlinear, "nonlinear")
  )
  coefficients <- coefficient_columns(parts, check_flag(intercept, "intercept"))
  colnames(coefficients) <- c("linear", "nonlinear")
  if (check_number(sigma, "sigma") < 0) {
    refuse_argument(sigma, "sigma", "a standard deviation")
  }
  variable <- model_transition(
    if (is.null(transition) || !missing(delay)) delay, transition
  )
  new_model(
    list(
      coefficients = coefficients,
      gamma = check_number(gamma, "gamma", above = 0), c = location,
      thresholds = location, transition = variable$name,
      type = check_choice(type, "type", star_types), sigma = as.double(sigma),
      program = variable$program
    ),
    max(nrow(coefficients) - 1L, program_memory(list(variable$program))),
    "tarstar_star_model"
  )
}

#' The law of a smooth transition model
#' @param regressors,transition Programs: a list of them, and one.
#' @param parts A row per regressor and a column per part; `NA` is 0.
#' @param type The family.
#' @param gamma,location Unscaled gamma, and c.
#' @param sigma The standard deviation of the errors.
#' @noRd
star_law <- function(regressors, transition, parts, type, gamma, location,
                     sigma) {
  parts[is.na(parts)] <- 0
  list(
    kind = "star", regressors = regressors, transition = transition,
    linear = parts[, 1L], nonlinear = parts[, 2L], type = type, gamma = gamma,
    location = location, sigma = sigma
  )
}

#' @export
model_law.tarstar_star_model <- function(object) {
  star_law(
    lag_programs(seq_len(nrow(object$coefficients) - 1L), intercept = TRUE),
    object$program, object$coefficients, object$type, object$gamma, object$c,
    object$sigma
  )
}

#' @export
print.tarstar_star_model <- function(x, digits = 4L, ...) {
  cat_wrapped(
    star_title(x$type),
    describe_transition(x$type, x$gamma, x$c, x$transition)
  )
  print_star_parts(x$coefficients, !is.na(x$coefficients), digits)
  cat_wrapped(paste("Error standard deviation:", format_number(x$sigma)))
  invisible(x)
}
