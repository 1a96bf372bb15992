test_that("refusals name the argument, the value and the cure", {
  expect_snapshot(error = TRUE, {
    setar_fit(lynx, order = 2.5)
    setar_fit(lynx, trim = "{a}")
    setar_fit(lynx, search = list(1))
    setar_fit(lynx, dleay = 2)
  })
})
