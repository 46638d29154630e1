# Writes arrays for the job, in the layout that its record HandedOver describes.

values_at_a_time <- 2^20

holds_numbers <- function(part) (is.numeric(part) || is.logical(part)) && !inherits(part, "rvar")

# In the C locale, R reads a file's UTF-8 without marking it so.
as_utf8 <- function(texts) {
  is_unmarked <- Encoding(texts) == "unknown" & validUTF8(texts)
  texts[is_unmarked] <- iconv(texts[is_unmarked], "UTF-8", "UTF-8")
  enc2utf8(texts)
}

# In the C locale, R finds a file only by the bytes of its name.
as_native <- function(texts) {
  if (l10n_info()$`UTF-8` || l10n_info()$`Latin-1`) return(texts)
  `Encoding<-`(as_utf8(texts), "unknown")
}

# An array is written in pieces, since writeBin would need a copy of it without its attributes.
write_numbers <- function(part, connection) {
  if (!is.array(part)) part <- as.double(part)
  for (piece in seq_len(ceiling(length(part) / values_at_a_time))) {
    at <- ((piece - 1) * values_at_a_time + 1):min(length(part), piece * values_at_a_time)
    writeBin(as.double(.subset(part, at)), connection, endian = "little")
  }
}

# Turns the columns that hold no numbers into indexes of their texts.
with_texts <- function(array) {
  rows <- array$shape[1]
  is_numeric <- vapply(array$pieces, holds_numbers, NA)
  last_columns <- cumsum(ifelse(is_numeric, lengths(array$pieces) / rows, 1))
  array$types <- stats::setNames(list(), character())
  array$texts <- character()
  for (p in which(!is_numeric)) {
    piece <- array$pieces[[p]]
    labels <- if (is.atomic(piece) && !is.array(piece)) as.character(piece) else rep(NA_character_, rows)
    array$texts <- union(array$texts, labels[!is.na(labels)])
    array$pieces[[p]] <- match(labels, array$texts) - 1
    array$types[[as_text(last_columns[p] - 1)]] <- class(piece)[1]
  }
  array
}

# `source` names the draws in the job's messages.
hand_over <- function(draws, source, file) {
  arrays <- lapply(draws$arrays, with_texts)
  all_of <- function(texts) I(as_utf8(replace(texts <- as.character(texts), is.na(texts), "")))
  header <- list(
    source = source, kind = draws$kind, language = "r", container = draws$container, format = draws$format %||% "",
    bookkeeping = all_of(draws$bookkeeping), traits = all_of(draws$traits), own_names = isTRUE(draws$own_names),
    remarks = draws$remarks %||% list(), arrays = lapply(arrays, function(array) {
      list(
        name = as_utf8(array$name), shape = I(as.integer(array$shape)), fortran = TRUE, axes = all_of(array$axes),
        labels = lapply(array$labels, all_of), types = array$types, texts = all_of(array$texts)
      )
    })
  )
  json <- charToRaw(enc2utf8(jsonlite::toJSON(header, auto_unbox = TRUE, digits = NA)))
  connection <- file(file, "wb", raw = TRUE)
  # R only warns of a write that fails, and not always, so the file's size is checked.
  suppressWarnings(tryCatch(finally = close(connection), {
    writeBin(length(json), connection, endian = "big")
    writeBin(json, connection)
    for (array in arrays) for (piece in array$pieces) write_numbers(piece, connection)
  }))
  size <- 4 + length(json) + 8 * sum(vapply(arrays, function(array) prod(array$shape), 0))
  if (file.size(file) < size) {
    stop(
      source, " needs ", ceiling(size / 2^20), " MB in R's temporary folder, ", tempdir(), ", which is full. ",
      "Free some space, or start R with another TMPDIR.",
      call. = FALSE
    )
  }
}
