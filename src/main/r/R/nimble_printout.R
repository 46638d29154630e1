# What add_blocks() prints.

report <- function(found, plan, result, leaders, conjugate) {
  nodes <- found$nodes
  is_move <- vapply(plan$walks, function(walk) !is.null(walk$move), NA)
  report_walks(nodes, plan$walks[!is_move])
  if (length(leaders)) {
    reasons <- replace(found$reasons, plan$collapsed, "a sampler above integrates its dependants out")[leaders]
    reasons[is.na(leaders)] <- "it is no stochastic node, so --exclude it and fit the move again"
    report_move(nodes, plan$walks[is_move], result$parameters$name[leader_positions(result)], reasons)
  }
  reasons <- found$reasons
  kept <- is.na(reasons) & !plan$taken_over
  reasons[kept] <- ifelse(found$exact[kept], "conjugate", "no block helps it")
  reasons[kept & found$exact & seq_along(kept) %in% nodes_of(plan$walks)] <- "conjugate, and also in a block update"
  if (conjugate == "block") reasons[kept & found$exact] <- "conjugate, and a random walk may miss some of its values"
  report_kept(nodes, reasons, !is.na(found$unmovable) | nodes$is_discrete)
}

describe_integrated <- function(nodes, walk) {
  if (length(walk$integrated)) return(paste("; integrates out", listed(nodes$names[walk$integrated])))
  if (!is.null(walk$states)) paste0("; sums out ", nrow(walk$states), " states: ", listed(walk$states$name))
}

report_walks <- function(nodes, walks) {
  cat("Added ", length(walks), " block_walk sampler", if (length(walks) != 1) "s", ".\n", sep = "")
  for (walk in utils::head(walks, 20)) {
    cat("  ", listed(nodes$names[walk$nodes]), describe_integrated(nodes, walk), "\n", sep = "")
  }
  if (length(walks) > 20) cat("  and", length(walks) - 20, "more, which conf$printSamplers() lists\n")
}

report_move <- function(nodes, moves, leaders, reasons) {
  if (length(moves) == 0) {
    cat("Left out the joint move", if (anyNA(reasons)) ", which would shift no other node", ".\n", sep = "")
  }
  for (walk in moves) {
    leads <- seq_along(walk$move$elements) <= length(walk$positions)
    cat("Added a joint_walk sampler, led by ", toString(walk$move$elements[leads]), ".\n", sep = "")
    shifted <- listed(walk$move$elements[!leads])
    cat("  It shifts and rescales ", sum(!leads), ": ", shifted, describe_integrated(nodes, walk), "\n", sep = "")
  }
  cat(sprintf("  %s does not lead (%s)\n", leaders, reasons)[!is.na(reasons)], sep = "")
}

report_kept <- function(nodes, reasons, unmovable) {
  named <- !vapply(nodes$positions, function(positions) all(is.na(positions)), NA)
  kept <- split(nodes$names[named], reasons[named])
  for (reason in names(kept)) {
    action <- if (reason == no_sampler) "Left alone " else "Kept the samplers of "
    cat(action, length(kept[[reason]]), " (", reason, "): ", listed(kept[[reason]]), "\n", sep = "")
  }
  variables <- sub("\\[.*", "", nodes$names)
  useless <- setdiff(variables[named & unmovable], variables[named & !unmovable])
  if (length(useless)) {
    flags <- paste("--exclude", useless, collapse = " ")
    cat("To leave what no random walk can move out of the search, add: ", flags, "\n", sep = "")
  }
}
