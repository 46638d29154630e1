report <- function(nodes, walks, reasons, named, unmovable) {
  listed <- function(indexes) toString(nodes$names[indexes], width = 60)
  cat("Added ", length(walks), " block_walk sampler", if (length(walks) != 1) "s", ".\n", sep = "")
  for (walk in utils::head(walks, 20)) {
    followers <- if (length(walk$followers)) c("; followed by ", listed(walk$followers))
    cat("  ", listed(walk$nodes), followers, "\n", sep = "")
  }
  if (length(walks) > 20) cat("  and", length(walks) - 20, "more, which conf$printSamplers() lists\n")
  kept <- split(which(named), reasons[named])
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

check_names <- function(nodes) {
  blocked <- unlist(blocks)
  unknown <- parameter_names[setdiff(blocked, unlist(nodes$positions))]
  if (length(unknown) == length(blocked)) {
    stop("None of the blocked parameters is a stochastic node of this model.", call. = FALSE)
  }
  if (length(unknown)) warning("Not stochastic nodes, and left out: ", toString(unknown, width = 200), call. = FALSE)
}

# Identity proposals say nothing of the posterior, so they count as none.
is_identity <- function(covariance) all(abs(covariance * nrow(covariance) / 2.38^2 - diag(nrow(covariance))) < 1e-12)

add_blocks <- function(conf, conjugate = c("auto", "keep", "block"), divide = TRUE, adaptive = TRUE, print = TRUE,
                       extra = !trial_was_fast) {
  conjugate <- match.arg(conjugate)
  # Where the draws that the user keeps are nearly independent already, more work in a sweep can only cost time.
  if (!extra && conjugate == "auto") conjugate <- "keep"
  if (!inherits(conf, "MCMCconf")) stop("add_blocks takes the result of configureMCMC(model).", call. = FALSE)
  model <- conf$model
  nodes <- find_nodes(model)
  check_names(nodes)
  put_predictive_samplers_last(conf)
  samplers <- find_samplers(conf, nodes)
  named <- !vapply(nodes$positions, function(positions) all(is.na(positions)), NA)
  unmovable <- reasons_of_model(model, nodes$names)
  untouchable <- reasons_of_configuration(conf, nodes, samplers, unmovable)
  reasons <- reasons_of_blocks(model, nodes, untouchable)
  free <- which(is.na(reasons))
  conjugates <- which(samplers$kinds == "conjugate")
  conjugate_nodes <- vapply(samplers$nodes[conjugates], `[`, 0L, 1)
  stays <- vapply(samplers$confs[conjugates], function(one) conjugate != "block" || is_beyond_a_walk(model, one), NA)
  exact <- seq_along(named) %in% conjugate_nodes[stays]

  dependants <- lapply(nodes$names, model$getDependencies, includePredictive = TRUE, returnType = "ids")
  is_inferred <- !seq_len(max(unlist(dependants))) %in% model$getNodeNames(predictiveOnly = TRUE, returnType = "ids")
  affected <- lapply(dependants, function(ids) ids[is_inferred[ids]])
  units <- lapply(free, function(node) {
    positions <- nodes$positions[[node]]
    work <- (1 + exact[node]) * work_of_step(affected[node], length(positions))
    list(nodes = node, positions = positions, affected = affected[[node]], work = work)
  })
  # Each part of a multivariate node would pay for the whole node, so it stays whole, in the block that has most of it.
  block_of <- rep(seq_along(blocks), lengths(blocks))[match(seq_along(parameter_names), unlist(blocks))]
  home <- vapply(units, function(unit) {
    own <- block_of[unit$positions]
    own[which.max(tabulate(match(own, own)))]
  }, 0L)
  informed <- !all(vapply(covariances, is_identity, NA))
  precision_of <- precision_reader()
  walks <- unlist(recursive = FALSE, lapply(unname(split(seq_along(free), home)), function(members) {
    plan_block(units[members], exact[free[members]], precision_of, informed && divide, informed && conjugate == "auto")
  }))
  if (conjugate == "auto") {
    is_scalar <- grepl("^conjugate_d(norm|beta|gamma)_", samplers$names[conjugates])
    can_follow <- conjugate_nodes[is_scalar & is.na(untouchable[conjugate_nodes])]
    walks <- add_followed_walks(walks, can_follow, nodes$ids, affected, dependants)
  }

  walked <- seq_along(named) %in% unlist(lapply(walks, `[[`, "nodes"))
  replaced <- replace(samplers$kinds == "walk", conjugates, !stays) &
    vapply(samplers$nodes, function(moved) all(walked[moved]), NA)
  walks <- with_tries(walks, extra * sum(work_of_samplers(model, nodes, samplers, affected)[!replaced]))
  controls <- lapply(walks, function(walk) {
    covariance <- chol2inv(chol(precision_of(walk$positions))) * 2.38^2 / length(walk$positions)
    followers <- samplers$confs[conjugates[match(walk$followers, conjugate_nodes)]]
    c(
      list(propCov = covariance, scales = parameter_scales[walk$positions], tries = walk$tries, adaptive = adaptive),
      firstRate = if (informed && !length(followers)) 0.1 else 1,
      if (length(followers)) list(followers = follower_builder(conf, followers))
    )
  })
  replace_samplers(conf, samplers$indexes[replaced], lapply(walks, function(walk) nodes$names[walk$nodes]), controls)

  kept <- free[exact[free]]
  reasons[kept] <- ifelse(walked[kept], "conjugate, and also in a walk", "conjugate")
  if (conjugate == "block") reasons[kept] <- "conjugate, and a walk alone may not reach all of its values"
  if (print) report(nodes, walks, reasons, named, !is.na(unmovable))
  invisible(conf)
}
