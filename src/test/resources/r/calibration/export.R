# Gives add_blocks from the export that scripts/blocks writes for some draws. Run it from the project's folder.
# To show that a test can fail, BREAK_FROM and BREAK_TO in the environment replace a text of the export.
exported_add_blocks <- function(draws, flags) {
  write.csv(draws, trial <- tempfile(fileext = ".csv"))
  out <- tempfile()
  words <- c("--draws", trial, "--proposals", "conditional", strsplit(flags, "\\s+")[[1]], "--output", out)
  stopifnot(system2("scripts/blocks", shQuote(words), stdout = FALSE) == 0)
  text <- readLines(file.path(out, "nimble.R"))
  if (nzchar(from <- Sys.getenv("BREAK_FROM"))) {
    stopifnot(any(grepl(from, text, fixed = TRUE)))
    text <- gsub(from, Sys.getenv("BREAK_TO"), text, fixed = TRUE)
  }
  eval(parse(text = text), new.env())
}

# Prints one line for a check, which names the faults if there are any.
check <- function(claim, faults) {
  cat(if (length(faults)) c("FAIL ", claim, ": ", toString(faults, width = 300)) else c("ok ", claim), "\n", sep = "")
}
