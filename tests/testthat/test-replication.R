replication_script <- function(name) {
  script <- new.env()
  sys.source(system.file("replication", name, package = "tarstar"), script)
  script
}

test_that("cells agree within both studies' errors and the rounding", {
  common <- replication_script("common.R")
  cells <- data.frame(
    simulated = c(0.052, 0.08, 0.9996, 5.5), printed = c(0.05, 0.05, 1, 5),
    mc.error = c(NA, NA, NA, 0.1)
  )
  compared <- common$compare_cells(cells, 4000, 1000, unit = 0.001)
  expect_identical(compared$agrees, c(TRUE, FALSE, TRUE, TRUE))
  expect_equal(
    compared$std.error[c(2, 4)],
    sqrt(c(0.074 * 0.926 / 800, 0.1^2 + 0.2^2))
  )
  expect_output(common$report_cells(compared, "Table"), "3 of 4 cells agree")
})

test_that("an OECD download is read in each of its layouts", {
  script <- replication_script("harvey2007-rates.R")
  months <- sprintf("%d-%02d", rep(1977:1978, each = 12), 1:12)
  wide <- data.frame(month = months, AUS = 1:24 / 2, USA = 24:1 / 4)
  long <- data.frame(
    REF_AREA = rep(c("AUS", "USA"), each = 24), TIME_PERIOD = months,
    OBS_VALUE = c(wide$AUS, wide$USA)
  )
  long <- rbind(long, list("AUS", "1978-Q1", 9))[49:1, ]
  old <- setNames(long, c("LOCATION", "TIME", "Value"))
  for (table in list(wide, long, old)) {
    rates <- script$country_rates(table, "USA")
    expect_identical(rates$rate[order(rates$month)], wide$USA[13:24])
    expect_identical(nrow(script$country_rates(table, "AUS")), 12L)
    expect_identical(nrow(script$country_rates(table, "GBR")), 0L)
  }
})
