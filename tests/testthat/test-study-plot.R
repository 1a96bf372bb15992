test_that("every kind of curve draws and restores the parameters", {
  withr::local_pdf(NULL)
  study <- toy_study()
  before <- par("mfrow", "mar", "oma", "cex")
  expect_identical(expect_invisible(plot(study)), study)
  plot(study, along = "n", null = list(shift = 0), main = "Mine")
  plot(study, which = "size", null = list(shift = 0))
  plot(study, cell = 1)
  plot(study, cell = 1:2, test = "z")
  expect_identical(par("mfrow", "mar", "oma", "cex"), before)
})

test_that("the axis is the richest column, and labels make no panels", {
  design <- expand.grid(n = 1:2, kind = letters[1:4], delta = 0:2, one = 1)
  design$label <- paste("delta", design$delta)
  expect_identical(
    axis_columns(design, 1:24), c("delta", "n", "kind", "label")
  )
  expect_identical(panel_columns(design, "delta"), c("n", "kind"))
  expect_identical(cell_title(design, 4, c("n", "kind")), "n = 2, kind = b")

  withr::local_pdf(NULL)
  study <- mc_study(design, function(cell) c(p = runif(1)), identity, 5, 1)
  expect_silent(plot(study, along = "kind"))
  expect_message(plot(study, "size"), class = "tarstar_message_panels")
})

test_that("curves that cannot be drawn are refused", {
  withr::local_pdf(NULL)
  study <- toy_study(replicates = 5)
  bad <- list(
    list(which = "roc"), list(along = "x"), list(test = "x"), list(cell = 5),
    list(level = 2), list(which = "size", test = "z"),
    list(which = "power", cell = 1)
  )
  for (arguments in bad) {
    expect_error(
      do.call(plot, c(list(study), arguments)), class = "tarstar_error"
    )
  }
})
