# What a study depends on: its code, and the variables that the code reads.

#' All that decides the result of a study, as named plain data
#' @param study The checked arguments of `mc_study()`.
#' @noRd
study_fingerprint <- function(study) {
  used <- used_variables(functions_in(study))
  names(used) <- sprintf(
    "the variable %s", make.unique(as.character(names(used)))
  )
  version <- list(`tarstar's version` = getNamespaceVersion("tarstar"))
  lapply(c(study, used, version), comparable)
}

#' A value without what differs between two R processes that ran the same code
#' @param x Anything.
#' @noRd
comparable <- function(x) {
  if (is.function(x) || is.language(x)) {
    return(deparse(x, control = c("keepInteger", "showAttributes", "keepNA",
                                  "niceNames", "digits17")))
  }
  if (is.list(x)) {
    return(lapply(unclass(x), comparable))
  }
  if (is.atomic(x)) {
    return(list(as.vector(x), lapply(attributes(x), comparable)))
  }
  if (isS4(x)) lapply(attributes(x), comparable) else typeof(x)
}

#' The closures in a value, however deep in lists
#' @param x Anything.
#' @noRd
functions_in <- function(x) {
  if (is.list(x)) {
    return(unlist(lapply(unname(unclass(x)), functions_in)))
  }
  if (typeof(x) == "closure") list(x)
}

#' The user's variables that some functions read, directly or through others
#' @param functions A list of closures.
#' @return A list of values by name; closures may each have their own variable
#'   of one name.
#' @noRd
used_variables <- function(functions) {
  used <- seen <- list()
  while (length(functions) > 0L) {
    fun <- functions[[1L]]
    functions <- functions[-1L]
    if (!any(vapply(seen, identical, NA, fun))) {
      seen <- c(seen, fun)
      values <- free_variables(fun)
      used <- c(used, values)
      functions <- c(functions, functions_in(values))
    }
  }
  used
}

#' The variables that a function reads from outside itself and any package
#'
#' Those that it changes with `<<-`, such as counters, are not settings.
#' @param fun A closure.
#' @noRd
free_variables <- function(fun) {
  env <- environment(fun)
  if (isNamespace(env)) {
    return(list())
  }
  names <- suppressWarnings(codetools::findGlobals(fun))
  names <- setdiff(names, c(changed_variables(body(fun)), "..."))
  values <- list()
  while (!isNamespace(env) && !identical(env, emptyenv())) {
    here <- intersect(names, names(env))
    values[here] <- lapply(here, function(name) {
      tryCatch(get(name, env), error = function(error) NULL)
    })
    names <- setdiff(names, here)
    env <- if (identical(env, globalenv())) emptyenv() else parent.env(env)
  }
  values
}

#' The variables that some code assigns to with `<<-`
#' @param code An expression.
#' @noRd
changed_variables <- function(code) {
  if (!is.call(code)) {
    return(character())
  }
  c(
    if (identical(code[[1L]], quote(`<<-`))) all.vars(code[[2L]])[1L],
    unlist(lapply(Filter(is.call, as.list(code)), changed_variables))
  )
}
