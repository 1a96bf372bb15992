test_that("the test prints its table and its verdict", {
  expect_snapshot(setar_test(log10(lynx), 2, replicates = 199, seed = 1))
})

test_that("the verdict follows the most robust rows", {
  verdict <- function(test, p, errors = "heteroskedastic") {
    table <- data.frame(test, method = "bootstrap", errors, p.value = p)
    describe_verdict(list(
      table = table, supported = supported_regimes(table),
      parameter = c(replicates = 99)
    ))[[1]]
  }
  all <- c("F12", "F13", "F23")
  expect_match(verdict(all, c(0.3, 0.2, 0.01)), "supports 1 regime, a linear")
  expect_match(verdict(all, c(0.01, 0.2, 0.3)), "supports 2 regimes")
  expect_match(verdict(all, c(0.3, 0.01, 0.01)), "at least 3 regimes")
  expect_match(verdict("F12", 0.01), "at least 2 regimes")
  expect_match(verdict("F23", 0.01), "no verdict")
  expect_match(
    verdict("F12", c(0.01, 0.2), c("homoskedastic", "wild")), "1 regime"
  )
})

test_that("the plot shows each null beside the chi-squared", {
  local_null_device()
  test <- setar_test(log10(lynx), 2, replicates = 50, seed = 1)
  plot(test)
  expect_true(all(
    c("chi-squared(3)", "chi-squared(6)", "bootstrap, regime", "F23",
      "observed 36.95") %in% drawn_text()
  ))
  expect_identical(par("mfrow"), c(1L, 1L))
  expect_error(
    plot(setar_test(log10(lynx), 2, replicates = 1)), "too few",
    class = "tarstar_error"
  )
})

test_that("counts get a word of caution about the bootstrap", {
  withr::local_seed(1)
  test <- setar_test(rpois(200, 2), 1, tests = "F12", replicates = 5)
  expect_output(print(test), "many ties")
})
