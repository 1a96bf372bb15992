#' Compare linear, SETAR and EDTAR models by their marginal likelihoods
#'
#' Gives the posterior probability of each model class at each order,
#' \deqn{P(M_i \mid y) = \frac{P(M_i)\, p(y \mid M_i)}{\sum_j P(M_j)\,
#' p(y \mid M_j)},}{P(Mi | y) = P(Mi) p(y | Mi) / sum of P(Mj) p(y | Mj),}
#' where the marginal likelihood, or evidence, \eqn{p(y \mid M)}{p(y | M)} is
#' the likelihood averaged over the prior. All are fitted to the same rows under
#' the same prior, without which they could not be compared.
#'
#' The classes are the linear autoregression (`ar`), the SETAR of
#' [setar_bayes_fit()] with one variance or two (`setar_hom`, `setar_het`), and
#' the models of [edtar_fit()]: the LEDTAR (`ledtar`) and the EDTAR with one
#' variance or three (`edtar_hom`, `edtar_het`).
#'
#' @section Methods:
#' `"importance"` integrates the coefficients exactly. It surveys the posterior
#' of the regime parameters as the samplers do, and then draws them and the
#' variances independently from a blurred copy of it, with up to eight times
#' `draws` if their weights are uneven. It is as precise for a large Bayes
#' factor as for a small one. No standard error can show a mode that was never
#' visited, so for a close call among EDTARs of high order, try a higher
#' `effort`.
#'
#' `"paper"` follows Koop and Potter (2000, section 3.4): Chib's (1995) method
#' for the AR and the SETAR, and from there Savage-Dickey ratios to `ledtar` and
#' `edtar_hom`, and from `ledtar` to `edtar_het`. The ratio for equal variances
#' is corrected for the prior that the restriction implies. A ratio averages a
#' density far out in the posterior's tail when the Bayes factor is large. Both
#' it and its standard error are then wrong, and a warning says so.
#'
#' Under a conjugate prior either method uses the closed forms for the AR and
#' the SETAR, which have no Monte Carlo error.
#'
#' @inheritParams setar_bayes_fit
#' @param x A series, in any of the [usual forms][tarstar-data].
#' @param orders The orders to compare. By default from 1 to the order that AIC
#'   chooses for a linear model, or to 12 if that is less.
#' @param models The classes to compare. By default all six, or under a
#'   conjugate prior the four that have one.
#' @param presample How many leading values every model conditions on. By
#'   default as few as the largest needs: twice its order for an EDTAR.
#' @param prior_odds Weights in proportion to the prior probabilities: one for
#'   each class, in the order of `models` or by name (those not named get 1), or
#'   a matrix with a row for each order and a column for each class. By default
#'   all are equal.
#' @param max_k,max_j The largest `K` and `J` of an EDTAR; by default its order,
#'   or 12 if that is less.
#' @param method `"importance"` or `"paper"`.
#' @param draws How many draws each estimate averages.
#' @param effort Multiplies the work of each EDTAR's survey of its modes.
#' @return An object of class `tarstar_comparison`. It prints the probabilities
#'   with a row for each order, as the paper's Table 1; `summary()` adds the log
#'   marginal likelihoods, and `plot()` draws both. `tidy()` has a row for each
#'   model, with `model`, `order`, `log_evidence`, its Monte Carlo `std.error`,
#'   `prior_probability`, `probability` and `method`. `glance()` has the best.
#'   The field `table` holds those rows, and `nobs` counts the rows of data.
#' @references Koop, G. and Potter, S. M. (2000). Bayesian analysis of
#'   endogenous delay threshold models. Edinburgh School of Economics Discussion
#'   Paper 11.
#'
#'   Chib, S. (1995). Marginal likelihood from the Gibbs output. *Journal of the
#'   American Statistical Association*, 90, 1313-1321.
#' @examples
#' comparison <- bayes_compare(log10(lynx), orders = 1:3, seed = 1)
#' comparison
#' head(tidy(comparison))
#' plot(comparison)
#' @export
bayes_compare <- function(x, orders = NULL, models = NULL, prior = NULL,
                          presample = NULL, ..., prior_odds = NULL,
                          max_k = NULL, max_j = NULL, trim = 0.15,
                          method = "importance", draws = 10000, effort = 1,
                          seed = NULL, threads = NULL) {
  check_required()
  check_no_dots(...)
  call <- record_call()
  if (inherits(x, "formula")) {
    refuse_argument(x, "x", "a series", "The orders say which lags it gets.")
  }
  series <- read_series(x)
  prior <- check_prior(prior)
  models <- check_models(models, prior)
  edtar <- any(bayes_classes[models, "regimes"] == 3L)
  asked <- orders %||%
    seq_len(min(12L, select_order(series$values, min_order = 1L)))
  orders <- check_counts(asked, "orders")
  table <- data.frame(
    model = rep(models, length(orders)),
    order = rep(orders, each = length(models))
  )
  odds <- check_prior_odds(prior_odds, asked, models)
  setup <- list(
    x = x, label = series$name %||% short_label(substitute(x)), prior = prior,
    trim = if (edtar) check_edtar_trim(trim) else check_trim(trim),
    max_k = max_k, max_j = max_j,
    method = check_choice(method, "method", c("importance", "paper")),
    draws = check_count(draws, "draws", 200L, limits$replicates),
    effort = check_number(effort, "effort", 0, 100)
  )
  top <- max(orders)
  setup$presample <- check_presample(
    presample, max(top, if (edtar) edtar_memory(compared_space(setup, top))),
    length(series$values), max(2L * (top + 2L), edtar_least_rows(top + 1L))
  )
  threads <- resolve_threads(threads)
  setup$seed <- resolve_seed(seed)
  new_comparison(
    cbind(table, estimate_evidence(setup, table, threads)), odds, setup, call
  )
}

# The six classes. `type` names an EDTAR's entry in `edtar_types`.
bayes_classes <- data.frame(
  regimes = c(1L, 2L, 2L, 3L, 3L, 3L),
  variance = rep(c("constant", "regime", "constant", "regime"), c(2, 2, 1, 1)),
  type = c(NA, NA, NA, "ledtar", "edtar", "edtar"),
  row.names = c(
    "ar", "setar_hom", "setar_het", "ledtar", "edtar_hom", "edtar_het"
  )
)

#' Check the classes to compare, or give the default
#' @param models The user's value.
#' @param prior From `bayes_prior()`.
#' @noRd
check_models <- function(models, prior) {
  classes <- rownames(bayes_classes)
  barred <- if (prior$conjugate) c("ledtar", "edtar_het")
  models <- check_choice(
    models %||% setdiff(classes, barred), "models", classes, several = TRUE
  )
  if (any(models %in% barred)) {
    tarstar_abort(c(
      "There is no conjugate prior for {.val {intersect(models, barred)}}, whose
       regimes share their coefficients but not their variance.",
      i = "Use {.code conjugate = FALSE}, or other {.arg models}."
    ))
  }
  models
}

#' Check the prior odds
#' @param odds The user's value.
#' @param orders,models What is compared.
#' @return A probability for each model, with the classes running fastest.
#' @noRd
check_prior_odds <- function(odds, orders, models) {
  refuse <- function() {
    refuse_argument(
      odds, "prior_odds", "weights that are not negative and not all zero",
      sprintf(
        "Give one for each of %s, or a matrix of %d orders by %d classes.",
        toString(models), length(orders), length(models)
      )
    )
  }
  given <- odds %||% rep(1, length(models))
  if (!is.numeric(given) || !all(is.finite(given) & given >= 0)) refuse()
  rows <- if (is.matrix(given)) given else
    t(given)[rep(1L, length(orders)), , drop = FALSE]
  columns <- match(colnames(rows) %||% models, models)
  if (!identical(dim(rows), c(length(orders), length(unique(columns)))) ||
        anyNA(columns)) {
    refuse()
  }
  weights <- matrix(1, length(models), length(orders))
  weights[columns, ] <- t(rows[order(orders), , drop = FALSE])
  if (all(weights == 0)) refuse()
  proportions(as.vector(weights) / max(weights))
}

#' The candidates for the regime parameters of a compared EDTAR
#' @param setup The data and settings of a comparison.
#' @param order The model's order.
#' @noRd
compared_space <- function(setup, order) {
  edtar_space("edtar", order, NULL, setup$max_k, setup$max_j)
}

#' The design that the models of one order and number of regimes share
#' @inheritParams compared_space
#' @param regimes 1, 2 or 3.
#' @noRd
compared_design <- function(setup, order, regimes) {
  design <- reread(build_design(
    setup$x, order = order,
    delay = if (regimes == 3L) {
      seq_len(edtar_memory(compared_space(setup, order)))
    },
    switching = regimes > 1L, presample = setup$presample
  ))
  design$label <- setup$label
  design
}

#' The problem of one compared model
#' @inheritParams compared_space
#' @param model A row name of `bayes_classes`.
#' @param design From `compared_design()`.
#' @param prior From `resolve_prior()`.
#' @noRd
compared_problem <- function(setup, model, order, design, prior) {
  class <- bayes_classes[model, ]
  separate <- class$variance == "regime"
  if (class$regimes < 3L) {
    return(setar_problem(design, prior, class$regimes, separate, setup$trim))
  }
  edtar_problem(
    design, prior, class$type, separate, compared_space(setup, order),
    setup$trim
  )
}

#' The fit of one row of a comparison, on its rows and under its prior
#' @param object From `bayes_compare()`.
#' @param model,order The row.
#' @param draws,chains,threads As in `edtar_fit()`.
#' @noRd
compared_fit <- function(object, model, order, draws = 1000L, chains = 4L,
                         threads = NULL) {
  setup <- object$setup
  model <- check_choice(model, "model", unique(object$table$model))
  if (!is_number(order) || !order %in% object$table$order) {
    refuse_argument(order, "order", "one of the orders that were compared")
  }
  class <- bayes_classes[model, ]
  design <- compared_design(setup, order, class$regimes)
  problem <- compared_problem(
    setup, model, order, design, resolve_prior(setup$prior, design)
  )
  settings <- setup[c("prior", "trim", "presample")]
  settings$run <- chain_settings(
    draws, 500L, 1L, chains, setup$seed, threads, setup$effort
  )
  call <- compared_call(object, model, order)
  if (class$regimes == 3L) {
    fit_edtar(design, problem, class$type, settings, call)
  } else {
    fit_setar_bayes(design, problem, settings, call)
  }
}

#' The call that fits one row of a comparison
#' @inheritParams compared_fit
#' @noRd
compared_call <- function(object, model, order) {
  class <- bayes_classes[model, ]
  edtar <- class$regimes == 3L
  given <- as.list(object$call)
  shared <- c("prior", "trim", if (edtar) c("max_k", "max_j"))
  as.call(c(
    if (edtar) quote(edtar_fit) else quote(setar_bayes_fit),
    given["x"], list(order = as.double(order)),
    if (class$regimes == 1L) list(regimes = 1),
    if (class$regimes > 1L && class$variance == "constant") {
      list(variance = "constant")
    },
    if (model == "ledtar") list(type = "ledtar"),
    list(presample = as.double(object$setup$presample)),
    given[intersect(shared, names(given))]
  ))
}
