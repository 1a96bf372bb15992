# Usage: Rscript tools/install.R [--suggests] [PACKAGE ...]
#
# Installs into the first library whatever is missing of the packages that
# tarstar is built on, of those named and, if asked, of those that it suggests.

source("tools/dependencies.R")

arguments <- commandArgs(trailingOnly = TRUE)
install_required(c(own_needs(), named_needs(setdiff(arguments, "--suggests"))))
if ("--suggests" %in% arguments) {
  install_optional(own_needs("Suggests"))
}
