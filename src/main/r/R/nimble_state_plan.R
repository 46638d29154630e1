# Chooses the discrete states that random walks sum out, and those random walks. nimble_states.R has the sampler.

# A state that shares children with more states than this, as a switch for the whole model does, is not summed out.
most_neighbours <- 10
# A state may have a parent in the forest if the two have at most this many pairs of values.
most_value_pairs <- 36
# Fewer states than this hardly hold a parameter back, and their random walks would be many.
least_states <- 5
# The largest random walk that learns its independence proposal in a burn-in.
most_collapsed_size <- 20

# The least and the greatest value that each state's sampler visits, which are NA for a count.
state_ranges <- function(model, samplers) {
  range_of <- function(sampler) {
    switch(sampler$name, binary = c(0, 1), categorical = c(1, count_categories(model, sampler)), c(NA_real_, NA_real_))
  }
  matrix(vapply(samplers, range_of, c(0, 0)), ncol = 2, byrow = TRUE)
}

# One row for each state that can be summed out, with its parent, its tree and the work of its part of the sum.
# `densities` has the stochastic nodes that depend on each candidate, and `affected` the nodes that a step calculates.
state_forest <- function(candidates, names, ranges, densities, affected) {
  sizes <- ifelse(is.na(ranges[, 1]), usual_count_values, ranges[, 2] - ranges[, 1] + 1)
  sharers <- split(rep(seq_along(candidates), lengths(densities)), factor(unlist(densities), 1:max(unlist(densities))))
  parent <- tree <- rep(NA_integer_, length(candidates))
  for (s in seq_along(candidates)) {
    neighbours <- setdiff(unlist(sharers[densities[[s]]], use.names = FALSE), s)
    earlier <- neighbours[!is.na(tree[neighbours])]
    if (length(neighbours) > most_neighbours || length(earlier) > 1) next
    if (any(sizes[earlier] * sizes[s] > most_value_pairs)) next
    parent[s] <- earlier[1]
    tree[s] <- c(tree[earlier], s)[1]
  }
  data.frame(
    node = candidates, name = names, parent = names[parent], tree = tree, low = ranges[, 1], high = ranges[, 2],
    work = (1 + sizes * ifelse(is.na(parent), 1, sizes[parent])) * lengths(affected)
  )[!is.na(tree), ]
}

# Adds to a survey the forest, if there is one, and a function that gives the trees with a density among some nodes.
with_forest <- function(found) {
  samplers <- found$samplers
  of_states <- which(samplers$kinds == "state")
  candidates <- intersect(which(is.na(found$untouchable)), unlist(samplers$nodes[of_states]))
  if (length(candidates) < least_states) return(found)
  is_stochastic <- logical(max(unlist(found$dependants)))
  is_stochastic[found$model$getNodeNames(stochOnly = TRUE, returnType = "ids")] <- TRUE
  densities <- lapply(found$dependants, function(ids) ids[is_stochastic[ids]])
  ranges <- state_ranges(found$model, samplers$confs[of_states[match(candidates, unlist(samplers$nodes[of_states]))]])
  forest <- state_forest(
    candidates, found$nodes$names[candidates], ranges, densities[candidates], found$affected[candidates]
  )
  tree_of <- integer()
  tree_of[unlist(densities[forest$node])] <- rep(forest$tree, lengths(densities[forest$node]))
  c(found, list(forest = forest, trees_of = function(ids) setdiff(tree_of[ids], NA)))
}

# Lets a random walk sum out the states of some trees. A state above a node that the random walk moves stays in place.
with_states <- function(walk, moved, trees, found) {
  above <- found$model$getParents(found$nodes$names[moved], upstream = TRUE, stochOnly = TRUE)
  states <- found$forest[found$forest$tree %in% trees & !found$forest$name %in% above, ]
  if (nrow(states) < least_states) return(walk)
  walk$states <- states
  walk$step <- walk$step + sum(states$work)
  walk
}

# The random walks that sum states out. The sum is most of their work, so units that share most of their trees share a
# random walk, and so do all that share any if they are few.
state_walks <- function(units, found) {
  if (is.null(found$forest)) return(list())
  tree_sizes <- tabulate(found$forest$tree)
  units <- lapply(units, function(unit) c(unit, list(trees = found$trees_of(unit$affected))))
  units <- Filter(function(unit) sum(tree_sizes[unit$trees]) >= least_states, units)
  are_few <- sum(lengths(lapply(units, `[[`, "positions"))) <= most_collapsed_size
  groups <- list()
  groups_of_tree <- vector("list", length(tree_sizes))
  for (unit in units) {
    trees <- unit$trees
    shared <- tabulate(c(integer(), unlist(groups_of_tree[trees])), length(groups))
    fits <- function(g) {
      (are_few || 2 * shared[g] >= max(length(trees), length(groups[[g]]$trees))) &&
        groups[[g]]$size + length(unit$positions) <= most_collapsed_size
    }
    g <- c(Filter(fits, which(shared > 0)), length(groups) + 1L)[1]
    group <- if (g <= length(groups)) groups[[g]] else list(size = 0)
    for (tree in setdiff(trees, group$trees)) groups_of_tree[[tree]] <- c(groups_of_tree[[tree]], g)
    groups[[g]] <- list(
      units = c(group$units, list(unit)), trees = union(group$trees, trees), size = group$size + length(unit$positions)
    )
  }
  walks <- lapply(groups, function(group) {
    with_states(walk_over(group$units), nodes_of(group$units), group$trees, found)
  })
  with_own_states(Filter(function(walk) !is.null(walk$states), walks))
}

# The first random walk that sums out a state with few values replaces its sampler, and draws it in every sweep. That
# takes about as long as NIMBLE's samplers do, moves whole trees at once, and gives the sum that the random walk starts
# from.
with_own_states <- function(walks) {
  states <- lapply(walks, function(walk) walk$states$node[!is.na(walk$states$low)])
  owner <- rep(seq_along(walks), lengths(states))[!duplicated(unlist(states))]
  Map(function(walk, w) c(walk, list(own_states = unique(unlist(states))[owner == w])), walks, seq_along(walks))
}

# The nodes of the random walks that share no density with another continuous node. These mix well without a joint move.
nodes_free_of_states <- function(walks, found) {
  sharers <- tabulate(unlist(found$affected[found$shiftable]), max(unlist(found$affected)))
  unlist(lapply(walks, function(walk) {
    own <- tabulate(unlist(found$affected[walk$nodes]), length(sharers))
    reached <- setdiff(unlist(found$affected[c(walk$nodes, walk$states$node)]), found$nodes$ids[walk$nodes])
    if (all(own[reached] == sharers[reached])) walk$nodes
  }))
}
