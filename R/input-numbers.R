# Columns of numbers: strip their classes, check their values, and explain the
# ones that arrived as text.

# What files write for a missing value, as text and as a number.
missing_markers <- c(
  ".", "..", "...", "-", "--", ":", "?", "*", "na", "n/a", "n.a.", "nan", "nd",
  "null", "none", "missing", "#n/a", "#na", "#value!", "#div/0!", "\\n",
  "#num!", "#ref!", "n.d.", "n.v.", "k.a."
)
missing_codes <- local({
  codes <- c(10^(2:9) - 1, 99.9, 99.99, 999.9, 999.99, 9999.9, 9999.99)
  c(codes, -codes, -c(9.99, 777, 888, 998, 7777, 8888, 9998, 32768, 1e30))
})

#' Is this text or a factor?
#' @param x Anything.
#' @noRd
is_text <- function(x) {
  is.character(x) || is.factor(x)
}

#' Does this hold quantities, as opposed to dates, categories or text?
#' @param x Anything.
#' @noRd
is_number_column <- function(x) {
  typeof(x) %in% c("double", "integer") && !is.factor(x) && !is_time_class(x)
}

#' Trimmed ASCII text that is safe to match in any encoding; blanks become `NA`
#' @param x Text or a factor.
#' @noRd
plain_text <- function(x) {
  text <- as.character(x)
  text <- gsub("\\xc2?\\xa0|\\xe2\\x80\\xaf|\\xef\\xbb\\xbf", " ", text,
               perl = TRUE, useBytes = TRUE)
  text <- gsub("[\\x80-\\xff]", "?", text, perl = TRUE, useBytes = TRUE)
  text <- gsub("^\\s+|\\s+$", "", text, perl = TRUE)
  text[!nzchar(text)] <- NA
  text
}

#' One value of the user's, quoted for a message
#' @param x One string or factor level.
#' @noRd
quote_text <- function(x) {
  text <- encodeString(as.character(x), quote = "\"")
  if (nchar(text) > 50L) paste0(substr(text, 1L, 46L), "...\"") else text
}

#' Numbers without their class and attributes
#' @param x A column for which `is_number_column()` holds.
#' @param label What to call it in messages.
#' @noRd
plain_numbers <- function(x, label) {
  if (!is.object(x)) {
    return(as.double(x))
  }
  if (inherits(x, "integer64")) {
    if (!is_available("bit64")) {
      tarstar_abort(
        c("{.var {label}} holds 64-bit integers.",
          i = "Install the bit64 package, or read the column as doubles."),
        "data"
      )
    }
    return(as.double(bit64::as.double.integer64(x)))
  }
  values <- as.double(unclass(x))
  if (inherits(x, "haven_labelled_spss")) {
    # SPSS files declare their own codes for missing values.
    range <- attr(x, "na_range") %||% c(Inf, -Inf)
    declared <- values >= range[[1L]] & values <= range[[2L]]
    values[which(declared | values %in% attr(x, "na_values"))] <- NA
  }
  values
}

#' A column as plain doubles, or an error that says why it is not numbers
#' @param x The column.
#' @param label What to call it in messages.
#' @param rows The original number of each row.
#' @noRd
check_numeric_column <- function(x, label, rows = seq_along(x)) {
  if (is_number_column(x)) {
    return(plain_numbers(x, label))
  }
  if (is_text(x)) {
    refuse_text(x, label, rows)
  }
  if (length(x) == 0L || (is.logical(x) && all(is.na(x)))) {
    refuse_empty(label)
  }
  tarstar_abort(
    c("{.var {label}} must hold real numbers, not values of class
       {.cls {class(if (is.array(x)) x[1] else x)[1]}}.",
      i = if (is.list(x) && !is.object(x)) {
        "Pick one element of the list, or join them with {.fn unlist}."
      } else if (inherits(x, "tarstar_fit")) {
        "Give the series itself. {.fn diagnose} tests the residuals of a fit."
      } else if (is_time_class(x)) {
        "Give the values that go with these times or, to use the times
         themselves, convert them with {.fn as.numeric}."
      } else {
        "Give a numeric vector, a time series or a data frame."
      }),
    "data"
  )
}

#' Refuse data without values
#' @param label What to call them.
#' @noRd
refuse_empty <- function(label) {
  tarstar_abort(
    c("{.var {label}} is empty: it has no values, or only missing ones.",
      i = "Check how it was read or subset."),
    "data"
  )
}

#' Which entries are a number in some country's or spreadsheet's spelling?
#' @param text As from `plain_text()`.
#' @noRd
is_number_text <- function(text) {
  whole <- "\\d{1,3}([,.' ]\\d{2,3})*[,.' ]\\d{3}|\\d+"
  pattern <- paste0(
    "^['(]?[-+$? ]*((", whole, ")([.,]\\d*)?|[.,]\\d+)([eE][-+]?\\d+)?",
    "[-%)*? ]*( \\(?[a-zA-Z]\\)?)?$"
  )
  grepl(pattern, text, perl = TRUE)
}

#' Which entries are a number with a unit, as in "2.4 kg", "1.2M" or "USD 5"?
#' @param text As from `plain_text()`.
#' @noRd
has_unit <- function(text) {
  bare <- sub("^[A-Z]{3} | ?[a-zA-Z?/]{1,5}$", "", text, perl = TRUE)
  is_number_text(bare) & !grepl("^\\d{4} ?[a-zA-Z]{3}$", text, perl = TRUE)
}

#' Is this text evidently numbers, rather than labels or numbered categories?
#' @param x Text or a factor.
#' @noRd
is_misread_numbers <- function(x) {
  text <- plain_text(x)
  marker <- tolower(text) %in% missing_markers
  text <- text[!marker & !is.na(text)]
  distinct <- unique(text)
  if (length(text) == 0L || mean(is_number_text(text)) <= 0.5) {
    return(length(distinct) > max(12, length(text) / 2) &&
             mean(has_unit(text)) > 0.5)
  }
  fractions <- any(grepl("[.,]", distinct))
  any(marker) || length(distinct) > length(text) / 2 ||
    (fractions && (is.character(x) || length(distinct) > 12L))
}

#' Refuse text where numbers are needed, showing the first offending value
#' @param x,label,rows As in `check_numeric_column()`.
#' @noRd
refuse_text <- function(x, label, rows = seq_along(x)) {
  text <- plain_text(x)
  if (all(is.na(text))) {
    refuse_empty(label)
  }
  offends <- !is.na(text) & is.na(suppressWarnings(as.double(text)))
  first <- which.max(offends + !is.na(text))
  tarstar_abort(
    c("{.var {label}} is {if (is.factor(x)) 'a factor' else 'text'}, not
       numbers: row {rows[first]} is {quote_text(x[first])}.",
      i = if (offends[[first]]) {
        "{text_cure(text, first, rows[[first]], quote_text(x[first]))}"
      } else {
        "Convert it with {.code as.numeric(as.character(x))}."
      }),
    "data"
  )
}

#' How to read numbers that arrived as text
#' @param text As from `plain_text()`.
#' @param first The position of the first entry that is not a number.
#' @param row Its original row.
#' @param shown That entry, quoted.
#' @noRd
text_cure <- function(text, first, row, shown) {
  marker <- tolower(text) %in% missing_markers
  number <- is_number_text(text)
  if (number[[first]]) {
    return(separator_cure(text[number]))
  }
  if (!any(number) || mean(has_unit(text) & !number) > 0.5) {
    return(wordy_cure(text))
  }
  heading <- which.max(number) - 1L
  if (!marker[[first]] && first <= heading) {
    return(sprintf(
      paste("If a title or a heading was read as data, skip the lines above",
            "the column names, as in `read.csv(file, skip = %d)`. Blank lines",
            "count too."),
      row + heading - first
    ))
  }
  sprintf(
    paste("If that marks a missing value, read the file with",
          "`na.strings = %s` (`na = %s` in readr and readxl).%s"),
    shown, shown, if (marker[[first]]) "" else " If not, mend or drop the row."
  )
}

#' What to do about text that has no numbers
#' @param text As from `plain_text()`.
#' @noRd
wordy_cure <- function(text) {
  if (mean(has_unit(text)) > 0.5) {
    "Remove the units, as `readr::parse_number()` does."
  } else if (length(text) == 1L) {
    paste("Pass the values themselves, or a formula without quotes. To read a",
          "file, use `read.csv()`.")
  } else if (mean(grepl("\\d\"?[,;\t|]\"?[-+]?\\d", text)) > 0.4) {
    paste("The lines were not split into columns. Read the file with `skip`",
          "for any title above the column names, and with the right `sep`.")
  } else {
    "Give a column of numbers."
  }
}

#' How to read numbers written with commas, groups of digits or symbols
#' @param text Entries for which `is_number_text()` holds.
#' @noRd
separator_cure <- function(text) {
  grouped <- grepl("^[-+]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?$", text)
  comma <- grepl(",", text, fixed = TRUE)
  decimal <- "read the file with `dec = \",\"` or `read.csv2()`."
  thousands <- paste(
    "read the file with `readr::read_csv()`, whose `grouping_mark` is \",\",",
    "or use `as.numeric(gsub(\",\", \"\", x))`."
  )
  # Three bytes before some numbers only: a currency would be before them all.
  signed <- grepl("^[?]{3}[0-9.,]+$", text)
  if (any(signed) && !all(signed)) {
    "If that is a typeset minus sign, replace it: `sub(\"\\u2212\", \"-\", x)`."
  } else if (!any(comma) || any(grepl("[^-+0-9.,eE' ]", text))) {
    "Remove thousands separators and symbols, as `readr::parse_number()` does."
  } else if (any(grepl("\\d[.' ]\\d{3},", text))) {
    paste("It has decimal commas and thousands separators: read the file with",
          "`readr::read_csv2()`, or set `decimal_mark` and `grouping_mark` in",
          "`readr::locale()`.")
  } else if (!all(grouped[comma])) {
    paste("It has decimal commas:", decimal)
  } else if (any(grepl("[.]|,.*,", text))) {
    paste("It has thousands separators:", thousands)
  } else {
    paste("For decimal commas,", decimal, "For thousands separators,",
          thousands)
  }
}

#' Warn of values such as -999 that stand far from all the others
#' @param values Numbers.
#' @param label What to call them in messages.
#' @param extremes Their least and greatest value.
#' @noRd
warn_of_codes <- function(values, label, extremes) {
  codes <- extremes[extremes %in% missing_codes]
  if (length(codes) == 0L) {
    return(invisible())
  }
  rest <- values[is.finite(values) & !values %in% missing_codes]
  if (length(rest) == 0L) {
    return(invisible())
  }
  low <- min(rest)
  high <- max(rest)
  apart <- pmax(low - codes, codes - high) > high - low
  codes <- codes[apart | (codes < 0 & low >= 0)]
  if (length(codes) > 0L) {
    tarstar_warn(
      c("{.var {label}} has {sum(values == codes[1], na.rm = TRUE)} value{?s} of
         {format(codes[1])}, which looks like a code for missing data.",
        i = "If it is one, read the file with
             {.code na.strings = \"{format(codes[1])}\"}."),
      "code"
    )
  }
}

#' Refuse numbers whose squares would overflow or vanish
#' @param extremes Their least and greatest value, both finite.
#' @param label What to call them in messages.
#' @param power The size must lie between 10 to minus and to plus this power.
#' @noRd
check_magnitude <- function(extremes, label, power = 100L) {
  size <- max(abs(extremes))
  if (size > 10^power || (size > 0 && size < 10^-power)) {
    tarstar_abort(
      c("The values of {.var {label}} are too
         {if (size > 1) 'large' else 'small'} to compute with: the largest is
         {format(size, digits = 3)} in size.",
        i = "Change the units, so that it lies between 1e-{power} and
             1e{power}."),
      "data"
    )
  }
}
