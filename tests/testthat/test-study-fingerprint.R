test_that("a changed variable or helper makes a different study", {
  folder <- withr::local_tempdir()
  scale <- 1
  helpers <- list(shrink = function(y) y / scale)
  analyse <- function(y) mean(helpers$shrink(y))
  run <- function() toy_study(analyse = analyse, checkpoint = folder)
  study <- run()

  scale <- 1 + 1e-12
  expect_error(run(), "variable\\s+scale", class = "tarstar_error")
  scale <- 1
  expect_identical(run(), study)
  helpers$shrink <- function(y) y * scale
  expect_error(run(), "variable\\s+helpers", class = "tarstar_error")
})

test_that("comments, compilation and unused variables do not", {
  fingerprint <- function(code, compile = identity, ...) {
    fun <- eval(parse(text = code, keep.source = TRUE), list(...), globalenv())
    study_fingerprint(list(analyse = compile(fun)))
  }
  plain <- fingerprint("function(y) { m <- y; m + k }", k = 1:3, m = 1)
  expect_identical(
    fingerprint(
      "function(y) {\n # A comment\n m<-y\n m+k }", compiler::cmpfun,
      k = c(1L, 2L, 3L), m = 2
    ),
    plain
  )
})

test_that("functions that call each other are followed once", {
  even <- function(n) n == 0 || odd(n - step)
  odd <- function(n) n != 0 && even(n - step)
  step <- 1
  expect_setequal(names(used_variables(list(even))), c("even", "odd", "step"))
})
