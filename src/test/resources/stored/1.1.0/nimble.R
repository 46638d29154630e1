# Blocks for NIMBLE, written by Posterior Blocks. After library(nimble) and source("nimble.R"):
#   conf <- configureMCMC(model)
#   add_blocks(conf)
# It prints which nodes it blocked, and which kept their samplers and why. The data are at the end.

add_blocks <- local({
# A list of integer vectors from text with one vector on each line.
read_positions <- function(text) {
  lines <- strsplit(text, "\n", fixed = TRUE)[[1]][-1]
  lapply(strsplit(lines, " ", fixed = TRUE), as.integer)
}

# A list of symmetric matrices from text with one matrix on each line. A line is the upper triangle, column by column,
# as big-endian doubles in base 64, which is exact and half as long as decimals.
read_matrices <- function(text, sizes) {
  digit_of <- integer(127)
  digit_of[utf8ToInt(paste(c(LETTERS, letters, 0:9, "+", "/"), collapse = ""))] <- 0:63
  Map(function(line, size) {
    words <- drop(64^(3:0) %*% matrix(digit_of[utf8ToInt(line)], 4))
    bytes <- writeBin(as.integer(words), raw(), endian = "big")[c(FALSE, TRUE, TRUE, TRUE)]
    m <- matrix(0, size, size)
    m[upper.tri(m, diag = TRUE)] <- readBin(bytes, "double", size * (size + 1) / 2, endian = "big")
    m[lower.tri(m)] <- t(m)[lower.tri(m)]
    m
  }, strsplit(text, "\n", fixed = TRUE)[[1]][-1], sizes, USE.NAMES = FALSE)
}

# Defines the sampler: random-walk Metropolis on a block, with each element on its own, the log or the logit scale.
#
# A move has a random direction and a nearly fixed length, so that no evaluation is spent on a tiny move (Yang and
# Rodriguez 2013). The proposal adapts by the robust adaptive Metropolis rule (Vihola 2012). That rule learns from
# acceptance rates, so it tends to the block's conditional shape, where a sample covariance would give the marginal one.
#
# A walk may have followers: conjugate nodes that are independent of each other given the rest. The joint density over
# their conditional densities is the density with the followers integrated out. So the walk decides by that, and draws
# the followers anew after each move. It is the move of NIMBLE's crossLevel sampler, with draws only on acceptance.
#
# The control list has propCov, scales (identity, log or logit), tries (steps in a sweep, which may be a fraction),
# adaptive, firstRate (how fast the proposal's shape adapts at first) and followers (a function that builds them).
define_walk <- function() nimble::nimbleFunction(
  contains = nimble::sampler_BASE,
  setup = function(model, mvSaved, target, control) {
    elements <- model$expandNodeNames(target, returnScalarComponents = TRUE)
    d <- length(elements)
    affected <- model$getDependencies(target)
    # The target's own densities come first, so that nothing else is computed from a value outside their support.
    own <- affected[seq_len(max(match(model$expandNodeNames(target), affected)))]
    later <- setdiff(affected, own)
    stochastic <- affected[model$isStoch(affected)]
    computed <- setdiff(affected, stochastic)
    followers <- nimble::nimbleFunctionList(follower_base)
    built <- if (is.null(control$followers)) list() else control$followers(model, mvSaved)
    for (f in seq_along(built)) followers[[f]] <- built[[f]]
    # With its followers integrated out, a scale parameter often has a long tail, so some moves are up to 5 times longer.
    leaps <- if (length(built)) 0.3 else 0
    tries <- control$tries
    due <- 0
    adaptive <- control$adaptive
    goal <- 0.234 + 0.066 / d
    delay <- (d / control$firstRate)^1.5
    # NIMBLE compiles a vector of one element as a scalar, so each has a spare element.
    scales <- c(match(control$scales, c("identity", "log", "logit")) - 1, 0)
    direction <- numeric(d + 1)
    move <- numeric(d + 1)
    firstRoot <- matrix(0, d + 1, d + 1)
    firstRoot[1:d, 1:d] <- t(chol(control$propCov))
    root <- firstRoot
    stretch <- 1
    steps <- 0
  },
  run = function() {
    due <<- due + tries
    while (due >= 1) {
      due <<- due - 1
      ratio <- 0
      for (f in seq_along(followers)) ratio <- ratio + followers[[f]]$logDensity()
      leap <- runif(1, 0, 1) < leaps
      ratio <- ratio + propose(leap)
      if (ratio > -Inf) ratio <- ratio + model$calculateDiff(own)
      if (ratio > -Inf) ratio <- ratio + model$calculateDiff(later)
      if (ratio > -Inf) for (f in seq_along(followers)) ratio <- ratio - followers[[f]]$logDensity()
      chance <- 0
      if (ratio > -Inf) chance <- exp(min(0, ratio))
      if (runif(1, 0, 1) < chance) {
        nimCopy(from = model, to = mvSaved, row = 1, nodes = elements, logProb = FALSE)
        nimCopy(from = model, to = mvSaved, row = 1, nodes = computed, logProb = FALSE)
        nimCopy(from = model, to = mvSaved, row = 1, nodes = stochastic, logProbOnly = TRUE)
        for (f in seq_along(followers)) followers[[f]]$run()
      } else {
        nimCopy(from = mvSaved, to = model, row = 1, nodes = elements, logProb = FALSE)
        nimCopy(from = mvSaved, to = model, row = 1, nodes = computed, logProb = FALSE)
        nimCopy(from = mvSaved, to = model, row = 1, nodes = stochastic, logProbOnly = TRUE)
      }
      if (adaptive & !leap) adapt(chance - goal)
    }
  },
  methods = list(
    # Puts a proposal into the model. Returns the log ratio of the Jacobians, or -Inf if a value rounds to its bound.
    propose = function(leap = logical()) {
      returnType(double())
      squares <- 0
      for (i in 1:d) {
        direction[i] <<- rnorm(1, 0, 1)
        squares <- squares + direction[i] * direction[i]
      }
      for (i in 1:d) {
        direction[i] <<- direction[i] / sqrt(squares)
        move[i] <<- 0
      }
      for (j in 1:d) for (i in 1:d) move[i] <<- move[i] + root[i, j] * direction[j]
      distance <- stretch * (sqrt(d) + rnorm(1, 0, 0.3))
      if (leap) distance <- distance * 5^runif(1, 0, 1)
      x <- values(model, elements)
      jacobian <- 0
      for (i in 1:d) {
        shift <- distance * move[i]
        if (scales[i] == 0) {
          x[i] <- x[i] + shift
        } else {
          # An initial value on a bound would be infinite on this scale, and could never move.
          old <- x[i]
          if (old <= 0) old <- 1e-15
          if (scales[i] == 1) {
            x[i] <- old * exp(shift)
            jacobian <- jacobian + shift
            if (x[i] <= 0 | x[i] == Inf) return(-Inf)
          } else {
            if (old >= 1) old <- 1 - 1e-15
            odds <- exp(shift)
            total <- 1 - old + old * odds
            x[i] <- old * odds / total
            jacobian <- jacobian + shift - 2 * log(total)
            if (!(x[i] > 0 & x[i] < 1)) return(-Inf)
          }
        }
      }
      values(model, elements) <<- x
      return(jacobian)
    },
    # Widens the proposal after a likely move and narrows it after an unlikely one, in all directions and in the move's.
    adapt = function(surplus = double()) {
      steps <<- steps + 1
      stretch <<- stretch * exp(surplus * (steps + 10)^(-2 / 3))
      change <- sqrt(1 + surplus * d * (steps + delay)^(-2 / 3)) - 1
      for (j in 1:d) for (i in 1:d) root[i, j] <<- root[i, j] + change * move[i] * direction[j]
    },
    reset = function() {
      root <<- firstRoot
      stretch <<- 1
      steps <<- 0
      due <<- 0
    }
  )
)

# Defines a wrapper of a conjugate sampler, so that samplers of different classes can be in one list.
define_follower <- function() nimble::nimbleFunction(
  contains = follower_base,
  setup = function(sampler) {},
  run = function() {
    sampler$run()
  },
  methods = list(logDensity = function() {
    returnType(double())
    density <- sampler$getPosteriorLogDensity()
    return(density)
  })
)

# NIMBLE's classes are defined at their first use, so that this file loads without NIMBLE and each is compiled once.
delayedAssign("block_walk", define_walk())
delayedAssign("follower_base", nimble::nimbleFunctionVirtual(methods = list(logDensity = function() {
  returnType(double())
})))
follower_classes <- new.env()

# A function that builds the followers from the configurations of their conjugate samplers.
follower_builder <- function(samplers) {
  force(samplers)
  function(model, mvSaved) lapply(samplers, function(sampler) {
    if (is.null(follower_classes[[sampler$name]])) follower_classes[[sampler$name]] <- define_follower()
    follower_classes[[sampler$name]](sampler$buildSampler(model, mvSaved))
  })
}

# The model's unobserved stochastic nodes, and their scalar elements with the position of each in the trial run.
# NIMBLE evaluates the names that it is given, so the trial run's names are only ever compared with the model's own.
find_nodes <- function(model) {
  nodes <- model$getNodeNames(stochOnly = TRUE, includeData = FALSE)
  parts <- as.list(nodes)
  multivariate <- grepl(":", nodes, fixed = TRUE)
  parts[multivariate] <- lapply(nodes[multivariate], model$expandNodeNames, returnScalarComponents = TRUE)
  elements <- as.character(unlist(parts))
  owner <- rep(seq_along(nodes), lengths(parts))
  unspaced <- function(text) gsub(" ", "", text, fixed = TRUE)
  position <- match(unspaced(elements), unspaced(parameter_names))
  position[!position %in% unlist(blocks)] <- NA
  ids <- model$getNodeNames(stochOnly = TRUE, includeData = FALSE, returnType = "ids")
  list(names = nodes, ids = ids, elements = elements, owner = owner, positions = unname(split(position, owner)))
}

# The kind of each sampler of a configuration, and the indexes of the nodes that it moves.
find_samplers <- function(conf, nodes) {
  samplers <- conf$getSamplers()
  targets <- lapply(samplers, function(sampler) sampler$targetAsScalar)
  owners <- nodes$owner[match(unlist(targets), nodes$elements)]
  moved <- split(owners, factor(rep(seq_along(samplers), lengths(targets)), seq_along(samplers)))
  names <- vapply(samplers, function(sampler) sampler$name, "")
  list(
    confs = samplers,
    names = names,
    kinds = sub("^conjugate_.*", "conjugate", names),
    nodes = lapply(unname(moved), function(indexes) unique(indexes[!is.na(indexes)]))
  )
}

# Why a random walk cannot move each node, or NA where it can.
reasons_of_model <- function(model, names) {
  declaration <- model$getDeclID(names)
  first <- !duplicated(declaration)
  reasons <- vapply(names[first], function(name) {
    distribution <- unname(model$getDistribution(name))
    if (model$isDiscrete(name)) return("discrete")
    # Other multivariate distributions have constraints, such as a fixed sum, that any random move would break.
    free <- !model$isMultivariate(name) || distribution %in% c("dmnorm", "dmnormAD", "dmvt")
    if (free) NA_character_ else paste(distribution, "needs its own sampler")
  }, "", USE.NAMES = FALSE)[match(declaration, declaration[first])]
  reasons[names %in% model$getNodeNames(predictiveOnly = TRUE)] <- "posterior predictive"
  reasons[names %in% model$getMixedDataNodeNames()] <- "partly observed"
  reasons
}

# Whether a walk on these scales reaches every value that the model allows a node. If not, it would cut the posterior.
covers_support <- function(model, name, scales) {
  bound <- function(side, unknown) {
    expression <- model$getDeclInfo(name)[[1]]$boundExprs[[paste0(side, "_")]]
    if (is.numeric(expression)) return(expression)
    if (is.null(expression) || any(all.vars(expression) %in% model$getVarNames())) return(unknown)
    model$getBound(name, side)
  }
  isTRUE(bound("lower", -Inf) >= 0 && (all(scales != "logit") || bound("upper", Inf) <= 1))
}

# Why each node that the blocks name must keep its sampler, or NA where it need not.
reasons_to_keep <- function(model, nodes, samplers, named, reasons) {
  for (s in which(!samplers$kinds %in% c("RW", "RW_block", "conjugate"))) {
    open <- samplers$nodes[[s]][is.na(reasons[samplers$nodes[[s]]])]
    reasons[open] <- paste("has the sampler", samplers$kinds[s])
  }
  reasons[is.na(reasons) & vapply(nodes$positions, anyNA, NA)] <- "the blocks cover only a part"
  for (node in which(named & is.na(reasons))) {
    own <- parameter_scales[nodes$positions[[node]]]
    if (any(own != "identity") && !covers_support(model, nodes$names[node], own)) {
      reasons[node] <- "the model allows values outside the range of its --transform"
    }
  }
  reasons
}

# About how many nodes each sampler evaluates in a sweep, given the nodes that depend on each node.
work_of_samplers <- function(model, nodes, samplers, affected) {
  unlist(Map(function(kind, moved) {
    passes <- switch(kind,
      categorical = length(model$getParam(nodes$names[moved[1]], "prob")),
      slice = 5,
      conjugate = 2,
      1
    )
    passes * work_of_step(affected[moved], length(moved))
  }, samplers$kinds, samplers$nodes), use.names = FALSE)
}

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
add_followed_walks <- function(walks, can_follow, ids, affected) {
  conjugate_of <- integer(max(unlist(affected)))
  conjugate_of[ids[can_follow]] <- can_follow
  joint <- vapply(walks, is_joint, NA)
  superseded <- logical(length(walks))
  for (walk in walks[!joint]) {
    followers <- setdiff(conjugate_of[walk$affected], 0)
    if (length(followers) == 0 || anyDuplicated(unlist(affected[followers]))) next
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

report <- function(nodes, walks, reasons, named, unmovable) {
  listed <- function(indexes) toString(nodes$names[indexes], width = 60)
  cat("Added ", length(walks), " block_walk sampler", if (length(walks) != 1) "s", ".\n", sep = "")
  for (walk in utils::head(walks, 20)) {
    cat("  ", listed(walk$nodes), if (length(walk$followers)) c("; followed by ", listed(walk$followers)), "\n", sep = "")
  }
  if (length(walks) > 20) cat("  and", length(walks) - 20, "more, which conf$printSamplers() lists\n")
  kept <- split(which(named), reasons[named])
  for (reason in names(kept)) {
    cat("Kept the samplers of ", length(kept[[reason]]), " (", reason, "): ", listed(kept[[reason]]), "\n", sep = "")
  }
  variables <- sub("\\[.*", "", nodes$names)
  useless <- setdiff(variables[named & unmovable], variables[named & !unmovable])
  if (length(useless)) {
    cat("To leave what no walk can move out of the search, add: ", paste("--exclude", useless, collapse = " "), "\n", sep = "")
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
  samplers <- find_samplers(conf, nodes)
  named <- !vapply(nodes$positions, function(positions) all(is.na(positions)), NA)
  unmovable <- reasons_of_model(model, nodes$names)
  reasons <- reasons_to_keep(model, nodes, samplers, named, unmovable)
  free <- which(named & is.na(reasons))
  exact <- seq_along(named) %in% unlist(samplers$nodes[samplers$kinds == "conjugate"]) & conjugate != "block"

  affected <- lapply(nodes$names, model$getDependencies, includePredictive = FALSE, returnType = "ids")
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
    can_follow <- unlist(samplers$nodes[grepl("^conjugate_d(norm|beta|gamma)_", samplers$names)])
    walks <- add_followed_walks(walks, can_follow, nodes$ids, affected)
  }

  walked <- seq_along(named) %in% unlist(lapply(walks, `[[`, "nodes"))
  replaced <- samplers$kinds %in% c("RW", "RW_block", if (conjugate == "block") "conjugate") &
    vapply(samplers$nodes, function(moved) length(moved) > 0 && all(walked[moved]), NA)
  walks <- with_tries(walks, extra * sum(work_of_samplers(model, nodes, samplers, affected)[!replaced]))
  conjugate_samplers <- samplers$confs[samplers$kinds == "conjugate"]
  conjugate_nodes <- vapply(samplers$nodes[samplers$kinds == "conjugate"], `[`, 0L, 1)
  controls <- lapply(walks, function(walk) {
    covariance <- chol2inv(chol(precision_of(walk$positions))) * 2.38^2 / length(walk$positions)
    followers <- conjugate_samplers[match(walk$followers, conjugate_nodes)]
    c(
      list(propCov = covariance, scales = parameter_scales[walk$positions], tries = walk$tries, adaptive = adaptive),
      firstRate = if (informed && !length(followers)) 0.1 else 1,
      if (length(followers)) list(followers = follower_builder(followers))
    )
  })
  if (any(replaced)) conf$removeSamplers(ind = which(replaced))
  for (w in seq_along(walks)) {
    conf$addSampler(nodes$names[walks[[w]]$nodes], type = block_walk, name = "block_walk", control = controls[[w]])
  }

  conjugates <- free[exact[free]]
  reasons[conjugates] <- ifelse(walked[conjugates], "conjugate, and also in a walk", "conjugate")
  if (print) report(nodes, walks, reasons, named, !is.na(unmovable))
  invisible(conf)
}


parameter_names <- c("x1", "x2", "fixed", "x3", "x4", "x5", "x6", "x7", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16", "x17", "x18", "x19", "x20", "x21", "x22", "x23", "x24")
parameter_scales <- rep("identity", length(parameter_names))
trial_was_fast <- TRUE
trial_was_held_back <- FALSE
slowest <- unlist(read_positions("
1 2 4 5 6 7 8 9 11 12 13 14 15 17 18 19 20 21 22 23 24 25
"))
blocks <- read_positions("
1 2 4 5 6 7 8 17 25
9 18
11 12 13 20 21 22 23 24
14 15 19
")
covariances <- read_matrices(sizes = lengths(blocks), "
P+j70Jz2TCY/4iK7jcuKlT/scboW7fyiP+Mr/z/vxVI/4uIShrkGFj/y7fui5goOP+GJCBH5NPg/4k+Vfm/nmT/io5sTw7EMP/FTbqgsqJ+/4FOZKqVtF7/fviRkv8ckv+NClw7I596/3p4QEBNccz/xYr2fFkWfP+F2IDWVEvw/4rr9QUti0z/jhAtyF7OVP+Fx0OI1UTO/4EfMCCiLgj/tKtyHeCzWP+K+uja6jk0/5Cz/Y9/J6j/l3fc1SHLpP+EgResYEWW/4VZYHC/sNj/jG8r23d9QP/Opo/M+uKo/4kHWTzrD7z/iISYAAnTkP+QY6eZ/CSk/4gYUiF400L/gN1yGkv5TP+HDN6FWJUQ/4lKW8GHLIz/lzy1/3h0CP+CCEk+Uuwg/4Edj5gzwoz/hxa4ONkIdP+AVPVCRtEu/3hXkcdnc+T/epZ7CkgFaP+B8O4nPKNs/4PtYm19xKz/lsDwaWsJP
QBUoxsM5XgNABtrmMs5340AabtWKOa35
P+0TY+feR9c/46cT8Mgmgj/m48h7lb28P+VeritPYSg/5RHocvZJ3T/yPZ2k9CULP+NSp9+lnpM/5CovI6AUvT/lHQpiMHmvP+Z5P+WARTW/4vVrDSQeFL/j2ycD7q7rv+WPGjZZGEG/5CyWcQpn4j/rCZ3ZfDAyP+RAijHH1Ak/5FF2XVm02j/l/249+Yk9P+UP5lWHgcy/5U1WzgQo8z/u5V6Rde97v+OskvOkZlG/5Ma0F+zQrr/l3QocYKgmv+SrQoXGWfg/5LqvE6fYJb/k1W4fIfvEP+dYt4qzYmY/5DcmUxY0dD/k9NArnE5SP+aToKHEURQ/5QLIaMeRIb/k3D9u9+FsP+UueyrT42i/5VGj/7TRLz/plA7q7yAb
QAFhrna4s5m/+s9Da/r9AUAMWZkrSXBuv/jRRXJKXik/+ZJkoRwJmUAC02avzSzz
")

add_blocks
})
