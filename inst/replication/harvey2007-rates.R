# Table 5 of Harvey, Leybourne and Xiao (2007), from your own copy of the data.
#
#   Rscript harvey2007-rates.R rates.csv
#
# Download the OECD's monthly short-term (3-month) interest rates for 1978 to
# 2006 as CSV. The file may have
#   - the columns REF_AREA, TIME_PERIOD and OBS_VALUE (the OECD Data Explorer),
#   - the columns LOCATION, TIME and Value (the OECD's older site), or
#   - months such as 1978-01 in its first column, and a column for each country.
# The OECD revises these series, so expect figures near the printed ones.

library(tarstar)

printed <- rbind(
  AUS = c(20.27, 37.35, 37.70, 38.31), CAN = c(22.09, 25.38, 25.56, 25.88),
  NZL = c(54.03, 71.76, 72.45, 73.69), CHE = c(1.59, 5.03, 5.06, 5.11),
  GBR = c(6.32, 7.31, 7.38, 7.50), USA = c(30.20, 36.45, 36.75, 37.27)
)

# The months and rates of one country in the paper's years.
country_rates <- function(table, country) {
  layouts <- list(
    c("REF_AREA", "TIME_PERIOD", "OBS_VALUE"), c("LOCATION", "TIME", "Value")
  )
  columns <- Find(function(names) all(names %in% names(table)), layouts)
  rates <- if (!is.null(columns)) {
    table[table[[columns[[1L]]]] == country, columns[2:3]]
  } else if (country %in% names(table)) {
    table[c(names(table)[[1L]], country)]
  } else {
    data.frame(character(), numeric())
  }
  names(rates) <- c("month", "rate")
  months <- sprintf("%d-%02d", rep(1978:2006, each = 12L), 1:12)
  rates[rates$month %in% months & !is.na(rates$rate), ]
}

# One row of the table: each statistic, with the paper's in brackets.
country_row <- function(country, table) {
  rates <- country_rates(table, country)
  ours <- rep(NA_real_, 4L)
  if (nrow(rates) > 0L) {
    ours <- tidy(hlx_test(rates, tests = c("W_lambda", "W_star")))$statistic
  }
  figures <- sprintf("%.2f (%.2f)", ours, printed[country, ])
  names(figures) <- c("W_lambda", "W* at 10%", "W* at 5%", "W* at 1%")
  data.frame(country, months = nrow(rates), t(figures), check.names = FALSE)
}

if (sys.nframe() == 0L) {
  file <- commandArgs(trailingOnly = TRUE)
  stopifnot("give the name of one CSV file" = length(file) == 1L)
  table <- read.csv(file, fileEncoding = "UTF-8-BOM")
  rows <- do.call(rbind, lapply(rownames(printed), country_row, table))
  stopifnot("the file has none of these rates" = any(rows$months > 0L))
  print(rows, row.names = FALSE)
  cat("The paper's figures, in brackets, are from 348 months.\n")
}
