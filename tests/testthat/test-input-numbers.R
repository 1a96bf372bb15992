test_that("numbers that arrived as text show the value and the cure", {
  cure <- function(x, text) expect_refused(check_numeric_column(x, "y"), text)
  cure(c("1.5", ".", "2"), "row 2 is \".\"")
  cure(factor(c("1.5", "null")), "na.strings = \"null\"")
  cure(c("1,5", "2,25"), "decimal commas: read the file with `dec = \",\"`")
  cure(c("998.5", "1,002.5"), "It has thousands separators")
  cure(c("1,234", "2,345"), "For decimal commas")
  cure(c("1.234,5", "998,1"), "read_csv2")
  cure(c("1.5%", "2%"), "parse_number")
  cure(c("1\u00a0234", "2\u00a0345"), "parse_number")
  cure(c("Billions", "gdp", "1.5", "2.5"), "skip = 2")
  cure(c("1.5", "2.5"), "as.numeric(as.character(x))")
  cure(c("caf\xe9", "tea"), "Give a column of numbers")
  cure(c("1.5", "\u22122.5"), "minus sign")
  cure(c("date,y", "2020-01,5", "2020-02,7"), "not split")
  cure(c("", NA), "is empty")
})

test_that("the advice on a title row reads the file", {
  lines <- c("Output,", "Source: ours,", "year,y", "2001,4", "2002,7", "2003,5")
  expect_refused(read_series(read.csv(text = lines)), "skip = 2")
  expect_identical(read_series(read.csv(text = lines, skip = 2))$values,
                   c(4, 7, 5))
})

test_that("a numeric column comes back as plain doubles, with its holes", {
  x <- structure(c(a = 1L, b = NA), label = "Output")
  expect_identical(check_numeric_column(x, "y"), c(1, NA))
})

test_that("categories are told from misread numbers", {
  expect_false(is_misread_numbers(factor(rep(1:12, 5))))
  expect_false(is_misread_numbers(factor(rep(c(0.5, 1, 2), 9))))
  expect_false(is_misread_numbers(rep(c("1", "2", "3+"), 9)))
  expect_false(is_misread_numbers(c("north", "south", ".")))
  expect_false(is_misread_numbers(format(input_months(), "%d.%m.%Y")))
  expect_true(is_misread_numbers(c(rep(0:1, 9), ".")))
  expect_true(is_misread_numbers(rep(c("0,25", "0,5"), 9)))
  expect_true(is_misread_numbers(factor(input_values())))
})

test_that("codes for missing data draw a warning, and real values do not", {
  for (code in c(-999, -99.99, -9999, 9999, -888, -9.99)) {
    expect_warning(read_series(replace(input_values(), 4, code)),
                   format(code), class = "tarstar_warning_code")
  }
  expect_warning(read_series(c(0, 250, -99, 80)),
                 class = "tarstar_warning_code")
  expect_silent(read_series(c(60, 99, 85, 20)))
  expect_silent(read_series(c(-999, -700, 400, 1200)))
})
