# Reads the result folders in its arguments, and holds each against its own files.
library(posteriorblocks)
pdf(NULL)
for (folder in commandArgs(TRUE)) {
  result <- read_blocks(folder)
  json <- jsonlite::read_json(file.path(folder, "blocks.json"), simplifyVector = TRUE)
  export <- new.env()
  source(file.path(folder, "blocks.R"), export)
  stopifnot(
    names(json) %in% names(result),
    identical(lapply(result$blocks, `[[`, "names"), json$blocks$names),
    identical(result$unclustered$name, as.character(json$unclustered$name)),
    identical(result$B, export$B),
    length(result$VarCov) > 0,
    identical(result$VarCov, export$VarCov),
    nrow(as.data.frame(result)) == json$parameter_count,
    identical(summary(result)$size, lengths(json$blocks$names))
  )
  plot(result)
  print(result)
}
