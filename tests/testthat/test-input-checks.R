test_that("refusals name the argument, the value and the cure", {
  refusal <- function(...) {
    error <- expect_error(
      setar_fit(lynx, ...), class = "tarstar_error_argument"
    )
    gsub("\\s+", " ", conditionMessage(error))
  }
  expect_identical(
    refusal(order = 2.5),
    "`order` must be one whole number from 0 to 1000, not 2.5."
  )
  expect_identical(refusal(trim = "{a}"), paste(
    "`trim` must be one finite number above 0 and below 0.5, not \"{a}\".",
    "i It is the least share of observations in a regime."
  ))
  expect_identical(refusal(search = list(1)), paste(
    "`search` must be one of \"sequential\", \"joint\", not an object of class",
    "list and length 1."
  ))
  expect_identical(
    refusal(dleay = 2),
    "Unknown argument: `dleay`. i Did you mean `delay`?"
  )
})
