children_of_conjugate <- function(sampler) sampler$control[startsWith(as.character(names(sampler$control)), "dep_")]

is_conjugate <- function(sampler) startsWith(sampler$name, "conjugate_d") && length(children_of_conjugate(sampler)) > 0

is_dynamically_indexed <- function(sampler) endsWith(sampler$name, "_dynamicDeps")

# A user's own sampler may have any name.
is_one_of <- function(sampler, names) {
  sampler$name %in% names &&
    identical(sampler$samplerFunction, getExportedValue("nimble", paste0("sampler_", sampler$name)))
}

has_state_sampler <- function(sampler) is_one_of(sampler, c("binary", "categorical", "slice"))

count_categories <- function(model, sampler) sampler$control$length %||% length(model$getParam(sampler$target, "prob"))

# "walk" for NIMBLE's random walks, "conjugate", "state" and "field" for its samplers of discrete and of CAR nodes, or
# "other".
kind_of <- function(sampler, is_discrete) {
  if (is_conjugate(sampler)) return("conjugate")
  if (is_one_of(sampler, c("RW", "RW_block", "RW_lkj_corr_cholesky", "RW_block_lkj_corr_cholesky"))) return("walk")
  if (is_one_of(sampler, c("CAR_normal", "CAR_proper"))) return("field")
  if (is_discrete && has_state_sampler(sampler)) "state" else "other"
}

# The samplers that a configuration runs: their indexes in it, their names and kinds, and the indexes of the nodes that
# each moves. One that also moves something else, such as data, is of the kind "other".
find_samplers <- function(conf, nodes) {
  indexes <- sort(unique(conf$samplerExecutionOrder))
  samplers <- conf$samplerConfs[indexes]
  targets <- lapply(samplers, function(sampler) setdiff(sampler$targetAsScalar, nodes$implied))
  owners <- nodes$owner[match(unlist(targets), nodes$elements)]
  moved <- unname(split(owners, factor(rep(seq_along(samplers), lengths(targets)), seq_along(samplers))))
  is_discrete <- vapply(moved, function(some) isTRUE(all(nodes$is_discrete[some])), NA)
  kinds <- as.character(Map(kind_of, samplers, is_discrete))
  list(
    indexes = indexes,
    confs = samplers,
    names = vapply(samplers, `[[`, "", "name"),
    kinds = replace(kinds, vapply(moved, anyNA, NA), "other"),
    nodes = lapply(moved, function(some) unique(some[!is.na(some)])),
    elements = unlist(targets)
  )
}

# Whether each node may keep NIMBLE's RW sampler if it is in no block, since ours is no faster on one number. NIMBLE's
# sampler never stops adapting, so in a funnel its step follows the effect's prior and biases the neck, unless the joint
# move takes the chain through the neck quickly.
is_well_served_by_rw <- function(nodes, samplers, affected, moves) {
  has_rw <- seq_along(nodes$ids) %in% unlist(samplers$nodes[samplers$kinds == "walk" & samplers$names == "RW"])
  has_fixed_prior <- tabulate(unlist(affected), max(nodes$ids))[nodes$ids] <= 1
  has_rw & (has_fixed_prior | nodes$names %in% unlist(lapply(moves, function(walk) walk$move$elements)))
}

is_predictive <- function(samplers) vapply(samplers, `[[`, "", "name") == "posterior_predictive"

# Does what buildMCMC would do later, so that the order of execution is final.
put_samplers_in_order <- function(conf) {
  if (!identical(as.integer(conf$samplerExecutionOrder), seq_along(conf$samplerConfs))) return()
  names <- vapply(conf$samplerConfs, `[[`, "", "name")
  is_first <- names == "prior_samples" & nimble::getNimbleOption("MCMCorderPriorSamplesSamplersFirst")
  is_last <- is_predictive(conf$samplerConfs) & nimble::getNimbleOption("MCMCorderPosteriorPredictiveSamplersLast")
  conf$setSamplers(ind = order(is_last - is_first))
}

# The random walks integrate predictive nodes out, and so leave them with values that were drawn for an earlier state.
# These are the ones that would stay so, since no predictive sampler draws them, and that another sampler moves or
# conditions on.
stale_predictive_nodes <- function(conf, samplers) {
  model <- conf$model
  roots <- unlist(lapply(samplers$confs[is_predictive(samplers$confs)], `[[`, "target"))
  fresh <- if (length(roots)) model$getDependencies(roots, downstream = TRUE, includePredictive = TRUE)
  stale <- setdiff(model$getNodeNames(predictiveOnly = TRUE), fresh)
  if (length(stale) == 0) return(NULL)
  used <- c(samplers$elements, unlist(lapply(samplers$confs, children_of_conjugate)))
  intersect(stale, model$expandNodeNames(used))
}

# Removes some samplers and adds random walks. The random walks come after all other samplers but the predictive ones
# that end a sweep, and any other predictive sampler runs again after them. So each given sampler finds the predictive
# nodes at least as fresh as it did in the given order. NIMBLE's removeSamplers would reset the order of execution, and
# so turn on samplers that the user has turned off.
replace_samplers <- function(conf, removed, samplers) {
  if (length(samplers) == 0) return()
  given <- conf$samplerConfs
  executed <- conf$samplerExecutionOrder
  count_before_walks <- function(indexes) max(0, which(!is_predictive(given[indexes])))
  closing <- executed[seq_along(executed) > count_before_walks(executed)]
  again <- setdiff(executed[is_predictive(given[executed])], closing)
  for (one in samplers) conf$addSampler(one$target, type = block_walk(), name = one$name, control = one$control)
  for (sampler in given[again]) conf$addSampler(sampler$target, "posterior_predictive")
  added <- setdiff(seq_along(conf$samplerConfs), seq_along(given))
  changed <- function(indexes) {
    indexes <- append(indexes, added, count_before_walks(indexes))
    indexes[!indexes %in% removed]
  }
  kept <- changed(seq_along(given))
  conf$setSamplers(ind = kept)
  conf$setSamplerExecutionOrder(match(changed(executed), kept))
}

# About how many nodes each sampler evaluates in a sweep, given the nodes that depend on each node.
work_of_samplers <- function(model, samplers, affected) {
  unlist(Map(function(sampler, moved) {
    passes <- switch(sampler$name,
      categorical = count_categories(model, sampler),
      slice = 5,
      CAR_normal = ,
      CAR_proper = 3,
      1
    )
    passes * work_of_step(affected[moved], length(moved))
  }, samplers$confs, samplers$nodes), use.names = FALSE)
}
