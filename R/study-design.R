# The cells of a study: their settings, and which is the null of which.

#' Check the design of a study
#' @param design The user's value.
#' @return A plain data frame.
#' @noRd
check_study_design <- function(design) {
  if (missing(design) || !is.data.frame(design) || nrow(design) == 0L) {
    tarstar_abort(c(
      "{.arg design} must be a data frame with a row for each cell.",
      i = "For example {.code expand.grid(n = c(100, 200), phi = c(0, 0.5))}."
    ))
  }
  if (!has_distinct_names(design)) {
    tarstar_abort(c(
      "The columns of {.arg design} must have distinct names.",
      i = "{.arg generate} finds the settings of a cell by name."
    ))
  }
  structure(
    lapply(design, identity), class = "data.frame",
    row.names = .set_row_names(nrow(design))
  )
}

#' One row of a design, as `generate()` sees it
#' @param row Its number.
#' @param design The design.
#' @noRd
design_cell <- function(row, design) {
  lapply(design, function(column) {
    if (!is.null(dim(column))) {
      column[row, ]
    } else if (is.factor(column)) {
      as.character(column[[row]])
    } else {
      column[[row]]
    }
  })
}

#' The null cell with which each cell is compared
#' @param design The design.
#' @param null The user's value.
#' @noRd
null_cells <- function(design, null) {
  rows <- null_design_rows(design, null)
  varies <- vapply(design, function(column) {
    length(unique(column_codes(column)[rows])) > 1L
  }, NA)
  keys <- design_keys(design, varies)
  paired <- rows[match(keys, keys[rows])]
  unpaired <- c(which(is.na(paired)), rows[duplicated(keys[rows])])
  if (length(unpaired) > 0L) {
    tarstar_abort(c(
      "Row {unpaired[1]} of the design does not have exactly one null cell.",
      i = if (any(varies)) {
        "A cell and its null cell must agree in {.var {names(design)[varies]}}."
      } else {
        "Give {.arg null} as one row number."
      }
    ))
  }
  paired
}

#' A string for each cell, equal where cells agree in some columns
#' @param design The design.
#' @param columns Those columns.
#' @noRd
design_keys <- function(design, columns) {
  codes <- unname(lapply(design[columns], column_codes))
  do.call(paste, c(list(character(nrow(design))), codes))
}

#' Number the distinct values of a design's column
#' @param column A vector, list or matrix.
#' @noRd
column_codes <- function(column) {
  if (!is.null(dim(column))) {
    column <- asplit(as.matrix(column), 1L)
  }
  if (is.list(column)) match_identical(column) else match(column, column)
}

#' The rows of a design in which the null hypothesis holds
#' @param design,null As in `null_cells()`.
#' @noRd
null_design_rows <- function(design, null) {
  if (is.numeric(null) && is.null(names(null))) {
    return(check_counts(null, "null", max = nrow(design)))
  }
  if (!is.vector(null) || !has_distinct_names(null) ||
        !all(names(null) %in% names(design))) {
    refuse_argument(
      null, "null", "row numbers, or a list of values named as in the design",
      paste0("The design's columns are ", toString(names(design)), ".")
    )
  }
  fits <- Map(holds_value, design[names(null)], null)
  rows <- which(Reduce(`&`, fits))
  if (length(rows) == 0L) {
    tarstar_abort(c(
      "No row of the design has the settings in {.arg null}.",
      i = "Size-adjusted power needs cells in which the null hypothesis holds."
    ))
  }
  rows
}

#' Which rows of a column hold a value, up to rounding such as `seq()` leaves?
#' @param column A design's column.
#' @param value The value.
#' @noRd
holds_value <- function(column, value) {
  vapply(seq_len(NROW(column)), function(row) {
    held <- design_cell(row, list(column))[[1L]]
    isTRUE(all.equal(value, held, tolerance = 1e-12, check.attributes = FALSE))
  }, NA)
}
