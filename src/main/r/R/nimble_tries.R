# The methods with which a random-walk sampler adapts its number of steps in a sweep, during the burn-in. It measures
# how far its own steps move each of its elements, and how far the other samplers do. A squared jump of j variances in a
# sweep gives an autocorrelation time of about 4 / j. The sampler takes more steps while that lowers the time of its
# slowest element by a larger share than it adds to the work of a sweep, and fewer otherwise.
# nolint start: object_usage_linter, object_name_linter, vector_logic_linter. NIMBLE's own language.
tries_methods <- list(
  # Call it after readPoint(), and before the sampler's own steps.
  noteOthersJump = function() {
    for (i in 1:d) if (isFinite(point[i] - leftAt[i])) othersJumps[i] <<- othersJumps[i] + (point[i] - leftAt[i])^2
  },
  noteOwnJump = function(chance = double()) {
    if (chance > 0) for (i in 1:d) ownJumps[i] <<- ownJumps[i] + chance * move[i] * move[i]
    ownSteps <<- ownSteps + 1
  },
  # The work for one independent draw with this many steps in a sweep.
  workOfADraw = function(count = double()) {
    returnType(double())
    time <- 0
    for (i in 1:d) {
      jump <- othersJumpWeight * othersJumps[i] / notedSweeps + count * ownJumps[i] / ownSteps
      time <- max(time, 4 * covariance[i, i] / jump)
    }
    return((othersTime + time) * (1 + count * stepCost))
  },
  adaptTries = function() {
    notedSweeps <<- notedSweeps + renewalSweeps
    if (ownSteps > 0) {
      gain <- workOfADraw(tries / 1.1) / workOfADraw(tries * 1.1)
      if (gain > 1) tries <<- min(mostTries, tries * 1.2)
      if (gain < 1) tries <<- max(leastTries, tries / 1.3)
    }
    notedSweeps <<- 0.8 * notedSweeps
    othersJumps <<- 0.8 * othersJumps
    ownJumps <<- 0.8 * ownJumps
    ownSteps <<- 0.8 * ownSteps
  },
  resetTries = function() {
    tries <<- firstTries
    notedSweeps <<- 0
    ownSteps <<- 0
    othersJumps <<- numeric(d + 1)
    ownJumps <<- numeric(d + 1)
  }
)
# nolint end
