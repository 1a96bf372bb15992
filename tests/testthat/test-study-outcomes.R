once <- function(analyse, replicates = 1) {
  mc_study(
    data.frame(n = 80), function(cell) rnorm(cell$n), analyse, replicates, 1
  )
}

test_that("every row of one of our tests is recorded", {
  test <- hlx_test(Nile)
  study <- once(function(y) test)
  expect_identical(study$outcomes$test, tidy(test)$test)
  expect_identical(
    study$outcomes$variant[4:7], c(NA, "level 0.1", "level 0.05", "level 0.01")
  )
  expect_identical(c(study$statistic), tidy(test)$statistic)
  expect_identical(c(study$p.value), tidy(test)$p.value)
})

test_that("a recommended row that moves is recorded as the headline", {
  study <- once(function(y) {
    test <- star_test(y, order = 2, tests = "FL", method = "F")
    list(all = test, chosen = test$statistic[[1]])
  }, 20)
  expect_identical(study$outcomes$test, c("FL", "FL", "headline", "chosen"))
  expect_identical(study$statistic[1, , 3], study$statistic[1, , 4])
})

test_that("delays stay aligned when their number varies", {
  study <- once(function(y) {
    star_test(y, order = 1 + (y[[1]] > 0), tests = "FL", method = "F")
  }, 20)
  rows <- tidy(study)[study$outcomes$test == "FL", ]
  expect_identical(rows$variant, c("delay 1", "delay 2"))
  expect_identical(rows$replicates < 20L, c(FALSE, TRUE))
})

test_that("other tests are read, with or without a statistic", {
  test <- t.test(1:5)
  exact <- fisher.test(matrix(c(3, 1, 1, 3), 2))
  study <- once(function(y) list(a = test, b = exact))
  expect_identical(study$outcomes$analysis, c("a", "b"))
  expect_identical(c(study$statistic), c(test$statistic[[1]], NA))
  expect_identical(c(study$p.value), c(test$p.value, exact$p.value))
})

test_that("names tell p-values from other numbers", {
  names <- c("p", "p.value", "pval", "p_lm", "lm.p", "phi", "sup", "step_1")
  study <- once(function(y) setNames(rep(0.5, 8), names))
  expect_identical(is.na(c(study$p.value)), rep(c(FALSE, TRUE), c(5, 3)))
  listed <- once(function(y) list(p = c(x = 0.5), hit = TRUE))
  expect_identical(listed$statistic[1, 1, ], c(p = 0.5, hit = 1))
})

test_that("a data frame gives an outcome per row", {
  rows <- data.frame(test = "t", statistic = 1:2, p.value = c(0.1, 0.2))
  study <- once(function(y) rows)
  expect_identical(study$p.value[1, 1, ], c(`t 1` = 0.1, `t 2` = 0.2))
})

test_that("outcomes that come and go are matched by name, for any chunks", {
  analyse <- function(y) {
    if (y[[1]] > 1) c(rare = 3, a = 1) else c(a = 1, b = 2)
  }
  study <- toy_study(analyse = analyse)
  expect_identical(toy_study(analyse = analyse, chunk_size = 3), study)
  means <- apply(study$statistic, 3, mean, na.rm = TRUE)
  expect_identical(means[c("a", "b", "rare")], c(a = 1, b = 2, rare = 3))
})

test_that("anything else fails its replicate", {
  values <- list(
    NULL, "a", 1:2, list(1, 2), list(a = "x"), lm(dist ~ speed, cars), cars, sum
  )
  for (value in values) {
    expect_warning(
      once(function(y) value), "analyse", class = "tarstar_warning_failed"
    )
  }
})
