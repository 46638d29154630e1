# From R's arguments to the job's options, and from the options in its messages back to arguments.

# The job takes a path without a scheme to be on Hadoop's default file system, which need not be this machine's.
as_job_path <- function(paths) {
  paths <- as_utf8(path.expand(as_native(paths)))
  absolute <- ifelse(startsWith(paths, "/"), paths, paste0(as_utf8(getwd()), "/", paths))
  ifelse(grepl("^[A-Za-z][-+.A-Za-z0-9]*:/", paths), paths, paste0("file:", absolute))
}

as_text <- function(values) {
  if (is.logical(values)) return(tolower(values))
  if (!is.numeric(values)) return(as_utf8(as.character(values)))
  vapply(values, format, "", scientific = FALSE, digits = 15, decimal.mark = ".")
}

# Joins each value to its name, as c(log = "sd") becomes "log:sd".
with_names <- function(values, separator) {
  if (is.null(names(values))) return(values)
  keys <- rep(names(values), lengths(values))
  paste0(keys, ifelse(nzchar(keys), separator, ""), unlist(lapply(values, as_text)))
}

as_block_count <- function(count) {
  if (!is.numeric(count) || length(count) < 2) return(count)
  if (length(count) > 2 && !isTRUE(all(diff(count) == 1))) refuse("`blocks` takes one number or a range, such as 2:20.")
  paste(as_text(count[c(1, length(count))]), collapse = ":")
}

# The texts of each option that is given, by the name of its flag.
options_of <- function(arguments) {
  if (length(arguments) && (is.null(names(arguments)) || !all(nzchar(names(arguments))))) {
    refuse("Every argument after the first needs a name, as in blocks = 2:20.")
  }
  arguments <- Filter(function(value) length(value) && !isFALSE(value), arguments)
  texts <- Map(function(value, name) {
    value <- switch(name,
      blocks = as_block_count(value),
      conf = with_names(value, "="),
      together = vapply(value, paste, "", collapse = "+"),
      status_file = ,
      compare_with = as_job_path(value),
      axes = paste(value, collapse = ","),
      column = ,
      transform = ,
      chains = with_names(value, ":"),
      value
    )
    if (!is.atomic(value) || anyNA(value)) refuse("`", name, "` takes text, numbers or TRUE, and no NA.")
    unname(as_text(value))
  }, arguments, names(arguments))
  stats::setNames(texts, chartr("_", "-", as.character(names(arguments))))
}

# Joins the parts of a message. Each is text, or a list of options and their values.
in_r_words <- function(parts) {
  as_code <- function(value) {
    texts <- if (is.character(unlist(value))) encodeString(unlist(value), quote = "\"") else unlist(value)
    if (length(texts) > 1) paste0("c(", toString(texts), ")") else texts
  }
  as_arguments <- function(options) {
    arguments <- Map(function(name, value) paste(c(name, as_code(value)), collapse = " = "), names(options), options)
    paste0("`", toString(arguments), "`")
  }
  paste(vapply(parts, function(part) if (is.character(part)) part else as_arguments(part), ""), collapse = "")
}
