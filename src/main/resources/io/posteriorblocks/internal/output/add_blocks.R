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

control_of <- function(walk, precision_of, informed) {
  is_conditional <- is.null(walk$move) && is.null(walk$followers)
  covariance <- walk$covariance
  if (is.null(covariance)) covariance <- chol2inv(chol(precision_of(walk$positions))) * 2.38^2 / length(walk$positions)
  list(
    propCov = covariance, scales = parameter_scales[walk$positions], tries = walk$tries, pace = walk$pace,
    move = walk$move, firstRate = if (informed && is_conditional) 0.1 else 1
  )
}

add_blocks <- function(conf, conjugate = c("auto", "keep", "block"), divide = TRUE, adaptive = TRUE, print = TRUE,
                       extra = TRUE) {
  conjugate <- match.arg(conjugate)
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

  dependants <- lapply(nodes$ids, model$getDependencies, includePredictive = TRUE, returnType = "ids")
  is_inferred <- !seq_len(max(unlist(dependants))) %in% model$getNodeNames(predictiveOnly = TRUE, returnType = "ids")
  affected <- lapply(dependants, function(ids) ids[is_inferred[ids]])
  units <- units_by_block(nodes, free, affected, exact)
  informed <- !all(vapply(covariances, is_identity, NA))
  precision_of <- precision_reader()
  planned <- unlist(recursive = FALSE, lapply(units, function(block) {
    plan_block(block, exact[nodes_of(block)], precision_of, informed && divide, informed && conjugate == "auto")
  }))
  plain <- Filter(Negate(is_joint), planned)
  leaders <- if (extra) nodes$owner[match(joint_move$leaders, unlist(nodes$positions))]

  is_scalar <- grepl("^conjugate_d(norm|beta|gamma)_", samplers$names[conjugates])
  can_follow <- conjugate_nodes[is_scalar & is.na(untouchable[conjugate_nodes]) & conjugate == "auto"]
  exact_leaders <- Filter(function(unit) exact[unit$nodes] && unit$nodes %in% leaders, unlist(units, FALSE))
  tops <- c(plain, lapply(exact_leaders, function(unit) walk_over(list(unit))))
  followed <- followed_walks(tops, can_follow, nodes$ids, affected, dependants)
  collapsed <- collapsed_nodes(followed, nodes$ids, free)
  moves <- if (length(leaders)) plan_joint_move(model, nodes, free, collapsed, affected)

  # A walk of one untransformed number is no faster than NIMBLE's own.
  has_rw <- seq_along(named) %in% unlist(samplers$nodes[samplers$kinds == "walk" & samplers$names == "RW"])
  is_needed <- function(walk) !identical(parameter_scales[walk$positions], "identity") || !has_rw[walk$nodes]
  plain <- lapply(Filter(is_needed, plain), with_own_work)
  in_plain <- seq_along(named) %in% nodes_of(plain)
  replaced <- replace(samplers$kinds == "walk", conjugates, !stays) &
    vapply(samplers$nodes, function(moved) all(in_plain[moved]), NA)

  leading <- nodes_of(c(moves, followed))
  leads <- vapply(plain, function(walk) all(walk$nodes %in% leading), NA)
  sweep_work <- sum(work_of_samplers(model, nodes, samplers, affected))
  walks <- c(
    plain[!leads],
    # These replace samplers, so they must go on moving their nodes.
    with_pace(plain[leads], sweep_work, least = function(most) 0.2),
    with_pace(lapply(Filter(is_joint, planned), with_own_work), sweep_work),
    with_pace(followed, sweep_work, share = 2),
    with_pace(moves, sweep_work, share = 0.6)
  )
  controls <- lapply(walks, function(walk) {
    followers <- samplers$confs[conjugates[match(walk$followers, conjugate_nodes)]]
    control <- control_of(walk, precision_of, informed)
    c(control, adaptive = adaptive, if (length(followers)) list(followers = follower_builder(conf, followers)))
  })
  targets <- lapply(walks, function(walk) if (is.null(walk$move)) nodes$names[walk$nodes] else walk$move$elements)
  replace_samplers(conf, samplers$indexes[replaced], targets, controls)

  if (print) {
    is_walked <- seq_along(named) %in% nodes_of(walks)
    told <- replace(reasons, free[exact[free]], "conjugate")
    told[exact & is_walked] <- "conjugate, and also in a walk"
    if (conjugate == "block") told[free[exact[free]]] <- "conjugate, and a walk alone may not reach all of its values"
    told[free[has_rw[free] & !in_plain[free]]] <- "no block helps it"
    report_walks(nodes, Filter(function(walk) is.null(walk$move), walks))
    reasons[collapsed] <- "a walk with followers does more for it"
    if (length(leaders)) report_move(nodes, moves, reasons[leaders], is.na(leaders))
    report_kept(nodes, told, named, !is.na(unmovable))
  }
  invisible(conf)
}
