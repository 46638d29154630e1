theoph_file <- system.file("extdata", "theoph.csv", package = "posteriorblocks")
theoph <- read.csv(theoph_file, check.names = FALSE)
theoph_chains <- lapply(split(theoph[-(1:2)], theoph$.chain), function(chain) `rownames<-`(as.matrix(chain), NULL))

delayedAssign("from_file", posterior_blocks(theoph_file, blocks = "2:20", proposals = "conditional", quiet = TRUE))

# The figures that a misreading would change, or NULL for a refusal that names the argument.
outcome <- function(draws, ...) {
  result <- tryCatch(posterior_blocks(draws, ...), posteriorblocks_refusal = function(refusal) {
    if (!grepl("`axes", conditionMessage(refusal))) stop(refusal)
  })
  c(result$chain_count, result$draw_count, result$tree$height, result$trust$min_ess)
}

# The texts that plot() draws, in their order, as an uncompressed PDF holds them.
texts_of_plot <- function(x, ...) {
  file <- tempfile()
  withr::with_pdf(file, expect_silent(plot(x, ...)), compress = FALSE, useKerning = FALSE)
  lines <- grep(") Tj$", readLines(file, warn = FALSE), value = TRUE, useBytes = TRUE)
  gsub("\\\\([()])", "\\1", sub("^[^(]*[(](.*)[)] Tj$", "\\1", lines))
}
