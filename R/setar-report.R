# What setar_test() prints and plots.

#' The row to believe for each test: the most robust that was computed
#' @param table The test's table.
#' @return Those rows, with their numbers of regimes `null` and `alternative`.
#' @noRd
trusted_rows <- function(table) {
  table <- table[!is.na(table$p.value), ]
  trust <- c("heteroskedastic", "wild", "regime", "homoskedastic")
  table <- table[order(
    table$test, match(table$errors, trust), table$method != "bootstrap"
  ), ]
  table <- table[!duplicated(table$test), ]
  table$null <- as.integer(substr(table$test, 2L, 2L))
  table$alternative <- as.integer(substr(table$test, 3L, 3L))
  table
}

#' The tests that lead from one regime to the verdict, at the 5% level
#' @param table The test's table.
#' @return The trusted rows in turn; all but perhaps the last reject.
#' @noRd
verdict_steps <- function(table) {
  rows <- trusted_rows(table)
  steps <- integer()
  for (regimes in seq_len(8L)) {
    own <- which(rows$null == regimes)
    rejected <- own[rows$p.value[own] <= 0.05]
    steps <- c(steps, utils::head(c(rejected, own), 1L))
    if (length(rejected) == 0L) {
      break
    }
  }
  rows[steps, ]
}

#' How many regimes the evidence supports, or `NA` if linearity was not tested
#' @param table The test's table.
#' @noRd
supported_regimes <- function(table) {
  steps <- verdict_steps(table)
  if (nrow(steps) == 0L) NA_integer_ else 1L + sum(steps$p.value <= 0.05)
}

#' The verdict in plain words
#' @param x The test.
#' @noRd
describe_verdict <- function(x) {
  steps <- verdict_steps(x$table)
  if (nrow(steps) == 0L) {
    steps <- trusted_rows(x$table)
  }
  rejected <- steps$p.value <= 0.05
  findings <- sprintf(
    "- %d against %d: %srejected by %s (%s %s, p-value %s)",
    steps$null, steps$alternative, ifelse(rejected, "", "not "), steps$test,
    steps$errors, steps$method, format_p(steps$p.value)
  )
  verdict <- if (is.na(x$supported)) {
    "There is no test of linearity here, and so no verdict."
  } else {
    sprintf(
      "At the 5%% level the evidence supports %s%s%s.",
      if (all(rejected)) "at least " else "", count_of(x$supported, "regime"),
      if (x$supported == 1L) ", a linear model" else ""
    )
  }
  too_few <- if (x$parameter[["replicates"]] < 19L) {
    "With fewer than 19 replicates no test can reject."
  }
  c(verdict, findings, too_few)
}

#' What became of the simulated paths, in plain words
#' @param table The test's table.
#' @noRd
describe_paths <- function(table) {
  shares <- table$exploded[!is.na(table$exploded)]
  c(
    if (any(shares > 0)) {
      paste(
        "Up to", format_share(max(shares)), "of the bootstrap paths exploded,",
        "leaving the data's range by over ten times its width. They are kept",
        "unless they failed."
      )
    } else if (length(shares) > 0L) {
      "No bootstrap path exploded."
    },
    if (any(table$failed > 0L)) {
      paste(
        "Failed replicates overflowed or had no admissible threshold. They are",
        "left out, so read those p-values with care."
      )
    }
  )
}

#' Do ties leave the data far fewer thresholds than a bootstrap path has?
#' @param design From `build_design()`.
#' @noRd
has_few_thresholds <- function(design) {
  rebuilt <- vapply(design$dynamics$q, function(program) {
    "lag" %in% program$operations
  }, NA)
  distinct <- vapply(which(rebuilt), function(j) {
    length(unique(design$q[, j]))
  }, 1L)
  any(distinct < min(20, length(design$y) / 4))
}

#' A design's rows, lags and candidates, as lines of a printout
#' @param design From `build_design()`.
#' @noRd
describe_sample <- function(design) {
  others <- setdiff(colnames(design$x)[is.na(design$lag)], "(Intercept)")
  c(
    describe_rows(design),
    paste0(
      "Lags: ", format_runs(sort(design$lag)),
      if (length(others) > 0L) paste("; other regressors:", toString(others)),
      if (anyNA(design$delay)) {
        paste("; transition:", toString(colnames(design$q)))
      } else {
        paste("; delays:", format_runs(sort(design$delay)))
      }
    )
  )
}

#' @export
print.tarstar_setar_test <- function(x, ...) {
  cat_wrapped(x$method, paste("Data:", x$data.name), x$sample)
  cat("\n")
  models <- x$models
  cat_table(
    list(
      Regimes = models$regimes, Transition = models$transition,
      Thresholds = vapply(models$thresholds, function(values) {
        toString(format_number(values, 6L))
      }, ""),
      `Sum of squares` = format(models$ssr, digits = 6L)
    ),
    left = c("Transition", "Thresholds")
  )
  cat("\n")
  cat_table(setar_columns(x), left = c("Test", "Method", "Errors"))
  cat(sprintf(
    "  * headline; %s each, seed %.0f\n\n",
    count_of(x$parameter[["replicates"]], "replicate"), x$seed
  ))
  cat_wrapped(describe_verdict(x), describe_paths(x$table))
  if (x$crowded) {
    cat_wrapped(paste(
      "The largest model has under three rows for each coefficient. Distrust",
      "any asymptotic p-value, and try a lower order."
    ))
  }
  if (x$tied && any(x$table$method == "bootstrap")) {
    cat_wrapped(paste(
      "The data have many ties and the paths have none, so the bootstrap's",
      "p-values are too high. The asymptotic ones keep the ties."
    ))
  }
  invisible(x)
}

#' The printed columns of the table of p-values
#' @param x The test.
#' @noRd
setar_columns <- function(x) {
  table <- x$table
  first <- !duplicated(table$test)
  c(
    list(
      Test = ifelse(first, table$test, ""),
      Value = ifelse(first, sprintf("%.2f", table$statistic), ""),
      Method = table$method, Errors = table$errors,
      `p-value ` = paste0(
        format_p(table$p.value),
        ifelse(seq_along(first) == x$headline, "*", " ")
      ),
      `MC error` = sprintf("%.4f", table$mc.error),
      Exploded = ifelse(is.na(table$exploded), "", format_share(table$exploded))
    ),
    if (any(table$failed > 0L)) list(Failed = table$failed)
  )
}

#' Plot the null distributions of Hansen's test
#'
#' Draws Figures 3 to 8 of Hansen (1999): for each statistic, its simulated null
#' densities (Epanechnikov kernel, Silverman's bandwidth), the chi-squared
#' density that would hold if the delay and the thresholds were known, and the
#' observed value.
#'
#' @param x A result of [setar_test()].
#' @param test The statistics to plot, such as `"F12"`. By default all.
#' @param ... Settings of the axes and titles, such as `xlim`.
#' @return `x`, invisibly.
#' @inherit setar_test references
#' @examples
#' test <- setar_test(log10(lynx), order = 2, replicates = 500, seed = 1)
#' plot(test, test = "F12")
#' @export
plot.tarstar_setar_test <- function(x, test = NULL, ...) {
  table <- x$table
  tests <- unique(table$test)
  tests <- check_choice(test %||% tests, "test", tests, several = TRUE)
  local_panels(min(length(tests), 6L))
  kinds <- paste0(table$method, ", ", table$errors)
  for (test in tests) {
    own <- table[table$test == test, ]
    draws <- null_draws(x, test = test)
    colnames(draws) <- kinds[table$test == test]
    title <- sprintf(
      "%s against %s", count_of(as.integer(substr(test, 2L, 2L)), "regime"),
      substr(test, 3L, 3L)
    )
    plot_null_densities(
      draws, stats::setNames(own$statistic[[1L]], test), own$df[[1L]], title,
      ..., kinds = unique(kinds)
    )
  }
  invisible(x)
}
