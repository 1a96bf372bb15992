# Every exported function, on random odd series and arguments. Each call must
# give a sound result that prints, or a tarstar_error. Set TARSTAR_ODD_CASES for
# a longer run.

odd_series <- function() {
  n <- sample(c(0:12, 20, 35, 60, 90), 1, prob = rep(c(1, 8), c(13, 4)))
  noise <- rnorm(n)
  x <- switch(sample(11, 1),
    noise, round(noise), pmax(0, noise - 1), cumsum(noise), seq_len(n),
    replace(noise, seq_len(n) %in% 5:45, 0.3), rep_len(c(0, 1, 3), n),
    noise * 1.5^seq_len(n), replace(noise, seq_len(n) == 7, 1e12),
    as.integer(noise > 0), rt(n, 0.5)
  )
  switch(sample(16, 1),
    x * 1e55, x * 1e-55, x * 1e300, x + 1e9, c(NA, x, NA), c(x, NA, x),
    c(x, Inf), as.character(x), factor(x), list(x), cbind(x, x),
    data.frame(x), x, x, x, x
  )
}

odd_value <- function() {
  sample(list(NA, -1, 0, 1, 0.5, 1e10, Inf, "a", c(1, 1), list(), TRUE), 1)[[1]]
}

quick <- list(replicates = 8, seed = 1, threads = 1)
short_chains <- list(
  draws = 40, burn_in = 10, chains = 2, seed = 1, threads = 1
)
series_functions <- list(
  ar_fit = list(), setar_fit = list(), threshold_fit = list(),
  star_fit = list(threads = 1), hlx_test = list(), setar_test = quick,
  threshold_test = quick, star_test = quick, linearity_tests = quick,
  nuisance_test = c(quick, alternative = "logistic"),
  setar_bayes_fit = short_chains,
  edtar_fit = c(short_chains, max_k = 1, max_j = 1),
  bayes_compare = list(models = c("ar", "setar_het"), seed = 1, threads = 1)
)

# The numbers of a result that must be finite, unless it came with a warning.
key_numbers <- function(result) {
  is <- function(class) inherits(result, paste0("tarstar_", class))
  if (is("fit")) {
    c(deviance(result), stats::na.omit(coef(result)), thresholds(result))
  } else if (is("test")) {
    # A row may lack its numbers only if it says why.
    table <- tidy(result)
    explained <- c(which(table[["failed"]] > 0), which(table[["df1"]] == 0))
    rows <- setdiff(seq_len(nrow(table)), explained)
    c(table$statistic[rows], table$p.value[rows])
  } else if (is("model")) {
    quietly(simulate(result, n = 1, burn_in = 0, seed = 1)$sim_1)
  } else if (is(c("comparison", "forecast", "response", "backtest"))) {
    keys <- c("probability", "mean", "median", "estimate", "rmse", "crps")
    unlist(tidy(result)[intersect(keys, names(tidy(result)))])
  } else if (is.data.frame(result)) {
    unlist(result[grep("^sim_|^.fitted|^AIC", names(result))])
  }
}

is_sound <- function(result, warned) {
  utils::capture.output(print(result))
  (warned && !inherits(result, c("tarstar_fit", "tarstar_test"))) ||
    all(is.finite(key_numbers(result)))
}

odd_outcome <- function(name, arguments) {
  warned <- FALSE
  tryCatch(
    withCallingHandlers(
      {
        result <- do.call(name, arguments)
        if (is_sound(result, warned)) "sound" else "not finite"
      },
      tarstar_warning = function(w) {
        warned <<- TRUE
        invokeRestart("muffleWarning")
      },
      tarstar_message = function(m) invokeRestart("muffleMessage")
    ),
    tarstar_error = function(e) "refused",
    error = conditionMessage, warning = conditionMessage
  )
}

expect_survives <- function(name, arguments) {
  outcome <- odd_outcome(name, arguments)
  shown <- lapply(arguments, function(x) {
    if (inherits(x, "tarstar_fit")) x$call else x
  })
  expect(
    outcome %in% c("sound", "refused"),
    paste(outcome, "from", deparse1(as.call(c(as.name(name), shown))))
  )
}

cases <- as.integer(Sys.getenv("TARSTAR_ODD_CASES", "12"))

for (name in names(series_functions)) {
  test_that(paste(name, "survives odd series and odd arguments"), {
    withr::local_seed(match(name, names(series_functions)))
    formals <- setdiff(names(formals(name)), c("x", "..."))
    order <- grep("^orders?$", formals, value = TRUE)
    for (case in seq_len(cases)) {
      arguments <- c(list(x = odd_series()), series_functions[[name]])
      arguments[[order]] <- sample(list(NULL, 1, 2), 1)[[1]]
      if (case %% 3 == 0) {
        arguments$x <- log10(lynx)[1:60]
        arguments[[sample(formals, 1)]] <- odd_value()
      }
      expect_survives(name, arguments)
    }
  })
}

# A fit to an odd series, of any family.
odd_fit <- function() {
  repeat {
    name <- sample(grep("_fit$", names(series_functions), value = TRUE), 1)
    arguments <- c(list(odd_series(), order = 1), series_functions[[name]])
    fit <- tryCatch(
      quietly(do.call(name, arguments)), tarstar_error = function(error) NULL
    )
    if (!is.null(fit)) {
      return(fit)
    }
  }
}

fit_functions <- list(
  forecast = c(quick, h = 3), predict = list(), simulate = list(seed = 1),
  impulse_response = c(quick, h = 2, draws = 2), backtest = c(quick, step = 9),
  skeleton = list(max_period = 5), diagnose = list(), tidy = list(),
  conditional_variance = list(), thresholds = list(), regimes = list(),
  glance = list(), augment = list(), summary = list(), confint = list(),
  null_draws = list()
)

test_that("functions of a fit survive fits to odd series", {
  withr::local_seed(20)
  for (case in seq_len(cases)) {
    fit <- odd_fit()
    for (name in names(fit_functions)) {
      expect_survives(name, c(list(fit), fit_functions[[name]]))
    }
    expect_survives("confint", list(fit, "threshold"))
    expect_survives("predict", list(fit, odd_series()))
    expect_survives("forecast", c(list(fit, history = odd_series()), quick))
  }
})

other_functions <- function() {
  fit <- results$fits[["setar_fit plain"]]
  on_fit <- Map(function(name, settings) {
    first <- names(formals(name))[[1]]
    c(stats::setNames(list(fit), first), settings)
  }, names(fit_functions), fit_functions)
  on_fit$null_draws <- list(object = results$tests$setar)
  c(on_fit, list(
    setar_model = list(coefficients = list(0:1, 1:0), thresholds = 0),
    star_model = list(linear = 0:1, nonlinear = 1:0, gamma = 1),
    edtar_model = list(coefficients = 0:1, theta = -0.5, thresholds = 0:1),
    bayes_prior = list(),
    mc_study = list(
      design = data.frame(n = 3), generate = function(cell) rnorm(cell$n),
      analyse = t.test, replicates = 2
    )
  ))
}

test_that("every other function survives an odd value of each argument", {
  withr::local_seed(21)
  withr::local_dir(withr::local_tempdir())
  functions <- other_functions()
  for (name in names(functions)) {
    method <- utils::getS3method(name, "tarstar_fit", optional = TRUE)
    formals <- names(formals(method %||% name))
    # Whatever another package's generic dispatches on is not ours to refuse.
    ours <- identical(environment(get(name)), environment(ar_fit))
    for (arg in setdiff(formals, c("...", if (!ours) formals[[1]]))) {
      for (case in seq_len(ceiling(cases / 6))) {
        arguments <- functions[[name]]
        arguments[arg] <- list(odd_value())
        expect_survives(name, arguments)
      }
    }
  }
})

test_that("no exported function is left out here", {
  covered <- c(names(series_functions), names(other_functions()))
  expect_setequal(
    setdiff(getNamespaceExports("tarstar"), covered),
    c("accuracy", "instruction_sets")
  )
})
