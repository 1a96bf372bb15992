# A folder of finished chunks, with a manifest that says whose they are.

manifest_file <- "tarstar-study.rds"
chunk_pattern <- "^chunk-[0-9]+-[0-9]+\\.rds$"

#' Check the name of a checkpoint folder
#' @param folder The user's value.
#' @noRd
check_checkpoint <- function(folder) {
  if (!is.null(folder) && !(rlang::is_string(folder) && nzchar(folder))) {
    refuse_argument(folder, "checkpoint", "the name of one folder, or NULL")
  }
}

#' Open a checkpoint folder, or start one
#' @param folder Its name, or `NULL` for none.
#' @param study The checked arguments of `mc_study()`.
#' @return The `folder`, the study's `id` and the `chunks` that are done.
#' @noRd
open_checkpoint <- function(folder, study) {
  if (is.null(folder)) {
    return(list(chunks = list()))
  }
  parts <- study_fingerprint(study)
  files <- list.files(folder, chunk_pattern, full.names = TRUE)
  manifest <- read_manifest(folder)
  if (is.null(manifest)) {
    if (length(files) > 0L) {
      refuse_checkpoint(folder, "its manifest is missing or damaged")
    }
    manifest <- list(
      id = rlang::hash(parts), seed = study$seed, parts = parts,
      version = package_version_text(), format_version = format_version
    )
    dir.create(folder, showWarnings = FALSE, recursive = TRUE)
    write_atomically(manifest, file.path(folder, manifest_file))
  }
  check_release(manifest, folder)
  check_same_study(parts, manifest$parts, folder)
  # A file that the disk has damaged is as good as missing: its jobs run again.
  chunks <- Filter(Negate(is.null), lapply(files, read_saved_list))
  if (!all(vapply(chunks, function(x) identical(x$id, manifest$id), NA))) {
    refuse_checkpoint(folder, "it holds chunks from another folder")
  }
  list(folder = normalizePath(folder), id = manifest$id, chunks = chunks)
}

#' This package's version
#' @noRd
package_version_text <- function() {
  unname(getNamespaceVersion(environment(package_version_text)))
}

#' Say if another release started a folder, and refuse a format yet to come
#' @param manifest From `read_manifest()`.
#' @param folder The folder.
#' @noRd
check_release <- function(manifest, folder) {
  if (isTRUE(manifest$format_version > format_version)) {
    tarstar_abort(c(
      "The {.arg checkpoint} folder {.file {folder}} is in the newer format of
       tarstar {manifest$version}.",
      i = "Install that version, or choose another folder."
    ))
  }
  if (!identical(manifest$version, package_version_text())) {
    tarstar_inform(
      c("The {.arg checkpoint} folder was started by tarstar
         {manifest$version}. Its finished replicates are kept as they are.",
        i = "To run them all with this version, choose another folder."),
      "checkpoint"
    )
  }
}

#' The manifest of a folder, or `NULL`
#' @param folder Its name, or `NULL`.
#' @noRd
read_manifest <- function(folder) {
  if (!is.null(folder)) read_saved_list(file.path(folder, manifest_file))
}

#' The list in a file, or `NULL` if there is none to be read
#' @param path The file.
#' @noRd
read_saved_list <- function(path) {
  value <- tryCatch(suppressWarnings(readRDS(path)), error = function(e) NULL)
  if (is.list(value)) value
}

#' Write a finished chunk to the checkpoint folder, if there is one
#' @param store As from `open_checkpoint()`.
#' @param chunk As from `run_chunk()`.
#' @noRd
save_chunk <- function(store, chunk) {
  if (!is.null(store$folder)) {
    name <- sprintf("chunk-%010d-%010d.rds", chunk$from, chunk$to)
    write_atomically(c(chunk, id = store$id), file.path(store$folder, name))
  }
}

#' Save a value so that its file is either whole or absent
#' @param value Anything.
#' @param path The file.
#' @noRd
write_atomically <- function(value, path) {
  draft <- tempfile("draft-", dirname(path))
  on.exit(unlink(draft))
  refuse <- function(condition) {
    tarstar_abort(c(
      "Cannot write to the {.arg checkpoint} folder {.file {dirname(path)}}.",
      x = "{conditionMessage(condition)}",
      i = "Choose a folder that you may write to, on a disk with free space."
    ))
  }
  problem <- tryCatch(
    {
      saveRDS(value, draft, compress = FALSE)
      file.rename(draft, path)
    },
    warning = identity, error = identity
  )
  if (!isTRUE(problem)) refuse(problem)
}

#' Refuse a folder whose manifest describes another study
#' @param parts,saved As from `study_fingerprint()`, now and in the folder.
#' @param folder The folder.
#' @noRd
check_same_study <- function(parts, saved, folder) {
  names <- union(names(parts), names(saved))
  shared <- names %in% intersect(names(parts), names(saved))
  names <- names[shared | !startsWith(names, doubtful_prefix)]
  same <- vapply(names, function(x) identical(parts[[x]], saved[[x]]), NA)
  if (!all(same)) {
    changed <- toString(utils::head(names[!same], 5L))
    refuse_checkpoint(folder, paste("it differs in", changed))
  }
}

#' Refuse a checkpoint folder
#' @param folder The folder.
#' @param reason Why, as plain text.
#' @noRd
refuse_checkpoint <- function(folder, reason) {
  tarstar_abort(c(
    "The {.arg checkpoint} folder {.file {folder}} is from a different study:
     {reason}.",
    i = "Choose another folder, or delete this one to start afresh."
  ))
}
