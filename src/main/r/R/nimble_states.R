# Sums discrete latent states out of a random walk's density, and draws them anew afterwards: a partially collapsed
# sampler (van Dyk and Park 2008).
#
# The states form a forest, in which a state shares children with at most one earlier state, its parent. Independent
# states are trees of one, and a hidden Markov model is a chain. Sums run from the leaves to the roots and draws from
# the roots to the leaves, which on a chain is forward filtering and backward sampling (Chib 1996) in reverse.
#
# A count has too many values to sum. Its sum runs over a window, in strides from its present value, and a count outside
# its window is held still. Those sets of values divide the integers, and the draw stays in the set that was summed, so
# the move is exact for any window and stride. The count's own sampler takes it from one set to another.

# With a stride of 1.5 conditional standard deviations, the sum of a bell-shaped density is within 0.03% of the whole
# sum over the stride, by Poisson's summation formula. A window then has about 12 values.
stride_in_sds <- 1.5
usual_count_values <- 12
most_count_values <- 30

# How many standard deviations a window reaches below a count's mean, and above it, where the count has its long tail.
window_sds <- c(4, 6)

# A function that builds one integrator for all those states of a forest that still have their samplers.
state_builder <- function(conf, forest) {
  force(conf)
  force(forest)
  function(model, saved) {
    running <- conf$samplerConfs[conf$samplerExecutionOrder]
    running <- Filter(function(sampler) has_state_sampler(sampler) || sampler$name == "block_walk", running)
    forest <- forest[forest$name %in% unlist(lapply(running, `[[`, "targetAsScalar")), ]
    if (nrow(forest) == 0) return(list())
    affected <- model$getDependencies(forest$name)
    list(list(integrator = state_summer()(model, saved, forest), summed = affected[model$isStoch(affected)]))
  }
}

# For each state, the nodes to calculate at each pair of its own and its parent's values: the densities that depend on
# no later state, and the deterministic nodes between the two states and those densities.
nodes_of_terms <- function(model, states, parents) {
  dependants <- lapply(states, model$getDependencies, returnType = "ids")
  last_state <- integer(max(unlist(dependants)))
  last_state[unlist(dependants)] <- rep(seq_along(states), lengths(dependants))
  all <- seq_along(last_state)
  stochastic <- all %in% model$getNodeNames(stochOnly = TRUE, returnType = "ids")
  # A node such as the states' total has no density below it.
  is_needed <- all %in% model$getParents(all[stochastic & last_state > 0], determOnly = TRUE, returnType = "ids")
  lapply(seq_along(states), function(s) {
    own <- dependants[[s]]
    densities <- own[stochastic[own] & last_state[own] == s]
    between <- own[is_needed[own]]
    if (parents[s] > 0) {
      above <- model$getParents(densities, determOnly = TRUE, returnType = "ids")
      between <- intersect(above, c(own, dependants[[parents[s]]]))
    }
    model$modelDef$maps$graphID_2_nodeName[sort(c(densities, between))]
  })
}

# nolint start: object_usage_linter, object_name_linter, vector_logic_linter. NIMBLE's own language.
state_summer <- lazily(nimble::nimbleFunction(
  contains = integrator_base(),
  setup = function(model, mvSaved, forest) {
    states <- forest$name
    affected <- model$getDependencies(states)
    n <- length(states)
    # NIMBLE compiles a vector of one element as a scalar, so each has a spare element.
    parents <- c(match(forest$parent, states, 0L), 0L)
    terms <- nodes_of_terms(model, states, parents)
    termNodes <- unlist(terms)
    termStarts <- as.integer(cumsum(c(1, lengths(terms))))
    isCount <- c(is.na(forest$low), FALSE)
    lows <- c(forest$low, 0)
    highs <- c(forest$high, 0)
    strides <- rep(1, n + 1)
    widest <- max(2, ifelse(isCount, most_count_values, highs - lows + 1))
    strideInSds <- stride_in_sds
    windowSds <- window_sds
    firsts <- sizes <- picks <- held <- drawn <- kept <- left <- means <- variances <- jumps <- numeric(n + 1)
    below <- choices <- matrix(0, n + 1, widest)
    weights <- numeric(widest)
    value <- c(0, 0)
    visits <- 0
  },
  run = function(adapting = logical()) {
    if (adapting) adaptWindows()
    values(model, states) <<- kept
    model$calculate(affected)
    nimCopy(from = model, to = mvSaved, row = 1, nodes = affected, logProb = TRUE)
  },
  methods = list(
    # The log of the sum over the states of their densities and their children's. It also draws the states.
    logCorrection = function() {
      returnType(double())
      held <<- values(model, states)
      value <<- numeric(1)
      for (s in 1:n) listValues(s)
      total <- 0
      for (later in 1:n) {
        s <- n + 1L - later
        p <- parents[s]
        if (p == 0) {
          total <- total + sumAndChoose(s, 1L)
        } else {
          for (j in 1:sizes[p]) {
            put(p, j)
            if (below[p, j] > -Inf) below[p, j] <<- below[p, j] + sumAndChoose(s, j)
          }
        }
      }
      values(model, states) <<- held
      drawn <<- held
      # A tree whose sum is not finite has no choice, and keeps its values.
      for (s in 1:n) {
        picks[s] <<- 1
        if (parents[s] > 0) picks[s] <<- picks[parents[s]]
        if (picks[s] > 0) picks[s] <<- choices[s, picks[s]]
        if (picks[s] > 0) drawn[s] <<- firsts[s] + (picks[s] - 1) * strides[s]
      }
      return(total)
    },
    keep = function() {
      kept <<- drawn
    },
    listValues = function(s = integer()) {
      firsts[s] <<- held[s]
      sizes[s] <<- 1
      if (!isCount[s] | visits > 0) {
        if (held[s] >= lows[s] & held[s] <= highs[s]) {
          firsts[s] <<- held[s] - strides[s] * floor((held[s] - lows[s]) / strides[s])
          sizes[s] <<- 1 + floor((highs[s] - firsts[s]) / strides[s])
        }
      }
      for (k in 1:sizes[s]) below[s, k] <<- 0
    },
    put = function(s = integer(), k = integer()) {
      value[1] <<- firsts[s] + (k - 1) * strides[s]
      values(model, states[s]) <<- value
    },
    # The log of the sum over a state's subtree, with its parent at its j-th value. Notes a draw of the state for that.
    sumAndChoose = function(s = integer(), j = integer()) {
      returnType(double())
      top <- -Inf
      for (k in 1:sizes[s]) {
        weight <- below[s, k]
        put(s, k)
        i <- termStarts[s]
        # Nothing is calculated from an impossible value.
        while (i < termStarts[s + 1] & weight > -Inf) {
          weight <- weight + model$calculate(termNodes[i])
          if (is.na(weight)) weight <- -Inf
          i <- i + 1L
        }
        weights[k] <<- weight
        top <- max(top, weight)
      }
      choices[s, j] <<- 0
      if (abs(top) == Inf) return(top)
      total <- 0
      for (k in 1:sizes[s]) {
        total <- total + exp(weights[k] - top)
        weights[k] <<- total
      }
      point <- runif(1, 0, total)
      choice <- 1L
      while (weights[choice] < point) choice <- choice + 1L
      choices[s, j] <<- choice
      return(top + log(total))
    },
    # Half of the mean squared jump by a count's own sampler is about its conditional variance. Later sweeps count more,
    # so that the initial values are forgotten.
    adaptWindows = function() {
      visits <<- visits + 1
      rate <- 3 / (visits + 2)
      for (s in 1:n) {
        if (isCount[s]) {
          if (visits > 1) jumps[s] <<- jumps[s] + rate * ((held[s] - left[s])^2 / 2 - jumps[s])
          left[s] <<- kept[s]
          offset <- held[s] - means[s]
          means[s] <<- means[s] + rate * offset
          variances[s] <<- (1 - rate) * (variances[s] + rate * offset^2)
          lows[s] <<- floor(means[s] - windowSds[1] * sqrt(variances[s]) - 1)
          highs[s] <<- ceiling(means[s] + windowSds[2] * sqrt(variances[s]) + 1)
          strides[s] <<- max(floor(strideInSds * sqrt(jumps[s])), ceiling((highs[s] - lows[s] + 1) / widest))
        }
      }
    },
    reset = function() {
      visits <<- 0
      means <<- numeric(n + 1)
      jumps <<- numeric(n + 1)
    }
  )
))
# nolint end
