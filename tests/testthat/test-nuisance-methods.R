test_that("the printout says what was tested, and what was left out", {
  expect_snapshot(threshold_test(
    log(Ozone) ~ Wind + Temp, airquality, ~ Wind + Temp, errors = "hac",
    tests = c("sup_lm", "sup_t"), term = "Wind", replicates = 999, seed = 1
  ))
  expect_snapshot(nuisance_test(
    dist ~ speed, "boxcox", cars, -2:2, replicates = 999, seed = 1
  ))
})

test_that("a profile takes one variable, and the largest over other axes", {
  test <- nuisance_test(log10(lynx), "logistic", order = 2, replicates = 20)
  values <- test$pointwise[, 1L]
  own <- test$grid$variable == "L(y, 1)"
  points <- profile_points(test, values, "L(y, 1)")
  expect_identical(points$at, sort(unique(test$grid$location[own])))
  expect_identical(
    points$values, as.vector(tapply(values[own], test$grid$location[own], max))
  )
  expect_identical(max(profile_points(test, values, NULL)$values), max(values))
})

test_that("every row and kind of grid plots, and par() is restored", {
  withr::local_pdf(NULL)
  before <- par("mfrow", "mar")
  test <- test_everything(
    threshold_test, log10(lynx), order = 1, errors = "hac"
  )
  for (name in every_test) {
    expect_identical(plot(test, test = name, main = "Lynx"), test)
  }
  for (name in c("break", "neural", "garch")) {
    expect_invisible(
      plot(nuisance_test(Nile, name, order = 1, replicates = 20))
    )
  }
  expect_identical(par("mfrow", "mar"), before)
  expect_error(plot(test, errors = "wild"), "hac", class = "tarstar_error")
  expect_error(plot(test, variable = "z"), "variable", class = "tarstar_error")
})
