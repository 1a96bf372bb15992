# What the benchmark scripts share. Each script runs on its own, as in
#   Rscript inst/benchmarks/setar.R
# and prints its section of docs/benchmarks.md in Markdown.

library(tarstar)
options(cli.progress_show_after = Inf)

#' The wall time of one call: the median of several timed batches
#' @param code The call.
#' @param batches How many batches to time.
#' @param least A batch repeats the call until it lasts this many seconds.
seconds <- function(code, batches = 5L, least = 0.1) {
  code <- substitute(code)
  env <- parent.frame()
  batch <- function(i) {
    gc(FALSE)
    start <- Sys.time()
    calls <- 0L
    repeat {
      eval(code, env)
      calls <- calls + 1L
      elapsed <- as.double(Sys.time() - start, units = "secs")
      if (elapsed >= least) {
        return(elapsed / calls)
      }
    }
  }
  stats::median(vapply(seq_len(batches), batch, 1))
}

#' The megabytes by which a call raises the peak memory of a new R process
#'
#' This is resident memory, so it counts the C++ core's too. It is `NA` on
#' systems other than Linux.
#' @param setup Code that makes the data, which is not counted.
#' @param code The call.
peak_megabytes <- function(setup, code) {
  if (!file.exists("/proc/self/clear_refs")) {
    return(NA_real_)
  }
  program <- bquote({
    library(tarstar)
    options(cli.progress_show_after = Inf)
    kilobytes <- function(field) {
      line <- grep(field, readLines("/proc/self/status"), value = TRUE)
      as.double(gsub("[^0-9]", "", line))
    }
    .(substitute(setup))
    invisible(gc())
    cat("5", file = "/proc/self/clear_refs")
    before <- kilobytes("^VmRSS")
    invisible(.(substitute(code)))
    cat("\n", (kilobytes("^VmHWM") - before) / 1024, "\n")
  })
  script <- tempfile(fileext = ".R")
  on.exit(unlink(script))
  writeLines(deparse(program), script)
  output <- system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE)
  as.double(output[[length(output)]])
}

#' Stop unless a peer is installed; otherwise give its name and version
#' @param package Its name.
peer <- function(package) {
  if (!suppressMessages(requireNamespace(package, quietly = TRUE))) {
    stop("This benchmark needs the package ", package, ".", call. = FALSE)
  }
  paste(package, utils::packageVersion(package))
}

#' Numbers to three significant digits, with thousands marked
#' @param x Numbers.
figure <- function(x) {
  vapply(signif(x, 3L), format, "", big.mark = ",", scientific = FALSE)
}

#' Print a heading
#' @param title Its text.
#' @param level 2 for a script's section, 3 for a part of it.
heading <- function(title, level = 2L) {
  cat(strrep("#", level), " ", title, "\n\n", sep = "")
}

#' Print a paragraph, such as how a figure was measured
#' @param ... Pieces of text, which are joined with spaces.
paragraph <- function(...) {
  writeLines(c(strwrap(paste(...), 80L), ""))
}

#' Print a table
#' @param ... Named columns; numbers go through `figure()`.
markdown_table <- function(...) {
  columns <- list(...)
  numeric <- vapply(columns, is.numeric, NA)
  columns[numeric] <- lapply(columns[numeric], figure)
  cells <- rbind(
    names(columns), ifelse(numeric, "---:", "---"), do.call(cbind, columns)
  )
  writeLines(c(paste("|", apply(cells, 1L, paste, collapse = " | "), "|"), ""))
}
