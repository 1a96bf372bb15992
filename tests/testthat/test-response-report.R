test_that("a response tidies, prints and plots", {
  withr::local_pdf(NULL)
  fit <- star_fit(log10(lynx), 2)
  response <- impulse_response(fit, 3, from = "regime", draws = 5,
                               replicates = 200, seed = 1)
  row <- subset(tidy(response), from == "regime 2" & shock == -1 & horizon == 2)
  expect_identical(row$conf.high, response$upper["2", "-1", "regime 2"])
  expect_output(print(response), "5 refits")
  expect_identical(plot(response), response)
  bare <- impulse_response(fit, 0, 1, level = NULL)
  expect_named(tidy(bare), c("from", "shock", "horizon", "estimate"))
  expect_identical(plot(bare, relative = FALSE), bare)
})
