# Printing and plotting the results of threshold_test() and nuisance_test().

#' Print and plot a test with an unidentified nuisance parameter
#'
#' The `"profile"` shows the statistic at each value of the nuisance parameter,
#' with the 10%, 5% and 1% critical values for the largest of them. For a grid
#' of several dimensions it shows the largest over the others. The `"density"`
#' shows the simulated null distribution beside the chi-squared that would hold
#' if the nuisance parameter were known. These are Figures 1 and 2 of Hansen
#' (1991).
#'
#' @param x From [threshold_test()] or [nuisance_test()].
#' @param which `"profile"`, `"density"` or both.
#' @param test,errors The row to show; by default the headline's.
#' @param variable The candidate variable whose profile to show; by default the
#'   one with the largest statistic.
#' @param ... For `plot()`, settings such as `main` or `ylim`.
#' @return `x`, invisibly.
#' @inherit threshold_test references
#' @examples
#' test <- threshold_test(log10(lynx), order = 2, seed = 1)
#' plot(test)
#' plot(test, "profile", test = "sup_wald", variable = "L(y, 1)")
#' @export
plot.tarstar_nuisance_test <- function(x, which = c("profile", "density"), ...,
                                       test = NULL, errors = NULL,
                                       variable = NULL) {
  which <- check_choice(which, "which", c("profile", "density"), several = TRUE)
  chosen <- function(value, label) {
    labels <- x$table[[label]]
    value <- value %||% labels[[x$headline]]
    labels == check_choice(value, label, unique(labels))
  }
  row <- match(TRUE, chosen(test, "test") & chosen(errors, "errors"))
  local_panels(length(which))
  for (panel in which) {
    if (panel == "profile") {
      plot_pointwise(x, row, variable, ...)
    } else {
      plot_nuisance_null(x, row, ...)
    }
  }
  invisible(x)
}

#' The points of a profile
#' @param x The test.
#' @param values The statistic at each gamma.
#' @param variable The user's value.
#' @return A list of `at`, `values` and the axis's `label`.
#' @noRd
profile_points <- function(x, values, variable) {
  label <- x$axis %||% "Row of the grid"
  at <- if (is.null(x$axis)) seq_along(values) else x$grid[[x$axis]]
  keep <- !is.na(values)
  variables <- x$grid[["variable"]]
  if (is.character(variables)) {
    variable <- check_choice(
      variable %||% variables[[which.max(values)]], "variable",
      unique(variables[keep])
    )
    keep <- keep & variables == variable
    label <- paste0(variable, ": ", label)
  }
  sorted <- which(keep)[order(at[keep], -values[keep])]
  sorted <- sorted[!duplicated(at[sorted])]
  list(at = at[sorted], values = values[sorted], label = label)
}

#' Plot the statistic against gamma
#' @param x The test.
#' @param row The row of its table.
#' @param variable,... The user's arguments.
#' @noRd
plot_pointwise <- function(x, row, variable, ...) {
  form <- nuisance_tests[x$table$test[[row]], "form"]
  errors <- x$table$errors[[row]]
  points <- profile_points(
    x, x$pointwise[, paste(form, errors, sep = "_")], variable
  )
  name <- c(wald = "Wald", lm = "LM", lr = "LR", t = "t", t_lm = "t*")[[form]]
  bands <- x$bands[row, ]
  open_panel(
    points$at, with_headroom(c(0, points$values, bands)),
    list(
      main = sprintf("%s statistic, %s", name, errors), xlab = points$label,
      ylab = name
    ),
    ...
  )
  colours <- plot_colours(2L)
  graphics::abline(h = bands, lty = 3:1, col = colours[[2L]])
  joined <- !is.null(x$axis) && length(points$at) > 1L
  graphics::lines(
    points$at, points$values, col = colours[[1L]], lwd = 1 + joined, pch = 20L,
    type = if (!joined) "p" else if (x$axis == "threshold") "s" else "l"
  )
  panel_legend(
    "top", c("10%", "5%", "1%"), lty = 3:1, col = colours[[2L]], horiz = TRUE
  )
}

#' Plot the null density of one row
#' @inheritParams plot_pointwise
#' @noRd
plot_nuisance_null <- function(x, row, ...) {
  test <- x$table$test[[row]]
  squared <- !nuisance_tests[test, "functional"] %in% c("t", "exp")
  settings <- utils::modifyList(list(main = "Null distribution"), list(...))
  do.call(plot_null_densities, c(
    list(
      cbind(simulated = x$draws[[row]]),
      stats::setNames(x$table$statistic[[row]], test),
      if (squared) x$parameter[["df"]]
    ),
    settings
  ), quote = TRUE)
}

#' @rdname plot.tarstar_nuisance_test
#' @export
print.tarstar_nuisance_test <- function(x, ...) {
  table <- x$table
  cat_wrapped(
    paste0(x$method, ": ", x$data.name), x$notes, describe_candidates(x)
  )
  cat("\n")
  fixed <- function(values) sprintf("%.2f", values)
  marks <- replace(character(nrow(table)), x$headline, "*")
  cat_table(
    list(
      test = paste0(table$test, marks),
      errors = table$errors, statistic = fixed(table$statistic),
      `p-value` = format_p(table$p.value),
      `MC error` = sprintf("%.4f", table$mc.error),
      `10%` = fixed(table$critical.10), `5%` = fixed(table$critical.5),
      `1%` = fixed(table$critical.1)
    ),
    left = c("test", "errors")
  )
  cat("\n")
  cat_wrapped(nuisance_footnotes(x))
  invisible(x)
}

#' The grid of a test, in words
#' @param x The test.
#' @noRd
describe_candidates <- function(x) {
  singular <- range(x$table$singular)
  variables <- x$grid[["variable"]]
  c(
    paste0(
      count_of(x$parameter[["df"]], "coefficient"), " tested at ",
      count_of(nrow(x$grid), "candidate"),
      if (is.character(variables)) paste(" on", toString(unique(variables)))
    ),
    if (singular[[2L]] > 0L) {
      paste0(
        "Left out as singular", if (x$refitted) " or not converged", ": ",
        if (singular[[1L]] < singular[[2L]]) paste(singular[[1L]], "to "),
        count_of(singular[[2L]], "candidate")
      )
    },
    paste("Best fit:", describe_point(x$grid, x$best))
  )
}

#' What a reader of the table needs to know
#' @param x The test.
#' @noRd
nuisance_footnotes <- function(x) {
  table <- x$table
  robust <- table$test[table$errors != "homoskedastic"]
  fragile <- intersect(robust, c("lr", "wald", "lm"))
  c(
    paste(
      "* The headline. P-values, their standard errors and the critical values",
      "come from", count_of(x$replicates, "multiplier draw"),
      "over all candidates jointly."
    ),
    if (!is.null(x$bandwidth)) {
      sprintf("HAC: Bartlett weights on %s.", count_of(x$bandwidth, "lag"))
    },
    if (!is.null(x[["term"]])) {
      sprintf(
        "One-sided alternative: the added coefficient of %s is %s than 0.",
        x[["term"]], x$direction
      )
    },
    if (length(fragile) > 0L) {
      paste0(
        "Not robust, even with a robust covariance: ", toString(fragile),
        ". Their null distributions here are those of Theorem 6 in Hansen ",
        "(1991). Prefer sup_lm."
      )
    }
  )
}
