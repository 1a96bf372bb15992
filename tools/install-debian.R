# Installs all that .ci/run needs on Debian, as root. Debian's R packages come
# built, so CRAN is asked only for those that Debian lacks.

source("tools/dependencies.R")

#' Run apt-get, or stop
#' @param ... Its arguments.
apt_get <- function(...) {
  status <- system2(
    "apt-get", c("-qq", "-o", "DPkg::Lock::Timeout=300", ...),
    stdout = FALSE, env = "DEBIAN_FRONTEND=noninteractive"
  )
  if (status != 0L) stop("apt-get ", ..1, " failed", call. = FALSE)
}

#' Debian's names for R packages
#' @param packages Their names in R.
debian_names <- function(packages) {
  sprintf("r-cran-%s", tolower(packages))
}

#' Does Debian have this R package?
#' @param package Its name in R.
in_debian <- function(package) {
  policy <- system2(
    "apt-cache", c("policy", shQuote(paste0("^", debian_names(package), "$"))),
    stdout = TRUE, env = "LC_ALL=C"
  )
  any(grepl("Candidate: [0-9]", policy))
}

programs <- c("clang-format", "clang-tidy", "pandoc", "qpdf")
programs <- programs[!nzchar(Sys.which(programs))]
required <- c(own_needs(), named_needs(
  c("testthat", "withr", "roxygen2", "lintr", "knitr", "rmarkdown")
))
suggested <- own_needs("Suggests")

if (length(programs) + length(unmet(c(required, suggested))) > 0L) {
  apt_get("update")
  plan <- install_plan(c(required, suggested), repository_index(), in_debian)
  packages <- c(programs, debian_names(Filter(in_debian, plan)))
  if (length(packages) > 0L) {
    message("Installing from Debian: ", toString(packages))
    apt_get("install", "--yes", "--no-install-recommends", packages)
  }
  install_required(required)
  install_optional(suggested)
}
