#' Results of a Monte Carlo study
#'
#' A test rejects when its p-value is at most `level`. A rejection rate \eqn{r}
#' from \eqn{n} replicates has the Monte Carlo standard error
#' \eqn{\sqrt{r (1 - r) / n}}{sqrt(r (1 - r) / n)}. Replicates that failed, or
#' gave `NA`, are left out and counted.
#'
#' Size-adjusted power is the rejection rate at the cut-off that rejects in
#' exactly the share `level` of the null cell's replicates; values tied at the
#' cut-off count in part. Small p-values reject or, for a number without a
#' p-value, large values. Its standard error includes the uncertainty of the
#' cut-off, and takes the two cells to be independent.
#'
#' @param x,object A study from [mc_study()].
#' @param level One or more significance levels.
#' @param null The cells in which the null hypothesis holds, for size-adjusted
#'   power: settings such as `list(delta = 0)`, or row numbers of the design.
#'   Each cell is paired with the null cell that agrees with it in the columns
#'   that tell the null cells apart, such as the sample size.
#' @param probs The probabilities of the statistics' quantiles.
#' @param which `"power"` plots the rejection rate against a column of the
#'   design, with a panel for each value of the other columns and bars of two
#'   standard errors. It is size-adjusted if `null` is given, and a study
#'   without p-values shows means. `"size"` plots the rejection rate against the
#'   nominal level (Davidson and MacKinnon 1998), with a panel for each cell, or
#'   each null cell; an exact test stays mostly within the grey band. The
#'   default is `"power"` if any column varies.
#' @param along The name of the column for the horizontal axis. By default the
#'   one with most distinct values.
#' @param test,cell Plot only these tests, and these rows of the design.
#' @param ... For `plot()`, settings such as `main`; otherwise not used.
#' @return `tidy()` gives a data frame with a row for each cell, outcome and
#'   level, and these columns:
#'   * `cell`, the row of the design, and the design's columns. One whose name
#'     is taken by a column below gets the prefix `design_`;
#'   * `test` and, where they apply, `analysis` (the name in a list), `method`,
#'     `errors` and `variant` (such as `"delay 2"`);
#'   * `level`, `rejection` and its standard error `mc.error`;
#'   * with `null`, the size-adjusted power `adjusted` and `adjusted.error`;
#'   * the statistic's `mean`, `mean.error` and quantiles, such as `q95`;
#'   * `replicates`, the number with a value, and the number that `failed`.
#'
#'   `summary()` holds that `table` and prints its main columns. `glance()`
#'   gives the numbers of `cells`, `replicates` and `outcomes`, and of the
#'   replicates that `failed` or `warned`. `as.data.frame()` gives every
#'   replicate's `statistic` and `p.value`. `plot()` returns the study
#'   invisibly.
#' @references Davidson, R. and MacKinnon, J. G. (1998). Graphical methods for
#'   investigating the size and power of hypothesis tests. *The Manchester
#'   School*, 66, 1-26.
#' @examples
#' study <- mc_study(
#'   data.frame(shift = c(0, 0.25, 0.5)),
#'   function(cell) rexp(20) - 1 + cell$shift, t.test,
#'   replicates = 300, seed = 1
#' )
#' tidy(study, level = c(0.05, 0.1), null = list(shift = 0))
#' plot(study, which = "size")
#' @name tarstar-study
NULL

#' @rdname tarstar-study
#' @export
tidy.tarstar_study <- function(x, level = 0.05, null = NULL,
                               probs = c(0.9, 0.95, 0.99), ...) {
  check_no_dots(...)
  level <- check_shares(level, "level")
  probs <- check_shares(probs, "probs")
  nulls <- if (!is.null(null)) null_cells(x$design, null)
  rows <- expand.grid(
    level = level, outcome = seq_len(nrow(x$outcomes)),
    cell = seq_len(nrow(x$design))
  )
  first <- rows[rows$level == level[[1L]], ]
  figures <- Map(
    outcome_figures, first$cell, first$outcome,
    MoreArgs = list(study = x, level = level, nulls = nulls, probs = probs)
  )
  if (length(figures) == 0L) {
    refuse_failed_study(x)
  }
  figures <- as.data.frame(do.call(rbind, figures))
  figures$replicates <- as.integer(figures$replicates)
  figures$failed <- tabulate(x$failures$cell, nrow(x$design))[rows$cell]
  label_rows(x, rows$cell, rows$outcome, figures)
}

#' Refuse to summarise a study without results
#' @param study The study.
#' @noRd
refuse_failed_study <- function(study) {
  tarstar_abort(
    c("The study has no results, because every replicate failed.",
      x = "The first said: {study$failures$message[[1]]}"),
    "model"
  )
}

#' Check numbers between 0 and 1
#' @param x,arg As in `refuse_argument()`.
#' @noRd
check_shares <- function(x, arg) {
  if (!is.numeric(x) || length(x) == 0L || !isTRUE(all(x > 0 & x < 1))) {
    refuse_argument(x, arg, "numbers above 0 and below 1")
  }
  unique(as.double(x))
}

#' Put the settings and labels of some rows before their figures
#' @param study The study.
#' @param cell,outcome The cell and outcome of each row.
#' @param figures A list of columns.
#' @noRd
label_rows <- function(study, cell, outcome, figures) {
  own <- c(lapply(study$outcomes, `[`, outcome), figures)
  design <- lapply(study$design, take_rows, cell)
  taken <- names(design) %in% c("cell", names(own))
  names(design)[taken] <- paste0("design_", names(design)[taken])
  structure(
    c(list(cell = cell), design, own), class = "data.frame",
    row.names = .set_row_names(length(cell))
  )
}

#' The figures of one outcome in one cell: a matrix with a row per level
#' @param cell,outcome Their numbers.
#' @param study,level,probs As in `tidy()`.
#' @param nulls The null cell of each cell, or `NULL`.
#' @noRd
outcome_figures <- function(cell, outcome, study, level, nulls, probs) {
  statistic <- study$statistic[cell, , outcome]
  statistic <- statistic[!is.na(statistic)]
  p <- study$p.value[cell, , outcome]
  p <- p[!is.na(p)]
  rate <- if (length(p) > 0L) vapply(level, function(x) mean(p <= x), 0) else NA
  spread <- c(
    mean = if (length(statistic) > 0L) mean(statistic) else NA,
    mean.error = stats::sd(statistic) / sqrt(length(statistic)),
    stats::setNames(
      stats::quantile(statistic, probs, names = FALSE), paste0("q", 100 * probs)
    ),
    replicates = if (length(p) > 0L) length(p) else length(statistic)
  )
  cbind(
    level, rejection = rate, mc.error = sqrt(rate * (1 - rate) / length(p)),
    if (!is.null(nulls)) {
      adjusted_power(
        ranked_values(study, cell, outcome),
        ranked_values(study, nulls[[cell]], outcome),
        level, same = cell == nulls[[cell]]
      )
    },
    t(spread)[rep(1L, length(level)), , drop = FALSE]
  )
}

#' Does an outcome have p-values?
#' @param study The study.
#' @param outcome Its number.
#' @noRd
has_p_values <- function(study, outcome) {
  !all(is.na(study$p.value[, , outcome]))
}

#' One outcome's values in one cell, sorted with the strongest rejection first
#' @param study,cell,outcome As in `outcome_figures()`.
#' @noRd
ranked_values <- function(study, cell, outcome) {
  p <- sort(study$p.value[cell, , outcome])
  if (length(p) > 0L || has_p_values(study, outcome)) {
    return(p)
  }
  sort(-study$statistic[cell, , outcome])
}

#' Size-adjusted power and its standard error, with a row per level
#' @param values,null As from `ranked_values()`, for a cell and its null cell.
#' @param level The levels.
#' @param same Is the cell its own null cell?
#' @noRd
adjusted_power <- function(values, null, level, same = FALSE) {
  if (length(values) == 0L || length(null) == 0L) {
    return(cbind(adjusted = NA * level, adjusted.error = NA * level))
  }
  power_at <- function(size) {
    size <- pmin(pmax(size, 0), 1)
    cut <- null[pmax(1, ceiling(size * length(null) - 1e-9))]
    share <- function(x, open) {
      findInterval(cut, x, left.open = open) / length(x)
    }
    below <- share(null, TRUE)
    part <- (size - below) / (share(null, FALSE) - below)
    (1 - part) * share(values, TRUE) + part * share(values, FALSE)
  }
  power <- power_at(level)
  # The cut-off's true size is `level` give or take this.
  step <- sqrt(level * (1 - level) / length(null))
  shift <- (power_at(level + step) - power_at(level - step)) / 2
  error <- sqrt(pmax(power * (1 - power), 0) / length(values) + shift^2)
  cbind(adjusted = power, adjusted.error = if (same) 0 else error)
}

#' @rdname tarstar-study
#' @export
summary.tarstar_study <- function(object, level = 0.05, null = NULL,
                                  probs = c(0.9, 0.95, 0.99), ...) {
  structure(
    c(
      object[c("design", "replicates", "seed", "outcomes", "failures",
               "warnings")],
      list(
        table = tidy(object, level, null, probs, ...),
        format_version = format_version
      )
    ),
    class = "tarstar_study_summary"
  )
}

#' @rdname tarstar-study
#' @export
glance.tarstar_study <- function(x, ...) {
  data.frame(
    cells = nrow(x$design), replicates = x$replicates,
    outcomes = nrow(x$outcomes), failed = nrow(x$failures),
    warned = nrow(x$warnings), seed = x$seed
  )
}

#' @rdname tarstar-study
#' @param row.names,optional Not used.
#' @export
as.data.frame.tarstar_study <- function(x, row.names = NULL, # nolint
                                        optional = FALSE, ...) {
  rows <- expand.grid(
    outcome = seq_len(nrow(x$outcomes)), replicate = seq_len(x$replicates),
    cell = seq_len(nrow(x$design))
  )
  label_rows(x, rows$cell, rows$outcome, list(
    replicate = rows$replicate, statistic = as.vector(aperm(x$statistic)),
    p.value = as.vector(aperm(x$p.value))
  ))
}
