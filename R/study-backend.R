# Cutting a study into chunks and handing them to the user's future plan, which
# decides where and when each one runs.

#' Where chunks run
#' @param study The checked arguments of `mc_study()`.
#' @param threads The user's checked value.
#' @return The number of `workers`; whether they are `batch` jobs; and functions
#'   that `start` a chunk, tell if it is `ready`, and fetch its `value`.
#' @noRd
study_backend <- function(study, threads) {
  # Recorded messages must not depend on the console of the process.
  settings <- list(
    tarstar.isa = getOption("tarstar.isa"), cli.condition_width = Inf,
    cli.unicode = FALSE, cli.condition_unicode_bullets = FALSE,
    cli.num_colors = 1L, useFancyQuotes = FALSE
  )
  if (has_parallel_plan()) {
    settings$tarstar.threads <- threads %||% 1L
    return(future_backend(study, settings))
  }
  settings$tarstar.threads <- resolve_threads(threads)
  for (name in setdiff(study$packages, .packages())) {
    suppressPackageStartupMessages(attachNamespace(name))
  }
  list(
    workers = 1L, batch = FALSE, ready = function(chunk) TRUE, value = identity,
    start = function(from, to) run_chunk(study, from, to, settings)
  )
}

#' Has the user asked future for anything but the calling process?
#' @noRd
has_parallel_plan <- function() {
  asked <- isNamespaceLoaded("future") || !is.null(getOption("future.plan")) ||
    nzchar(Sys.getenv("R_FUTURE_PLAN"))
  asked && requireNamespace("future", quietly = TRUE) &&
    !inherits(future::plan(), "sequential")
}

#' A backend that makes a future of each chunk
#' @param study As in `study_backend()`.
#' @param settings The options to set on workers.
#' @noRd
future_backend <- function(study, settings) {
  needs <- worker_needs(study)
  packages <- unique(c(needs$packages, study$packages))
  list(
    workers = min(future::nbrOfWorkers(), 1000L),
    batch = inherits(future::plan(), "batchtools"),
    ready = future::resolved, value = future::value,
    start = function(from, to) {
      future::future(
        as.call(list(quote(.tarstar_run), quote(.tarstar_study), from, to,
                     settings)),
        substitute = FALSE, envir = globalenv(), packages = packages,
        globals = c(
          needs$globals, list(.tarstar_run = run_chunk, .tarstar_study = study)
        ),
        seed = NULL
      )
    }
  )
}

#' The global variables and the packages that the user's functions need
#'
#' Found once for the whole study. Variables of enclosing functions are left
#' out: they travel with the closures.
#' @param study As in `study_backend()`.
#' @noRd
worker_needs <- function(study) {
  functions <- functions_in(
    study[c("generate", "analyse", "design", "globals")]
  )
  used <- used_variables(functions)
  found <- lapply(c(functions, functions_in(used)), function(fun) {
    future::getGlobalsAndPackages(quote(.fun), list2env(list(.fun = fun)))
  })
  names <- c(names(used), unlist(lapply(found, function(x) names(x$globals))))
  places <- which(!startsWith(search(), "package:"))
  visible <- unlist(lapply(places, ls, all.names = TRUE))
  globals <- mget(intersect(names, visible), globalenv(), inherits = TRUE)
  globals[names(study$globals)] <- study$globals
  list(globals = globals, packages = unlist(lapply(found, `[[`, "packages")))
}

#' Run every job that a checkpoint does not hold
#' @param total The number of jobs.
#' @param backend As from `study_backend()`.
#' @param store As from `open_checkpoint()`.
#' @param chunk_size The user's checked value.
#' @return The chunks, old and new.
#' @noRd
run_study <- function(total, backend, store, chunk_size) {
  run <- new.env(parent = emptyenv())
  run$chunks <- store$chunks
  run$pending <- list()
  run$started <- elapsed_seconds()
  gaps <- missing_jobs(store$chunks, total)
  run$left <- sum(gaps$to - gaps$from + 1L)
  run$bar <- cli::cli_progress_bar("Replicates", total = run$left)
  if (backend$batch) {
    chunk_size <- chunk_size %||% ceiling(run$left / backend$workers)
  }
  tryCatch(
    {
      for (k in seq_along(gaps$from)) {
        start_chunks(
          run, gaps$from[[k]], gaps$to[[k]], backend, store, chunk_size
        )
      }
      collect_chunks(run, backend, store, until = 0L)
    },
    FutureError = function(error) refuse_lost_worker(error, run, backend, store)
  )
  run$chunks
}

#' The ranges of jobs that no chunk covers
#' @param chunks As from `run_chunk()`.
#' @param total The number of jobs.
#' @noRd
missing_jobs <- function(chunks, total) {
  starts <- vapply(chunks, `[[`, 0L, "from")
  ends <- vapply(chunks, `[[`, 0L, "to")[order(starts)]
  from <- c(0L, cummax(ends)) + 1L
  to <- c(sort(starts) - 1L, as.integer(total))
  list(from = from[from <= to], to = to[from <= to])
}

#' Start a range of jobs, chunk by chunk, as workers fall free
#' @param run The state of `run_study()`.
#' @param from,to The first and last job.
#' @param backend,store,chunk_size As in `run_study()`.
#' @noRd
start_chunks <- function(run, from, to, backend, store, chunk_size) {
  while (from <= to) {
    size <- chunk_size %||% next_chunk_size(
      run$last, run$left, backend$workers, elapsed_seconds() - run$started
    )
    size <- as.integer(min(size, to - from + 1L))
    run$pending <- c(run$pending, list(backend$start(from, from + size - 1L)))
    run$left <- run$left - size
    from <- from + size
    collect_chunks(run, backend, store, until = backend$workers - 1L)
  }
}

#' How many jobs to put in the next chunk
#'
#' Long enough to hide the cost of a future, short enough for progress to show
#' and little to be lost, and shorter near the end so that workers end together.
#' @param last The chunk that finished last, or `NULL`.
#' @param left The number of jobs not yet started.
#' @param workers The number of workers.
#' @param elapsed The seconds for which the study has run.
#' @noRd
next_chunk_size <- function(last, left, workers, elapsed) {
  if (is.null(last)) {
    return(if (workers == 1L) 1 else min(ceiling(left / (100 * workers)), 20))
  }
  size <- last$to - last$from + 1
  rate <- size / max(last$seconds, 0.001)
  seconds <- min(max(elapsed / 20, if (workers == 1L) 1 else 3), 60)
  share <- max(left / workers, 0.3 * rate)
  ceiling(min(seconds * rate, share, 30 * size, 50000))
}

#' Take in finished chunks, waiting until few enough are still running
#' @param run,backend,store As in `start_chunks()`.
#' @param until How many may be left running.
#' @noRd
collect_chunks <- function(run, backend, store, until) {
  while (length(run$pending) > until) {
    ready <- Position(backend$ready, run$pending)
    if (is.na(ready)) {
      Sys.sleep(if (backend$batch) 1 else 0.01)
      cli::cli_progress_update(0L, id = run$bar)
    } else {
      finished <- run$pending[[ready]]
      run$pending[[ready]] <- NULL
      keep_chunk(run, backend$value(finished), store)
    }
  }
}

#' Record a finished chunk
#' @param run,store As in `start_chunks()`.
#' @param chunk As from `run_chunk()`.
#' @noRd
keep_chunk <- function(run, chunk, store) {
  save_chunk(store, chunk)
  run$chunks <- c(run$chunks, list(chunk))
  run$last <- chunk
  cli::cli_progress_update(chunk$to - chunk$from + 1L, id = run$bar)
}

#' Stop after a worker was lost, keeping what the others were working on
#' @param error The `FutureError`.
#' @param run,backend,store As in `start_chunks()`.
#' @noRd
refuse_lost_worker <- function(error, run, backend, store) {
  if (!is.null(store$folder)) {
    for (pending in run$pending) {
      tryCatch(
        keep_chunk(run, backend$value(pending), store),
        FutureError = function(error) NULL
      )
    }
  }
  tarstar_abort(
    c("A worker died or could not be reached, so the study is not finished.",
      i = if (is.null(store$folder)) {
        "Set the plan again and repeat the call. With a {.arg checkpoint}
         folder, finished work is kept."
      } else {
        "Set the plan again and repeat the call: it resumes from
         {.file {store$folder}}."
      },
      x = "{conditionMessage(error)}"),
    "worker"
  )
}
