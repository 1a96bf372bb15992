# Errors, warnings and messages. Each takes a cli template that is written out
# in the source; users' text only ever arrives as an interpolated value.

#' Stop with a `tarstar_error`
#' @param message A cli template: the cause, then the cure as an `i` bullet.
#' @param kind `"argument"` (an impossible setting), `"data"` (unusable data),
#'   `"model"` (this model cannot do that), `"limit"` (too large) or
#'   `"worker"` (another process was lost).
#' @param env The environment in which to interpolate.
#' @importFrom rlang abort
#' @noRd
tarstar_abort <- function(message, kind = "argument", env = parent.frame()) {
  cli::cli_abort(
    message,
    class = c(paste0("tarstar_error_", kind), "tarstar_error"),
    call = user_call(), .envir = env
  )
}

#' Warn with a `tarstar_warning`
#' @param message,env As in `tarstar_abort()`.
#' @param kind A word that makes the class `tarstar_warning_<kind>`.
#' @noRd
tarstar_warn <- function(message, kind, env = parent.frame()) {
  cli::cli_warn(
    message,
    class = c(paste0("tarstar_warning_", kind), "tarstar_warning"),
    .envir = env
  )
}

#' Inform with a `tarstar_message`
#' @param message,env As in `tarstar_abort()`.
#' @param kind A word that makes the class `tarstar_message_<kind>`.
#' @noRd
tarstar_inform <- function(message, kind, env = parent.frame()) {
  cli::cli_inform(
    message,
    class = c(paste0("tarstar_message_", kind), "tarstar_message"),
    .envir = env
  )
}

#' The call by which the user entered the package
#'
#' Follows the chain of callers, so that no helper has to pass `call` along. R
#' records no caller for our handlers and for callbacks from the core, so from
#' those it goes on down the stack.
#' @noRd
user_call <- function() {
  package <- environment(user_call)
  parents <- sys.parents()
  frame <- entry <- sys.nframe()
  adrift <- FALSE
  while (frame > 0L) {
    home <- environment(sys.function(frame)) %||% baseenv()
    if (identical(home, package)) {
      entry <- frame
      adrift <- FALSE
    } else if (identical(topenv(home), package)) {
      adrift <- TRUE
    }
    frame <- if (adrift) frame - 1L else min(parents[[frame]], frame - 1L)
  }
  sys.call(entry)
}

#' Call the C++ core, turning its exceptions into `tarstar_error`s
#' @param code A call to a `cpp_*()` function.
#' @noRd
call_core <- function(code) {
  withCallingHandlers(code, error = function(error) {
    refuse_exhaustion(error)
    if (inherits(error, "C++Error")) {
      tarstar_abort("{conditionMessage(error)}", "data")
    }
  })
}

#' Read data again, without repeating what was said of them the first time
#' @param code The code that reads them.
#' @noRd
reread <- function(code) {
  suppressWarnings(suppressMessages(code, "tarstar_message"), "tarstar_warning")
}
