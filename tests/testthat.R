library(testthat)
library(tarstar)

test_check("tarstar")
