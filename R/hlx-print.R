# Printing the test of Harvey, Leybourne and Xiao.

#' @export
print.tarstar_hlx_test <- function(x, ...) {
  cat_wrapped(x$method, paste0(
    "Series: ", x$data.name, " (", count_of(length(x$series$values), "value"),
    ")"
  ))
  cat("\n")
  cat_wrapped(hlx_verdict(x), hlx_weight_text(x$weight, x$stationarity))
  for (errors in unique(x$table$errors)) {
    cat("\n")
    cat_wrapped(switch(
      errors,
      homoskedastic = "Homoskedastic errors:",
      heteroskedastic = "Heteroskedastic errors (tarstar's extension):"
    ))
    cat_hlx_rows(x$table[x$table$errors == errors, ])
  }
  cat("\n")
  cat_hlx_parts(x)
  invisible(x)
}

#' The recommended row of the test, in words
#' @param test The test.
#' @noRd
hlx_verdict <- function(test) {
  row <- test$table[test$headline, ]
  level <- if (is.na(row$level)) 0.05 else row$level
  sprintf(
    "%s = %s, p-value %s: linearity is %s at the %s level.", row$test,
    format_number(row$statistic), format_p(row$p.value),
    if (row$p.value <= level) "rejected" else "not rejected",
    format_share(level)
  )
}

#' Where the weight fell, in words
#' @param weight The weight on differences.
#' @param stationarity The statistic S.
#' @noRd
hlx_weight_text <- function(weight, stationarity) {
  on_differences <- weight > 0.5
  sprintf(
    "The weight fell %son %s (%.1f%%), %s.",
    if (abs(weight - 0.5) < 0.4) "mostly " else "",
    if (on_differences) "differences" else "levels",
    100 * max(weight, 1 - weight),
    if (on_differences && stationarity < -1.645) {
      "but S is well below zero, which points to a cycle and not to a unit root:
       if the series is stationary, go by W0"
    } else if (abs(weight - 0.5) < 0.25) {
      "so a unit root is in doubt"
    } else if (on_differences) {
      "as it does with a unit root"
    } else {
      "as it does for a stationary series"
    }
  )
}

#' Print rows of the test's table
#' @param rows The rows.
#' @noRd
cat_hlx_rows <- function(rows) {
  uses <- c(
    W_lambda = "with or without a unit root", W0 = "if stationary",
    W1 = "if there is a unit root", W_P = "W0 or W1, by a pre-test"
  )
  use <- ifelse(
    is.na(rows$level), uses[rows$test],
    sprintf("only at the %s level", format_share(rows$level))
  )
  cat_table(
    list(
      test = rows$test, statistic = sprintf("%.3f", rows$statistic),
      df = format(rows$df), `p-value` = format_p(rows$p.value), use = use
    ),
    left = c("test", "use")
  )
}

#' Print what the weight is made of, and the lag counts
#' @param test The test.
#' @noRd
cat_hlx_parts <- function(test) {
  settings <- test$settings
  labels <- c(
    "Dickey-Fuller statistic U",
    sprintf(
      "Harris-McCabe-Leybourne statistic S (k = %d, l = %d)", settings$k,
      settings$l
    ),
    sprintf("Weight on differences, exp(-%s (U/S)^2)", format(settings$g))
  )
  values <- sprintf("%.4f", c(test$unit_root, test$stationarity, test$weight))
  writeLines(paste0(format(labels), "  ", format(values, justify = "right")))
  cat("\n")
  searched <- any(test$searched)
  cat_wrapped(sprintf(
    "Lagged differences in each regression (%s):",
    if (searched) paste("searched down from", settings$max_order) else "fixed"
  ))
  cat_table(as.list(stats::setNames(
    paste0(test$order, ifelse(test$searched | !searched, "", " (fixed)")),
    names(test$order)
  )))
}
