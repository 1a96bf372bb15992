# From whatever `analyse()` returns to labelled columns of numbers.

outcome_fields <- c("analysis", "test", "method", "errors", "variant")

#' Read the value of `analyse()`
#' @param x The value.
#' @return `labels`, a list from which `label_matrix()` makes a row per outcome,
#'   and the outcomes' `statistic` and `p.value`. This runs once per replicate,
#'   so all work on the labels is left to `label_matrix()`.
#' @noRd
read_outcome <- function(x) {
  if (is.atomic(x)) {
    return(read_named_numbers(x))
  }
  if (inherits(x, "tarstar_test")) {
    by_delay <- inherits(x, "tarstar_star_test")
    x <- unclass(x)
    return(read_test_rows(unclass(x$table), x, by_delay))
  }
  if (inherits(x, "htest")) {
    return(read_htest(unclass(x)))
  }
  if (is.data.frame(x)) read_test_frame(x) else read_analyses(x)
}

#' Refuse the value of `analyse()`
#' @param x The value.
#' @noRd
refuse_outcome <- function(x) {
  tarstar_abort(
    "{.arg analyse} must return a test, named numbers, a data frame of tests or
     a named list of these, not {describe_value(x)}."
  )
}

#' Read named numbers
#' @param x The value of `analyse()`.
#' @noRd
read_named_numbers <- function(x) {
  names <- names(x) %||% if (length(x) == 1L) "value"
  if (!(is.numeric(x) || is.logical(x)) || length(names) == 0L) {
    refuse_outcome(x)
  }
  x <- as.double(x)
  list(labels = list(test = names, numbers = TRUE), statistic = x, p.value = x)
}

#' Read a table of tests
#' @param table Its columns.
#' @param test The test that it belongs to, or `NULL`.
#' @param by_delay Is the delay a label, even when there is only one?
#' @noRd
read_test_rows <- function(table, test = NULL, by_delay = FALSE) {
  list(
    labels = list(
      test = table[["test"]], method = table[["method"]],
      errors = table[["errors"]], headline = !is.null(test),
      variants = table[c("delay", "transition", "level")], by_delay = by_delay
    ),
    statistic = c(table[["statistic"]], test$statistic[[1L]]),
    p.value = c(table[["p.value"]], test$p.value)
  )
}

#' Read a user's table of tests
#' @param x The value of `analyse()`.
#' @noRd
read_test_frame <- function(x) {
  table <- unclass(x)
  if (length(table[["test"]]) == 0L || !is.numeric(table[["statistic"]]) ||
        !is.numeric(table[["p.value"]])) {
    tarstar_abort(
      "A data frame from {.arg analyse} needs at least one row, the column
       {.var test}, and numbers in {.var statistic} and {.var p.value}."
    )
  }
  read_test_rows(table)
}

#' Read another package's test
#' @param x Its fields.
#' @noRd
read_htest <- function(x) {
  statistic <- x[["statistic"]]
  p <- as.double(x[["p.value"]])
  count <- max(1L, length(p))
  list(
    labels = list(test = rep_len(names(statistic) %||% "test", count)),
    statistic = as.double(statistic)[seq_len(count)],
    p.value = p[seq_len(count)]
  )
}

#' Read a named list of outcomes
#' @param x The value of `analyse()`.
#' @noRd
read_analyses <- function(x) {
  if (!is.list(x) || is.object(x) || length(x) == 0L ||
        !has_distinct_names(x)) {
    refuse_outcome(x)
  }
  if (all(lengths(x) == 1L) && all(vapply(x, is.atomic, NA))) {
    return(read_named_numbers(unlist(lapply(x, unname))))
  }
  parts <- lapply(x, read_outcome)
  gather <- function(field) {
    unlist(lapply(parts, `[[`, field), use.names = FALSE)
  }
  list(
    labels = list(parts = lapply(parts, `[[`, "labels")),
    statistic = gather("statistic"), p.value = gather("p.value")
  )
}

#' The labels of one replicate's outcomes
#' @param labels As from `read_outcome()`.
#' @param analysis The name of their element in a list, or `NA`.
#' @return A character matrix with a row per outcome, named by a key. Its
#'   columns are `outcome_fields` and `kind`: `"test"`, `"number"` (which has no
#'   p-value) or `"headline"`.
#' @noRd
label_matrix <- function(labels, analysis = NA_character_) {
  if (!is.null(labels$parts)) {
    names <- names(labels$parts)
    names <- if (is.na(analysis)) names else paste(analysis, names)
    return(do.call(rbind, unname(Map(label_matrix, labels$parts, names))))
  }
  test <- as.character(labels$test)
  test[is.na(test) | !nzchar(test)] <- "value"
  if (identical(test, "value") && !is.na(analysis)) {
    test <- analysis
    analysis <- NA_character_
  }
  is_plain <- isTRUE(labels$numbers) & !is_p_name(test)
  rows <- cbind(
    analysis, test, method = as.character(labels$method %||% NA),
    errors = as.character(labels$errors %||% NA), variant = NA,
    kind = ifelse(is_plain, "number", "test")
  )
  rows[, "variant"] <- label_variants(
    row_keys(rows), labels$variants, if (isTRUE(labels$by_delay)) "delay"
  )
  if (isTRUE(labels$headline)) {
    rows <- rbind(rows, c(analysis, "headline", NA, NA, NA, "headline"))
  }
  rownames(rows) <- row_keys(rows)
  rows
}

#' Do these names announce p-values?
#' @param names Text.
#' @noRd
is_p_name <- function(names) {
  grepl("(^|[._])p([._]?val(ue)?)?$|^p([._]?val(ue)?)?[._]", names)
}

#' One string for each row of a character matrix
#' @param rows The matrix.
#' @noRd
row_keys <- function(rows) {
  apply(rows, 1L, paste, collapse = "\r")
}

#' What tells apart the rows that have the same labels, such as "delay 2"
#' @param keys The rows' labels.
#' @param variants Columns that may tell them apart.
#' @param always The names of those to use even where they are not needed.
#' @noRd
label_variants <- function(keys, variants, always) {
  variant <- rep(NA_character_, length(keys))
  for (name in names(variants)[lengths(variants) > 0L]) {
    both <- paste(keys, variant)
    use <- (name %in% always | both %in% both[duplicated(both)]) &
      !is.na(variants[[name]])
    variant[use] <- paste(name, variants[[name]][use])
  }
  both <- paste(keys, variant)
  use <- both %in% both[duplicated(both)]
  variant[use] <- stats::ave(seq_along(both), both, FUN = seq_along)[use]
  variant
}

#' Stack the outcomes of many replicates
#' @param values As from `read_outcome()`, with `NULL` for a failed replicate.
#' @return `labels` as from `label_matrix()`, in order of first appearance, and
#'   the matrices `statistic` and `p.value`, with a column for each.
#' @noRd
stack_outcomes <- function(values) {
  done <- which(lengths(values) > 0L)
  given <- lapply(values[done], `[[`, "labels")
  groups <- split(done, match_identical(given))
  shapes <- lapply(groups, function(rows) {
    label_matrix(values[[rows[[1L]]]]$labels)
  })
  none <- label_matrix(list(test = "none"))[0L, , drop = FALSE]
  labels <- do.call(rbind, c(list(none), unname(shapes)))
  labels <- labels[!duplicated(rownames(labels)), , drop = FALSE]
  stack <- function(field) {
    stacked <- matrix(NA_real_, length(values), nrow(labels))
    for (k in seq_along(groups)) {
      columns <- match(rownames(shapes[[k]]), rownames(labels))
      numbers <- unlist(lapply(values[groups[[k]]], `[[`, field))
      stacked[groups[[k]], columns] <- t(matrix(numbers, length(columns)))
    }
    stacked
  }
  p_values <- stack("p.value")
  p_values[, labels[, "kind"] == "number"] <- NA
  list(labels = labels, statistic = stack("statistic"), p.value = p_values)
}

#' Number the distinct elements of a list, in order of first appearance
#' @param x A list.
#' @noRd
match_identical <- function(x) {
  if (sum(!duplicated(x)) <= 1L) {
    return(rep(1L, length(x)))
  }
  seen <- utils::hashtab()
  vapply(x, function(element) {
    number <- utils::gethash(seen, element)
    number %||% utils::sethash(seen, element, utils::numhash(seen) + 1L)
  }, 1L)
}

#' Which outcomes are headlines that only repeat one other outcome?
#' @param labels The `label_matrix()` of a whole study.
#' @param chunks As in `new_study()`.
#' @noRd
is_repeated_headline <- function(labels, chunks) {
  keys <- rownames(labels)
  is_headline <- unname(labels[, "kind"] == "headline")
  same <- function(key, other) {
    all(vapply(chunks, function(chunk) {
      at <- match(c(key, other), rownames(chunk$labels))
      identical(chunk$p.value[, at[[1L]]], chunk$p.value[, at[[2L]]]) &&
        identical(chunk$statistic[, at[[1L]]], chunk$statistic[, at[[2L]]])
    }, NA))
  }
  is_headline[is_headline] <- vapply(keys[is_headline], function(key) {
    !is.null(Find(function(other) same(key, other), keys[!is_headline]))
  }, NA)
  is_headline
}

#' The labels of a study's outcomes, without the fields that none has
#' @param labels As from `label_matrix()`.
#' @noRd
outcome_table <- function(labels) {
  columns <- lapply(outcome_fields, function(field) unname(labels[, field]))
  names(columns) <- outcome_fields
  used <- !vapply(columns, function(x) all(is.na(x)), NA)
  list2DF(columns[used | outcome_fields == "test"])
}

#' A short name for each outcome, from the labels that tell them apart
#' @param outcomes As from `outcome_table()`.
#' @noRd
outcome_names <- function(outcomes) {
  varies <- vapply(outcomes, function(x) length(unique(x[!is.na(x)])) > 1L, NA)
  shown <- as.matrix(outcomes[varies | names(outcomes) == "test"])
  vapply(seq_len(nrow(shown)), function(i) {
    paste(shown[i, !is.na(shown[i, ])], collapse = " ")
  }, "")
}
