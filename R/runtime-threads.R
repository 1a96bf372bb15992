# Seeds, threads, instruction sets and progress, as the core receives them.

isa_names <- c("baseline", "avx2", "avx512")

#' Instruction sets, threads, memory and seeds
#'
#' The hot loops are compiled for several instruction sets, and the widest that
#' the processor supports is used. `instruction_sets()` lists those that this
#' machine can run.
#'
#' @section Options:
#' * `tarstar.isa`: `"baseline"`, `"avx2"` or `"avx512"` forces that
#'   instruction set. Results agree across them to rounding error.
#' * `tarstar.threads`: the default for every `threads` argument. Without it
#'   the available cores are used. The number of threads never changes a result.
#' * `tarstar.memory`: a call that plainly needs more gigabytes than this is
#'   refused before it starts. By default 16, or less if on Linux the machine,
#'   the container or `ulimit -v` allows less.
#'
#' Work that takes more than two seconds shows a progress bar, which cli's
#' [options][cli::cli-config] control, and can be interrupted.
#'
#' @section Random numbers:
#' Each replicate has its own Threefry stream (Salmon et al. 2011), keyed by the
#' seed and the replicate's number. Asking for more replicates therefore leaves
#' the earlier ones as they were.
#'
#' @return The names of the usable instruction sets, narrowest first.
#' @references Salmon, J. K., Moraes, M. A., Dror, R. O. and Shaw, D. E. (2011).
#'   Parallel random numbers: as easy as 1, 2, 3. *Proceedings of SC11*.
#' @examples
#' instruction_sets()
#'
#' old <- options(tarstar.isa = "baseline", tarstar.threads = 1)
#' ar_fit(log10(lynx), order = 2)
#' options(old)
#' @aliases tarstar-options
#' @export
instruction_sets <- function() {
  isa_names[vapply(seq_along(isa_names) - 1L, cpp_isa_supported, NA)]
}

#' The code of the instruction set to use
#' @noRd
resolve_isa <- function() {
  usable <- instruction_sets()
  isa <- getOption("tarstar.isa") %||% usable[[length(usable)]]
  if (!is.character(isa) || length(isa) != 1L || !isa %in% usable) {
    tarstar_abort(c(
      "The option {.code tarstar.isa} is {describe_value(isa)}, which is not an
       instruction set that this machine can run.",
      i = "Set it to {.or {.val {usable}}}, or to {.code NULL}."
    ))
  }
  match(isa, isa_names) - 1L
}

#' The cores that this process may use
#' @noRd
available_cores <- function() {
  # mcaffinity() respects a scheduler's allocation, but exists only on Unix.
  affinity <- get0("mcaffinity", asNamespace("parallel"), inherits = FALSE)
  cores <- if (is.null(affinity)) 0L else length(affinity())
  if (cores == 0L) {
    cores <- max(1L, parallel::detectCores(), na.rm = TRUE)
  }
  checking <- Sys.getenv(c("_R_CHECK_LIMIT_CORES_", "_R_CHECK_PACKAGE_NAME_"))
  min(cores, if (any(nzchar(checking))) 2L else limits$threads)
}

#' Check a number of threads, or find the default
#' @param threads The user's value.
#' @noRd
resolve_threads <- function(threads) {
  threads <- threads %||% getOption("tarstar.threads") %||% available_cores()
  check_count(threads, "threads", max = limits$threads)
}

#' Check a seed, or draw one from R's generator
#' @param seed The user's value.
#' @noRd
resolve_seed <- function(seed) {
  if (is.null(seed)) {
    return(as.double(sample.int(.Machine$integer.max, 1L)))
  }
  if (!is_number(seed) || seed != round(seed) || abs(seed) > 2^53) {
    refuse_argument(seed, "seed", "one whole number, or NULL")
  }
  as.double(seed)
}

#' The settings for one call into the core
#'
#' The progress bar is made only if the work lasts, and goes when `env` exits.
#' @param threads The user's value.
#' @param label The progress bar's name.
#' @param part,parts This call is number `part` of `parts` that share the bar's
#'   name.
#' @param env The frame that owns the bar.
#' @noRd
local_runtime <- function(threads = 1L, label = "Computing", part = 1L,
                          parts = 1L, env = parent.frame()) {
  force(env)
  bar <- NULL
  progress <- function(share) {
    if (is.null(bar)) {
      name <- if (parts > 1L) sprintf("%s %d/%d", label, part, parts) else label
      bar <<- cli::cli_progress_bar(
        name, total = 1000L, auto_terminate = FALSE, .envir = env
      )
    }
    cli::cli_progress_update(set = floor(1000 * share), id = bar, .envir = env)
  }
  list(
    threads = resolve_threads(threads), isa = resolve_isa(), progress = progress
  )
}
