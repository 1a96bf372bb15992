# Every method on every class, with fits that have no intercept, one lag or an
# outside regressor.

everything <- all_results()

for (name in names(everything)) {
  test_that(paste("every method works on", name), {
    expect_usable(everything[[name]])
  })
}

test_that("every fit can be made again by update()", {
  for (fit in results$fits) {
    expect_identical(coef(quietly(update(fit))), coef(fit))
  }
})

test_that("results are plain data, and no class is missing here", {
  is_plain <- function(x) {
    # A formula must have an environment, and these two hold none of the user's.
    if (is.environment(x)) {
      return(identical(x, baseenv()) || identical(x, emptyenv()))
    }
    !is.function(x) &&
      all(vapply(c(if (is.list(x)) unclass(x), attributes(x)[
        setdiff(names(attributes(x)), c("names", "class", "row.names"))
      ]), is_plain, NA))
  }
  expect_identical(names(Filter(Negate(is_plain), everything)), character())
  expect_identical(missing_classes(everything), character())
  versions <- lapply(everything, function(x) {
    attr(x, "format_version") %||% x[["format_version"]]
  })
  expect_identical(unique(unname(versions)), list(format_version))
})
