# The S3 methods of a result.

blocks_printed <- 20

counted <- function(count, noun) {
  paste0(format(count, big.mark = ",", scientific = FALSE), " ", noun, if (count != 1) "s")
}

rounded <- function(value) format(signif(value, 2), big.mark = ",", scientific = FALSE)

describe_trust <- function(trust) {
  if (is.null(trust)) return(NULL)
  rhat <- trust$max_rank_rhat %||% trust$max_rhat
  ess <- trust$min_bulk_ess %||% trust$min_ess
  figures <- sprintf("R-hat is at most %.3f, and the ESS at least %.0f.", as.numeric(rhat), as.numeric(ess))
  if (is.null(rhat)) figures <- sprintf("The ESS is %.0f.", as.numeric(ess))
  paste(c(paste0("Trust: ", trust$verdict, "."), figures, trust$reason), collapse = " ")
}

`$.posterior_blocks` <- function(x, name) {
  if (identical(name, "VarCov")) remark_on_var_cov(check_result(x))
  NextMethod()
}

`[[.posterior_blocks` <- function(x, i, ...) {
  if (identical(i, "VarCov")) remark_on_var_cov(check_result(x))
  NextMethod()
}

print.posterior_blocks <- function(x, ...) {
  draws <- if (!is.null(x$draw_count)) paste(", from", counted(x$draw_count, "draw"))
  if (!is.null(x$chain_count)) draws <- paste(draws, "in", counted(x$chain_count, "chain"))
  leaders <- vapply(x$joint_move$leaders, `[[`, "", "name")
  # The warning of a doubtful run repeats the reason for the verdict.
  warnings <- x$warnings[!endsWith(x$warnings, x$trust$reason %||% "\n")]
  writeLines(strwrap(exdent = 2, c(
    paste0(counted(length(x$blocks), "block"), " of ", counted(x$parameter_count, "parameter"), draws, "."),
    describe_trust(x$trust),
    if (nrow(x$unclustered)) paste0("In no block: ", toString(x$unclustered$name, width = 200), "."),
    sprintf("The blocks and proposals are on %s.", describe_scales(x)),
    if (length(leaders)) paste0("The joint move is led by ", toString(leaders), "."),
    if (!is.null(x$coordinates)) paste0("The coordinates have ", toString(c("scales", x$coordinates$parts)), "."),
    sprintf("Warning: %s", warnings),
    sprintf("Note: %s", x$notes)
  )))
  for (block in utils::head(x$blocks, blocks_printed)) {
    cat(sprintf("%4d: %s\n", block$block, toString(block$names, width = max(20, getOption("width") - 6))))
  }
  if (length(x$blocks) > blocks_printed) cat("and", length(x$blocks) - blocks_printed, "more, which summary() lists\n")
  invisible(x)
}

summary.posterior_blocks <- function(object, ...) {
  table <- object$parameters
  each <- function(values, combine, type = 0) unname(vapply(split(values, table$block), combine, type))
  largest <- function(values) if (all(is.na(values))) NA_real_ else max(values, na.rm = TRUE)
  data.frame(
    block = seq_along(object$blocks),
    size = each(table$position, length, 0L),
    variables = each(sub("\\[.*", "", table$name), function(names) toString(unique(names), width = 40), ""),
    silhouette = each(table$silhouette, mean),
    max_tau = each(table$tau, largest),
    max_rank_rhat = each(table$rank_rhat, largest),
    min_bulk_ess = -each(-table$bulk_ess, largest)
  )
}

as.data.frame.posterior_blocks <- function(x, ...) x$parameters
