# Times one call of the R package, or of LaplacesDemon, on draws in R's memory. It prints the seconds and the blocks.
# The arguments are the package's library, the call's name, and an .npy file with its numbers of draws and parameters.
arguments <- commandArgs(TRUE)
.libPaths(c(arguments[1], .libPaths()))
size <- as.numeric(arguments[4:5])
connection <- file(arguments[3], "rb")
invisible(readBin(connection, "raw", file.size(arguments[3]) - 8 * prod(size)))
draws <- matrix(readBin(connection, "double", prod(size)), size[1], byrow = TRUE)
close(connection)
if (arguments[2] != "posterior_blocks") correlation <- cor(draws)

call <- switch(arguments[2],
  posterior_blocks = function() posteriorblocks::posterior_blocks(draws, blocks = 2:50, quiet = TRUE)$B,
  Blocks = function() posteriorblocks::Blocks(numeric(size[2]), c(2, 30), correlation),
  LaplacesDemon = function() LaplacesDemon::Blocks(numeric(size[2]), c(2, 30), correlation)
)
time <- system.time(blocks <- call())
cat("\nmeasured:", time[["elapsed"]], rep(seq_along(blocks), lengths(unclass(blocks)))[order(unlist(blocks))], "\n")
