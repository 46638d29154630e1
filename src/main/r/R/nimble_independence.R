# The methods of the independence proposal, which is a draw of a t distribution with 4 degrees of freedom. Where a
# block's conditional distribution hardly depends on the other nodes, one such proposal does the work of many
# random-walk steps. The burn-in gives the t distribution the block's mean and covariance, and sets the share of
# independence proposals by the expected squared jumps of the two kinds of proposal.
# nolint start: object_usage_linter, object_name_linter, vector_logic_linter. NIMBLE's own language.
independence_methods <- list(
  # Sets the move to an independence proposal, and returns the log of its Hastings ratio.
  aimIndependently = function() {
    returnType(double())
    readPoint()
    for (i in 1:d) move[i] <<- independenceCentre[i] - point[i]
    from <- squaredLength()
    widening <- sqrt(-2 / log(runif(1, 0, 1) * runif(1, 0, 1)))
    to <- 0
    for (j in 1:d) {
      z <- widening * rnorm(1, 0, 1)
      to <- to + z * z
      for (i in j:d) move[i] <<- move[i] + independenceRoot[j, i] * z
    }
    return((4 + d) / 2 * log((4 + to) / (4 + from)))
  },
  # The move's squared length, in units of the block's covariance.
  squaredLength = function() {
    returnType(double())
    total <- 0
    for (i in 1:d) {
      rest <- move[i]
      if (i > 1) for (j in 1:(i - 1)) rest <- rest - independenceRoot[j, i] * solved[j]
      solved[i] <<- rest / independenceRoot[i, i]
      total <- total + solved[i] * solved[i]
    }
    return(total)
  },
  # Reads the block's values on the scales on which they move.
  readPoint = function() {
    x <<- values(model, elements)
    for (i in 1:d) {
      point[i] <<- x[i]
      if (scales[i] == 1) point[i] <<- log(x[i])
      if (scales[i] == 2) point[i] <<- logit(x[i])
    }
  },
  # Updates the mean and the covariance after readPoint(). Later sweeps count more, so that the initial values are
  # forgotten.
  learnPoint = function() {
    if (isFinite(sum(point))) {
      points <<- points + 1
      rate <- 3 / (points + 2)
      for (i in 1:d) move[i] <<- point[i] - meanPoint[i]
      for (i in 1:d) {
        meanPoint[i] <<- meanPoint[i] + rate * move[i]
        for (j in 1:d) covariance[i, j] <<- (1 - rate) * (covariance[i, j] + rate * move[i] * move[j])
      }
    }
  },
  fitIndependence = function() {
    # The random walk's proposal keeps the covariance positive definite. The t distribution's tails add to its width.
    least <- stretch^2 / 100 * root[1:d, 1:d] %*% t(root[1:d, 1:d])
    independenceRoot[1:d, 1:d] <<- chol(0.8 * covariance[1:d, 1:d] + least)
    independenceCentre <<- meanPoint
    independenceShare <<- 0.5
    # The first of each pair is for random-walk steps, and the second for independence proposals. Some steps always
    # stay, for the tails.
    if (counts[1] > 0 & counts[2] > 0 & jumps[1] > 0) {
      odds <- (jumps[2] / counts[2] / jumps[1] * counts[1])^2
      independenceShare <<- max(0.05, min(0.8, odds / (1 + odds)))
    }
    jumps <<- 0.8 * jumps
    counts <<- 0.8 * counts
  },
  noteJump = function(isIndependent = logical(), chance = double()) {
    kind <- 1 + isIndependent
    counts[kind] <<- counts[kind] + 1
    if (chance > 0) jumps[kind] <<- jumps[kind] + chance * squaredLength()
  },
  resetIndependence = function() {
    independenceShare <<- 0
    points <<- 0
    meanPoint <<- numeric(d + 1)
    jumps <<- numeric(2)
    counts <<- numeric(2)
  }
)
# nolint end
