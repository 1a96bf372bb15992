# Small series in the shapes that users bring, for the tests of the input layer.

input_values <- function(n = 24L) {
  round(10 + sin(seq_len(n)) + seq_len(n) / 10, 3)
}

input_months <- function(n = 24L, by = "month") {
  seq(as.Date("2019-01-01"), by = by, length.out = n)
}

input_frame <- function(time, name = "when") {
  stats::setNames(data.frame(time, input_values(length(time))), c(name, "y"))
}

newest_first <- function(data) {
  data[rev(seq_len(nrow(data))), , drop = FALSE]
}

# The message is matched whatever its line breaks.
expect_refused <- function(object, text) {
  error <- testthat::expect_error(object, class = "tarstar_error_data")
  message <- gsub("\\s+", " ", conditionMessage(error))
  testthat::expect_match(message, text, fixed = TRUE)
}

# Read newest first, the rows must give the clean series at these times.
expect_read_as <- function(data, start, frequency) {
  series <- read_series(newest_first(data))
  testthat::expect_equal(
    index_wrap(series$values, series$index),
    stats::ts(input_values(nrow(data)), start = start, frequency = frequency)
  )
}

# Five years of a monthly response and an outside variable.
input_driven <- function() {
  data.frame(date = input_months(60), y = log10(lynx[1:60]), z = cos(1:60))
}
