add_blocks <- function(conf, result, ...) {
  check_result(result)
  blocks <- lapply(result$blocks, `[[`, "positions")
  move <- result$joint_move
  if (!is.null(move)) move$leaders <- vapply(move$leaders, `[[`, 0L, "position")
  code <- nimble_code(
    parameter_names = result$parameters$name, parameter_scales = result$parameters$scale, blocks = blocks,
    covariances = as.list(result$VarCov[seq_along(blocks)]), joint_move = move, joint_series = move$series
  )
  code$add_blocks(conf, ...)
}

# The code that the job exports in nimble.R, with the data that it would write there. A stored result's own nimble.R is
# never used, since an earlier release's may be wrong. NIMBLE's compiler looks names up from the global environment.
nimble_code <- function(...) {
  if (!requireNamespace("nimble", quietly = TRUE)) refuse("This needs NIMBLE: install.packages(\"nimble\").")
  code <- list2env(list(...), parent = globalenv())
  for (file in list.files(system.file("nimble", package = "posteriorblocks"), full.names = TRUE)) {
    eval(parse(file, keep.source = FALSE), code)
  }
  code
}
