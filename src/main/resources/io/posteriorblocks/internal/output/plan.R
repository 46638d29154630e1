# The work of one step, in evaluations of a node: every node that it affects, and the random numbers and copies.
work_of_step <- function(affected, size) length(unique(unlist(affected))) + size + 2

# About how many steps of a walk give one independent draw of a Gaussian block (Roberts, Gelman and Gilks 1997).
steps_for_a_draw <- function(size) 3 * size + 1

# A function that gives the precision of some positions, conditional on all others. That is a part of the inverse of
# their block's covariance. The export holds nothing between positions of different blocks, so there it is 0.
precision_reader <- function() {
  block_of <- slot_of <- integer(length(parameter_names))
  block_of[unlist(blocks)] <- rep(seq_along(blocks), lengths(blocks))
  slot_of[unlist(blocks)] <- sequence(lengths(blocks))
  inverses <- lapply(covariances, function(covariance) chol2inv(chol(covariance)) * 2.38^2 / nrow(covariance))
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

# Joins units into walks wherever that lowers the sum of their autocorrelation times by more than a factor, at equal
# work. A unit adds lag * R[i, b] Q[b, b] R[b, i] to the time of parameter i, so the sum has one term for each unit.
# The candidates are the branches of a tree of the units' partial correlations.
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

# The walks for the nodes of one block. Those without a conjugate sampler get walks that replace their samplers.
# Conjugate nodes keep theirs, and get a further, joint walk only where it is forecast to halve the times.
plan_block <- function(units, is_conjugate, precision_of, divide, join_conjugate) {
  walks <- lapply(units[!is_conjugate], function(unit) walk_over(list(unit)))
  if (length(walks)) walks <- if (divide) join_where_it_pays(walks, precision_of, 1) else list(walk_over(walks))
  if (!join_conjugate || !any(is_conjugate)) return(walks)
  exact <- lapply(units[is_conjugate], function(unit) c(unit, lag = 1))
  conjugate <- unlist(lapply(exact, `[[`, "nodes"))
  joined <- join_where_it_pays(c(walks, exact), precision_of, 2)
  joint <- Filter(function(unit) length(unit$nodes) > 1 && any(unit$nodes %in% conjugate), joined)
  c(walks, lapply(joint, c, joint = TRUE))
}

is_joint <- function(walk) isTRUE(walk$joint)

# Adds a walk with followers for each walk whose conjugate dependants are independent of each other, as the groups of a
# hierarchical model are. It stands in for a joint walk over the same nodes, and inherits the work of that walk.
# A node's dependants are the nodes that it affects and its predictive children, which NIMBLE can be told to count.
add_followed_walks <- function(walks, can_follow, ids, affected, dependants) {
  conjugate_of <- integer(max(unlist(dependants)))
  conjugate_of[ids[can_follow]] <- can_follow
  joint <- vapply(walks, is_joint, NA)
  superseded <- logical(length(walks))
  for (walk in walks[!joint]) {
    followers <- setdiff(conjugate_of[walk$affected], 0)
    if (length(followers) == 0 || anyDuplicated(unlist(dependants[followers]))) next
    # A follower's sampler saves its children's values, which would keep a proposal that the walk then rejects.
    if (any(ids[walk$nodes] %in% unlist(dependants[followers]))) next
    same <- Filter(function(w) all(walks[[w]]$nodes %in% c(walk$nodes, followers)), which(joint & !superseded))
    superseded[same] <- TRUE
    walk$followers <- followers
    walk$step <- walk$step + 3 * work_of_step(affected[followers], 2 * length(followers))
    walk$work <- sum(vapply(walks[same], `[[`, 0, "work"))
    walks[[length(walks) + 1]] <- walk
  }
  walks[setdiff(seq_along(walks), which(superseded))]
}

# Sets the steps that each walk takes in a sweep. A walk spends the work of the samplers that it stands for. Walks mix
# more slowly than exact samplers, so they also share a third of the work of the samplers that stay, unless the trial
# run shows that the slowest nodes are in none of them.
#
# Walks with followers have the first call on that share, and divide their work equally, since a trial run can miss the
# long tail of any one of them. If one has a node that held the trial run far back, they get a further sweep's work.
with_tries <- function(walks, work_of_others) {
  step <- vapply(walks, `[[`, 0, "step")
  work <- vapply(walks, `[[`, 0, "work")
  positions <- lapply(walks, `[[`, "positions")
  useful <- steps_for_a_draw(lengths(positions)) / 2
  followed <- lengths(lapply(walks, `[[`, "followers")) > 0
  plain <- !followed & !vapply(walks, is_joint, NA)
  are_slow <- function(some) any(some) && (length(slowest) == 0 || any(unlist(positions[some]) %in% slowest))
  pool <- sum(work[followed])
  tries <- work / step
  if (are_slow(followed)) {
    pool <- pool + work_of_others / 3 + trial_was_held_back * (work_of_others + sum(work[!followed]))
  } else if (are_slow(plain)) {
    tries[plain] <- tries[plain] + work_of_others / 3 / sum(step[plain])
  }
  tries[followed] <- pool / sum(step[followed])
  tries <- pmin(useful, tries)
  for (w in seq_along(walks)) walks[[w]]$tries <- signif(tries[w], 2)
  # A walk with followers that runs in every sweep leaves nothing to do for the plain walk on its nodes.
  first <- vapply(positions, `[`, 0L, 1)
  walks[tries > 0 & !(plain & first %in% first[followed & tries >= 1])]
}
