y <- log10(lynx)

test_that("predictions on the fit's own data are its fitted values", {
  for (fit in list(ar_fit(y, 1), setar_fit(y, 2, 3), star_fit(y, 2),
                   setar_fit(y, 2, transition = ~ abs(L(y, 1) - mean(y))))) {
    expect_identical(predict(fit), fitted(fit))
    expect_equal(window(predict(fit, y), start(fitted(fit))), fitted(fit))
    expect_equal(predict(fit, y[50:70])[[21]], predict(fit, y)[[70]])
  }
})

test_that("a horizon gives the forecast's mean, from any series", {
  fit <- setar_fit(y, 2)
  ahead <- forecast(fit, 3, seed = 1)
  expect_equal(predict(fit, n.ahead = 3, seed = 1, se.fit = TRUE),
               list(pred = ahead$mean, se = ahead$sd))
  expect_equal(predict(fit, c(2, 3), 4, method = "skeleton"),
               twin_iterate(twin_setar_law(fit), c(2, 3), numeric(4)))
  expect_error(predict(fit, h = 1, n.ahead = 1), class = "tarstar_error")
  expect_error(predict(fit, 3), "earlier rows")
})
