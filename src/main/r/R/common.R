# What the package shares with the exported blocks.R and nimble.R, which hold copies of this file.

refuse <- function(...) stop(errorCondition(paste0(...), class = "posteriorblocks_refusal"))

# R has this only from 4.4 on.
`%||%` <- function(first, second) if (is.null(first)) second else first

# A function that gives a value, which is computed at the first call.
lazily <- function(value) function() value

# The first name, and as many further ones as fit in about 60 characters.
listed <- function(names) {
  fits <- seq_along(names) == 1 | cumsum(nchar(names, "bytes") + 2) <= 62
  toString(c(names[fits], if (!all(fits)) "..."), width = 200)
}

figure_names <- c("silhouette", "tau", "rhat", "ess", "rank_rhat", "bulk_ess", "tail_ess")

# Adds what samplers need to the content of blocks.json. `arrays` has the numbers of arrays.json, as vectors.
with_arrays <- function(result, names, arrays) {
  blocks <- lapply(result$blocks, `[[`, "positions")
  table <- data.frame(position = seq_along(names), name = names)
  table$block <- rep(seq_along(blocks), lengths(blocks))[match(table$position, unlist(blocks))]
  table$scale <- "identity"
  for (scale in names(result$transformed)) table$scale[result$transformed[[scale]]] <- scale
  for (name in figure_names) table[[name]] <- replace(arrays[[name]] %||% NaN, is.na(arrays[[name]] %||% NaN), NA)
  result$parameters <- table
  # LaplacesDemon's blocks must cover every position, so the unclustered parameters form a last one.
  result$B <- structure(c(blocks, Filter(length, list(which(is.na(table$block))))), class = "blocks")
  if (!is.null(arrays$proposals)) result$covariances <- symmetric_matrices(arrays$proposals, lengths(blocks))
  if (is.null(result$joint_move)) return(result)
  by_leader <- function(name) matrix(arrays[[name]], length(result$joint_move$leaders), byrow = TRUE)
  result$joint_move$centre <- arrays$centre
  for (name in c("shift", "stretch", "covariance")) result$joint_move[[name]] <- by_leader(name)
  if (!is.null(arrays$series_slopes)) {
    result$joint_move$series <- list(slopes = arrays$series_slopes, stretch = by_leader("series_stretch"))
  }
  result
}

# `values` has each matrix's upper triangle, column by column.
symmetric_matrices <- function(values, sizes) {
  counts <- sizes * (sizes + 1) / 2
  if (length(values) != sum(counts)) refuse("The result's proposals do not fit its blocks.")
  Map(function(size, count, last) {
    m <- matrix(0, size, size)
    m[upper.tri(m, diag = TRUE)] <- values[(last - count + 1):last]
    m[lower.tri(m)] <- t(m)[lower.tri(m)]
    m
  }, sizes, counts, cumsum(counts))
}

leader_positions <- function(result) vapply(result$joint_move$leaders, `[[`, 0L, "position")

# A result as a plain list. One that version 1.2.0 made, and that was saved as an object, has its proposals in VarCov.
check_result <- function(result) {
  if (inherits(result, "posteriors")) refuse("`result` has several posteriors. Choose one by its key: result[[key]].")
  if (!inherits(result, "posterior_blocks")) refuse("`result` must come from posterior_blocks() or read_blocks().")
  result <- unclass(result)
  result$covariances <- result$covariances %||% result$VarCov[seq_along(result$blocks)]
  result
}
