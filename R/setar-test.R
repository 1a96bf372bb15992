#' Test for the number of regimes
#'
#' Hansen's (1999) tests of a SETAR model with \eqn{j} regimes against one with
#' \eqn{k > j}, by
#' \deqn{F_{jk} = n (S_j - S_k) / S_k,}{Fjk = n (Sj - Sk) / Sk,}
#' where \eqn{S_m}{Sm} is the least sum of squares that [setar_fit()] finds with
#' \eqn{m} regimes. `F12` and `F13` test linearity. The delay and the thresholds
#' exist only under the alternative, so the statistics are not chi-squared, and
#' their null distributions are simulated.
#'
#' @section Null distributions:
#' The `"bootstrap"` simulates the fitted null model from the observed first
#' values, and repeats on each path the whole search that the data had.
#' Regressors and transition variables built from the series are rebuilt, and
#' outside ones are held fixed. Its `errors` are:
#' * `"homoskedastic"`: drawn from the residuals.
#' * `"heteroskedastic"`: drawn from the standardised residuals, with a variance
#'   that is linear in the regimes and the squared regressors; see
#'   [conditional_variance()]. For `F23` this is the paper's "general" form.
#'   Unlike the others, it depends on the level of the series.
#' * `"regime"`: drawn from the residuals of the current regime, for a null with
#'   two or more regimes.
#' * `"wild"`: each date's own residual with a random sign. It is not in the
#'   paper, and needs no model of the variance.
#'
#' The `"asymptotic"` method draws from the limit distribution (equation 18),
#' with `"homoskedastic"` or `"heteroskedastic"` errors, for a linear null.
#'
#' Bootstrap paths have no ties. When the series takes few distinct values, as
#' counts may, they offer more thresholds than the data did, and the bootstrap's
#' p-values are too high. The printout then says so.
#'
#' A path *explodes* when it leaves the range of the data by more than ten times
#' that range's width. Such paths are kept, as in the paper. A replicate *fails*
#' when its path overflows, grows until its errors are lost in rounding, or has
#' no admissible threshold. Failures are counted, draw a warning, and are left
#' out of the p-value.
#'
#' @section The verdict:
#' The printout starts from one regime and moves up while a test of the current
#' number against the next (or, failing that, against any more) rejects at 5%.
#' For each test it uses the first that was computed of the heteroskedastic,
#' wild, regime and homoskedastic errors, preferring the bootstrap.
#'
#' @inheritParams tarstar-arguments
#' @inheritParams setar_fit
#' @param regimes The most regimes to consider, from 2 to 9.
#' @param tests Which statistics, such as `"F12"`. By default every pair.
#' @param method `"asymptotic"`, `"bootstrap"` or both. By default the
#'   bootstrap, and for `F12` both. Any other asymptotic test must be named in
#'   `tests`.
#' @param errors One or more of those below. By default all but `"wild"`.
#'   Combinations that are not defined are left out.
#' @param lags Use exactly these lags, in every regime, so that the models nest.
#' @param thresholds Known thresholds, the only ones that the search may use.
#'   Three or more regimes keep the delay of two, as in the sequential search,
#'   so [setar_fit()] may fit better.
#' @return A test of class `tarstar_setar_test` and `htest`, whose `statistic`
#'   and `p.value` are those of `F12` under the heteroskedastic bootstrap, or of
#'   the first row if that was not asked for. By default [tidy()][null_draws]
#'   has the paper's nine rows. Beside the usual columns it has the counts of
#'   `replicates` that succeeded and `failed`, and the share of paths that
#'   `exploded`. The fields include:
#'   * `models`: a data frame of the best model for each number of regimes.
#'   * `supported`: the number of regimes in the verdict, or `NA` when
#'     linearity was not tested.
#'   * `seed`: the seed that was used.
#' @references Hansen, B. E. (1999). Testing for linearity. *Journal of Economic
#'   Surveys*, 13, 551-576.
#' @seealso [null_draws()], [plot.tarstar_setar_test()]
#' @examples
#' test <- setar_test(log10(lynx), order = 2, seed = 1)
#' test
#' plot(test)
#'
#' setar_test(log10(lynx), order = 2, tests = "F12", errors = "wild", seed = 1)
#' @export
setar_test <- function(x, order = NULL, regimes = 3, trim = 0.1, tests = NULL,
                       method = NULL, errors = NULL, ..., replicates = 2000,
                       seed = NULL, threads = NULL, lags = NULL, delay = NULL,
                       transition = NULL, common = NULL, data = NULL,
                       intercept = TRUE, thresholds = NULL, grid = NULL,
                       search = "sequential") {
  check_required()
  check_no_dots(...)
  if (missing(regimes) && !is.null(thresholds)) {
    regimes <- length(thresholds) + 1L
  } else if (missing(regimes) && is.character(tests)) {
    regimes <- max(3L, match(substring(tests, 3L), 1:9), na.rm = TRUE)
  }
  regimes <- check_count(regimes, "regimes", 2L, 9L)
  rows <- setar_rows(regimes, tests, method, errors)
  settings <- search_settings(regimes, trim, grid, search, thresholds)
  settings$regimes <- max(rows$alternative)
  if (is.list(lags)) {
    refuse_argument(
      lags, "lags", "one vector for all regimes",
      "With lags of their own the regimes do not nest, and the test fails."
    )
  }
  draws <- list(
    replicates = check_replicates(replicates),
    threads = resolve_threads(threads)
  )
  check_memory(3 * nrow(rows) * replicates, "Ask for fewer replicates.")
  design <- build_design(
    x, data, order, lags, delay, transition, common, intercept, substitute(x)
  )
  fits <- nested_fits(design, settings)
  draws$seed <- resolve_seed(seed)
  new_setar_test(rows, fits, simulate_nulls(rows, fits, settings, draws), draws)
}

setar_errors <- c("homoskedastic", "regime", "heteroskedastic", "wild")

#' The rows of the table that the user asked for
#' @param regimes,tests,method,errors The user's arguments.
#' @return A data frame: `test`, `method`, `errors`, and the numbers of regimes
#'   under the `null` and the `alternative`.
#' @noRd
setar_rows <- function(regimes, tests, method, errors) {
  methods <- c("asymptotic", "bootstrap")
  rows <- expand.grid(
    errors = setar_errors, method = methods, alternative = seq_len(regimes),
    null = seq_len(regimes), stringsAsFactors = FALSE, KEEP.OUT.ATTRS = FALSE
  )
  rows <- rows[rows$null < rows$alternative, ]
  rows$test <- paste0("F", rows$null, rows$alternative)
  chosen <- function(value, arg, default = rows[[arg]]) {
    column <- rows[[if (arg == "tests") "test" else arg]]
    column %in% check_choice(value %||% default, arg, unique(column), TRUE)
  }
  asymptotic <- rows$method == "asymptotic"
  wanted <- chosen(tests, "tests", rows$test) & chosen(method, "method") &
    chosen(errors, "errors", setdiff(setar_errors, "wild")) &
    (!asymptotic | rows$test == "F12" | !(is.null(tests) || is.null(method)))
  defined <- ifelse(
    asymptotic, rows$null == 1L & !rows$errors %in% c("regime", "wild"),
    rows$null > 1L | rows$errors != "regime"
  )
  if (!any(wanted & defined)) {
    tarstar_abort(c(
      "No test is defined for these {.arg tests}, {.arg method} and
       {.arg errors}.",
      i = "{.val asymptotic} needs a linear null with {.val homoskedastic} or
           {.val heteroskedastic} errors; {.val regime} errors need a null with
           two regimes or more, as in {.val F23}."
    ))
  }
  rows[wanted & defined, c("test", "method", "errors", "null", "alternative")]
}

#' The best fits with 1, 2, ... regimes, all on the same rows
#' @param design From `build_design()`.
#' @param settings From `search_settings()`.
#' @noRd
nested_fits <- function(design, settings) {
  splits <- search_thresholds(design, settings)
  fits <- c(list(new_ar(design)), lapply(splits[-1L], function(split) {
    settings$regimes <- length(split$thresholds) + 1L
    given <- settings$thresholds
    if (!is.null(given)) {
      # The core reports the observed value at or below each.
      below <- findInterval(split$thresholds, given, left.open = TRUE)
      split$thresholds <- given[below + 1L]
    }
    new_threshold(design, settings, split)
  }))
  if (is_exact_fit(deviance(fits[[length(fits)]]), design$y)) {
    tarstar_abort(
      c("A threshold model fits {.var {design$label}} exactly, so the statistic
         is infinite.",
        i = "The series has no noise: {.fn setar_fit} shows its rule."),
      "data"
    )
  }
  fits
}

#' Make the test
#' @param rows From `setar_rows()`.
#' @param fits From `nested_fits()`.
#' @param nulls From `simulate_nulls()`.
#' @param draws The `replicates` and the `seed`.
#' @noRd
new_setar_test <- function(rows, fits, nulls, draws) {
  design <- fits[[1L]]$design
  ssr <- vapply(fits, deviance, 1)
  statistic <- length(design$y) * (ssr[rows$null] / ssr[rows$alternative] - 1)
  table <- cbind(
    rows[c("test", "method", "errors")], statistic,
    df = sum(!design$common) * (rows$alternative - rows$null),
    simulated_p_values(statistic, nulls$draws), exploded = nulls$exploded
  )
  warn_of_failures(table, draws$replicates)
  if (any(diff(ssr) > 1e-10 * ssr[-1L])) {
    tarstar_warn(
      c("A model with more regimes fits worse: {.arg trim} leaves no room to add
         a threshold to the smaller one, so they do not nest.",
        i = "Lower {.arg trim} or {.arg regimes}."),
      "nesting"
    )
  }
  recommended <- rows$test == "F12" & rows$method == "bootstrap" &
    rows$errors == "heteroskedastic"
  models <- list2DF(list(
    regimes = seq_along(fits),
    transition = vapply(fits, function(fit) fit[["transition"]] %||% "", ""),
    delay = vapply(fits, function(fit) fit[["delay"]] %||% NA_integer_, 1L),
    thresholds = lapply(fits, thresholds), ssr = ssr
  ))
  new_test(
    table, match(TRUE, recommended, nomatch = 1L),
    c(replicates = draws$replicates), "Hansen's test for the number of regimes",
    design$label, nulls$draws,
    list(
      models = models, supported = supported_regimes(table),
      sample = describe_sample(design), tied = has_few_thresholds(design),
      crowded = length(design$y) < 3L * length(coef(fits[[length(fits)]])),
      seed = draws$seed
    ),
    "tarstar_setar_test"
  )
}

#' Warn when replicates failed
#' @param table The test's table.
#' @param replicates How many were drawn for each row.
#' @noRd
warn_of_failures <- function(table, replicates) {
  if (any(table$failed > 0L)) {
    tarstar_warn(
      c("Up to {max(table$failed)} of {replicates} replicate{?s} failed, for
         {.val {unique(table$test[table$failed > 0L])}}: the path overflowed or
         had no admissible threshold.",
        i = "Those p-values rest on the other replicates; {.fn tidy} has the
             counts."),
      "replicates"
    )
  }
}
