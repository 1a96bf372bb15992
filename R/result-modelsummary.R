# Fits and tests in the tables of the modelsummary package. It asks the
# parameters package before it tries tidy(), and that would recompute a fit's
# tests by its own rules and read only the headline of an htest. So these
# methods answer for it, and are registered when it is loaded.

#' Tables with modelsummary
#'
#' `modelsummary::modelsummary()` takes any fit or test of this package, or a
#' list of them, and shows the figures of their `tidy()` and `glance()`.
#'
#' * A fit has a row per coefficient. modelsummary's `vcov` argument replaces
#'   the covariance, except for a Bayesian fit.
#' * A test, or the result of [diagnose()], has a row per p-value, with the
#'   statistic as its estimate. Add `statistic = "p.value"` or `stars = TRUE`.
#' * The result of [bayes_compare()] has each model's posterior probability.
#'
#' ```r
#' y <- log10(lynx)
#' modelsummary::modelsummary(list(AR = ar_fit(y, 2), SETAR = setar_fit(y, 2)))
#' modelsummary::modelsummary(linearity_tests(y, 2), statistic = "p.value")
#' ```
#'
#' modelsummary gets these through `parameters::model_parameters()`.
#'
#' @param model A fit, a test, a diagnosis or a comparison.
#' @param ci The confidence level, or `NULL` for no limits.
#' @param vcov `NULL`, a covariance matrix, or a [`type`][tarstar-fit].
#' @param ... Not used.
#' @return A data frame, with the column names of the parameters package.
#' @examples
#' if (requireNamespace("parameters", quietly = TRUE)) {
#'   parameters::model_parameters(setar_fit(log10(lynx), order = 2))
#' }
#' @name tarstar-modelsummary
NULL

# nolint start: object_name_linter, object_length_linter.

#' @rdname tarstar-modelsummary
#' @exportS3Method parameters::model_parameters
model_parameters.tarstar_fit <- function(model, ci = 0.95, vcov = NULL, ...) {
  if (is.matrix(vcov)) {
    terms <- names(coef(model))
    known <- match(terms, rownames(vcov) %||% terms)
    model$covariances <- list(white = vcov[known, known, drop = FALSE])
    vcov <- "white"
  }
  settings <- list(conf.int = !is.null(ci), conf.level = ci)
  settings$type <- vcov
  as_parameters(do.call(tidy, c(list(model), settings)))
}

#' @exportS3Method parameters::model_parameters
model_parameters.tarstar_test <- function(model, ...) {
  rows <- tidy(model)
  as_parameters(list(
    term = row_labels(rows), estimate = rows$statistic,
    statistic = rows$statistic, p.value = rows$p.value
  ))
}

#' @exportS3Method parameters::model_parameters
model_parameters.tarstar_diagnosis <- model_parameters.tarstar_test

#' @exportS3Method parameters::model_parameters
model_parameters.tarstar_comparison <- function(model, ...) {
  rows <- tidy(model)
  as_parameters(list(term = model_labels(rows), estimate = rows$probability))
}

# modelsummary rounds only the figures that it knows by name.
#' @exportS3Method modelsummary::glance_custom
glance_custom.tarstar_fit <- function(x, ...) {
  row <- Filter(is.double, glance(x))
  known <- c("r.squared", "sigma", "logLik", "AIC", "BIC", "deviance")
  own <- row[setdiff(names(row), known)]
  if (length(own) > 0L) list2DF(lapply(own, signif, 4L))
}

#' @exportS3Method modelsummary::glance_custom
glance_custom.tarstar_test <- glance_custom.tarstar_fit

#' @exportS3Method modelsummary::glance_custom
glance_custom.tarstar_diagnosis <- glance_custom.tarstar_fit

#' @exportS3Method modelsummary::glance_custom
glance_custom.tarstar_comparison <- glance_custom.tarstar_fit

# nolint end

#' A tidy table under the column names of the parameters package
#' @param table A list of columns.
#' @noRd
as_parameters <- function(table) {
  names <- c(
    term = "Parameter", estimate = "Coefficient", std.error = "SE",
    conf.low = "CI_low", conf.high = "CI_high", statistic = "Statistic",
    p.value = "p"
  )
  names <- names[names(names) %in% names(table)]
  list2DF(stats::setNames(as.list(table)[names(names)], names))
}

#' A name for each row of a test, such as "FL (F, delay 2)"
#' @param rows Its `tidy()`.
#' @param without Columns that are not to be named.
#' @return The `test`, with those labels that tell its rows apart.
#' @noRd
row_labels <- function(rows, without = character()) {
  columns <- intersect(
    c("method", "errors", "transition", "delay", "order", "level"), names(rows)
  )
  repeated <- if ("transition" %in% columns) "delay"
  columns <- setdiff(columns, c(without, repeated))
  vapply(seq_len(nrow(rows)), function(i) {
    same <- rows$test == rows$test[[i]]
    parts <- unlist(lapply(columns, function(column) {
      values <- rows[[column]]
      if (!is.na(values[[i]]) && length(unique(values[same])) > 1L) {
        paste(c(if (is.numeric(values)) column, values[[i]]), collapse = " ")
      }
    }))
    detail <- if (!is.null(parts)) sprintf(" (%s)", toString(parts))
    paste0(rows$test[[i]], detail)
  }, "")
}
