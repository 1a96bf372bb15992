# The data of the papers are not shipped. They are looked for in the folder that
# TARSTAR_SHARED_DATA names, or else in shared/data beside the checkout.

shared_data_folder <- function() {
  folder <- Sys.getenv("TARSTAR_SHARED_DATA")
  above <- normalizePath(".")
  while (!nzchar(folder) && above != dirname(above)) {
    above <- dirname(above)
    if (dir.exists(file.path(above, "shared", "data"))) {
      folder <- file.path(above, "shared", "data")
    }
  }
  folder
}

shared_data <- function(name) {
  path <- file.path(shared_data_folder(), name)
  testthat::skip_if_not(file.exists(path), paste(name, "is not available"))
  utils::read.csv(path)
}
