test_that("what is not a graphical setting is refused", {
  local_null_device()
  fit <- setar_fit(Nile, 2)
  expect_error(plot(fit, type = "ssr"), "which", class = "tarstar_error")
  expect_error(plot(fit, "ssr", 2), "unnamed", class = "tarstar_error")
  expect_error(plot(ar_fit(Nile), colour = 2), class = "tarstar_error")
  expect_identical(par("mfrow"), c(1L, 1L))
})

test_that("the user's labels replace ours", {
  local_null_device()
  fit <- setar_fit(Nile, 2)
  plot(fit, "series", xlab = "Year", ylab = quote(m^3), sub = "At Aswan")
  expect_true(all(c("Year", "At Aswan") %in% drawn_text()))
  expect_false(any(c("Time", "Nile") %in% drawn_text()))
  plot(fit, "series", ann = FALSE)
  expect_false("The series by regime" %in% drawn_text())
})

test_that("a small device gets smaller text, and keeps its settings", {
  withr::local_pdf(NULL, width = 2.5, height = 2)
  par(cex = 1.2)
  before <- par("cex", "mar", "mfrow")
  for (which in list("series", c("series", "scatter", "ssr"))) {
    expect_no_error(plot(setar_fit(Nile, 2), which))
    expect_identical(par("cex", "mar", "mfrow"), before)
  }
})

test_that("one panel takes its place in the user's layout", {
  local_null_device()
  par(mfrow = c(2, 2))
  for (i in 1:2) plot(setar_fit(Nile, 2), "series")
  expect_identical(par("mfg"), c(1L, 2L, 2L, 2L))
})

test_that("a legend fits its panel", {
  local_null_device()
  for (log in c("", "x")) {
    plot(1:10, log = log)
    key <- panel_legend("top", strrep(letters[1:4], 40), pch = 1, horiz = TRUE)
    expect_lt(key$rect$w, 1.1 * diff(par("usr")[1:2]))
  }
})
