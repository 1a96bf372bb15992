test_that("the parameters package gets the figures of tidy()", {
  skip_if_not_installed("parameters")
  for (fit in results$fits) {
    table <- parameters::model_parameters(fit, ci = 0.9)
    own <- tidy(fit, conf.int = TRUE, conf.level = 0.9)
    expect_identical(table$CI_low, own$conf.low)
    expect_identical(table[["p"]], own[["p.value"]])
  }
  fit <- results$fits[["setar_fit plain"]]
  errors <- function(...) parameters::model_parameters(fit, ...)$SE
  expect_equal(errors(vcov = 4 * vcov(fit)[6:1, 6:1]), 2 * errors())
  expect_equal(errors(vcov = "hac"), tidy(fit, type = "hac")$std.error)
})

test_that("each row of a test has a name of its own", {
  for (test in c(results$tests, results$others["diagnosis"])) {
    expect_identical(anyDuplicated(row_labels(tidy(test))), 0L)
  }
  rows <- data.frame(test = c("A", "B", "B"), method = "F", delay = c(1, 1, 2))
  expect_identical(row_labels(rows), c("A", "B (delay 1)", "B (delay 2)"))
})

test_that("modelsummary tabulates every fit and test", {
  skip_if_not_installed("modelsummary")
  tabulate <- function(...) {
    getExportedValue("modelsummary", "modelsummary")(..., output = "data.frame")
  }
  estimates <- function(table, column) {
    cells <- table[table$statistic == "estimate", column]
    sort(as.numeric(cells[nzchar(cells)]))
  }
  fits <- results$fits[seq(1, length(results$fits), by = 3)]
  table <- tabulate(fits, fmt = 6)
  for (name in names(fits)) {
    expect_equal(
      estimates(table, name), sort(round(tidy(fits[[name]])$estimate, 6))
    )
  }
  table <- tabulate(results$tests, fmt = 6, statistic = "p.value")
  for (name in names(results$tests)) {
    expect_equal(
      estimates(table, name),
      sort(round(tidy(results$tests[[name]])$statistic, 6))
    )
  }
})
