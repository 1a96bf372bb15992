result <- backtest(setar_fit(log10(lynx), 2), 3, initial = 95, replicates = 200,
                   seed = 1)
third <- split(subset(augment(result), horizon == 3), ~ model)

test_that("the test is the forecast package's", {
  suppressMessages(skip_if_not_installed("forecast"))
  peer <- forecast::dm.test(third$SETAR$error, third$AR$error, h = 3)
  expect_equal(unlist(tidy(result)[3, c("statistic", "p.value")]),
               c(peer$statistic, peer$p.value), ignore_attr = TRUE)
})

test_that("scores are tabulated, printed and plotted", {
  inside <- with(third$AR, actual >= lower_80 & actual <= upper_80)
  expect_equal(tidy(result)$coverage_80[[6]], mean(inside))
  expect_equal(tidy(result)$mae[[6]], mean(abs(third$AR$error)))
  expect_true(is.na(diebold_mariano(c(1, 2), 2)$p.value))
  expect_lte(max(nchar(capture.output(print(result)))), 80)
  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
})
