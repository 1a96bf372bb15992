test_that("a seed repeats a study, whatever the chunks", {
  study <- toy_study()
  for (size in c(1, 7, 1000)) {
    expect_identical(toy_study(chunk_size = size), study)
  }
  expect_false(identical(toy_study(seed = 2)$statistic, study$statistic))
})

test_that("more replicates or cells leave the earlier ones as they were", {
  few <- mc_study(toy_design[1:3, ], toy_generate, toy_analyse, 20, 1)
  expect_identical(few$statistic, toy_study()$statistic[1:3, 1:20, ])
})

test_that("a given seed leaves R's generator alone and ignores its kind", {
  study <- toy_study()
  withr::local_preserve_seed()
  withr::defer(RNGkind("default", "default"))
  set.seed(1, "Wichmann-Hill", "Box-Muller")
  state <- .Random.seed
  expect_identical(toy_study(), study)
  expect_identical(.Random.seed, state)

  rm(".Random.seed", envir = globalenv())
  toy_study()
  expect_false(exists(".Random.seed", globalenv()))
  expect_identical(RNGkind()[1:2], c("Wichmann-Hill", "Box-Muller"))
})

test_that("set.seed() works without a seed", {
  withr::local_seed(1)
  first <- toy_study(seed = NULL)
  expect_false(toy_study(seed = NULL)$seed == first$seed)
  set.seed(1)
  expect_identical(toy_study(seed = NULL), first)
})

test_that("replicates are independent, unless cells share their numbers", {
  draws <- function(...) {
    design <- data.frame(k = 1:2)
    mc_study(design, function(cell) runif(1), identity, 3000, 1, ...)$statistic
  }
  u <- draws()[, , 1]
  expect_gt(ks.test(c(u), "punif")$p.value, 0.001)
  expect_lt(abs(cor(u[1, ], u[2, ])), 4 / sqrt(3000))
  expect_lt(abs(cor(u[1, -1], u[1, -3000])), 4 / sqrt(3000))
  shared <- draws(common_numbers = TRUE)
  expect_identical(shared[1, , 1], shared[2, , 1])
})

test_that("a study in which everything fails says why", {
  expect_warning(
    study <- toy_study(analyse = function(y) stop("no such thing")),
    "no such thing", class = "tarstar_warning_failed"
  )
  expect_output(print(study), "200 replicates failed")
  expect_error(tidy(study), "no such thing", class = "tarstar_error")
  expect_error(plot(study), "no such thing", class = "tarstar_error")
})

test_that("impossible arguments are refused before any work", {
  good <- list(design = toy_design, generate = stop, analyse = stop)
  bad <- list(
    list(design = list(n = 1)), list(design = toy_design[0, ]),
    list(design = setNames(toy_design, c("a", "a"))), list(generate = "rnorm"),
    list(analyse = function() 1), list(replicates = 0), list(seed = 0.5),
    list(checkpoint = 1), list(checkpoint = NA_character_),
    list(chunk_size = 0), list(threads = 0), list(common_numbers = NA),
    list(globals = "not defined"), list(packages = "not.installed"),
    list(cores = 2),
    list(design = data.frame(k = 1:1000), replicates = 1e7)
  )
  for (change in bad) {
    arguments <- replace(good, names(change), change)
    expect_error(do.call(mc_study, arguments), class = "tarstar_error")
  }
  expect_error(mc_study(toy_design), class = "tarstar_error")
})
