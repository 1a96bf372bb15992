# The statistics that threshold_test() and nuisance_test() share: which are
# asked for, what the core must compute for them, and their table.

# `form` is the pointwise statistic, and `functional` the column of the core's
# draws that holds the null distribution.
nuisance_tests <- data.frame(
  row.names = c(
    "sup_wald", "exp_wald", "ave_wald", "sup_lm", "exp_lm", "ave_lm", "lr",
    "wald", "lm", "sup_t", "sup_t_lm"
  ),
  form = c(rep(c("wald", "lm"), each = 3L), "lr", "wald", "lm", "t", "t_lm"),
  functional = c(
    rep(c("sup", "exp", "ave"), 2L), "ratio", "estimate", "estimate", "t", "t"
  )
)
nuisance_functionals <- c("sup", "exp", "ave", "t", "ratio", "estimate")
nuisance_errors <- c("homoskedastic", "heteroskedastic", "hac")

# Those that need the alternative to be estimated at each gamma.
estimating_tests <- c(
  "sup_wald", "exp_wald", "ave_wald", "lr", "wald", "lm", "sup_t"
)

#' Check the arguments that do not depend on the model
#' @param tests,errors,term,direction,bandwidth,replicates,seed,threads The
#'   user's arguments.
#' @noRd
nuisance_settings <- function(tests, errors, term, direction, bandwidth,
                              replicates, seed, threads) {
  several <- function(x, arg, choices) {
    if (!is.null(x)) check_choice(x, arg, choices, several = TRUE)
  }
  errors <- several(errors, "errors", nuisance_errors)
  check_bandwidth_used(bandwidth, errors, "errors")
  tests <- several(tests, "tests", rownames(nuisance_tests))
  direction <- check_choice(direction, "direction", c("greater", "less"))
  if (!any(c("sup_t", "sup_t_lm") %in% tests)) {
    refuse_unused(
      c(if (!is.null(term)) "term", if (direction == "less") "direction"),
      c("term", "direction"), "unless `tests` has sup_t or sup_t_lm"
    )
  }
  replicates <- check_replicates(replicates)
  check_memory(
    replicates * max(2L, length(errors)) * (12 + 2 * length(tests)),
    "Ask for fewer replicates."
  )
  list(
    tests = tests, errors = errors, term = term, bandwidth = bandwidth,
    direction = direction, replicates = replicates,
    threads = resolve_threads(threads), seed = resolve_seed(seed)
  )
}

#' Rule out some labels of `tests` or `errors`
#' @param labels The labels.
#' @param reason Why they are not defined, as plain text.
#' @noRd
rule_out <- function(labels, reason) {
  stats::setNames(rep(reason, length(labels)), labels)
}

#' The rows of the table: each test with each kind of errors
#' @param settings From `nuisance_settings()`.
#' @param undefined From `rule_out()`.
#' @param refits Must the model be refitted to estimate the alternative?
#' @noRd
nuisance_rows <- function(settings, undefined, refits = FALSE) {
  refused <- intersect(c(settings$tests, settings$errors), names(undefined))
  if (length(refused) > 0L) {
    choices <- if (refused[[1L]] %in% nuisance_errors) {
      nuisance_errors
    } else {
      rownames(nuisance_tests)
    }
    tarstar_abort(
      c("{.val {refused[[1L]]}} is not available here.
         {undefined[[refused[[1L]]]]}",
        i = "Use {.or {.val {setdiff(choices, names(undefined))}}}."),
      "model"
    )
  }
  tests <- settings$tests %||%
    setdiff(c("sup_lm", if (!refits) "sup_wald"), names(undefined))
  errors <- settings$errors %||% setdiff(nuisance_errors[1:2], names(undefined))
  known <- match(rep(tests, length(errors)), rownames(nuisance_tests))
  rows <- list(
    test = rep(tests, length(errors)),
    errors = rep(errors, each = length(tests)),
    form = nuisance_tests$form[known],
    functional = nuisance_tests$functional[known]
  )
  robust <- rows$errors != "homoskedastic"
  rows$fragile <- robust & rows$functional %in% c("ratio", "estimate")
  rows$refit <- refits & rows$test %in% estimating_tests
  rows$wald <- (robust | refits) & rows$form %in% c("wald", "t")
  kinds <- paste(rows$errors, rows$wald)
  rows$process <- match(kinds, unique(kinds))
  list2DF(rows)
}

#' Which added regressor the one-sided tests are about
#' @param term The user's value.
#' @param terms The names of them all.
#' @noRd
resolve_term <- function(term, terms) {
  if (is.character(term)) {
    return(match(check_choice(term, "term", terms), terms))
  }
  check_count(term %||% 1L, "term", max = length(terms))
}

#' What the core is to compute
#' @param rows From `nuisance_rows()`.
#' @param settings From `nuisance_settings()`, with the bandwidth resolved.
#' @noRd
core_options <- function(rows, settings) {
  first <- !duplicated(rows$process)
  list(
    errors = match(rows$errors[first], nuisance_errors) - 1L,
    wald = as.integer(rows$wald[first]), bandwidth = settings$bandwidth %||% 0L,
    direction = if (settings$direction == "less") -1 else 1,
    exponential = "exp" %in% rows$functional,
    one_sided = "t" %in% rows$functional, at_estimate = any(rows$fragile),
    refit = any(rows$refit), replicates = settings$replicates,
    seed = settings$seed
  )
}

#' Run a test
#' @param problem A list that describes it:
#'   * `title`, `label`, `notes`: words for the printout.
#'   * `grid`, a data frame with a row per gamma, and `axis`, the column of it
#'     to plot against, or `NULL`.
#'   * `terms`: the names of the tested coefficients; `n`: the observations.
#'   * `undefined`, from `rule_out()`, and perhaps the `recommended` errors.
#'   * `refits`: is the alternative estimated by refitting the model?
#'   * `scores()`, which gives those from which to choose a bandwidth.
#'   * `run(order, options, runtime)`, which calls the core with the tested
#'     coefficients in that order.
#' @param settings From `nuisance_settings()`.
#' @param class The result's first class, or `NULL`.
#' @noRd
run_nuisance <- function(problem, settings, class = NULL) {
  rows <- nuisance_rows(settings, problem$undefined, isTRUE(problem$refits))
  term <- resolve_term(settings$term, problem$terms)
  if ("hac" %in% rows$errors) {
    settings$bandwidth <- resolve_bandwidth(
      settings$bandwidth, problem$scores()
    )
  }
  runtime <- local_runtime(settings$threads, "Simulating the null")
  core <- problem$run(
    c(seq_along(problem$terms)[-term], term), core_options(rows, settings),
    runtime
  )
  check_regular(cbind(core$statistic, core$ratio), problem)
  warn_of_fragile_tests(unique(rows$test[rows$fragile]))
  results <- lapply(seq_len(nrow(rows)), function(i) {
    nuisance_row(lapply(rows, `[[`, i), core, problem$n)
  })
  settings$term <- if ("t" %in% rows$functional) problem$terms[[term]]
  new_nuisance_test(rows, results, core, problem, settings, class)
}

#' Refuse a grid on which nothing can be tested
#' @param statistics The core's, by gamma and process.
#' @param problem As in `run_nuisance()`.
#' @noRd
check_regular <- function(statistics, problem) {
  if (any(colSums(!is.na(statistics)) == 0L)) {
    cure <- problem$cure %||% "The alternative must add something that the null
      model lacks, and must not fit exactly. Change it or the grid."
    tarstar_abort(
      c("The information matrix or the variance of the score is singular at
         every gamma ({nrow(statistics)} tried), or no fit converged.",
        i = "{cure}"),
      "data"
    )
  }
}

#' Say that the statistics at the estimate are not robust
#' @param tests Those of them that were asked for with robust errors.
#' @noRd
warn_of_fragile_tests <- function(tests) {
  if (length(tests) > 0L) {
    tarstar_warn(
      c("{.val {tests}} {?is/are} not robust to heteroskedasticity or serial
         correlation, even with a robust covariance (Hansen 1991, Theorem 6).",
        i = "The p-value comes from that theorem's limit, not from the limit of
             the sup tests. Prefer {.val sup_lm}."),
      "not_robust"
    )
  }
}

#' One row's statistic at each gamma
#' @param row A row of `nuisance_rows()`, as a list.
#' @param core The core's result; with the likelihood `ratio` at each gamma if
#'   the model is not a linear regression.
#' @param n The number of observations.
#' @noRd
pointwise_statistic <- function(row, core, n) {
  one_sided <- row$functional == "t"
  values <- (if (one_sided) core$t else core$statistic)[, row$process]
  if (row$wald || row$form %in% c("lm", "t_lm")) {
    return(values)
  }
  if (!is.null(core$ratio)) {
    return(replace(core$ratio, is.na(values), NaN))
  }
  explained <- core$gain[, row$process] / n
  if (any(explained > 1 - 1e-10, na.rm = TRUE)) {
    tarstar_abort(
      c("The alternative fits the data exactly, so {.val {row$test}} is
         infinite.",
        i = "Ask for {.code tests = \"sup_lm\"}, or check the data."),
      "data"
    )
  }
  switch(row$form,
    wald = values / (1 - explained),
    t = values / sqrt(1 - explained),
    lr = -n * log1p(-explained)
  )
}

#' One row's statistic and draws
#' @inheritParams pointwise_statistic
#' @return A list: `pointwise`, `statistic`, the `point` of the grid that gives
#'   it, its `draws`, and `bands`, the critical values for the largest pointwise
#'   statistic.
#' @noRd
nuisance_row <- function(row, core, n) {
  values <- pointwise_statistic(row, core, n)
  values[is.na(values)] <- NA_real_
  fit <- core$ratio %||% core$gain[, row$process]
  point <- which.max(
    if (row$functional == "estimate") fit + 0 * values else values
  )
  top <- values[[point]]
  draws <- core$draws[[row$process]]
  column <- function(name) draws[, match(name, nuisance_functionals)]
  # Without heteroskedasticity all three have the sup's limit (Theorem 5).
  functional <- row$functional
  if (!row$fragile && functional %in% c("ratio", "estimate")) {
    functional <- "sup"
  }
  largest <- if (functional %in% c("t", "ratio")) functional else "sup"
  list(
    pointwise = values,
    statistic = switch(functional,
      exp = top / 2 + log(mean(exp((values - top) / 2), na.rm = TRUE)),
      ave = mean(values, na.rm = TRUE),
      top
    ),
    point = if (functional %in% c("exp", "ave")) NA_integer_ else point,
    draws = column(functional), critical = critical_values(column(functional)),
    bands = critical_values(column(largest))
  )
}

#' The 10%, 5% and 1% critical values
#' @param draws Draws from the null distribution.
#' @noRd
critical_values <- function(draws) {
  stats::quantile(draws, c(0.9, 0.95, 0.99), names = FALSE)
}

#' Make the result
#' @param rows From `nuisance_rows()`.
#' @param results From `nuisance_row()`, for each row.
#' @param core The core's result.
#' @param problem,settings,class As in `run_nuisance()`.
#' @noRd
new_nuisance_test <- function(rows, results, core, problem, settings, class) {
  part <- function(name) lapply(results, `[[`, name)
  statistics <- unlist(part("statistic"))
  critical <- do.call(rbind, part("critical"))
  pointwise <- do.call(cbind, part("pointwise"))
  colnames(pointwise) <- paste(rows$form, rows$errors, sep = "_")
  table <- list2DF(c(
    list(
      test = rows$test, method = rep("asymptotic", nrow(rows)),
      errors = rows$errors, statistic = statistics
    ),
    simulated_p_values(statistics, part("draws"))[c("p.value", "mc.error")],
    list(
      critical.10 = critical[, 1L], critical.5 = critical[, 2L],
      critical.1 = critical[, 3L], point = unlist(part("point")),
      singular = as.integer(colSums(is.na(pointwise)))
    )
  ))
  preferred <- paste("sup_lm", c(problem$recommended, "heteroskedastic", "hac"))
  headline <- c(match(preferred, paste(rows$test, rows$errors)), 1L)
  best <- which.max(core$ratio %||% core$gain[, 1L])
  new_test(
    table, headline[!is.na(headline)][[1L]], c(df = length(problem$terms)),
    problem$title, problem$label, part("draws"),
    list(
      grid = problem$grid, best = best, axis = problem$axis,
      pointwise = pointwise[, unique(colnames(pointwise)), drop = FALSE],
      bands = do.call(rbind, part("bands")), terms = problem$terms,
      term = settings$term, direction = settings$direction, n = problem$n,
      bandwidth = settings$bandwidth, replicates = settings$replicates,
      seed = settings$seed, notes = problem$notes, refitted = any(rows$refit)
    ),
    c(class, "tarstar_nuisance_test")
  )
}
