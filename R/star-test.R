# Each test: its `Hypothesis` in src/star/linearity.h, the highest power in its
# regression, and whether it takes all the candidates at once.
star_tests <- cbind(
  code = c(
    FL = 2L, F4 = 3L, F3 = 4L, F2 = 0L, LM1 = 0L, LM2 = 2L, LM3 = 1L, LMP = 5L,
    S1 = 0L, S2 = 2L, S3 = 5L
  ),
  power = c(3L, 3L, 2L, 1L, 1L, 3L, 2L, 1L, 1L, 3L, 1L),
  joint = rep(0:1, c(8L, 3L))
)

# The tests that choose the delay and the family.
star_sequence <- c("FL", "F4", "F3", "F2")

#' Test linearity against smooth transition, and specify the model
#'
#' The specification step of Teräsvirta (1994): tests a linear autoregression
#' against a smooth transition in each candidate variable \eqn{q_t}{q[t]},
#' chooses the delay, and chooses between the logistic and the exponential
#' family. The tests come from the auxiliary regression
#' \deqn{y_t = \beta_1' x_t + \beta_2' x_t q_t + \beta_3' x_t q_t^2 +
#' \beta_4' x_t q_t^3 + e_t,}{y[t] = b1'x[t] + b2'x[t] q[t] + b3'x[t] q[t]^2 +
#' b4'x[t] q[t]^3 + e[t],}
#' where \eqn{x_t}{x[t]} holds the constant and the lags. Terms that repeat
#' others are dropped and not counted.
#'
#' @section The tests:
#' | `test` | Null hypothesis | Given |
#' |---|---|---|
#' | `FL`, `LM2` | `b2 = b3 = b4 = 0` | |
#' | `F4` | `b4 = 0` | |
#' | `F3` | `b3 = 0` | `b4 = 0` |
#' | `F2`, `LM1` | `b2 = 0` | `b3 = b4 = 0` |
#' | `LM3` | `b2 = b3 = 0` | `b4 = 0` |
#' | `LMP` | as `LM1`, and no `q^2` or `q^3` | no other terms |
#'
#' `LMP` is the parsimonious test of section 3.1, which has power when only the
#' constant switches. `S1`, `S2` and `S3` are `LM1`, `LM2` and `LMP` for an
#' unknown delay, with the terms of every candidate in one regression
#' (Luukkonen, Saikkonen and Teräsvirta 1988); `S1` is Tsay's test. They need
#' many rows, and are computed only when asked for.
#'
#' The chi-squared form is \eqn{n (S_0 - S_1) / S_0}{n (S0 - S1) / S0}; prefer
#' the F form in short series. With `errors = "heteroskedastic"` the chi-squared
#' form is Wooldridge's (1990), and the F form is that over its degrees of
#' freedom. Both reject too seldom when there are many lags; their bootstrap
#' does not. Use them when the variance changes, as under ARCH, which the
#' ordinary tests mistake for nonlinearity.
#'
#' @section The choices:
#' The delay is the candidate whose `FL` has the smallest p-value, compared on
#' the log scale. The family is exponential if `F3` has a smaller p-value there
#' than both `F4` and `F2`, and otherwise logistic. The choice is called close
#' when the p-value of `F3` is within a factor of two of the smaller of theirs:
#' then fit both. The first of `errors` decides.
#'
#' The smallest of several p-values overstates the evidence. So the headline is
#' a bootstrap p-value: the share of series simulated from the linear model in
#' which the whole search finds one as small. The errors are resampled, or for
#' `"heteroskedastic"` keep their place and get random signs. If their skewness
#' is beyond 2 in size, that is done as well as resampling, and the larger
#' p-value counts. The lags are not chosen afresh.
#'
#' @inheritParams tarstar-arguments
#' @param common A one-sided formula of terms for the linear part alone.
#' @param tests Which tests; by default all but `S1`, `S2` and `S3`.
#' @param method Any of `"F"`, `"chisq"` and `"bootstrap"`; by default all. The
#'   bootstrap is of `FL`, and `FL`, `F4`, `F3` and `F2` take the chi-squared
#'   form only when `"F"` is left out.
#' @param errors `"homoskedastic"`, `"heteroskedastic"` or both.
#' @param ... Not used.
#' @return A test of class `tarstar_star_test` and `htest`. [tidy()][null_draws]
#'   has a row for each test, form and candidate, with its `delay`,
#'   `transition`, `df1`, `df2` and `log.p.value`. `plot()` draws each
#'   candidate's p-value, and the bootstrap's null distribution. Other fields:
#'   * `delay`, `transition`: the chosen delay (`NA` for another kind of
#'     variable) and the variable's name.
#'   * `type`, `close`: the chosen family, and whether the choice is close.
#'   * `lags`, `ljung_box`: the linear model's lags and the test of its
#'     residuals. Autocorrelation left in them can pass for nonlinearity.
#' @references Teräsvirta, T. (1994). Specification, estimation, and evaluation
#'   of smooth transition autoregressive models. *Journal of the American
#'   Statistical Association*, 89, 208-218.
#'
#'   Luukkonen, R., Saikkonen, P. and Teräsvirta, T. (1988). Testing linearity
#'   against smooth transition autoregressive models. *Biometrika*, 75, 491-499.
#'
#'   Wooldridge, J. M. (1990). A unified approach to robust, regression-based
#'   specification tests. *Econometric Theory*, 6, 17-43.
#' @seealso [star_fit()]
#' @examples
#' test <- star_test(log10(lynx), order = 11, delay = 1:9, seed = 1)
#' test
#' subset(tidy(test), delay == 3)
#' @export
star_test <- function(x, order = NULL, ..., lags = NULL, delay = NULL,
                      transition = NULL, common = NULL, data = NULL,
                      intercept = TRUE, tests = NULL, method = NULL,
                      errors = "homoskedastic", replicates = 2000, seed = NULL,
                      threads = NULL) {
  check_required()
  check_no_dots(...)
  wanted <- wanted_star_rows(tests, method, errors)
  replicates <- check_replicates(replicates)
  threads <- resolve_threads(threads)
  simulated <- wanted$method == "bootstrap"
  if (any(simulated) || !is.null(seed)) {
    seed <- resolve_seed(seed)
  }
  design <- build_design(
    x, data, order, lags, delay, transition, common, intercept, substitute(x)
  )
  switching <- !design$common
  check_switching(design, switching)
  tests <- affordable_star_tests(design, switching, unique(wanted$test))
  table <- star_statistics(
    design, switching, tests, unique(wanted$errors), threads
  )
  choice <- choose_star(table)
  linear <- new_ar(design)
  rows <- star_rows(table, wanted)
  draws <- vector("list", nrow(rows))
  for (i in which(rows$method == "bootstrap")) {
    robust <- rows$errors[[i]] == "heteroskedastic"
    kinds <- if (robust) robust_errors(linear$residuals) else "homoskedastic"
    each <- lapply(kinds, function(errors) {
      star_search_draws(
        linear, switching, rows[i, ], errors, replicates, seed, threads
      )
    })
    p <- simulated_p_values(rep(rows$statistic[[i]], length(each)), each)
    draws[[i]] <- each[[order(-p$p.value)[[1L]]]]
  }
  new_star_test(rows, draws, table, choice, linear, seed)
}

#' The combinations of test, method and errors to report
#' @param tests,method,errors The user's arguments.
#' @noRd
wanted_star_rows <- function(tests, method, errors) {
  known <- rownames(star_tests)
  methods <- c("F", "chisq", "bootstrap")
  tests <- check_choice(
    tests %||% known[!star_tests[, "joint"]], "tests", known, several = TRUE
  )
  method <- check_choice(method %||% methods, "method", methods, several = TRUE)
  errors <- check_choice(
    errors, "errors", c("homoskedastic", "heteroskedastic"), several = TRUE
  )
  rows <- expand.grid(
    method = method, test = tests, errors = errors, stringsAsFactors = FALSE
  )
  searched <- intersect(c("FL", "LM2"), tests)[1L]
  rows <- rows[
    (rows$method != "bootstrap" | rows$test %in% searched) &
      !(rows$method == "chisq" & rows$test %in% star_sequence &
          "F" %in% method),
  ]
  if (nrow(rows) == 0L) {
    tarstar_abort(c(
      "Only {.val FL} has a bootstrap p-value.",
      i = "Add it to {.arg tests}, or ask for another {.arg method}."
    ))
  }
  rows[order(rows$method == "bootstrap"), ]
}

#' Refuse a design in which no transition could be seen
#' @param design From `build_design()`.
#' @param switching Which regressors may switch.
#' @noRd
check_switching <- function(design, switching) {
  if (!any(switching)) {
    tarstar_abort(c(
      "No coefficient is left to change with the transition.",
      i = "Give the nonlinear part a lag, a regressor or an intercept."
    ))
  }
  spread <- apply(design$q, 2L, stats::sd)
  unusable <- colnames(design$q)[!(is.finite(spread) & spread > 0)]
  if (length(unusable) > 0L) {
    tarstar_abort(
      c("The transition variable{?s} {.var {unusable}} {?is/are} constant on the
         rows that the model uses, or too extreme in size to compute with.",
        i = "Choose a variable that varies, in moderate units."),
      "data"
    )
  }
}

#' The most columns that each test's auxiliary regression can have
#' @inheritParams check_switching
#' @param tests Names from `star_tests`.
#' @noRd
auxiliary_columns <- function(design, switching, tests) {
  constant <- design$intercept && switching[[1L]]
  own <- colnames(design$q) %in% colnames(design$x)[switching]
  width <- sum(switching) - constant * own
  power <- star_tests[tests, "power"]
  extra <- 2L * constant * (star_tests[tests, "code"] == 5L)
  # Taken together, two candidates that are regressors share their product.
  joint <- power * sum(width) - choose(sum(own), 2L) +
    extra * (length(own) - sum(own) / 2)
  single <- power * max(width) + extra * (1 - all(own) / 2)
  ncol(design$x) + ifelse(star_tests[tests, "joint"], joint, single)
}

#' Check that the rows suffice for some tests, and add the sequence if they can
#' @inheritParams auxiliary_columns
#' @noRd
affordable_star_tests <- function(design, switching, tests) {
  columns <- auxiliary_columns(design, switching, tests)
  check_enough_rows(
    design, max(columns) + 1L,
    paste("the auxiliary regression of", tests[[which.max(columns)]])
  )
  check_memory(
    3 * max(columns) * length(design$y), "Use fewer lags or candidates."
  )
  enough <- auxiliary_columns(design, switching, "FL") < length(design$y)
  union(if (enough) star_sequence, tests)
}

#' Both forms of some tests, for every candidate
#' @inheritParams auxiliary_columns
#' @param errors,threads The user's arguments, checked.
#' @return A data frame: `test`, `errors`, `candidate` (`NA` for all at once),
#'   and the columns of `lm_test_frame()`.
#' @noRd
star_statistics <- function(design, switching, tests, errors, threads) {
  runtime <- local_runtime(threads, "Testing")
  run <- function(tests, kind) {
    joint <- star_tests[tests[[1L]], "joint"] == 1L
    values <- call_core(cpp_star_tests(
      design$x, design$x[, switching, drop = FALSE], design$y, design$q,
      star_tests[tests, "code"], joint, kind == "heteroskedastic", runtime
    ))
    candidates <- if (joint) NA_integer_ else seq_len(ncol(design$q))
    labels <- list(
      test = rep(tests, length(candidates)), errors = rep(kind, nrow(values)),
      candidate = rep(candidates, each = length(tests))
    )
    list2DF(c(labels, lm_test_frame(values)))
  }
  groups <- unname(split(tests, star_tests[tests, "joint"]))
  parts <- lapply(errors, function(kind) lapply(groups, run, kind))
  do.call(rbind, unlist(parts, recursive = FALSE))
}

#' The core's tests as a data frame, with the log p-value of the F form
#' @param values A matrix with a row for each test.
#' @noRd
lm_test_frame <- function(values) {
  values[is.nan(values)] <- NA_real_
  list2DF(list(
    chisq = values[, 1L], f = values[, 2L], df1 = as.integer(values[, 3L]),
    df2 = as.integer(values[, 4L]),
    log_p = stats::pf(
      values[, 2L], values[, 3L], values[, 4L], lower.tail = FALSE, log.p = TRUE
    )
  ))
}

#' Choose the transition variable and the family (sections 4.2 and 4.3)
#' @param table From `star_statistics()`, whose first row's test decides.
#' @return A list: `candidate`, `type` and `close`; `NA` where the table cannot
#'   say.
#' @noRd
choose_star <- function(table) {
  table <- table[table$errors == table$errors[[1L]], ]
  ranked <- table[table$test == table$test[[1L]], ]
  if (all(is.na(ranked$log_p))) {
    tarstar_abort(
      c("The powers of the transition variable add nothing to the regressors, so
         there is nothing to test.",
        i = "The data take too few distinct values for a smooth transition: try
             other lags or another transition variable."),
      "data"
    )
  }
  candidate <- ranked$candidate[[order(ranked$log_p)[[1L]]]]
  chosen <- table[table$candidate %in% candidate, ]
  rows <- match(c("F4", "F3", "F2"), chosen$test)
  if (anyNA(rows)) {
    return(list(candidate = candidate, type = NA_character_, close = NA))
  }
  # A test with no degrees of freedom gives no evidence.
  log_p <- pmin(chosen$log_p[rows], 0, na.rm = TRUE)
  rival <- min(log_p[-2L])
  list(
    candidate = candidate,
    type = if (log_p[[2L]] < rival) "exponential" else "logistic",
    close = log_p[[2L]] == rival || abs(log_p[[2L]] - rival) < log(2)
  )
}

#' The rows to report; those of the bootstrap still have their F p-value
#' @param table From `star_statistics()`.
#' @param wanted From `wanted_star_rows()`.
#' @noRd
star_rows <- function(table, wanted) {
  picks <- Map(function(test, method, errors) {
    rows <- which(table$test == test & table$errors == errors)
    if (method == "bootstrap") rows[[order(table$log_p[rows])[[1L]]]] else rows
  }, wanted$test, wanted$method, wanted$errors)
  rows <- table[unlist(picks), ]
  lm_test_forms(rows, rep(wanted$method, lengths(picks)))
}

#' Put tests in their chi-squared or F form
#' @param rows A data frame with the columns of `lm_test_frame()`.
#' @param method The form of each row.
#' @noRd
lm_test_forms <- function(rows, method) {
  chisq <- method == "chisq"
  rows$method <- method
  rows$statistic <- ifelse(chisq, rows$chisq, rows$f)
  rows$df2[chisq] <- NA_integer_
  rows$log_p[chisq] <- stats::pchisq(
    rows$chisq[chisq], rows$df1[chisq], lower.tail = FALSE, log.p = TRUE
  )
  rows
}

#' Bootstrap draws of the search's best FL
#'
#' Each is the F statistic on the observed degrees of freedom that has the
#' replicate's smallest p-value.
#' @param linear The null model's fit.
#' @param switching Which regressors may switch.
#' @param row The observed row, from `star_rows()`.
#' @param errors `"wild"`, or `"homoskedastic"` to resample.
#' @param replicates,seed,threads The user's arguments, checked.
#' @noRd
star_search_draws <- function(linear, switching, row, errors, replicates, seed,
                              threads) {
  design <- linear$design
  check_memory(16 * replicates * ncol(design$q), "Use fewer replicates.")
  robust <- row$errors == "heteroskedastic"
  shocks <- if (errors == "wild") {
    new_shocks("wild", linear$residuals)
  } else {
    new_shocks("resampled", residual_pools(linear))
  }
  options <- list(
    candidates = require_dynamics(design)$q, switching = which(switching) - 1L,
    robust = robust, rows = length(design$y), replicates = replicates,
    seed = seed
  )
  runtime <- local_runtime(threads, "Bootstrapping")
  values <- call_core(cpp_star_bootstrap(
    model_law(linear), design_origin(design), shocks, options, runtime
  ))
  f <- replace(values[, 2L], is.nan(values[, 2L]), NA_real_)
  other <- !is.na(f) & (values[, 3L] != row$df1 | values[, 4L] != row$df2)
  f[other] <- stats::qf(
    lm_test_frame(values[other, , drop = FALSE])$log_p, row$df1, row$df2,
    lower.tail = FALSE, log.p = TRUE
  )
  by_candidate <- split(f, rep_len(seq_len(ncol(design$q)), length(f)))
  do.call(pmax, c(unname(by_candidate), na.rm = TRUE))
}
