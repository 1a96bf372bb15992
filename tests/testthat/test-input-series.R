test_that("every container gives the same plain values", {
  y <- input_values()
  labelled <- structure(
    y, label = "Output", labels = c(low = 1),
    class = c("haven_labelled", "vctrs_vctr", "double")
  )
  containers <- list(
    y, ts(y, start = 1990), matrix(y), array(y), scale(y, FALSE, FALSE), I(y),
    ts(matrix(y)), data.frame(y), data.frame(y = I(matrix(y))), labelled,
    stats::setNames(y, letters[1:24]), data.frame(X = 1:24, y, unit = "GBR"),
    data.frame(y, empty = NA), as.difftime(y, units = "days")
  )
  for (x in containers) {
    expect_identical(read_series(x)$values, y)
  }
  expect_identical(read_series(c(3L, 1L, 2L))$values, c(3, 1, 2))
  expect_identical(read_series(cbind(gdp = y))$name, "gdp")
  expect_null(read_series(matrix(y))$name)
})

test_that("64-bit integers and SPSS codes are read by their meaning", {
  spss <- structure(c(-9, 2, 5, 3, 98), na_values = -9, na_range = c(97, 99),
                    class = "haven_labelled_spss")
  expect_identical(read_series(spss)$values, c(2, 5, 3))
  skip_if_not_installed("bit64")
  big <- bit64::as.integer64(c(5e10, 1, 7))
  expect_identical(read_series(big)$values, c(5e10, 1, 7))
  expect_identical(read_series(data.frame(big))$values, c(5e10, 1, 7))
})

test_that("missing values at the ends are trimmed, and times follow", {
  series <- read_series(c(NA, NaN, 4, 2, 5, NA))
  expect_identical(series$values, c(4, 2, 5))
  expect_identical(index_times(series$index), 3:5)
  series <- read_series(ts(c(NA, 4, 2, 5), start = c(1990, 4), frequency = 4))
  expect_identical(index_labels(series$index), paste0("1991 Q", 1:3))
  data <- input_frame(input_months())
  data$y[c(1, 24)] <- NA
  expect_identical(
    index_times(read_series(data)$index), input_months()[2:23]
  )
})

test_that("a hole inside is named by its position and date", {
  expect_refused(read_series(c(NA, 1, NA, 2)), "missing value at position 3.")
  expect_refused(read_series(c(1, 2, -Inf)), "infinite value at position 3")
  expect_refused(
    read_series(ts(c(1, 2, NA, NA, 3), start = 1990, frequency = 4)),
    "position 3 (1990 Q3), and 1 more"
  )
  data <- newest_first(input_frame(input_months()))
  data$y[2] <- NA
  expect_refused(read_series(data), "position 2 (2020 Nov)")
})

test_that("what is not a varying series of numbers is refused", {
  for (x in list(NULL, numeric(), NA, c(NA_real_, NA), data.frame())) {
    expect_refused(read_series(x), "is empty")
  }
  expect_refused(read_series(c(TRUE, FALSE)), "<logical>")
  expect_refused(read_series(1:3 + 1i), "<complex>")
  expect_refused(read_series(list(1, 2)), "unlist")
  expect_refused(read_series(input_months()), "<Date>")
  expect_refused(read_series(factor(c(3, 1))), "as.numeric(as.character(x))")
  expect_refused(read_series(sum), "class function")
  expect_refused(read_series(array(1:8, c(2, 2, 2))), "class array")
  expect_refused(read_series(rep(2.5, 9), "y"), "`y` is constant")
  expect_refused(read_series(4), "only one value")
  expect_refused(read_series(c(1, 2e100)), "too large")
  expect_refused(read_series(c(0, 2e-101)), "too small")
  expect_refused(read_series(seq_len(limits$length + 1)), "the limit is")
})

test_that("with several numeric columns the user is asked which", {
  expect_refused(read_series(EuStockMarkets), "4 numeric columns")
  expect_refused(read_series(matrix(1:6, 3)), "Which is the series?")
  y <- input_values()
  expect_refused(read_series(data.frame(a = y, b = format(y))), "`a` and `b`")
  expect_refused(read_series(data.frame(id = 24:1, y)), "`id` and `y`")
  expect_refused(read_series(data.frame(X = 1:3, y = letters[1:3])), "is text")
})

test_that("a first value that was read as the name draws a warning", {
  expect_warning(
    read_series(read.csv(text = c("1.5", "2.5", "0.5"))),
    class = "tarstar_warning_header"
  )
})

test_that("a whole first value is told from an ordinary name", {
  read <- function(...) read_series(read.csv(text = c(...)))
  expect_warning(read("269", "321", "585"), class = "tarstar_warning_header")
  expect_warning(read("1821,7", "1822,3", "1823,5", "1824,1", "1825,2",
                      "1826,4"), class = "tarstar_warning_header")
  expect_silent(read("X1", "3", "0", "5"))
  expect_silent(read("2020", "3", "0", "5"))
})

test_that("a factor inside a ts is not read as its codes", {
  expect_refused(read_series(ts(factor(c("1.5", ".", "2")))), "na.strings")
})

test_that("a series with units is not passed over for another column", {
  data <- data.frame(n = cos(1:24), y = paste(input_values(), "kg"))
  expect_refused(read_series(data), "`n` and `y`")
  expect_refused(read_series(data["y"]), "Remove the units")
})

test_that("a wide table and a file's name get their own advice", {
  wide <- data.frame(X2001 = 1:2, X2002 = 4:5, X2003 = 2:3)
  expect_refused(read_series(wide), "reshape")
  expect_refused(read_series("gdp.csv"), "read.csv()")
})

test_that("names are shown, never evaluated", {
  name <- "{stop('no')} `r\u00e9el`"
  data <- stats::setNames(data.frame(c(1, NA, 2)), name)
  expect_refused(read_series(data), "{stop('no')}")
  data[[1]] <- c("1", "{stop('no')}", "2")
  expect_refused(read_series(data), "na.strings = \"{stop('no')}\"")
  data[[1]] <- c(1, 3, 2)
  expect_identical(read_series(data)$name, name)
})

test_that("odd tables give a sound series or a tarstar_error", {
  withr::local_seed(8)
  pool <- list(
    function(n) rnorm(n), function(n) sample(n), function(n) rep(NA, n),
    function(n) sample(c(NA, Inf, 0, 1e300, 2020), n, TRUE),
    function(n) sample(input_months(n + 1), n), function(n) as.list(seq_len(n)),
    function(n) sample(c("", NA, "1,5", "2020-01", "\xff", "{"), n, TRUE),
    function(n) factor(sample(c("1", ".", "Q1"), n, TRUE)),
    function(n) .POSIXct(1e9 + sample(1e5, n)), function(n) 2000 + seq_len(n),
    function(n) matrix(rnorm(2 * n), n, 2), function(n) as.raw(seq_len(n))
  )
  labels <- c("year", "month", "date", "time", "X", "y", "", NA, "\xe9")
  is_sound <- function(read) {
    tryCatch(suppressWarnings(read, classes = "tarstar_warning"),
             tarstar_error = function(error) TRUE, warning = function(w) FALSE)
  }
  for (draw in 1:60) {
    n <- sample(c(0, 1, 2, 7), 1)
    columns <- lapply(sample(pool, sample(3, 1)), function(make) make(n))
    data <- structure(columns, names = sample(labels, length(columns)),
                      row.names = seq_len(n), class = "data.frame")
    expect_true(is_sound({
      series <- read_series(data)
      all(is.finite(series$values)) &&
        length(series$values) == index_length(series$index)
    }))
    expect_true(is_sound({
      frame <- read_frame(data, "y", ordered = draw %% 2 == 0)
      length(frame$rows) == index_length(frame$index)
    }))
  }
})
