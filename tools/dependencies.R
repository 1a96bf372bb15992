# Works out which packages are missing, and installs them. The scripts that
# install source this file; it needs nothing but R.

#' The packages that fields of a DESCRIPTION ask for
#' @param fields The text of fields such as Imports.
#' @return The least version of each package, named by the package.
parse_needs <- function(fields) {
  entries <- trimws(unlist(strsplit(as.character(fields[!is.na(fields)]), ",")))
  entries <- entries[nzchar(entries)]
  versions <- ifelse(grepl(">", entries), sub(".*>", "", entries), "0.0")
  needs <- gsub("[^0-9.-]", "", versions)
  names(needs) <- sub("[[:space:](].*", "", entries)
  needs[names(needs) != "R"]
}

#' The packages that tarstar asks for
#' @param fields Names of fields of its DESCRIPTION.
own_needs <- function(fields = c("Depends", "Imports", "LinkingTo")) {
  parse_needs(read.dcf("DESCRIPTION", fields))
}

#' Packages by name, at the versions that Suggests asks for
#' @param packages Their names.
named_needs <- function(packages) {
  needs <- c(own_needs("Suggests"), parse_needs(packages))
  needs[match(packages, names(needs))]
}

#' Is a package installed, in any version?
#' @param package Its name.
is_installed <- function(package) {
  length(find.package(package, quiet = TRUE)) > 0L
}

#' The needs that no installed package meets
#' @param needs As from `parse_needs()`.
unmet <- function(needs) {
  met <- vapply(seq_along(needs), function(k) {
    package <- names(needs)[[k]]
    is_installed(package) && utils::packageVersion(package) >= needs[[k]]
  }, NA)
  needs[!met]
}

#' What the user's repositories offer for this version of R
repository_index <- function() {
  repos <- getOption("repos")
  if (length(repos) == 0L || "@CRAN@" %in% repos) {
    utils::chooseCRANmirror(ind = 1L, local.only = TRUE)
  }
  utils::available.packages()
}

#' Every package that must be installed to meet some needs
#' @param needs As from `parse_needs()`.
#' @param index As from `repository_index()`.
#' @param is_prebuilt Says whether a package comes with its own dependencies.
install_plan <- function(needs, index, is_prebuilt = function(package) FALSE) {
  plan <- character()
  while (length(wanted <- setdiff(names(unmet(needs)), plan)) > 0L) {
    plan <- c(plan, wanted)
    built <- intersect(Filter(Negate(is_prebuilt), wanted), rownames(index))
    needs <- parse_needs(index[built, c("Depends", "Imports", "LinkingTo")])
  }
  plan
}

#' The number of compilers to run at once
build_jobs <- function() {
  min(8L, max(1L, parallel::detectCores(), na.rm = TRUE))
}

#' Have R compile in parallel, with the user's settings and then a file of ours
#' @param makevars The path of that file.
use_makevars <- function(makevars) {
  if (is.na(Sys.getenv("TARSTAR_USER_MAKEVARS", NA))) {
    Sys.setenv(TARSTAR_USER_MAKEVARS = c(tools::makevars_user(), "")[[1L]])
  }
  Sys.setenv(
    R_MAKEVARS_USER = normalizePath(makevars),
    MAKEFLAGS = paste0("-j", build_jobs())
  )
}

#' Install packages into the first library
#' @param plan As from `install_plan()`.
#' @param index As from `repository_index()`.
install_from_plan <- function(plan, index) {
  message("Installing ", toString(plan), " into ", .libPaths()[[1L]])
  use_makevars("tools/build.mk")
  # Otherwise fs, which testthat needs, wants a system library, and so root.
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  logs <- tempfile("install")
  utils::install.packages(
    plan, .libPaths()[[1L]], available = index, dependencies = FALSE,
    quiet = TRUE, keep_outputs = logs
  )
  for (log in list.files(logs, full.names = TRUE)) {
    lines <- readLines(log, warn = FALSE)
    if (any(startsWith(lines, "ERROR"))) writeLines(utils::tail(lines, 30L))
  }
}

#' Meet needs, or stop
#' @param needs As from `parse_needs()`.
install_required <- function(needs) {
  if (length(unmet(needs)) > 0L) {
    index <- repository_index()
    install_from_plan(install_plan(needs, index), index)
  }
  if (length(unmet(needs)) > 0L) {
    stop("Could not install ", toString(names(unmet(needs))), call. = FALSE)
  }
}

#' Meet the needs that can be met without replacing an installed package
#' @param needs As from `parse_needs()`.
install_optional <- function(needs) {
  needs <- unmet(needs)
  index <- if (length(needs) > 0L) repository_index()
  for (package in names(needs)) {
    plan <- install_plan(needs[package], index)
    absent <- setdiff(plan, rownames(index))
    upgrades <- Filter(is_installed, plan)
    if (length(absent) > 0L) {
      message("Skipping ", package, ": this R cannot get ", toString(absent))
    } else if (length(upgrades) > 0L) {
      message("Skipping ", package, ": it would upgrade ", toString(upgrades))
    } else if (length(plan) > 0L) {
      install_from_plan(plan, index)
      if (!is_installed(package)) message("Skipping ", package, ": it failed")
    }
  }
}
