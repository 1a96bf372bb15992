# Runs every benchmark, each in a process of its own, and rewrites
# docs/benchmarks.md. Run it from the package's root on an idle machine:
#   Rscript inst/benchmarks/run.R [script ...]
# With names, such as `setar`, only those sections are replaced.

page <- "docs/benchmarks.md"
folder <- "inst/benchmarks"
scripts <- setdiff(
  sub("[.]R$", "", list.files(folder, "[.]R$")), c("common", "run")
)
scripts <- union("setar", scripts)
wanted <- commandArgs(trailingOnly = TRUE)
stopifnot("there is no such benchmark" = all(wanted %in% scripts))

#' The processor's name, where the system tells it
processor <- function() {
  info <- if (file.exists("/proc/cpuinfo")) readLines("/proc/cpuinfo")
  name <- sub(".*: ", "", grep("^model name", info, value = TRUE))
  c(name, Sys.info()[["machine"]])[[1L]]
}

#' The line that opens a script's section of the page
#' @param script Its name.
marker <- function(script) {
  sprintf("<!-- %s/%s.R -->", folder, script)
}

#' A script's section: run anew, or as the page has it
#' @param script Its name.
#' @param old The page's lines.
section <- function(script, old) {
  if (length(wanted) > 0L && !script %in% wanted) {
    part <- cumsum(startsWith(old, "<!--"))
    return(old[part %in% part[old == marker(script)]])
  }
  message("Running ", script)
  lines <- system2(
    file.path(R.home("bin"), "Rscript"),
    file.path(folder, paste0(script, ".R")), stdout = TRUE
  )
  if (!is.null(attr(lines, "status"))) {
    stop("The benchmark ", script, " failed; the page is unchanged.")
  }
  c(marker(script), lines)
}

old <- if (file.exists(page)) readLines(page) else character()
sections <- unlist(lapply(scripts, section, old))
compiler <- tools::Rcmd(c("config", "CXX17"), stdout = TRUE)
introduction <- paste0(
  "`make benchmarks` writes this page from the scripts in inst/benchmarks, ",
  "each of which times tarstar and its peer in one run. Our times are medians ",
  "of several calls. The machine: ", processor(), ", ", parallel::detectCores(),
  " cores, R ", getRversion(), ", ",
  system(paste(compiler, "--version"), intern = TRUE)[[1L]],
  ", with R's default flags."
)
writeLines(
  c("# Benchmarks", "", strwrap(introduction, 80L), "", sections), page
)
