# The replicates of one chunk, as a worker runs them.
#
# A job is one replicate of one cell. Jobs are numbered with the cell changing
# fastest, so every long run of jobs costs about the same, whatever the cells.

#' The cell and replicate of each job
#' @param jobs Job numbers.
#' @param cells The number of cells.
#' @noRd
locate_jobs <- function(jobs, cells) {
  list(cell = (jobs - 1L) %% cells + 1L, replicate = (jobs - 1L) %/% cells + 1L)
}

#' Run a range of jobs
#' @param study The checked arguments of `mc_study()`.
#' @param from,to The first and last job.
#' @param settings The options to set meanwhile.
#' @return `from`, `to`, the `seconds` taken, the fields of `stack_outcomes()`,
#'   and the `job` and `message` of the `failures` and `warnings`.
#' @noRd
run_chunk <- function(study, from, to, settings) {
  started <- elapsed_seconds()
  old <- options(settings)
  on.exit(options(old))
  local_generator()
  done <- run_guarded(to - from + 1L, job_runner(study, from:to))
  notes <- lapply(done[c("failures", "warnings")], function(messages) {
    at <- which(!is.na(messages))
    list(job = from - 1L + at, message = messages[at])
  })
  c(
    list(from = from, to = to), stack_outcomes(done$values), notes,
    list(seconds = elapsed_seconds() - started)
  )
}

#' A clock, in seconds
#' @noRd
elapsed_seconds <- function() {
  proc.time()[["elapsed"]]
}

#' A function of `i` that runs `jobs[i]` and returns its `read_outcome()`
#' @param study As in `run_chunk()`.
#' @param jobs Job numbers.
#' @noRd
job_runner <- function(study, jobs) {
  place <- locate_jobs(jobs, nrow(study$design))
  states <- cpp_study_states(
    study$seed, place$cell * !study$common_numbers, place$replicate
  )
  rows <- unique(place$cell)
  cells <- lapply(rows, design_cell, study$design)[match(place$cell, rows)]
  generate <- study$generate
  analyse <- study$analyse
  takes_cell <- "cell" %in% names(formals(analyse))[-1L]
  function(i) {
    global <- globalenv()
    global$.Random.seed <- states[, i]
    cell <- cells[[i]]
    data <- generate(cell)
    read_outcome(if (takes_cell) analyse(data, cell = cell) else analyse(data))
  }
}

#' Call a function on 1, ..., `count`, noting errors and first warnings
#'
#' Setting up handlers costs more than a quick replicate, so they are set up
#' once, and again only after an error.
#' @param count How many calls.
#' @param run The function.
#' @noRd
run_guarded <- function(count, run) {
  values <- vector("list", count)
  failures <- warnings <- rep(NA_character_, count)
  text_of <- function(condition) {
    cli::ansi_strip(paste(conditionMessage(condition), collapse = "\n"))
  }
  i <- 0L
  while (i < count) {
    tryCatch(
      withCallingHandlers(
        while (i < count) {
          i <- i + 1L
          values[[i]] <- run(i)
        },
        warning = function(condition) {
          if (is.na(warnings[[i]])) warnings[[i]] <<- text_of(condition)
          tryInvokeRestart("muffleWarning")
        },
        message = function(condition) tryInvokeRestart("muffleMessage")
      ),
      error = function(condition) failures[[i]] <<- text_of(condition)
    )
  }
  list(values = values, failures = failures, warnings = warnings)
}
