listed <- function(names) toString(utils::head(names, 30), width = 60)

report_walks <- function(nodes, walks) {
  cat("Added ", length(walks), " block_walk sampler", if (length(walks) != 1) "s", ".\n", sep = "")
  for (walk in utils::head(walks, 20)) {
    followers <- if (length(walk$followers)) c("; followed by ", listed(nodes$names[walk$followers]))
    cat("  ", listed(nodes$names[walk$nodes]), followers, "\n", sep = "")
  }
  if (length(walks) > 20) cat("  and", length(walks) - 20, "more, which conf$printSamplers() lists\n")
}

report_move <- function(nodes, moves, reasons, is_unknown) {
  if (length(moves) == 0) cat("Added no joint move, since no leader is left that has a node to carry.\n")
  for (walk in moves) {
    leads <- seq_along(walk$move$elements) <= length(walk$positions)
    cat("Added a joint_walk sampler, led by ", toString(walk$move$elements[leads]), ".\n", sep = "")
    cat("  It carries ", sum(!leads), ": ", listed(walk$move$elements[!leads]), "\n", sep = "")
  }
  why <- ifelse(is_unknown, "it is no stochastic node, so --exclude it and fit the move again", reasons)
  cat(sprintf("  %s does not lead (%s)\n", parameter_names[joint_move$leaders], why)[!is.na(why)], sep = "")
}

report_kept <- function(nodes, reasons, named, unmovable) {
  kept <- split(nodes$names[named], reasons[named])
  for (reason in names(kept)) {
    action <- if (reason == no_sampler) "Left alone " else "Kept the samplers of "
    cat(action, length(kept[[reason]]), " (", reason, "): ", listed(kept[[reason]]), "\n", sep = "")
  }
  variables <- sub("\\[.*", "", nodes$names)
  useless <- setdiff(variables[named & unmovable], variables[named & !unmovable])
  if (length(useless)) {
    flags <- paste("--exclude", useless, collapse = " ")
    cat("To leave what no walk can move out of the search, add: ", flags, "\n", sep = "")
  }
}
