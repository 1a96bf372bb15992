# What all hypothesis tests share.

#' Make a test
#' @param table A data frame with a row per p-value, and at least `test`,
#'   `method`, `errors`, `statistic`, `p.value` and, if any p-value is
#'   simulated, its Monte Carlo error `mc.error`.
#' @param headline The row that becomes the `htest`'s statistic and p-value.
#' @param parameter,method,data_name The `htest`'s fields.
#' @param draws `NULL`, or a list with the null draws of each row (`NULL` where
#'   there are none), in which `NA` marks a failed replicate.
#' @param fields The class's own fields, by name.
#' @param class Its own class.
#' @noRd
new_test <- function(table, headline, parameter, method, data_name,
                     draws = NULL, fields = list(), class) {
  # A study makes millions of tests, and rownames<-, [[ on a data frame and
  # structure() would take as long as the quickest of them.
  columns <- unclass(table)
  attr(table, "row.names") <- .set_row_names(length(columns$test)) # nolint
  statistic <- columns$statistic[[headline]]
  names(statistic) <- columns$test[[headline]]
  test <- c(
    list(
      statistic = statistic, parameter = parameter,
      p.value = columns$p.value[[headline]], method = method,
      data.name = data_name, table = table, headline = headline, draws = draws
    ),
    fields, list(format_version = format_version)
  )
  class(test) <- c(class, "tarstar_test", "htest")
  test
}

#' Simulated p-values, with their Monte Carlo errors
#' @param statistics The observed values.
#' @param draws A list with the null draws of each; `NA` marks a failed one.
#' @return A data frame: `p.value`, `mc.error`, `replicates` (those that
#'   succeeded) and `failed`.
#' @noRd
simulated_p_values <- function(statistics, draws) {
  failed <- vapply(draws, function(x) sum(is.na(x)), 1L, USE.NAMES = FALSE)
  count <- unname(lengths(draws)) - failed
  above <- vapply(seq_along(draws), function(i) {
    sum(draws[[i]] >= statistics[[i]], na.rm = TRUE)
  }, 1L)
  p <- ifelse(count > 0L, (1 + above) / (1 + count), NA_real_)
  list2DF(list(
    p.value = p, mc.error = sqrt(p * (1 - p) / count), replicates = count,
    failed = failed
  ))
}

#' The errors with which a bootstrap that allows for heteroskedasticity draws
#'
#' Random signs make errors symmetric, and reject too often when they are far
#' from it. Resampled errors then get a say, and the larger p-value counts.
#' @param residuals Those of the null model.
#' @noRd
robust_errors <- function(residuals) {
  skewed <- abs(residual_shape(residuals)[["skewness"]]) > 2
  c("wild", if (isTRUE(skewed)) "homoskedastic")
}

#' Results of a test as tables
#'
#' Every test inherits from `htest`, with the recommended row as its `statistic`
#' and `p.value`. A simulated p-value is
#' \eqn{(1 + \#\{draws \ge statistic\}) / (1 + \#draws)}{(1 + sum(draws >=
#' statistic)) / (1 + length(draws))}, over the replicates that succeeded.
#'
#' @param x,object A test.
#' @param test,method,errors Keep only the rows with these labels.
#' @param ... Not used.
#' @return `tidy()` gives a data frame with a row per p-value and at least the
#'   columns `test`, `method`, `errors`, `statistic` and `p.value`; a simulated
#'   p-value has its Monte Carlo standard error in `mc.error`. `glance()` gives
#'   the recommended row alone. `null_draws()` gives a matrix with a row per
#'   replicate and a column per simulated row of `tidy()`; a replicate that
#'   failed is `NA`.
#' @examples
#' test <- setar_test(log10(lynx), order = 2, replicates = 200, seed = 1)
#' tidy(test)
#' draws <- null_draws(test, test = "F12", method = "bootstrap")
#' apply(draws, 2, quantile, c(0.9, 0.95))
#' @export
null_draws <- function(object, ...) {
  check_required()
  UseMethod("null_draws")
}

#' @rdname null_draws
#' @export
null_draws.tarstar_test <- function(object, test = NULL, method = NULL,
                                    errors = NULL, ...) {
  check_no_dots(...)
  table <- object$table
  keep <- lengths(object$draws) > 0L
  wanted <- list(test = test, method = method, errors = errors)
  for (label in names(wanted)[lengths(wanted) > 0L]) {
    choices <- unique(table[[label]])
    chosen <- check_choice(wanted[[label]], label, choices, several = TRUE)
    keep <- keep & table[[label]] %in% chosen
  }
  if (!any(keep)) {
    tarstar_abort(
      c("The test has no simulated p-value of that kind.",
        i = "{.fn tidy} lists its rows."),
      "model"
    )
  }
  draws <- do.call(cbind, object$draws[keep])
  colnames(draws) <- do.call(paste, c(table[keep, names(wanted)], sep = "_"))
  draws
}

#' @export
null_draws.default <- function(object, ...) {
  refuse_argument(object, "object", "a test from this package")
}

#' @rdname null_draws
#' @export
tidy.tarstar_test <- function(x, ...) {
  check_foreign_dots(...)
  x$table
}

#' @rdname null_draws
#' @export
glance.tarstar_test <- function(x, ...) {
  `rownames<-`(x$table[x$headline, , drop = FALSE], NULL)
}
