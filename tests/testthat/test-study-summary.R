test_that("rates, errors and quantiles are those of the replicates", {
  study <- toy_study()
  table <- tidy(study, level = c(0.05, 0.2), probs = 0.5)
  expect_identical(nrow(table), 16L)
  p <- na.omit(study$p.value[4, , "p_z"])
  row <- table[table$cell == 4 & table$test == "p_z" & table$level == 0.2, ]
  expect_equal(row$rejection, mean(p <= 0.2))
  expect_equal(row$mc.error, sd(p <= 0.2) * sqrt(length(p) - 1) / length(p))
  expect_identical(c(row$replicates, row$failed), c(length(p), 50L - length(p)))

  z <- na.omit(study$statistic[2, , "z"])
  row <- table[table$cell == 2 & table$test == "z", ][1, ]
  expect_equal(
    c(row$mean, row$mean.error, row$q50, row$rejection),
    c(mean(z), sd(z) / sqrt(length(z)), median(z), NA)
  )
  expect_identical(summary(study, c(0.05, 0.2), probs = 0.5)$table, table)
})

test_that("a p-value equal to the level rejects", {
  expect_identical(tidy(scripted_study(list((1:100) / 100)))$rejection, 0.05)
})

test_that("size adjustment undoes a distortion, for p-values and statistics", {
  u <- (1:200) / 200
  distorted <- tidy(scripted_study(list(u^2, (u / 4)^2)), null = 1)
  expect_equal(distorted$rejection, c(0.22, 0.89))
  expect_equal(distorted$adjusted, c(0.05, 0.2))
  statistics <- scripted_study(list(-log(u), -log(u / 4)), name = "w")
  expect_equal(tidy(statistics, null = 1)$adjusted, c(0.05, 0.2))
})

test_that("values tied at the cut-off count in part", {
  null <- rep(c(0.01, 0.02, 1), c(2, 6, 92))
  other <- rep(c(0.01, 0.02, 1), c(30, 20, 50))
  table <- tidy(scripted_study(list(null, other)), null = 1)
  expect_equal(table$adjusted, c(0.05, 0.3 + 0.2 / 2))
})

test_that("the error of size-adjusted power is its spread over studies", {
  withr::local_seed(1)
  runs <- replicate(1000, c(
    adjusted_power(sort(rnorm(500, -1.5)), sort(rnorm(500)), 0.05)
  ))
  expect_equal(mean(runs[1, ]), pnorm(qnorm(0.05) + 1.5), tolerance = 0.02)
  expect_equal(sqrt(mean(runs[2, ]^2)) / sd(runs[1, ]), 1, tolerance = 0.1)
})

test_that("a cell without results gives NA, and names never clash", {
  design <- data.frame(level = 1:2, cell = 3:4, q95 = 5:6)
  study <- scripted_study(list(c(0.01, 0.5), c(NA, NA)), design = design)
  table <- tidy(study, null = 1)
  expect_identical(table$rejection, c(0.5, NA))
  expect_identical(table$adjusted[[2]], NA_real_)
  expect_identical(table$design_level, 1:2)
  expect_identical(anyDuplicated(names(table)), 0L)
})

test_that("as.data.frame() and glance() account for every replicate", {
  study <- toy_study()
  long <- as.data.frame(study)
  rows <- long[long$shift == 0 & long$n == 20 & long$test == "p_z", ]
  expect_identical(rows$replicate, 1:50)
  expect_identical(rows$p.value, study$p.value[3, , "p_z"])
  expect_identical(glance(study)$failed, sum(is.na(study$statistic[, , 1])))
})

test_that("impossible levels are refused", {
  study <- toy_study(replicates = 2)
  expect_error(tidy(study, level = 5), class = "tarstar_error_argument")
  expect_error(summary(study, probs = NA), class = "tarstar_error_argument")
  expect_error(summary(study, alpha = 0.1), class = "tarstar_error_argument")
})
