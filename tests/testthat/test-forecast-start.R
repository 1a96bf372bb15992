data <- driven_data()
past <- data[1:110, ]
future <- data[111:115, c("z", "w", "f")]
skeleton_of <- function(...) c(forecast(..., method = "skeleton")$mean)

test_that("future values enter as they would one step at a time", {
  fit <- setar_fit(y ~ L(y, 1) * L(z, 1) + f + I(z - mean(z)), data = past,
                   transition = ~ w)
  filled <- data[1:115, ]
  for (t in 111:115) filled$y[[t]] <- predict(fit, filled)[[t]]
  expect_equal(skeleton_of(fit, newdata = future), filled$y[111:115])
  expect_equal(
    skeleton_of(fit, newdata = future[4:5, ], history = filled[100:113, ]),
    filled$y[114:115]
  )
})

test_that("lagged variables serve the first steps, and errors count rows", {
  fit <- ar_fit(y ~ L(y, 1) + L(z, 2) + L(w, 1), data = past)
  expect_equal(skeleton_of(fit, 1), predict(fit, data)[[111]])
  expect_error(forecast(fit, 4), "`z` \\(2 rows.*`w` \\(3 rows",
               class = "tarstar_error_data")
  expect_equal(skeleton_of(fit, 2, newdata = future[1, "w", drop = FALSE]),
               skeleton_of(fit, 2, newdata = future))
  data$y[111:120] <- NA
  expect_equal(skeleton_of(update(fit, data = data), 5),
               skeleton_of(fit, newdata = future))
})

test_that("a candidate that was not chosen needs no future", {
  fit <- threshold_fit(y ~ L(y, 1) + f, past, ~ w + L(z, 1))
  expect_identical(fit$transition, "w")
  expect_length(skeleton_of(fit, newdata = future[c("w", "f")]), 5)
})

test_that("dated future values are matched by date", {
  series <- ts(data[c("y", "z")], start = 1990, frequency = 4)
  fit <- ar_fit(y ~ L(y, 1) + z, data = window(series, end = c(2017, 2)))
  expect_equal(skeleton_of(fit, 5, newdata = series),
               skeleton_of(fit, newdata = future$z))
  expect_error(forecast(fit, newdata = window(series, 2018)), "2017 Q3")
})

test_that("the original scale undoes differences and logs on each path", {
  fit <- ar_fit(I(100 * d(log(y))) ~ L(I(100 * d(log(y))), 1), data = past)
  run <- function(...) {
    forecast(fit, 20, paths = TRUE, replicates = 9, seed = 1, ...)
  }
  level <- run(scale = "original")
  expect_equal(c(level$paths),
               c(past$y[[110]] * exp(apply(run()$paths, 2, cumsum) / 100)))
  expect_equal(c(level$x), past$y[-1])
  expect_equal(c(level$fitted)[-1], past$y[2:109] * exp(fitted(fit) / 100))
})

test_that("gaps, weights and cross-sections are forecast", {
  past$y[[50]] <- data$y[[50]] <- NA
  fit <- threshold_fit(y ~ L(y, 1:2) + z, past, ~ w, weights = 1 + z^2)
  expect_equal(skeleton_of(fit, 1, newdata = future), predict(fit, data)[[111]])
  fit <- threshold_fit(y ~ z + f, past, ~ w)
  expect_equal(c(forecast(fit, newdata = future, seed = 1)$mean),
               predict(fit, future))
  expect_error(forecast(ar_fit(lynx, 3), history = 1:2), "last 3 values")
})

test_that("future values are found by date, whatever its class", {
  data <- input_driven()
  fit <- ar_fit(y ~ L(y, 1) + z, data = data[1:54, ])
  ahead <- function(new) forecast(fit, 6, newdata = new, seed = 1)$mean
  dates <- list(
    format(data$date, "%Y-%m"), as.POSIXct(data$date), data$date + 27
  )
  for (date in dates) {
    expect_identical(ahead(data.frame(date, z = data$z)), ahead(data$z[55:60]))
  }
  monthly <- ts(data$z, start = 2019, frequency = 12)
  expect_identical(ahead(monthly), ahead(data$z[55:60]))
  expect_refused(ahead(data.frame(date = "2030-01", z = 1)), "forecast starts")
})
