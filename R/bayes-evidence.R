# The marginal likelihoods of a comparison, from the core's estimates.

# The paper's route to each EDTAR: from a smaller model, by a Savage-Dickey
# ratio that is averaged over the larger one's posterior.
paper_route <- data.frame(
  from = c("ar", "ar", "ledtar"),
  ratio = c("variance_ratio", "theta_ratio", "theta_ratio"),
  row.names = c("ledtar", "edtar_hom", "edtar_het")
)

# An average is not trusted when it rests on fewer effective draws than this.
least_effective_draws <- 50

#' The core's method for each class
#' @param setup The data and settings of a comparison.
#' @param models Row names of `bayes_classes`.
#' @noRd
evidence_methods <- function(setup, models) {
  paper <- setup$method == "paper"
  simple <- if (setup$prior$conjugate) "exact" else if (paper) "chib" else
    "importance"
  edtar <- if (paper) paper_route[models, "ratio"] else "importance"
  ifelse(bayes_classes[models, "regimes"] == 3L, edtar, simple)
}

#' Run the core on some models
#' @inheritParams evidence_methods
#' @param tasks A data frame: `model`, `order` and the core's `method`.
#' @param threads How many to use.
#' @return `tasks`, with each one's `value`, `error` and `effective` draws.
#' @noRd
run_evidence <- function(setup, tasks, threads) {
  edtar <- bayes_classes[tasks$model, "regimes"] == 3L
  problems <- vector("list", nrow(tasks))
  for (rows in split(seq_along(edtar), list(tasks$order, edtar), drop = TRUE)) {
    order <- tasks$order[[rows[[1L]]]]
    design <- compared_design(setup, order, 2L + edtar[[rows[[1L]]]])
    prior <- resolve_prior(setup$prior, design)
    problems[rows] <- lapply(tasks$model[rows], function(model) {
      compared_problem(setup, model, order, design, prior)
    })
  }
  # A model's stream does not depend on what it is compared with.
  keys <- tasks$order * nrow(bayes_classes) +
    match(tasks$model, rownames(bayes_classes))
  runtime <- local_runtime(threads, "Comparing")
  tasks[c("value", "error", "effective")] <- call_core(cpp_bayes_evidence(
    problems, tasks$method, keys, setup$draws, setup$effort, setup$seed, runtime
  ))
  tasks
}

#' The log marginal likelihoods of a comparison
#' @inheritParams run_evidence
#' @param table A data frame: `model` and `order`.
#' @return A data frame: `log_evidence`, `std.error`, `method` and `reliable`.
#' @noRd
estimate_evidence <- function(setup, table, threads) {
  route <- function(model) {
    ratio <- setup$method == "paper" && model %in% rownames(paper_route)
    c(model, if (ratio) route(paper_route[model, "from"]))
  }
  tasks <- expand.grid(
    model = unique(unlist(lapply(unique(table$model), route))),
    order = unique(table$order), stringsAsFactors = FALSE
  )
  tasks$method <- evidence_methods(setup, tasks$model)
  tasks <- run_evidence(setup, tasks, threads)
  ratio <- tasks$method %in% paper_route$ratio
  tasks$value[ratio] <- -tasks$value[ratio]
  tasks$method[ratio] <- "savage_dickey"
  do.call(rbind, unname(Map(function(model, order) {
    steps <- tasks[tasks$order == order & tasks$model %in% route(model), ]
    list2DF(list(
      log_evidence = sum(steps$value), std.error = sqrt(sum(steps$error^2)),
      method = steps$method[steps$model == model],
      reliable = all(steps$effective >= least_effective_draws)
    ))
  }, table$model, table$order)))
}
