# The result of several posteriors: a list with the unparsed lines of each posterior that has blocks.

figure_types <- list(
  parameter_count = NA_integer_, draw_count = NA_real_, block_count = NA_integer_, blocking = NA_character_,
  warning_count = NA_integer_, max_rank_rhat = NA_real_, min_bulk_ess = NA_real_, min_tail_ess = NA_real_,
  cost = NA_real_, previous_cost = NA_real_, adjusted_rand = NA_real_
)

# `index` is the content of blocks.json.
posteriors_of <- function(index, folder) {
  entries <- index$posteriors
  column <- function(value_of, missing) unlist(lapply(entries, function(entry) value_of(entry) %||% missing))
  keys <- Map(function(k, type) {
    values <- column(function(entry) entry$by[[k]], NA)
    if (type == "date") as.Date(values) else values
  }, seq_along(index$by), index$by)
  table <- list2DF(c(
    stats::setNames(keys, names(index$by)),
    list(status = column(function(entry) entry$status), verdict = column(function(entry) entry$verdict)),
    list(reason = column(function(entry) in_r_words(entry$reason_parts))),
    Map(function(name, missing) column(function(entry) entry[[name]], missing), names(figure_types), figure_types)
  ))
  own <- names(table)[-seq_along(keys)]
  names(table)[seq_along(keys)] <- paste0(ifelse(names(index$by) %in% own, "by_", ""), names(index$by))
  lines <- lapply(file.path(folder, c("blocks.jsonl", "arrays.jsonl")), readLines, encoding = "UTF-8")
  if (any(lengths(lines) != nrow(table))) stop("its files have other numbers of posteriors")
  solved <- table$status != "refused"
  at <- column(function(entry) entry$line)[solved]
  labels <- lapply(keys, key_labels)
  structure(
    stats::setNames(Map(c, lines[[1]][at], lines[[2]][at]), key_names(labels)[solved]),
    class = "posteriors", table = table, labels = labels, warnings = remarks_of(index, "warning"),
    folder = normalizePath(folder)
  )
}

key_names <- function(labels) do.call(paste, c(labels, sep = ", "))

key_labels <- function(values) replace(as_text(values), is.na(values), "")

`[[.posteriors` <- function(x, ...) {
  key <- if (...length() == 1 && !inherits(..1, "Date")) as.list(..1) else list(...)
  labels <- attr(x, "labels")
  table <- attr(x, "table")
  wanted <- vapply(key, key_labels, "")
  name <- toString(wanted)
  row <- which(if (length(key) == length(labels)) Reduce(`&`, Map(`==`, labels, wanted)) else key_names(labels) == name)
  if (length(row) != 1) refuse("No posterior has the key ", name, ". An index is a key, and not a position.")
  if (table$status[row] == "refused") refuse(name, " has no blocks, since ", table$reason[row])
  if (table$status[row] == "kept") warn_user(name, " has the blocks of an earlier run, since ", table$reason[row])
  posterior_at(x, sum(table$status[seq_len(row)] != "refused"))
}

`$.posteriors` <- function(x, name) x[[name]]

posterior_at <- function(x, position) {
  lines <- lapply(.subset2(x, position), jsonlite::parse_json, bigint_as_char = TRUE)
  result <- result_of(lines[[1]], lapply(lines[[2]], from_base64))
  structure(c(result, folder = attr(x, "folder")), class = "posterior_blocks", fingerprint = attr(x, "fingerprint"))
}

as.list.posteriors <- function(x, ...) x[seq_along(x)]

# As for any list, and so with positions, on which head() and Filter() rely. A logical index may also follow summary().
`[.posteriors` <- function(x, i) {
  solved <- attr(x, "table")$status != "refused"
  if (is.logical(i) && length(i) == length(solved)) i <- i[solved]
  positions <- stats::setNames(seq_along(x), names(x))[i]
  if (anyNA(positions)) refuse("`[` takes positions or names. For one key, write results[[key]].")
  lapply(positions, posterior_at, x = x)
}

as.data.frame.posteriors <- function(x, ...) attr(x, "table")

summary.posteriors <- function(object, ...) as.data.frame(object)

print.posteriors <- function(x, ...) {
  posteriors <- as.data.frame(x)
  solved <- table(posteriors$verdict[posteriors$status == "solved"])
  writeLines(strwrap(exdent = 2, c(
    paste0(
      "The blocks of ", length(x), " of ", counted(nrow(posteriors), "posterior"), ", by ",
      toString(names(posteriors)[seq_along(attr(x, "labels"))]), "."
    ),
    paste0("Trust: ", toString(paste(solved, names(solved))), "."),
    sprintf("Warning: %s", attr(x, "warnings")),
    "Index it by a key for that posterior's result. summary() lists all."
  )))
  invisible(x)
}
