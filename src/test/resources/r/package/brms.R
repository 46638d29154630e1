# Holds the package against what brms says of the real fits in the file that samplers/make.R wrote.
library(posteriorblocks)
fits <- readRDS(commandArgs(TRUE))
for (name in names(fits)) {
  known <- fits[[name]]
  result <- suppressWarnings(posterior_blocks(known$fit))
  chains <- lapply(posteriorblocks:::draws_of(known$fit)$arrays, function(array) array$pieces[[1]])
  reason <- switch(name,
    meanfield = "mean-field",
    pathfinder = ,
    laplace = "approximation",
    paste("diverged in", known$divergences, "of")
  )
  stopifnot(
    result$draw_count == known$draws,
    identical(result$parameters$name, grep("^lp", names(known$means), invert = TRUE, value = TRUE)),
    all.equal(colMeans(do.call(rbind, chains))[names(known$means)], known$means),
    result$trust$verdict != "sound",
    any(grepl(reason, c(result$trust$reason, result$warnings)))
  )
  cat(name, "\n")
}
