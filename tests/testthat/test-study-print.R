test_that("a study and its summary print rates and count failures", {
  study <- toy_study()
  expect_snapshot(study)
  expect_snapshot(summary(study, null = list(shift = 0)))
})

test_that("wide and long studies fit 80 columns", {
  design <- expand.grid(k = 1:45, text = strrep("long ", 20))
  analyse <- function(y) {
    if (y == 1) stop(strrep("words ", 100))
    setNames(runif(15), paste0("p_", letters[1:15], "_of_many"))
  }
  study <- mc_study(design, function(cell) cell$k, analyse, 2, 1)
  lines <- capture.output(study)
  expect_lte(max(nchar(c(lines, capture.output(summary(study))))), 80)
  expect_match(lines, "p_o_of_many", all = FALSE)
  expect_match(lines, "the other 5 cells", all = FALSE)
})
