# Defines the sampler: random-walk Metropolis on a block, with each element on its own, the log or the logit scale.
#
# Most moves have a random direction and a nearly fixed length, so that no evaluation is spent on a tiny move (Yang and
# Rodriguez 2013). Some are much shorter, since moves of one length can hardly enter or leave the neck of a funnel.
#
# The proposal adapts by the robust adaptive Metropolis rule (Vihola 2012). That rule learns from acceptance rates, so
# it tends to the block's conditional shape, where a sample covariance would give the marginal one. Adaptation ends with
# the burn-in: a proposal that goes on adapting follows the state, and that biases a run of ordinary length.
#
# A walk may have followers, which followers.R describes. It moves with them integrated out, and then draws them anew.
#
# The control list has propCov, scales (identity, log or logit), tries (steps in a sweep, which may be a fraction),
# adaptive, firstRate (how fast the proposal's shape adapts at first) and followers (a function that builds them).
# nolint start: object_usage_linter, object_name_linter, vector_logic_linter. NIMBLE's own language.
define_walk <- function() {
  nimble::nimbleFunction(
    contains = nimble::sampler_BASE,
    setup = function(model, mvSaved, target, control) {
      elements <- model$expandNodeNames(target, returnScalarComponents = TRUE)
      d <- length(elements)
      affected <- model$getDependencies(target)
      affectedCount <- length(affected)
      ownCount <- max(match(model$expandNodeNames(target), affected))
      later <- affected[-seq_len(ownCount)]
      stochastic <- affected[model$isStoch(affected)]
      computed <- setdiff(affected, stochastic)
      followers <- nimble::nimbleFunctionList(follower_base)
      built <- if (is.null(control$followers)) list() else control$followers(model, mvSaved)
      for (f in seq_along(built)) followers[[f]] <- built[[f]]$follower
      followed <- length(built) > 0
      withFollowers <- union(stochastic, unlist(lapply(built, `[[`, "stochastic")))
      # With its followers integrated out, a scale parameter often has a long tail, so some moves are longer.
      longShare <- if (followed) 0.3 else 0
      shortShare <- 0.2
      tries <- control$tries
      due <- 0
      adaptive <- control$adaptive
      goal <- 0.234 + 0.066 / d
      delay <- (d / control$firstRate)^1.5
      leastAdaptingSweeps <- 2000
      adaptingSweeps <- leastAdaptingSweeps
      # NIMBLE compiles a vector of one element as a scalar, so each has a spare element.
      scales <- c(match(control$scales, c("identity", "log", "logit")) - 1, 0)
      direction <- numeric(d + 1)
      move <- numeric(d + 1)
      firstRoot <- matrix(0, d + 1, d + 1)
      firstRoot[1:d, 1:d] <- t(chol(control$propCov))
      root <- firstRoot
      stretch <- 1
      steps <- 0
      sweeps <- 0
      started <- FALSE
    },
    run = function() {
      sweeps <<- sweeps + 1
      count <- floor(due + tries)
      due <<- due + tries - count
      if (count >= 1) {
        current <- model$getLogProb(stochastic)
        if (followed) current <- marginalLogDensity()
        if (isFinite(current)) {
          started <<- TRUE
          for (k in 1:count) current <- metropolisStep(current)
        } else if (!started | (!is.nan(current) & current < 0)) {
          seekSupport()
        }
        # Any other density that is not finite comes from a node that another sampler has rounded to its bound. To stay
        # put until that node has moved on leaves the posterior as it is.
        for (f in seq_along(followers)) followers[[f]]$run()
      }
    },
    methods = list(
      # Takes one step from a state of this log density, and returns the log density after it.
      metropolisStep = function(current = double()) {
        returnType(double())
        kind <- runif(1, 0, 1)
        factor <- 1
        if (kind < shortShare) factor <- 30^-runif(1, 0, 1)
        if (kind > 1 - longShare) factor <- 5^runif(1, 0, 1)
        jacobian <- propose(factor)
        proposed <- 0
        if (jacobian == -Inf) proposed <- -Inf
        # The nodes up to the last target are taken in turn, so that none is computed from a value outside its support.
        for (k in 1:ownCount) if (isFinite(proposed)) proposed <- proposed + model$calculate(affected[k])
        if (isFinite(proposed)) proposed <- proposed + model$calculate(later)
        if (followed & isFinite(proposed)) proposed <- marginalLogDensity()
        chance <- 0
        if (isFinite(proposed)) chance <- exp(min(0, proposed - current + jacobian))
        accepted <- runif(1, 0, 1) < chance
        keepOrUndo(accepted)
        if (adaptive & sweeps <= adaptingSweeps & factor == 1) adapt(chance - goal)
        if (accepted) return(proposed)
        return(current)
      },
      # Puts a proposal into the model. Returns the log ratio of the Jacobians, or -Inf if a value rounds to its bound.
      propose = function(factor = double()) {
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
        distance <- factor * stretch * (sqrt(d) + rnorm(1, 0, 0.3))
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
      # The log density with the followers integrated out: the joint density over their conditional densities.
      marginalLogDensity = function() {
        returnType(double())
        conditional <- 0
        for (f in seq_along(followers)) conditional <- conditional + followers[[f]]$logDensity()
        # The quotient is the same at any values of the followers, but far in their tails it is lost to rounding.
        if (!isFinite(conditional) | abs(conditional) > 1e6) {
          conditional <- 0
          for (f in seq_along(followers)) {
            followers[[f]]$run()
            conditional <- conditional + followers[[f]]$logDensity()
          }
        }
        return(model$getLogProb(withFollowers) - conditional)
      },
      # Leaves an impossible start, one element at a time. A move is kept if it mends a density and breaks none.
      seekSupport = function() {
        for (i in 1:d) {
          x <- values(model, elements)
          x[i] <- x[i] + rnorm(1, 0, firstRoot[i, i]^runif(1, 0, 1) * exp(rnorm(1, 0, 2)))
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
          nimCopy(from = model, to = mvSaved, row = 1, nodes = elements, logProb = FALSE)
          nimCopy(from = model, to = mvSaved, row = 1, nodes = computed, logProb = FALSE)
          nimCopy(from = model, to = mvSaved, row = 1, nodes = stochastic, logProbOnly = TRUE)
        } else {
          nimCopy(from = mvSaved, to = model, row = 1, nodes = elements, logProb = FALSE)
          nimCopy(from = mvSaved, to = model, row = 1, nodes = computed, logProb = FALSE)
          nimCopy(from = mvSaved, to = model, row = 1, nodes = stochastic, logProbOnly = TRUE)
        }
      },
      # Widens the proposal after a likely move and narrows it after an unlikely one, overall and along the move.
      adapt = function(surplus = double()) {
        steps <<- steps + 1
        stretch <<- stretch * exp(surplus * (steps + 10)^(-2 / 3))
        change <- sqrt(1 + surplus * d * (steps + delay)^(-2 / 3)) - 1
        for (j in 1:d) for (i in 1:d) root[i, j] <<- root[i, j] + change * move[i] * direction[j]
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
      }
    )
  )
}
# nolint end

# NIMBLE's classes are defined at their first use, so that this file loads without NIMBLE and each is compiled once.
delayedAssign("block_walk", define_walk())
