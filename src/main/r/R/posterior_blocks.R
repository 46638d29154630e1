posterior_blocks <- function(draws = NULL, ..., correlation = NULL, output = NULL, quiet = FALSE) {
  result <- find_blocks(list(draws = draws, correlation = correlation), list(...), output, quiet)
  if (is.character(result)) {
    writeLines(result)
    return(invisible(result))
  }
  for (text in result$warnings) warning(warningCondition(text, class = "posteriorblocks_warning"))
  result
}

# Gives the result, or the job's text if the arguments ask only for that. `label` names an input in messages.
find_blocks <- function(inputs, arguments, output = NULL, quiet = FALSE, label = NULL) {
  flags <- flags_of(arguments)
  if (any(flags %in% c("--deploy-mode=cluster", "--conf=spark.submit.deployMode=cluster"))) {
    refuse("The driver must run on this machine, so that R can read the result. Leave `deploy_mode` out.")
  }
  folder <- as_job_path(output %||% tempfile("blocks"))
  if (length(folder) != 1 || !startsWith(folder, "file:")) refuse("`output` must be one folder on this machine.")
  handed_over <- tempfile("table", fileext = ".handed-over")
  on.exit(unlink(handed_over))
  for (name in names(Filter(Negate(is.null), inputs))) {
    paths <- folder_of(inputs[[name]])
    if (!is.character(paths) || is.array(paths)) {
      hand_over(table_of(inputs[[name]]), paste0("`", label %||% name, "`"), handed_over)
      paths <- handed_over
    }
    flags <- c(flags, sprintf("--%s=%s", name, as_job_path(paths)))
  }

  printed <- run_job(c(flags, paste0("--output=", folder)), quiet)
  if (any(flags %in% c("--help", "--version"))) return(printed)
  if ("--dry-run" %in% flags) in_r_words(printed) else read_blocks(sub("^file:/*", "/", folder))
}
