# What a study depends on: its code, and the variables that the code reads.

#' All that decides the result of a study, as named plain data
#' @param study The checked arguments of `mc_study()`.
#' @noRd
study_fingerprint <- function(study) {
  used <- used_variables(functions_in(study))
  names(used) <- sprintf(
    "the variable %s", make.unique(as.character(names(used)))
  )
  lapply(c(study, used, doubtful_variables(c(study, used))), comparable)
}

# How the names of the parts start that count only if both runs have them.
doubtful_prefix <- "the formula's variable "

#' The outside variables that the formulas in some functions name
#'
#' Each may as well be a column of the data, with a namesake by chance.
#' @param x A list that holds the functions.
#' @noRd
doubtful_variables <- function(x) {
  values <- do.call(c, lapply(functions_in(x), function(fun) {
    own <- c(names(formals(fun)), codetools::findFuncLocals(NULL, body(fun)))
    named <- lapply(calls_to(body(fun), "~"), all.vars)
    outside_values(fun, setdiff(as.character(unlist(named)), own))
  }))
  stats::setNames(as.list(values), sprintf(
    "%s%s", doubtful_prefix, make.unique(as.character(names(values)))
  ))
}

#' A value without what differs between two R processes that ran the same code
#' @param x Anything.
#' @noRd
comparable <- function(x) {
  # Our own functions go by name, as their code changes from release to release.
  name <- if (is.function(x)) exported_name(x)
  if (!is.null(name)) {
    return(paste0("tarstar::", name))
  }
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
  if (isNamespace(environment(fun))) {
    return(list())
  }
  changed <- lapply(calls_to(body(fun), "<<-"), \(x) all.vars(x[[2L]])[1L])
  outside_values(fun, setdiff(
    c(suppressWarnings(codetools::findGlobals(fun)), updated_variables(fun)),
    c(unlist(changed), "...")
  ))
}

#' The variables that a function first assigns from themselves: `a <- 2 * a`
#' @param fun A closure.
#' @noRd
updated_variables <- function(fun) {
  steps <- calls_to(body(fun), c("<-", "="))
  targets <- vapply(steps, function(step) all.vars(step[[2L]])[1L], "")
  reads <- vapply(seq_along(steps), function(i) {
    targets[[i]] %in% all.vars(steps[[i]][[3L]])
  }, NA)
  setdiff(targets[reads & !duplicated(targets)], names(formals(fun)))
}

#' The values that some names have for a function, outside any package
#' @param fun A closure.
#' @param names The names.
#' @noRd
outside_values <- function(fun, names) {
  env <- environment(fun)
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

#' The calls to some functions in some code, in the order written
#' @param code An expression.
#' @param names The functions' names.
#' @noRd
calls_to <- function(code, names) {
  if (!is.call(code)) {
    return(list())
  }
  inner <- lapply(unname(Filter(is.call, as.list(code))), calls_to, names)
  c(if (is_call_to(code, names)) list(code), do.call(c, inner))
}
