# How much memory a call may use.

gigabyte <- 2^30

#' Refuse work that plainly needs too much memory
#' @param doubles How many numbers it would hold at once.
#' @param hint What to reduce, as plain text.
#' @noRd
check_memory <- function(doubles, hint) {
  need <- 8 * doubles / gigabyte
  chosen <- getOption("tarstar.memory")
  if (!is.null(chosen) && !identical(chosen, Inf)) {
    check_number(
      chosen, "options(tarstar.memory)", above = 0,
      hint = "It is a number of gigabytes."
    )
  }
  # Small calls come by the million in a study, and do not ask the system.
  limit <- chosen %||% if (need > 0.05) {
    min(limits$gigabytes, system_gigabytes())
  }
  if (need > (limit %||% Inf)) {
    tarstar_abort(
      c("This would need about {signif(need, 2)} GB of memory, and the limit is
         {signif(limit, 2)} GB.",
        i = "{hint}",
        i = "If there is more, say so with {.code options(tarstar.memory = )},
             in GB."),
      "limit"
    )
  }
}

#' Turn a failure to get memory or a thread into a `tarstar_error`
#'
#' R gives such errors no class, so in other languages they stay R's own.
#' @param error Any error; the others are left alone.
#' @noRd
refuse_exhaustion <- function(error) {
  spent <- "(cannot|could not) allocate|memory (exhausted|limit)"
  if (inherits(error, c("std::bad_alloc", "std::system_error")) ||
        (inherits(error, "simpleError") && grepl(spent, error$message))) {
    tarstar_abort(
      c("There is not enough memory for this computation.",
        i = "Use fewer rows, lags, candidates or threads."),
      "limit"
    )
  }
}

#' The most memory that the system would give this process, where it tells
#'
#' The least of R's own cap and, on Linux, the machine's memory, a container's
#' share, and what `ulimit -v` leaves beside R itself.
#' @param root The folder that holds `proc` and `sys`.
#' @noRd
system_gigabytes <- function(root = "/") {
  read <- function(file, label = "") first_number(file.path(root, file), label)
  bytes <- c(
    2^20 * mem.maxVSize(),
    2^10 * read("proc/meminfo", "MemTotal"),
    read("sys/fs/cgroup/memory.max"),
    read("sys/fs/cgroup/memory/memory.limit_in_bytes"),
    0.85 * read("proc/self/limits", "Max address space")
  )
  min(bytes, na.rm = TRUE) / gigabyte
}

#' The number after a label in one of the system's files, or `NA`
#' @param path The file, which need not exist.
#' @param label How the line starts.
#' @noRd
first_number <- function(path, label) {
  lines <- if (file.access(path, 4L) == 0L) readLines(path, warn = FALSE)
  pattern <- paste0("^", label, "[: ]*([0-9]+).*")
  as.double(sub(pattern, "\\1", grep(pattern, lines, value = TRUE)))[1L]
}
