# Every function that takes a series, on random odd series and arguments. Each
# call must give a sound result that prints, or a tarstar_error. Set
# TARSTAR_ODD_CASES for a longer run.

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
  threshold_test = quick, star_test = quick,
  nuisance_test = c(quick, alternative = "logistic"),
  setar_bayes_fit = short_chains,
  edtar_fit = c(short_chains, max_k = 1, max_j = 1),
  bayes_compare = list(models = c("ar", "setar_het"), seed = 1, threads = 1)
)

is_sound <- function(result) {
  utils::capture.output(print(result))
  numbers <- if (inherits(result, "tarstar_fit")) {
    c(deviance(result), stats::na.omit(coef(result)), thresholds(result))
  } else if (inherits(result, "tarstar_test")) {
    # A row may lack its numbers only if it says why.
    table <- tidy(result)
    explained <- c(which(table[["failed"]] > 0), which(table[["df1"]] == 0))
    rows <- setdiff(seq_len(nrow(table)), explained)
    c(table$statistic[rows], table$p.value[rows])
  } else {
    tidy(result)$probability
  }
  all(is.finite(numbers))
}

odd_outcome <- function(name, arguments) {
  tryCatch(
    withCallingHandlers(
      if (is_sound(do.call(name, arguments))) "sound" else "not finite",
      tarstar_warning = function(w) invokeRestart("muffleWarning"),
      tarstar_message = function(m) invokeRestart("muffleMessage")
    ),
    tarstar_error = function(e) "refused",
    error = conditionMessage, warning = conditionMessage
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
      outcome <- odd_outcome(name, arguments)
      expect(
        outcome %in% c("sound", "refused"),
        paste(outcome, "from", deparse1(as.call(c(as.name(name), arguments))))
      )
    }
  })
}
