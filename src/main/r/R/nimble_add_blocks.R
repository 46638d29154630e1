# Puts a result's blocks and joint move into a NIMBLE configuration.

least_nimble <- "1.4.1"

check_nimble <- function() {
  found <- if (requireNamespace("nimble", quietly = TRUE)) getNamespaceVersion("nimble")
  if (isTRUE(numeric_version(found %||% "0") >= least_nimble)) return(invisible())
  refuse(
    "This needs NIMBLE ", least_nimble, " or later, and R has ", found %||% "none", ". ",
    "Run install.packages(\"nimble\") in a new R session."
  )
}

check_names <- function(nodes, parameters) {
  blocked <- which(!is.na(parameters$block))
  unknown <- parameters$name[setdiff(blocked, unlist(nodes$positions))]
  if (length(unknown) == length(blocked)) {
    stop("None of the blocked parameters is a stochastic node of this model.", call. = FALSE)
  }
  unknown <- unknown[!unspaced(unknown) %in% unspaced(nodes$implied)]
  if (length(unknown)) warning("Not stochastic nodes, and left out: ", toString(unknown, width = 200), call. = FALSE)
}

# Identity proposals say nothing of the posterior, so they count as none.
is_identity <- function(covariance) all(abs(covariance * nrow(covariance) / 2.38^2 - diag(nrow(covariance))) < 1e-12)

control_of <- function(walk, scales, precision_of, informed) {
  is_conditional <- is.null(walk$move) && is.null(walk$integrated) && is.null(walk$states)
  covariance <- walk$covariance
  if (is.null(covariance)) covariance <- chol2inv(chol(precision_of(walk$positions))) * 2.38^2 / length(walk$positions)
  list(
    propCov = covariance, scales = scales[walk$positions], tries = walk$tries, triesRule = walk$triesRule,
    move = walk$move, firstRate = if (informed && is_conditional) 0.1 else 1
  )
}

# All that the plan needs to know of a model and its configuration. Nodes and samplers are known by their indexes.
survey <- function(conf, result, conjugate) {
  model <- conf$model
  nodes <- with_positions(find_nodes(model), result$parameters)
  check_names(nodes, result$parameters)
  put_samplers_in_order(conf)
  samplers <- find_samplers(conf, nodes)
  unmovable <- reasons_of_model(model, nodes)
  untouchable <- reasons_of_configuration(conf, nodes, samplers, unmovable)
  reasons <- reasons_of_blocks(model, nodes, untouchable)
  conjugates <- which(samplers$kinds == "conjugate")
  conjugate_nodes <- vapply(samplers$nodes[conjugates], `[`, 0L, 1)
  stays <- vapply(samplers$confs[conjugates], function(one) conjugate != "block" || is_beyond_a_walk(model, one), NA)
  is_scalar <- grepl("^conjugate_d(norm|beta|gamma)_", samplers$names[conjugates])
  dependants <- lapply(nodes$ids, model$getDependencies, includePredictive = TRUE, returnType = "ids")
  is_inferred <- !seq_len(max(unlist(dependants))) %in% model$getNodeNames(predictiveOnly = TRUE, returnType = "ids")
  is_field <- nodes$distributions %in% car_fields
  # Only NIMBLE's CAR sampler keeps a field's sum at 0, and the joint move's Jacobian relies on that.
  has_walk <- seq_along(reasons) %in% unlist(samplers$nodes[samplers$kinds == "walk"])
  reasons[is.na(reasons) & is_field & has_walk] <- "a CAR field that has a random walk"
  shiftable <- which(is.na(reasons))
  reasons[is.na(reasons) & is_field] <- "a CAR field, which only the joint move changes"
  list(
    model = model, nodes = nodes, samplers = samplers, unmovable = unmovable, untouchable = untouchable,
    reasons = reasons, dependants = dependants, affected = lapply(dependants, function(ids) ids[is_inferred[ids]]),
    # The nodes that a random walk or the joint move may change, and whether each node keeps a conjugate sampler.
    free = which(is.na(reasons)), shiftable = shiftable, exact = seq_along(reasons) %in% conjugate_nodes[stays],
    integrable = conjugate_nodes[is_scalar & is.na(untouchable[conjugate_nodes]) & conjugate == "auto"],
    conjugate_of = conjugates[match(seq_along(reasons), conjugate_nodes)],
    replaceable = replace(samplers$kinds %in% c("walk", "state"), conjugates, !stays)
  )
}

# The random walks to add, given the nodes that are to lead the joint move.
plan_walks <- function(found, result, leaders, precision_of, divide, join_conjugate) {
  nodes <- found$nodes
  affected <- found$affected
  units <- units_by_block(result$parameters$block, nodes, found$free, affected, found$exact)
  planned <- unlist(recursive = FALSE, lapply(units, function(block) {
    plan_block(block, found$exact[nodes_of(block)], precision_of, divide, join_conjugate)
  }))
  plain <- Filter(Negate(is_joint), planned)
  exact_leaders <- Filter(function(unit) found$exact[unit$nodes] && unit$nodes %in% leaders, unlist(units, FALSE))
  tops <- c(plain, lapply(exact_leaders, function(unit) walk_over(list(unit))))
  integrating <- integrating_walks(tops, found$integrable, nodes$ids, affected, found$dependants)
  collapsed <- collapsed_nodes(integrating, nodes$ids, found$free)
  summing <- state_walks(Filter(function(unit) join_conjugate || !found$exact[unit$nodes], unlist(units, FALSE)), found)
  collapsed <- c(collapsed, nodes_free_of_states(summing, found))
  moves <- if (length(leaders)) plan_joint_move(result, found, collapsed)
  beside_conjugates <- Filter(function(walk) is_joint(walk) && !all(walk$nodes %in% collapsed), planned)

  keeps_rw <- is_well_served_by_rw(nodes, found$samplers, affected, moves)
  leading <- nodes_of(c(moves, integrating, summing))
  # Our sampler can give up steps to one that does more for its node, which NIMBLE's RW sampler cannot.
  keeps_rw[leading] <- FALSE
  is_needed <- function(walk) !identical(nodes$scales[walk$positions], "identity") || !keeps_rw[walk$nodes]
  plain <- lapply(Filter(is_needed, plain), with_own_work)
  leads <- vapply(plain, function(walk) all(walk$nodes %in% leading), NA)
  sweep_work <- sum(work_of_samplers(found$model, found$samplers, affected))
  is_all_collapsed <- all(found$shiftable %in% collapsed)
  walks <- c(
    plain[!leads],
    # These replace samplers, so they must go on moving their nodes.
    with_adaptive_tries(plain[leads], sweep_work, least = function(most) 0.2),
    with_adaptive_tries(lapply(beside_conjugates, with_own_work), sweep_work),
    with_adaptive_tries(integrating, sweep_work, share = 2),
    with_adaptive_tries(summing, sweep_work, share = 4, others_time = if (is_all_collapsed) 1 else 3),
    with_adaptive_tries(moves, sweep_work, share = if (is.null(moves[[1]]$states)) 0.6 else 2)
  )
  taken_over <- seq_along(nodes$ids) %in% c(nodes_of(plain), unlist(lapply(summing, `[[`, "own_states")))
  list(walks = walks, collapsed = collapsed, taken_over = taken_over)
}

add_blocks <- function(conf, result, conjugate = c("auto", "keep", "block"), divide = TRUE, adaptive = TRUE,
                       print = TRUE, extra = TRUE) {
  check_nimble()
  result <- check_result(result)
  conjugate <- match.arg(conjugate)
  if (!extra && conjugate == "auto") conjugate <- "keep"
  if (!inherits(conf, "MCMCconf")) stop("add_blocks takes the result of configureMCMC(model).", call. = FALSE)
  found <- survey(conf, result, conjugate)
  if (extra) found <- with_forest(found)
  nodes <- found$nodes
  samplers <- found$samplers
  leaders <- if (extra) nodes$owner[match(leader_positions(result), unlist(nodes$positions))]
  informed <- !all(vapply(result$covariances, is_identity, NA))
  precision_of <- precision_reader(result)
  plan <- plan_walks(found, result, leaders, precision_of, informed && divide, informed && conjugate == "auto")

  added <- lapply(plan$walks, function(walk) {
    control <- c(control_of(walk, nodes$scales, precision_of, informed), adaptive = adaptive)
    conjugates <- samplers$confs[found$conjugate_of[walk$integrated]]
    if (length(conjugates)) control$integrators <- conjugate_builder(conf, conjugates)
    if (!is.null(walk$states)) control$integrators <- state_builder(conf, walk$states)
    control$integratedNames <- nodes$names[c(walk$integrated, walk$states$node)]
    control$ownStates <- nodes$names[walk$own_states]
    list(
      name = if (is.null(walk$move)) "block_walk" else "joint_walk",
      target = walk$move$elements %||% nodes$names[c(walk$nodes, walk$own_states)], control = control
    )
  })
  replaced <- found$replaceable & vapply(samplers$nodes, function(moved) all(plan$taken_over[moved]), NA)
  replace_samplers(conf, samplers$indexes[replaced], added)
  if (print) report(found, plan, result, leaders, conjugate)
  invisible(conf)
}
