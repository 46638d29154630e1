# Defines the sampler: random-walk Metropolis on a block, with each element on its own, the log or the logit scale.
#
# Most moves have a random direction and a nearly fixed length, so that no evaluation is spent on a tiny move (Yang and
# Rodriguez 2013). Some are much shorter, since moves of one length can hardly enter or leave the neck of a funnel.
#
# The proposal adapts by the robust adaptive Metropolis rule (Vihola 2012). That rule learns from acceptance rates, so
# it tends to the block's conditional shape, where a sample covariance would give the marginal one. Adaptation ends with
# the burn-in: a proposal that goes on adapting follows the state, and that biases a run of ordinary length.
#
# The sampler may also make independence proposals (nimble_independence.R), adapt its number of steps (nimble_tries.R)
# and integrate nodes out (nimble_collapsed.R and nimble_states.R). Deterministic maps may change further nodes with
# each step (nimble_joint_map.R and nimble_implied.R).
#
# The control list has propCov, scales (identity, log or logit), tries (the steps in a sweep, which may be a fraction),
# adaptive and firstRate (how fast the proposal's shape adapts at first). It may have triesRule (the least and the most
# tries, the cost of one as a share of a sweep, and the sweeps that the rest of the model needs for a draw), integrators
# (a function that builds them), move (the coefficients of a joint move) and ownStates (the discrete targets, which it
# draws in every sweep). The first elements of the other targets take the random step, and the joint move shifts and
# rescales the rest.
# nolint start: object_usage_linter, object_name_linter, vector_logic_linter. NIMBLE's own language.
# The class is defined at its first use, so that this file loads without NIMBLE.
block_walk <- lazily(nimble::nimbleFunction(
  contains = nimble::sampler_BASE,
  setup = function(model, mvSaved, target, control) {
    changed <- setdiff(target, control$ownStates)
    drawsAlways <- length(control$ownStates) > 0
    nodes <- model$expandNodeNames(changed)
    moved <- model$expandNodeNames(nodes, returnScalarComponents = TRUE)
    constrained <- constrained_nodes(model, nodes)
    d <- nrow(control$propCov)
    elements <- model$expandNodeNames(changed, returnScalarComponents = TRUE)
    elements <- setdiff(elements, implied_elements(model, constrained))[seq_len(d)]
    maps <- nimble::nimbleFunctionList(map_base())
    for (f in seq_along(constrained)) maps[[f]] <- implied_map()(model, constrained[f])
    if (!is.null(control$move)) maps[[length(constrained) + 1]] <- joint_map(model, control$move)
    integrators <- nimble::nimbleFunctionList(integrator_base())
    built <- if (is.null(control$integrators)) list() else control$integrators(model, mvSaved)
    for (f in seq_along(built)) integrators[[f]] <- built[[f]]$integrator
    isCollapsed <- length(built) > 0
    # An integrator may add densities to those of the block, or take over some that it sums.
    affected <- setdiff(model$getDependencies(changed), unlist(lapply(built, `[[`, "summed")))
    affectedCount <- length(affected)
    ownCount <- max(match(nodes, affected))
    later <- affected[-seq_len(ownCount)]
    stochastic <- affected[model$isStoch(affected)]
    computed <- setdiff(affected, stochastic)
    withIntegrated <- union(stochastic, unlist(lapply(built, `[[`, "added")))
    # With its effects integrated out, a scale parameter often has a long tail, so some moves are longer.
    longShare <- if (isCollapsed) 0.3 else 0
    shortShare <- 0.2
    adaptive <- control$adaptive
    goal <- 0.234 + 0.066 / d
    delay <- (d / control$firstRate)^1.5
    adaptingSweeps <- leastAdaptingSweeps <- 2000
    renewalSweeps <- 100
    # NIMBLE compiles a vector of one element as a scalar, so each has a spare element.
    scales <- c(match(control$scales, c("identity", "log", "logit")) - 1, 0)
    x <- direction <- move <- numeric(d + 1)
    firstRoot <- matrix(0, d + 1, d + 1)
    firstRoot[1:d, 1:d] <- t(chol(control$propCov))
    root <- firstRoot
    stretch <- 1
    distance <- steps <- sweeps <- due <- 0
    started <- adapting <- FALSE

    # For nimble_tries.R.
    tries <- firstTries <- control$tries
    adaptsTries <- !is.null(control$triesRule)
    leastTries <- if (adaptsTries) control$triesRule$least else tries
    mostTries <- if (adaptsTries) control$triesRule$most else tries
    stepCost <- if (adaptsTries) control$triesRule$cost else 0
    othersTime <- if (adaptsTries) control$triesRule$othersTime else 0
    # The other samplers move a parameter only as far as its effects let it, so their jumps often undo each other. Those
    # jumps count less where this sampler shifts the effects or integrates them out.
    othersJumpWeight <- if (isCollapsed || !is.null(control$move)) 0.25 else 1
    notedSweeps <- ownSteps <- 0
    leftAt <- othersJumps <- ownJumps <- numeric(d + 1)

    # For nimble_independence.R. A burn-in is too short to learn the covariance of a larger block.
    learns <- d <= 20 || adaptsTries
    independenceShare <- points <- 0
    point <- meanPoint <- independenceCentre <- solved <- numeric(d + 1)
    covariance <- independenceRoot <- matrix(0, d + 1, d + 1)
    jumps <- counts <- c(0, 0)
  },
  run = function() {
    sweeps <<- sweeps + 1
    adapting <<- adaptive & sweeps <= adaptingSweeps
    if (adapting & learns) learn()
    count <- floor(due + tries)
    due <<- due + tries - count
    if (count >= 1 | drawsAlways) {
      current <- model$getLogProb(stochastic)
      if (isCollapsed) current <- marginalLogDensity()
      for (f in seq_along(integrators)) integrators[[f]]$keep()
      if (isFinite(current)) {
        started <<- TRUE
        for (f in seq_along(maps)) current <- current + maps[[f]]$remember()
        if (isFinite(current) & count >= 1) for (k in 1:count) current <- metropolisStep(current)
      } else if (!started | (!is.nan(current) & current < 0)) {
        seekSupport()
      }
      # Any other density that is not finite comes from a node that another sampler has rounded to its bound. To stay
      # put until that node has moved on leaves the posterior as it is.
      for (f in seq_along(integrators)) integrators[[f]]$run(adapting)
    }
    if (adapting & adaptsTries) {
      readPoint()
      leftAt <<- point
    }
  },
  methods = c(independence_methods, tries_methods, list(
    # Learns from the state before a sweep's steps.
    learn = function() {
      readPoint()
      learnPoint()
      # The first sweeps are still on their way from the initial values.
      if (adaptsTries & sweeps > renewalSweeps) noteOthersJump()
      if (sweeps %% renewalSweeps == 0 & points > 0) {
        if (adaptsTries & independenceShare > 0) adaptTries()
        fitIndependence()
      }
    },
    # Takes one step from a state of this log density, and returns the log density after it.
    metropolisStep = function(current = double()) {
      returnType(double())
      kind <- (runif(1, 0, 1) - independenceShare) / (1 - independenceShare)
      factor <- 1
      hastings <- 0
      if (kind < 0) {
        hastings <- aimIndependently()
      } else {
        if (kind < shortShare) factor <- 30^(-kind / shortShare)
        if (kind > 1 - longShare) factor <- 5^((1 - kind) / longShare)
        aimStep(factor)
      }
      jacobian <- propose()
      mapJacobian <- 0
      if (!isFinite(jacobian + hastings)) mapJacobian <- -Inf
      for (f in seq_along(maps)) if (isFinite(mapJacobian)) mapJacobian <- mapJacobian + maps[[f]]$run()
      proposed <- mapJacobian
      # The nodes up to the last target are taken in turn, so that none is computed from a value outside its support.
      for (k in 1:ownCount) if (isFinite(proposed)) proposed <- proposed + model$calculate(affected[k])
      if (isFinite(proposed)) proposed <- proposed + model$calculate(later)
      if (isCollapsed & isFinite(proposed)) proposed <- mapJacobian + marginalLogDensity()
      chance <- 0
      if (isFinite(proposed)) chance <- exp(min(0, proposed - current + jacobian + hastings))
      accepted <- runif(1, 0, 1) < chance
      keepOrUndo(accepted)
      if (accepted) for (f in seq_along(integrators)) integrators[[f]]$keep()
      if (adapting & independenceShare > 0) noteJump(kind < 0, chance)
      if (adapting & independenceShare > 0 & adaptsTries) noteOwnJump(chance)
      if (adapting & kind >= 0 & factor == 1) adapt(chance - goal)
      if (accepted) return(proposed)
      return(current)
    },
    # Sets the move to a step in a random direction, of about this multiple of the usual length.
    aimStep = function(factor = double()) {
      squares <- 0
      for (i in 1:d) {
        direction[i] <<- rnorm(1, 0, 1)
        squares <- squares + direction[i] * direction[i]
      }
      for (i in 1:d) {
        direction[i] <<- direction[i] / sqrt(squares)
        move[i] <<- 0
      }
      distance <<- factor * stretch * (sqrt(d) + runif(1, -0.5, 0.5))
      for (j in 1:d) for (i in 1:d) move[i] <<- move[i] + distance * root[i, j] * direction[j]
      x <<- values(model, elements)
    },
    # Puts the move into the model. Returns the log ratio of the Jacobians, or -Inf if a value rounds to its bound.
    propose = function() {
      returnType(double())
      jacobian <- 0
      for (i in 1:d) {
        shift <- move[i]
        if (scales[i] == 0) {
          x[i] <<- x[i] + shift
        } else {
          # An initial value on a bound would be infinite on this scale, and could never move.
          old <- x[i]
          if (old <= 0) old <- 1e-15
          if (scales[i] == 1) {
            x[i] <<- old * exp(shift)
            jacobian <- jacobian + shift
            if (!(x[i] > 0 & x[i] < Inf)) return(-Inf)
          } else {
            if (old >= 1) old <- 1 - 1e-15
            odds <- exp(shift)
            total <- 1 - old + old * odds
            x[i] <<- old * odds / total
            jacobian <- jacobian + shift - 2 * log(total)
            if (!(x[i] > 0 & x[i] < 1)) return(-Inf)
          }
        }
      }
      values(model, elements) <<- x
      return(jacobian)
    },
    # The log density with the integrators' nodes integrated out.
    marginalLogDensity = function() {
      returnType(double())
      correction <- 0
      for (f in seq_along(integrators)) correction <- correction + integrators[[f]]$logCorrection()
      return(model$getLogProb(withIntegrated) + correction)
    },
    # Leaves initial values of density zero, one element at a time. A move is kept if it makes some node's density
    # positive and none zero.
    seekSupport = function() {
      for (i in 1:d) {
        x <<- values(model, elements)
        x[i] <<- x[i] + rnorm(1, 0, firstRoot[i, i]^runif(1, 0, 1) * exp(rnorm(1, 0, 2)))
        values(model, elements) <<- x
        mends <- FALSE
        breaks <- FALSE
        for (k in 1:affectedCount) {
          if (!breaks) {
            before <- isFinite(model$getLogProb(affected[k]))
            after <- isFinite(model$calculate(affected[k]))
            breaks <- before & !after
            mends <- mends | (after & !before)
          }
        }
        keepOrUndo(mends & !breaks)
      }
    },
    isFinite = function(x = double()) {
      returnType(logical())
      return(!is.na(x) & abs(x) < Inf)
    },
    keepOrUndo = function(keep = logical()) {
      if (keep) {
        nimCopy(from = model, to = mvSaved, row = 1, nodes = moved, logProb = FALSE)
        nimCopy(from = model, to = mvSaved, row = 1, nodes = computed, logProb = FALSE)
        nimCopy(from = model, to = mvSaved, row = 1, nodes = stochastic, logProbOnly = TRUE)
      } else {
        nimCopy(from = mvSaved, to = model, row = 1, nodes = moved, logProb = FALSE)
        nimCopy(from = mvSaved, to = model, row = 1, nodes = computed, logProb = FALSE)
        nimCopy(from = mvSaved, to = model, row = 1, nodes = stochastic, logProbOnly = TRUE)
      }
    },
    # Widens the proposal after a likely move and narrows it after an unlikely one, overall and along the move.
    adapt = function(surplus = double()) {
      steps <<- steps + 1
      stretch <<- stretch * exp(surplus * (steps + 10)^(-2 / 3))
      change <- sqrt(1 + surplus * d * (steps + delay)^(-2 / 3)) - 1
      for (j in 1:d) for (i in 1:d) root[i, j] <<- root[i, j] + change * move[i] / distance * direction[j]
    },
    before_chain = function(MCMCniter = double(), MCMCnburnin = double(), MCMCchain = double()) {
      adaptingSweeps <<- max(MCMCnburnin, leastAdaptingSweeps)
    },
    reset = function() {
      root <<- firstRoot
      stretch <<- 1
      steps <<- 0
      sweeps <<- 0
      due <<- 0
      started <<- FALSE
      resetIndependence()
      resetTries()
      for (f in seq_along(maps)) maps[[f]]$reset()
      for (f in seq_along(integrators)) integrators[[f]]$reset()
    }
  ))
))
# nolint end
