index_of <- function(x) read_series(x)$index

next_times <- function(times, h) {
  index_times(index_extend(index_of(input_frame(times)), h))
}

test_that("a ts comes back as a ts, in part and beyond its end", {
  index <- index_of(UKgas)
  expect_equal(index_wrap(as.double(UKgas), index), UKgas)
  part <- window(UKgas, c(1960, 3), c(1961, 2))
  expect_equal(index_wrap(as.double(part), index_subset(index, 3:6)), part)
  future <- index_extend(index, 2)
  expect_identical(index_labels(future), c("1987 Q1", "1987 Q2"))
  bands <- cbind(lower = 1:2, upper = 3:4)
  expect_equal(index_wrap(bands, future), ts(bands, 1987, frequency = 4))
})

test_that("scattered rows keep their number and their times", {
  index <- index_subset(index_of(lynx), c(2, 3, 5))
  expect_identical(index_length(index), 3L)
  expect_identical(index_wrap(7:9, index), c(`1822` = 7L, `1823` = 8L,
                                             `1825` = 9L))
  expect_equal(index_as_ts(7:9, index), ts(c(7:8, NA, 9L), start = 1822))
})

test_that("plain input stays plain, and keeps its positions", {
  index <- index_subset(plain_index(200000), 99999:100000)
  expect_identical(index_wrap(c(4, 2), index), c(4, 2))
  expect_identical(index_labels(index), c("99999", "100000"))
  expect_identical(index_times(index_extend(index, 2)), 100001:100002)
  expect_equal(index_as_ts(c(4, 2), index), ts(c(4, 2), start = 99999))
  long <- index_subset(plain_index(1e5), 3:1e5)
  expect_lt(length(serialize(long, NULL)), 1000)
})

test_that("zoo and xts come back with their own class of time", {
  skip_if_not_installed("xts")
  y <- input_values()
  clocks <- list(
    input_months(), input_months(by = "day"), zoo::as.yearmon(input_months()),
    zoo::as.yearqtr(2019 + 0:23 / 4),
    as.POSIXct("2020-03-01 09:00", tz = "America/New_York") + 3600 * 0:23
  )
  for (times in clocks) {
    for (make in list(zoo::zoo, xts::xts)) {
      index <- index_subset(index_of(make(y, times)), 1:20)
      expect_equal(index_wrap(y[1:20], index), make(y[1:20], times[1:20]))
      expect_equal(index_wrap(y[21:24], index_extend(index, 4)),
                   make(y[21:24], times[21:24]))
    }
  }
  expect_equal(index_wrap(y, index_of(zoo::zoo(y))), zoo::zoo(y))
  expect_refused(read_series(zoo::zoo(y, input_months(25)[-3])), "missing per")
  expect_refused(read_series(zoo::zoo(factor(y))), "is a factor")
})

test_that("an index from zoo or xts works without those packages", {
  skip_if_not_installed("xts")
  monthly <- index_of(zoo::as.zoo(nottem))
  daily <- index_of(xts::xts(c(4, 2), as.Date("2020-01-01") + 0:1))
  wrap <- index_wrap
  environment(wrap) <- list2env(
    list(is_available = function(package) FALSE), parent = environment(wrap)
  )
  expect_equal(wrap(as.double(nottem), monthly), nottem)
  expect_identical(wrap(c(4, 2), daily), c(`2020-01-01` = 4, `2020-01-02` = 2))
})

test_that("future dates follow the calendar of the past ones", {
  expect_identical(next_times(input_months(12)[-1] - 1, 3),
                   as.Date(c("2019-12-31", "2020-01-31", "2020-02-29")))
  days <- as.Date("2020-01-06") + c(0:4, 7:11, 14:17)
  expect_identical(next_times(days, 3), as.Date("2020-01-24") + c(0, 3, 4))
  expect_identical(next_times(days[1] + 7 * 0:3, 1), days[1] + 28)
  noon <- as.POSIXct(paste0("2020-03-", 20:28, " 12:00"), tz = "Europe/London")
  expect_identical(format(next_times(noon, 2), "%d %H"), c("29 12", "30 12"))
})
