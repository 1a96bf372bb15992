test_that("empty rows at the ends are dropped", {
  lines <- c("month,y", ",", "2020-03,5", "2020-02,7", "2020-01,4", ",", " ,")
  frame <- read_frame(read.csv(text = lines), "y", TRUE)
  expect_identical(frame$columns$y, c(4, 7, 5))
  expect_identical(frame$rows, 4:2)
})

test_that("files that were split wrongly are refused", {
  read <- function(...) read_series(read.csv(text = c(...)))
  expect_refused(read("month;y", "2020-01;4,5", "2020-02;7,1"), "read.csv2")
  expect_refused(read("month\ty", "2020-01\t4", "2020-02\t7"), "read.delim")
  expect_refused(
    read("date,y", "2020-01,4,5", "2020-02,9,1", "2020-03,2,7", "2020-04,3,3"),
    "shifted"
  )
  expect_refused(read("year,y", paste0(2001:2006, ",", c(2, 2, 3), ",5")),
                 "shifted")
})

test_that("a tsibble's index is its time, and its key must have one value", {
  months <- structure(as.double(input_months()),
                      class = c("yearmonth", "vctrs_vctr"))
  tsibble <- function(time, units = 1L) {
    structure(
      list(step = time, unit = rep(1, 24), y = rev(input_values())),
      row.names = 1:24,
      index = structure("step", ordered = TRUE),
      key = data.frame(unit = seq_len(units)),
      class = c("tbl_ts", "tbl_df", "tbl", "data.frame")
    )
  }
  series <- read_series(tsibble(months))
  expect_identical(index_labels(series$index)[[24]], "2020 Dec")
  expect_identical(read_series(tsibble(24:1))$values, input_values())
  expect_refused(read_series(tsibble(months, 2L)), "stacked panel of 2")
})

test_that("columns that are series lend their times, and must agree", {
  expect_identical(read_series(data.frame(lynx))$index, read_series(lynx)$index)
  data <- list(y = lynx, z = stats::lag(lynx, -1))
  expect_identical(index_times(read_frame(data, "z", TRUE)$index)[[1]], 1822)
  expect_refused(read_frame(data, c("y", "z"), TRUE), "different times")
})
