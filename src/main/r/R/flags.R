# From R's arguments to the job's flags, and from the flags in its messages back to arguments.

# The job takes a path without a scheme to be on Hadoop's default file system, which need not be this machine's.
as_job_path <- function(paths) {
  paths <- path.expand(paths)
  absolute <- ifelse(startsWith(paths, "/"), paths, file.path(getwd(), paths))
  ifelse(grepl("^[A-Za-z][-+.A-Za-z0-9]*:/", paths), paths, paste0("file:", absolute))
}

as_text <- function(values) {
  if (!is.numeric(values)) return(as.character(values))
  vapply(values, format, "", scientific = FALSE, digits = 15, decimal.mark = ".")
}

# Joins each value to its name, as c(log = "sd") becomes "log:sd".
with_names <- function(values, separator) {
  if (is.null(names(values))) return(values)
  keys <- rep(names(values), lengths(values))
  texts <- unlist(lapply(values, function(value) if (is.logical(value)) tolower(value) else as_text(value)))
  paste0(keys, ifelse(nzchar(keys), separator, ""), texts)
}

as_block_count <- function(count) {
  if (!is.numeric(count) || length(count) < 2) return(count)
  if (length(count) > 2 && !isTRUE(all(diff(count) == 1))) refuse("`blocks` takes one number or a range, such as 2:20.")
  paste(as_text(count[c(1, length(count))]), collapse = ":")
}

flag_of <- function(name, value) {
  if (length(value) == 0) return(NULL)
  value <- switch(name,
    blocks = as_block_count(value),
    conf = with_names(value, "="),
    transform = with_names(value, ":"),
    chains = with_names(value, ":"),
    together = vapply(value, paste, "", collapse = "+"),
    compare_with = as_job_path(folder_of(value)),
    value
  )
  if (!is.atomic(value) || anyNA(value)) refuse("`", name, "` takes text, numbers or TRUE, and no NA.")
  repeatable <- c("include", "exclude", "transform", "together", "leaders", "conf")
  if (length(value) > 1 && !name %in% repeatable) refuse("`", name, "` takes one value, and got ", length(value), ".")
  flag <- paste0("--", chartr("_", "-", name))
  if (is.logical(value)) flag[value] else paste0(flag, "=", as_text(value))
}

flags_of <- function(arguments) {
  if (length(arguments) && (is.null(names(arguments)) || !all(nzchar(names(arguments))))) {
    refuse("Every argument after the first needs a name, as in blocks = 2:20.")
  }
  unlist(Map(flag_of, names(arguments), arguments), use.names = FALSE)
}

# A flag in a sentence, with its value if one follows. Only a value's look tells it from the sentence's next word.
flag_in_text <- local({
  choices <- paste0(
    "(?:auto|mixing|dense|neighbours|single|double|direct|conditional|marginal|identity|local|set-aside|drop-draws|",
    "csv|emcee|npy|getdist|point|comma)\\b"
  )
  value <- paste0("'(?:[^']|'\\\\'')*'|(?:[a-z]+:)?[0-9](?:[0-9:.,]*[0-9])?(?:%|[gm]\\b)?|", choices)
  name <- "(?!(?:or|and|leaves|names|learns|joins)\\b)[\\w.]*\\w"
  paste0("--(?:(?:include|exclude|leaders|weights) ", name, "|[a-z][-a-z]*(?: (?:", value, "))?)")
})

# One or more flags, as the arguments of a call.
as_arguments <- function(text) {
  flags <- regmatches(text, gregexpr(flag_in_text, text, perl = TRUE))[[1]]
  names <- chartr("-", "_", sub("^--([^ ]+).*", "\\1", flags))
  values <- gsub("'\\''", "'", sub("^'(.*)'$", "\\1", sub("^[^ ]+ ?", "", flags)), fixed = TRUE)
  is_number <- grepl("^[0-9][0-9,.]*$", values)
  values <- ifelse(is_number, gsub(",", "", values), ifelse(nzchar(values), encodeString(values, quote = "\""), ""))
  values[names %in% c("overwrite", "forecast", "sequential", "require_sound", "save_correlation")] <- "TRUE"
  arguments <- vapply(unique(names), function(name) {
    own <- values[names == name & nzchar(values)]
    if (length(own) > 1) own <- paste0("c(", toString(own), ")")
    paste(c(name, own), collapse = " = ")
  }, "")
  paste0("`", toString(arguments), "`")
}

in_r_words <- function(texts) {
  texts <- gsub("See --help.", "See ?posterior_blocks.", texts, fixed = TRUE)
  texts <- sub("^unknown flag '(--[^']*)'", "unknown argument \\1", texts)
  # Quoted text is the user's own, and is skipped.
  runs <- paste0("(?<!\\w)'[^']*'(*SKIP)(*FAIL)|(?<![-\\w])", flag_in_text, "(?: ", flag_in_text, ")*")
  found <- gregexpr(runs, texts, perl = TRUE)
  regmatches(texts, found) <- lapply(regmatches(texts, found), vapply, as_arguments, "")
  texts
}
