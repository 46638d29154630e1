# The work of one step, in evaluations of a node: every node that it affects, and the random numbers and copies.
work_of_step <- function(affected, size) length(unique(unlist(affected))) + size + 2

# About how many steps of a random walk give one independent draw of a Gaussian block (Roberts, Gelman and Gilks 1997).
steps_for_a_draw <- function(size) 3 * size + 1

# A function that gives the precision of some positions, conditional on all others. That is a part of the inverse of
# their block's covariance. The export holds nothing between positions of different blocks, so there it is 0.
precision_reader <- function(result) {
  block_of <- result$parameters$block
  slot_of <- integer(length(block_of))
  slot_of[unlist(result$B)] <- sequence(lengths(unclass(result$B)))
  inverses <- lapply(result$covariances, function(covariance) chol2inv(chol(covariance)) * 2.38^2 / nrow(covariance))
  function(positions) {
    precision <- diag(length(positions))
    for (at in if (length(inverses)) split(seq_along(positions), block_of[positions])) {
      slots <- slot_of[positions[at]]
      precision[at, at] <- inverses[[block_of[positions[at[1]]]]][slots, slots]
    }
    precision
  }
}

# A unit is one update of a sweep. It has nodes, their positions, the nodes that it affects, the work that a sweep may
# spend on it, and its lag: the sweeps that it needs for an independent draw of its nodes, given all others.
walk_over <- function(units) {
  field <- function(name) unlist(lapply(units, `[[`, name))
  walk <- list(nodes = field("nodes"), positions = field("positions"), affected = unique(field("affected")))
  size <- length(walk$positions)
  walk$step <- work_of_step(walk$affected, size)
  walk$work <- max(walk$step, sum(field("work")))
  walk$lag <- max(2, steps_for_a_draw(size) * walk$step / walk$work)
  walk
}

# Joins units into random walks wherever that lowers the sum of their autocorrelation times by more than a factor, at
# equal work. A unit adds lag * R[i, b] Q[b, b] R[b, i] to the time of parameter i, so the sum has one term for each
# unit. The candidates are the branches of a tree of the units' partial correlations.
join_where_it_pays <- function(units, precision_of, factor) {
  if (length(units) < 2) return(units)
  positions <- lapply(units, `[[`, "positions")
  all <- unlist(positions)
  partial <- stats::cov2cor(precision_of(all))
  covariance <- chol2inv(chol(partial))
  terms <- partial * tcrossprod(sqrt(diag(covariance))) * crossprod(stats::cov2cor(covariance))
  time_of <- function(unit) {
    at <- match(unit$positions, all)
    unit$lag * sum(terms[at, at])
  }
  owner <- rep(seq_along(units), lengths(positions))
  strength <- sqrt(rowsum(t(rowsum(partial^2, owner)), owner))
  merges <- stats::hclust(stats::as.dist(max(strength) - strength), "average")$merge
  branches <- lapply(units, function(unit) list(leaves = list(unit), best = list(unit), time = time_of(unit)))
  for (m in seq_len(nrow(merges))) {
    pair <- branches[ifelse(merges[m, ] < 0, -merges[m, ], length(units) + merges[m, ])]
    leaves <- c(pair[[1]]$leaves, pair[[2]]$leaves)
    joined <- walk_over(leaves)
    times <- c(apart = pair[[1]]$time + pair[[2]]$time, joined = factor * time_of(joined))
    best <- if (times[["joined"]] < times[["apart"]]) list(joined) else c(pair[[1]]$best, pair[[2]]$best)
    branches[[length(units) + m]] <- list(leaves = leaves, best = best, time = min(times))
  }
  branches[[length(branches)]]$best
}

# The random walks for the nodes of one block. Nodes without a conjugate sampler get random walks in place of their
# samplers. Conjugate nodes keep theirs, and also join a random walk only where that is forecast to halve the
# autocorrelation times.
plan_block <- function(units, is_conjugate, precision_of, divide, join_conjugate) {
  walks <- lapply(units[!is_conjugate], function(unit) walk_over(list(unit)))
  if (length(walks)) walks <- if (divide) join_where_it_pays(walks, precision_of, 1) else list(walk_over(walks))
  if (!join_conjugate || !any(is_conjugate)) return(walks)
  exact <- lapply(units[is_conjugate], function(unit) c(unit, lag = 1))
  conjugate <- nodes_of(exact)
  joined <- join_where_it_pays(c(walks, exact), precision_of, 2)
  joint <- Filter(function(unit) length(unit$nodes) > 1 && any(unit$nodes %in% conjugate), joined)
  c(walks, lapply(joint, c, joint = TRUE))
}

is_joint <- function(walk) isTRUE(walk$joint)

# A collapsed copy of each random walk whose conjugate dependants are independent of each other, as the groups of a
# hierarchical model are. The copy integrates them out. A node's dependants are the nodes that it affects and its
# predictive children, which NIMBLE can be told to count.
integrating_walks <- function(walks, integrable, ids, affected, dependants) {
  conjugate_of <- integer(max(unlist(dependants)))
  conjugate_of[ids[integrable]] <- integrable
  Filter(length, lapply(walks, function(walk) {
    integrated <- setdiff(conjugate_of[walk$affected], c(0, walk$nodes))
    if (length(integrated) == 0 || anyDuplicated(unlist(dependants[integrated]))) return(NULL)
    # A conjugate sampler saves its children's values, which would keep a proposal that is then rejected.
    if (any(ids[walk$nodes] %in% unlist(dependants[integrated]))) return(NULL)
    walk$integrated <- integrated
    walk$step <- walk$step + work_of_step(affected[integrated], 2 * length(integrated))
    walk
  }))
}

# The nodes, moved or integrated out, of the random walks that integrate out all of their free dependants. These mix
# well without a joint move.
collapsed_nodes <- function(integrating, ids, free) {
  unlist(lapply(integrating, function(walk) {
    own <- c(walk$nodes, walk$integrated)
    if (!any(ids[setdiff(free, own)] %in% walk$affected)) own
  }))
}

# A random walk that replaces samplers takes as many steps as their work pays for.
with_own_work <- function(walk) {
  walk$tries <- signif(min(walk$work / walk$step, steps_for_a_draw(length(walk$positions)) / 2), 2)
  walk
}

# Lets some random walks of one kind adapt their numbers of steps, as nimble_tries.R says. Those that replace no sampler
# may together add at most this share to the work of a sweep. The other nodes are taken to need `others_time` sweeps for
# an effective draw.
with_adaptive_tries <- function(walks, sweep_work, share = NA, least = function(most) most / 30, others_time = 3) {
  # A node takes longer in such a sampler, which has more to save and restore, than in NIMBLE's own.
  cost <- 1.5 * sum(vapply(walks, `[[`, 0, "step")) / sweep_work
  lapply(walks, function(walk) {
    if (is.null(walk$tries)) walk$tries <- signif(min(share / cost, steps_for_a_draw(length(walk$positions))), 2)
    walk$triesRule <- list(least = least(walk$tries), most = walk$tries, cost = cost, othersTime = others_time)
    walk
  })
}

# The nodes that may be in a random walk, as units, each in a list with the others of its block. Each part of a
# multivariate node would pay for the whole node, so it stays whole, in the block that has most of it.
units_by_block <- function(block_of, nodes, free, affected, exact) {
  units <- lapply(free, function(node) {
    positions <- nodes$positions[[node]]
    work <- (1 + exact[node]) * work_of_step(affected[node], length(positions))
    list(nodes = node, positions = positions, affected = affected[[node]], work = work)
  })
  home <- vapply(units, function(unit) {
    own <- block_of[unit$positions]
    own[which.max(tabulate(match(own, own)))]
  }, 0L)
  unname(split(units, home))
}

nodes_of <- function(walks) unlist(lapply(walks, `[[`, "nodes"))
