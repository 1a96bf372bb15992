test_that("failures and warnings are recorded where they happened", {
  study <- expect_silent(toy_study())
  data <- toy_study(analyse = function(y) c(a = y[[1]], b = y[[2]]))$statistic
  fails <- data[, , "a"] > 2
  marked <- function(notes) {
    replace(array(FALSE, dim(fails)), cbind(notes$cell, notes$replicate), TRUE)
  }
  expect_identical(marked(study$failures), fails)
  expect_identical(marked(study$warnings), !fails & data[, , "b"] > 2)
  expect_identical(is.na(study$statistic[, , "z"]), fails)
  expect_identical(unique(study$failures$message), "an {outlier}")
  expect_identical(unique(study$warnings$message), "a large value")
})

test_that("an error in generate fails its replicates, and messages are muted", {
  generate <- function(cell) {
    message("drawing")
    if (cell$k == 2) stop("no data") else 1
  }
  study <- expect_silent(mc_study(data.frame(k = 1:2), generate, sqrt, 3, 1))
  expect_identical(
    study$failures, data.frame(cell = 2L, replicate = 1:3, message = "no data")
  )
})

test_that("analyse is given the cell only if it asks for it", {
  asked <- toy_study(analyse = function(y, cell) cell$n)
  expect_identical(tidy(asked)$mean, toy_design$n)
  other <- toy_study(analyse = function(y, k = 3) k)
  expect_identical(tidy(other)$mean, rep(3, 4))
})

test_that("threads are set inside a replicate, and options restored", {
  before <- options("tarstar.threads", "useFancyQuotes")
  study <- toy_study(threads = 3, analyse = function(y) resolve_threads(NULL))
  expect_identical(unique(c(study$statistic)), 3)
  expect_identical(options("tarstar.threads", "useFancyQuotes"), before)
})
