# The order or the lags of an autoregression, by AIC or BIC on common rows.

# Branch and bound is exact, but its worst case doubles with each lag.
max_subset_order <- 40L

#' Check the longest lag to try, or find the default
#' @param y The series.
#' @param max_order The user's value, or `NULL`.
#' @noRd
resolve_max_order <- function(y, max_order) {
  n <- length(y)
  max_order <- check_count(
    max_order %||% max(1, min(floor(10 * log10(n)), n %/% 6L, 30L)),
    "max_order", max = limits$order
  )
  need <- 2L * max_order + 3L
  if (n < need) {
    tarstar_abort(
      c("There are too few points to choose among {max_order} lag{?s}: {n}, and
         at least {need} are needed.",
        i = "Give {.arg order}, or use more data."),
      "data"
    )
  }
  max_order
}

#' The price of a coefficient
#' @param criterion `"aic"` or `"bic"`.
#' @param rows The number of common rows.
#' @noRd
criterion_penalty <- function(criterion, rows) {
  if (criterion == "aic") 2 else log(rows)
}

#' The criterion of each order from 0 to `max_order`
#' @param y The series.
#' @param max_order The longest lag to try, or `NULL`.
#' @param criterion `"aic"` or `"bic"`.
#' @param intercept Do the models have a constant?
#' @noRd
order_criteria <- function(y, max_order = NULL, criterion = "aic",
                           intercept = TRUE) {
  max_order <- resolve_max_order(y, max_order)
  penalty <- criterion_penalty(criterion, length(y) - max_order)
  runtime <- local_runtime(label = "Choosing the order")
  call_core(cpp_order_criteria(y, max_order, intercept, penalty, runtime))
}

#' The best order
#' @inheritParams order_criteria
#' @param min_order The least order to return.
#' @noRd
select_order <- function(y, max_order = NULL, criterion = "aic",
                         intercept = TRUE, min_order = 0L) {
  criteria <- order_criteria(y, max_order, criterion, intercept)
  criteria[seq_len(min_order)] <- Inf
  which.min(criteria) - 1L
}

#' The best set of lags
#' @inheritParams order_criteria
#' @noRd
select_lags <- function(y, max_order = NULL, criterion = "aic",
                        intercept = TRUE) {
  max_order <- check_count(
    resolve_max_order(y, max_order), "max_order", max = max_subset_order,
    hint = "The search among subsets of lags is exact, and so limited."
  )
  penalty <- criterion_penalty(criterion, length(y) - max_order)
  runtime <- local_runtime(label = "Choosing the lags")
  call_core(cpp_best_lag_subset(y, max_order, intercept, penalty, runtime))
}
