# Usage: Rscript tools/build.R [FOLDER]
#
# Installs the package into the first library, from a copy in FOLDER that keeps
# its objects between builds. TARSTAR_CXXFLAGS adds flags for the compiler.

source("tools/dependencies.R")

#' The files from which the package is installed
#' @param root The folder that holds them.
package_files <- function(root) {
  folders <- c("R", "src", "man", "inst", "data")
  files <- unlist(lapply(folders, function(folder) {
    file.path(folder, list.files(file.path(root, folder), recursive = TRUE))
  }))
  c("DESCRIPTION", "NAMESPACE", files[!grepl("[.](o|d|so|dll)$", files)])
}

#' Bring the copy up to date, touching only the files that differ
#' @param stage The folder of the copy.
#' @return Did anything change?
update_copy <- function(stage) {
  files <- package_files(".")
  gone <- setdiff(package_files(stage), files)
  unlink(file.path(stage, gone))
  same <- tools::md5sum(files) == tools::md5sum(file.path(stage, files))
  changed <- files[!same %in% TRUE]
  for (file in changed) {
    target <- file.path(stage, file)
    dir.create(dirname(target), showWarnings = FALSE, recursive = TRUE)
    stopifnot(file.copy(file, target, overwrite = TRUE, copy.mode = FALSE))
  }
  length(c(gone, changed)) > 0L
}

#' All that the objects depend on, besides the sources
build_settings <- function() {
  headers <- names(own_needs("LinkingTo"))
  makevars <- c("tools/build.mk", tools::makevars_user())
  c(
    R.version.string, Sys.getenv("TARSTAR_CXXFLAGS"), find.package(headers),
    vapply(headers, function(name) format(utils::packageVersion(name)), ""),
    tools::md5sum(makevars),
    grep("^OBJECTS", readLines("src/Makevars"), invert = TRUE, value = TRUE)
  )
}

#' Does a file hold this record?
#' @param path The file.
#' @param record Lines of text.
is_recorded <- function(path, record) {
  file.exists(path) && identical(readLines(path), unname(record))
}

stage <- c(commandArgs(trailingOnly = TRUE), "build/package")[[1L]]
settings <- build_settings()
settings_file <- file.path(stage, "settings")
installed_file <- file.path(stage, "installed")
target <- file.path(.libPaths()[[1L]], "tarstar")

if (!is_recorded(settings_file, settings)) {
  unlink(file.path(stage, c("src", "installed")), recursive = TRUE)
  dir.create(stage, showWarnings = FALSE, recursive = TRUE)
  writeLines(settings, settings_file)
}
if (update_copy(stage) || !dir.exists(target)) {
  unlink(installed_file)
}
if (!is_recorded(installed_file, target)) {
  message("Building tarstar. The first build takes a few minutes.")
  use_makevars("tools/build.mk")
  # Keep going after an error, so that one run reports them all.
  Sys.setenv(MAKEFLAGS = paste(Sys.getenv("MAKEFLAGS"), "-k -s"))
  # Link afresh: make would not notice that a unit has been removed.
  unlink(file.path(stage, "src", paste0("tarstar", .Platform$dynlib.ext)))
  status <- tools::Rcmd(c(
    "INSTALL", "--no-lock", "--no-staged-install",
    "-l", shQuote(dirname(target)),
    Sys.getenv("TARSTAR_INSTALL_FLAGS"), shQuote(stage)
  ))
  if (status != 0L) quit(status = 1L)
  writeLines(target, installed_file)
}
