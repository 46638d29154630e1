children_of_conjugate <- function(sampler) sampler$control[startsWith(as.character(names(sampler$control)), "dep_")]

is_conjugate <- function(sampler) startsWith(sampler$name, "conjugate_d") && length(children_of_conjugate(sampler)) > 0

is_dynamically_indexed <- function(sampler) endsWith(sampler$name, "_dynamicDeps")

# "walk" for NIMBLE's random walks, "conjugate", or "other". A user's own sampler may have any name.
kind_of <- function(sampler) {
  is_one <- function(generator) identical(sampler$samplerFunction, generator)
  if (is_conjugate(sampler)) return("conjugate")
  if (is_one(nimble::sampler_RW) || is_one(nimble::sampler_RW_block)) "walk" else "other"
}

# The samplers that a configuration runs: their indexes in it, their names and kinds, and the indexes of the nodes that
# each moves. One that also moves something else, such as data, is of the kind "other".
find_samplers <- function(conf, nodes) {
  indexes <- sort(unique(conf$samplerExecutionOrder))
  samplers <- conf$samplerConfs[indexes]
  targets <- lapply(samplers, `[[`, "targetAsScalar")
  owners <- nodes$owner[match(unlist(targets), nodes$elements)]
  moved <- unname(split(owners, factor(rep(seq_along(samplers), lengths(targets)), seq_along(samplers))))
  list(
    indexes = indexes,
    confs = samplers,
    names = vapply(samplers, `[[`, "", "name"),
    kinds = replace(vapply(samplers, kind_of, ""), vapply(moved, anyNA, NA), "other"),
    nodes = lapply(moved, function(some) unique(some[!is.na(some)])),
    elements = unlist(targets)
  )
}

# Whether each node may keep NIMBLE's RW sampler if it is in no block, since a walk of one number is no faster. That
# sampler never stops adapting, so in a funnel it follows the effect's prior and biases the neck, unless the joint move
# hurries the chain through.
is_well_served_by_rw <- function(nodes, samplers, affected, moves) {
  has_rw <- seq_along(nodes$ids) %in% unlist(samplers$nodes[samplers$kinds == "walk" & samplers$names == "RW"])
  has_fixed_prior <- tabulate(unlist(affected), max(nodes$ids))[nodes$ids] <= 1
  has_rw & (has_fixed_prior | nodes$names %in% unlist(lapply(moves, function(walk) walk$move$elements)))
}

is_predictive <- function(samplers) vapply(samplers, `[[`, "", "name") == "posterior_predictive"

# The walks integrate predictive nodes out, so they go just before the first sampler that draws those anew.
count_before_walks <- function(samplers) sum(cumsum(is_predictive(samplers)) == 0)

# Does what buildMCMC would do later, so that the order of execution is final.
put_predictive_samplers_last <- function(conf) {
  has_default_order <- identical(as.integer(conf$samplerExecutionOrder), seq_along(conf$samplerConfs))
  if (has_default_order && nimble::getNimbleOption("MCMCorderPosteriorPredictiveSamplersLast")) {
    conf$setSamplers(ind = order(is_predictive(conf$samplerConfs)))
  }
}

# The predictive nodes that are not drawn anew straight after the walks.
stale_predictive_nodes <- function(conf) {
  running <- conf$samplerConfs[conf$samplerExecutionOrder]
  straight_after <- is_predictive(running) & cumsum(!is_predictive(running)) == count_before_walks(running)
  roots <- unlist(lapply(running[straight_after], `[[`, "target"))
  fresh <- if (length(roots)) conf$model$getDependencies(roots, downstream = TRUE, includePredictive = TRUE)
  setdiff(conf$model$getNodeNames(predictiveOnly = TRUE), fresh)
}

# Removes some samplers and adds walks. NIMBLE's removeSamplers would reset the order of execution, and so turn on
# samplers that the user has turned off.
replace_samplers <- function(conf, removed, targets, controls) {
  added <- length(conf$samplerConfs) + seq_along(targets)
  changed <- function(indexes) {
    indexes <- append(indexes, added, count_before_walks(conf$samplerConfs[indexes]))
    indexes[!indexes %in% removed]
  }
  listed <- changed(seq_along(conf$samplerConfs))
  executed <- changed(conf$samplerExecutionOrder)
  for (w in seq_along(targets)) {
    name <- if (is.null(controls[[w]]$move)) "block_walk" else "joint_walk"
    conf$addSampler(targets[[w]], type = block_walk, name = name, control = controls[[w]])
  }
  conf$setSamplers(ind = listed)
  conf$setSamplerExecutionOrder(match(executed, listed))
}

# About how many nodes each sampler evaluates in a sweep, given the nodes that depend on each node.
work_of_samplers <- function(model, nodes, samplers, affected) {
  unlist(Map(function(name, moved) {
    passes <- switch(name,
      categorical = tryCatch(length(model$getParam(nodes$names[moved[1]], "prob")), error = function(no_prob) 5),
      slice = 5,
      1
    )
    passes * work_of_step(affected[moved], length(moved))
  }, samplers$names, samplers$nodes), use.names = FALSE)
}
