posterior_blocks <- function(draws = NULL, ..., correlation = NULL, output = NULL, quiet = FALSE) {
  folder <- as_job_path(output %||% tempfile("blocks"))
  if (length(folder) != 1 || !startsWith(folder, "file:")) refuse("`output` must be one folder on this machine.")
  reply <- ask_job(list(..., output = folder), list(draws = draws, correlation = correlation), quiet)
  if (is.null(reply$result %||% reply$folder)) {
    writeLines(lines <- strsplit(in_r_words(reply$text), "\n", fixed = TRUE)[[1]])
    return(invisible(lines))
  }
  result <- read_blocks(sub("^file:/*", "/", folder))
  for (text in attr(result, "warnings") %||% result$warnings) warn_user(text)
  result
}

warn_user <- function(...) warning(warningCondition(paste0(...), class = "posteriorblocks_warning"))

# Runs the job, and gives its reply. `inputs` has the draws or the correlation, and `label` names them in messages.
ask_job <- function(arguments, inputs, quiet = FALSE, label = NULL) {
  inputs <- Filter(Negate(is.null), inputs)
  if (inherits(arguments$compare_with, "posteriors")) arguments$compare_with <- folder_of(arguments$compare_with)
  earlier <- if (inherits(arguments$compare_with, "posterior_blocks")) arguments$compare_with
  if (!is.null(earlier)) arguments$compare_with <- NULL
  options <- options_of(arguments)
  inputs <- lapply(inputs, function(input) {
    # One posterior among several names its own saved correlation.
    if (inherits(input, "posterior_blocks")) return(paste(c(folder_of(input), input[["correlation"]]), collapse = "/"))
    if (is.character(input) && !is.array(input)) input else draws_of(input)
  })
  at_start <- names(options) %in% startup_names()
  prepare_worker(sprintf("--%s=%s", rep(names(options), lengths(options) * at_start), unlist(options[at_start])))

  files <- file.path(worker$scratch, c("table.handed-over", "earlier.json"))
  on.exit(unlink(files))
  request <- options[!at_start]
  for (name in names(inputs)) {
    paths <- inputs[[name]]
    if (is.list(paths)) hand_over(inputs[[name]], paste0("`", label %||% name, "`"), paths <- files[1])
    request[[name]] <- as_job_path(paths)
  }
  if (!is.null(earlier)) {
    blocks <- lapply(earlier$blocks, function(block) list(block = jsonlite::unbox(block$block), names = block$names))
    writeLines(jsonlite::toJSON(list(format_version = jsonlite::unbox(1), blocks = blocks)), files[2], useBytes = TRUE)
    request[["compare-with"]] <- as_job_path(files[2])
  }
  json <- jsonlite::toJSON(list(directory = jsonlite::unbox(as_utf8(getwd())), words = list(), options = request))
  reply <- exchange(enc2utf8(json), if (quiet) Inf else if (is.null(options$verbose)) seconds_before_progress else 0)
  if (is.null(reply)) {
    cause <- paste(utils::tail(grep("^\t", worker$said, value = TRUE, invert = TRUE), 3), collapse = "\n")
    if (identical(worker$process$get_exit_status(), 2L)) refuse(sub("^Error: ", "", cause))
    stop("The Spark job ended without an answer. ", cause, call. = FALSE)
  }
  if (!is.null(reply$refusal)) refuse(in_r_words(reply$refusal))
  reply
}
