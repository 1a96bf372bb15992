# What tools/save-fixtures.R keeps in fixtures/, and test-saved.R opens. The
# checkpoints there fingerprint this code, so it must not change.

saved_study <- function(folder) {
  model <- setar_model(list(c(0, 0.5), c(0, -0.5)), 0)
  mc_study(
    data.frame(n = c(40, 50)), function(cell) simulate(model, n = cell$n),
    hlx_test, replicates = 6, seed = 1, checkpoint = folder, chunk_size = 4
  )
}

# What a user reads from a result, none of it random.
saved_figures <- function(object) {
  if (inherits(object, "tarstar_fit")) {
    list(
      coef = coef(object), vcov = vcov(object), residuals = residuals(object),
      thresholds = thresholds(object), regimes = regimes(object),
      skeleton = simulate(object, method = "skeleton", seed = 1)$sim_1[1:10]
    )
  } else if (inherits(object, "tarstar_model")) {
    list(path = simulate(object, innovations = sin(1:10), seed = 1)$sim_1)
  } else if (grepl("summary$|prior$|set$", class(object)[[1]])) {
    list()
  } else {
    as.list(tidy(object))
  }
}
