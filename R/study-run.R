#' Monte Carlo studies, from one core to a cluster
#'
#' For each row of `design`, `mc_study()` makes `replicates` data sets with
#' `generate()` and passes each to `analyse()`. [summary()][tarstar-study] and
#' `tidy()` turn the results into rejection rates, size-adjusted power and
#' quantiles, and `plot()` into size and power curves.
#'
#' @section What `analyse()` may return:
#' * A test from this package. Every row of its `tidy()` is recorded. If the
#'   recommended row is not the same one in every replicate, it is also recorded
#'   under the name `headline`.
#' * Any other `htest`.
#' * Named numbers or logicals. Those named `p`, `p.value`, `p_*` or `*_p` are
#'   p-values; the others are statistics.
#' * A data frame with the columns `test`, `statistic` and `p.value`, such as
#'   some rows of a test's `tidy()`.
#' * A named list of any of these, to compare tests on the same data.
#'
#' An error in either function fails that replicate alone. Errors and warnings
#' are recorded with their messages and counted in the printout. Messages are
#' silenced.
#'
#' @section Random numbers:
#' Each replicate starts R's L'Ecuyer-CMRG generator from a state that depends
#' only on the seed, the cell's row number and the replicate's number. The
#' result is therefore identical for every plan, chunk size and number of
#' workers. Inside the two functions, do not call [set.seed()], and leave the
#' `seed` of a bootstrap at `NULL`.
#'
#' @section Cores and clusters:
#' The study runs wherever [future::plan()] says, and in the calling process if
#' the future package is not installed. The workers need tarstar installed. The
#' variables and packages that the two functions use are found and sent along.
#'
#' ```r
#' future::plan("multisession", workers = 8)               # this machine
#' future::plan("cluster", workers = c("node1", "node2"))  # over ssh
#' ```
#'
#' On a Slurm cluster, future.batchtools submits a job for each chunk. This
#' set-up follows that package's documentation, and has not been run on a Slurm
#' cluster by the authors of tarstar. `slurm.tmpl` is a batchtools template,
#' which your site may provide.
#'
#' ```r
#' future::plan(
#'   future.batchtools::batchtools_slurm, template = "slurm.tmpl",
#'   workers = 50, resources = list(ncpus = 1, memory = 2000, walltime = 3600)
#' )
#' mc_study(design, generate, analyse, replicates = 10000, seed = 1,
#'          checkpoint = "power-study", chunk_size = 2000)
#' ```
#'
#' @section Checkpoints:
#' The calling process writes each finished chunk to the `checkpoint` folder,
#' under a temporary name that it then renames, so that no file is ever half
#' written. The same call, under any plan, resumes from there. With
#' `seed = NULL` it takes over the folder's seed.
#'
#' A folder is refused if it was made with another design, seed or number of
#' replicates, with other code in the two functions, or with other values of the
#' variables and functions that they use. Files, environments and the versions
#' of packages are not compared. A later release of tarstar resumes the folder,
#' and says that another started it.
#'
#' @param design A data frame with a row per cell, such as [expand.grid()]
#'   makes.
#' @param generate A function of one cell that returns a data set. The cell is a
#'   named list with the row's value of each column; factors arrive as text.
#' @param analyse A function of one data set. If it has an argument named `cell`
#'   after the first, it is given the cell too.
#' @param replicates How many data sets to make for each cell.
#' @inheritParams tarstar-arguments
#' @param ... Not used.
#' @param checkpoint A folder in which to keep finished work, or `NULL`.
#' @param common_numbers `TRUE` gives every cell the same random numbers, which
#'   makes power curves smoother and differences between cells more precise.
#' @param chunk_size How many replicates a worker is given at a time. By default
#'   chunks last from a second to a minute, and on a batch scheduler there is
#'   one for each worker. It never changes a result.
#' @param threads The default number of threads for this package's functions
#'   inside a replicate. It is 1 on workers, so that they do not compete for
#'   cores, and as in [tarstar-options] in the calling process.
#' @param globals,packages The names of global variables, and of packages, that
#'   workers need but that cannot be seen in the functions' code, such as an S3
#'   method of yours or a variable in a formula.
#' @return A `tarstar_study` with the fields
#'   * `design`, `replicates`, `seed` and `common_numbers`;
#'   * `outcomes`, a data frame with a row of labels for each thing recorded;
#'   * `statistic` and `p.value`, arrays by cell, replicate and outcome, with
#'     `NA` where there is no value;
#'   * `failures` and `warnings`, data frames of `cell`, `replicate` and
#'     `message`.
#' @seealso [tarstar-study] for the methods.
#' @examples
#' # The size and power of the Ljung-Box test against an AR(1)
#' study <- mc_study(
#'   design = expand.grid(phi = c(0, 0.2, 0.4), n = c(50, 100)),
#'   generate = function(cell) filter(rnorm(cell$n), cell$phi, "recursive"),
#'   analyse = function(y) Box.test(y, lag = 4, type = "Ljung-Box"),
#'   replicates = 200, seed = 1
#' )
#' summary(study, null = list(phi = 0))
#' plot(study)
#' @export
mc_study <- function(design, generate, analyse, replicates = 1000, seed = NULL,
                     ..., checkpoint = NULL, common_numbers = FALSE,
                     chunk_size = NULL, threads = NULL, globals = character(),
                     packages = character()) {
  check_no_dots(...)
  study <- list(
    design = check_study_design(design),
    generate = check_study_function(generate, "generate", "a cell"),
    analyse = check_study_function(analyse, "analyse", "a data set"),
    replicates = check_replicates(replicates),
    common_numbers = check_flag(common_numbers, "common_numbers"),
    globals = check_study_globals(globals),
    packages = check_study_packages(packages)
  )
  total <- as.double(nrow(study$design)) * study$replicates
  check_memory(6 * total, "Use fewer cells or replicates.")
  chunk_size <- if (!is.null(chunk_size)) check_count(chunk_size, "chunk_size")
  threads <- if (!is.null(threads)) resolve_threads(threads)
  check_checkpoint(checkpoint)
  study$seed <- resolve_seed(seed %||% read_manifest(checkpoint)$seed)

  local_generator()
  store <- open_checkpoint(checkpoint, study)
  backend <- study_backend(study, threads)
  result <- new_study(study, run_study(total, backend, store, chunk_size))
  if (nrow(result$failures) == total) {
    tarstar_warn(
      c("Every replicate failed.",
        x = "The first said: {result$failures$message[[1]]}"),
      "failed"
    )
  }
  result
}

#' Does every element have a name of its own?
#' @param x A vector or list.
#' @noRd
has_distinct_names <- function(x) {
  names <- names(x)
  length(names) == length(x) && !anyNA(names) && all(nzchar(names)) &&
    anyDuplicated(names) == 0L
}

#' Check `generate` or `analyse`
#' @param fun The user's value.
#' @param arg The argument's name.
#' @param input What the function is given.
#' @noRd
check_study_function <- function(fun, arg, input) {
  if (missing(fun) || !is.function(fun) ||
        (!is.primitive(fun) && length(formals(fun)) == 0L)) {
    tarstar_abort("{.arg {arg}} must be a function that takes {input}.")
  }
  fun
}

#' Check the extra variables for workers
#' @param globals The user's value.
#' @return Their values, by name.
#' @noRd
check_study_globals <- function(globals) {
  if (!is.character(globals) || !all(globals %in% names(globalenv()))) {
    refuse_argument(
      globals, "globals", "the names of variables in the global environment"
    )
  }
  if (length(globals) > 0L) mget(globals, globalenv()) else list()
}

#' Check the extra packages for workers
#' @param packages The user's value.
#' @noRd
check_study_packages <- function(packages) {
  installed <- function(x) !is.na(x) && nzchar(system.file(package = x))
  if (!is.character(packages) || !all(vapply(packages, installed, NA))) {
    refuse_argument(packages, "packages", "the names of installed packages")
  }
  packages
}

#' Put R's generator back as it was when the calling function returns
#' @param env That function's frame.
#' @noRd
local_generator <- function(env = parent.frame()) {
  global <- globalenv()
  state <- global$.Random.seed
  kind <- RNGkind()
  restore <- function() {
    if (is.null(state)) {
      suppressWarnings(do.call(RNGkind, as.list(kind)))
      rm(".Random.seed", envir = global)
    } else {
      global$.Random.seed <- state
      # Makes R read the kind of generator from the state.
      RNGkind()
    }
  }
  do.call(on.exit, list(as.call(list(restore)), TRUE, FALSE), envir = env)
}

#' Join the chunks of a study into its result
#' @param study The checked arguments of `mc_study()`.
#' @param chunks As from `run_chunk()`, covering every job.
#' @noRd
new_study <- function(study, chunks) {
  chunks <- chunks[order(vapply(chunks, `[[`, 0L, "from"))]
  cells <- nrow(study$design)
  labels <- do.call(rbind, lapply(chunks, `[[`, "labels"))
  labels <- labels[!duplicated(rownames(labels)), , drop = FALSE]
  check_memory(
    3 * cells * study$replicates * nrow(labels),
    "Use fewer cells or replicates, or return fewer numbers from each."
  )
  kept <- which(!is_repeated_headline(labels, chunks))
  labels <- labels[kept, , drop = FALSE]
  join <- function(field) {
    values <- matrix(NA_real_, cells * study$replicates, nrow(labels))
    for (chunk in chunks) {
      columns <- match(rownames(chunk$labels), rownames(labels), 0L)
      values[chunk$from:chunk$to, columns] <- chunk[[field]][, columns > 0L]
    }
    dim(values) <- c(cells, study$replicates, nrow(labels))
    dimnames(values) <- list(NULL, NULL, outcome_names(outcomes))
    values
  }
  outcomes <- outcome_table(labels)
  structure(
    c(study[c("design", "replicates", "seed", "common_numbers")], list(
      outcomes = outcomes, statistic = join("statistic"),
      p.value = join("p.value"),
      failures = join_notes(chunks, "failures", cells),
      warnings = join_notes(chunks, "warnings", cells),
      format_version = format_version
    )),
    class = "tarstar_study"
  )
}

#' The failures or warnings of all chunks, by cell and replicate
#' @param chunks As in `new_study()`.
#' @param field `"failures"` or `"warnings"`.
#' @param cells The number of cells.
#' @noRd
join_notes <- function(chunks, field, cells) {
  job <- unlist(lapply(chunks, function(chunk) chunk[[field]]$job))
  message <- unlist(lapply(chunks, function(chunk) chunk[[field]]$message))
  place <- locate_jobs(job, cells)
  # Two runs that shared a folder may have done a job twice.
  rows <- order(place$cell, place$replicate)
  rows <- rows[!duplicated(job[rows])]
  list2DF(lapply(c(place, list(message = message)), `[`, rows))
}
