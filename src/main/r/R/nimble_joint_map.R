# The map of the joint move, which shifts and rescales the other nodes when the leaders step: a partial non-centring.
# Given the leaders, each node has a middle and a width, which stand for its conditional mean and standard deviation.
# remember() notes the node's standard score, and run() gives it the same score after the leaders have moved. Both
# return the log of the Jacobian from scores to values. The sampler adds that to its log density, and so is exact
# however ill the middles and widths suit the posterior.
#
# The middle and the log of the width are linear in the leaders, by the shifts and stretches of the trial run. A linear
# function cannot reach into the neck of a funnel, so normal effects also shrink as in a normal-normal model, which the
# code calls a bend. If the prior's precision grows u-fold, and had the share s of an effect's precision, then the
# effect's variance and its distance from the prior's mean are both divided by 1 + s * (u - 1). The shares are those
# that give the trial run's stretches at the centre. A CAR field shrinks in the same way, towards its mean level, as its
# precision grows.
#
# In a series, an element's middle also follows the element before it, by a slope that depends on the leaders.

# nolint start: object_usage_linter, object_name_linter, vector_logic_linter. NIMBLE's own language.
map_base <- lazily(nimble::nimbleFunctionVirtual(
  run = function() {
    returnType(double())
  },
  methods = list(
    remember = function() {
      returnType(double())
    },
    reset = function() {}
  )
))

# The move has the elements' names, scales, centres and coefficients. The leaders come first, and the CAR fields and
# the normal effects last.
joint_map_definition <- quote(nimble::nimbleFunction(
  contains = map_base(),
  setup = function(model, move) {
    k <- nrow(move$shift)
    count <- length(move$elements)
    # The elements up to fieldsEnd are in the model before the effects' priors are computed.
    fieldsEnd <- count - move$effectCount
    straightCount <- fieldsEnd - length(move$fieldPrecisions)
    bends <- straightCount < count
    elements <- move$elements
    upper <- elements[seq_len(fieldsEnd)]
    effects <- elements[-seq_len(fieldsEnd)]
    above <- if (bends) model$getParents(model$expandNodeNames(elements[-seq_len(straightCount)]), upstream = TRUE)
    priors <- intersect(model$getDependencies(upper), c(model$expandNodeNames(elements[1]), above))
    priorCount <- length(priors)
    precisionNodes <- unique(move$fieldPrecisions)
    precisionOf <- c(match(move$fieldPrecisions, precisionNodes), 0L, 0L)
    levels <- c(move$fieldLevels, 0, 0)
    precisions <- c(0, 0)
    scales <- match(move$scales, c("identity", "log", "logit")) - 1
    centre <- move$centre
    # Elements with a fixed sum have one dimension fewer than their number, so one of them has no part in the Jacobian.
    dimensions <- move$dimensions
    # NIMBLE compiles a vector of one element as a scalar, so each has a spare element.
    firstShifts <- shifts <- rbind(move$shift, 0)
    firstStretches <- stretches <- rbind(move$stretch, 0)
    links <- move$slopes
    tightness <- pmax(0.1, pmin(links^2, 0.95))
    innovationRates <- rbind(move$innovation_rates, 0)
    spreads <- c(move$spreads, 0)
    offsets <- numeric(k + 1)
    x <- scores <- shares <- usualSds <- numeric(count)
    line <- middle <- logWidth <- offLine <- 0
    calibrated <- FALSE
  },
  run = function() {
    returnType(double())
    readLeaders()
    jacobian <- 0
    for (j in (k + 1):count) {
      if (j == straightCount + 1 | j == fieldsEnd + 1) if (!updatePriors()) return(-Inf)
      locate(j)
      z <- middle + exp(logWidth) * scores[j]
      offLine <<- z - line
      x[j] <<- bounded(z, scales[j])
      jacobian <- jacobian + dimensions[j] * logWidth + logSlope(x[j], scales[j])
      if (!(abs(jacobian) < Inf & abs(z) < Inf)) return(-Inf)
    }
    values(model, elements) <<- x
    return(jacobian)
  },
  methods = list(
    effectPrior = effect_prior,
    remember = function() {
      returnType(double())
      if (bends & !calibrated) calibrate()
      precisions <<- values(model, precisionNodes)
      readLeaders()
      jacobian <- 0
      for (j in (k + 1):count) {
        locate(j)
        z <- unbounded(x[j], scales[j])
        offLine <<- z - line
        scores[j] <<- (z - middle) * exp(-logWidth)
        jacobian <- jacobian + dimensions[j] * logWidth + logSlope(x[j], scales[j])
      }
      return(jacobian)
    },
    readLeaders = function() {
      x <<- values(model, elements)
      for (l in 1:k) offsets[l] <<- unbounded(x[l], scales[l]) - centre[l]
    },
    # Sets the middle and the width of an element, once offLine says how far the one before it is from its line.
    locate = function(j = integer()) {
      line <<- centre[j]
      logWidth <<- 0
      for (l in 1:k) {
        line <<- line + shifts[l, j] * offsets[l]
        logWidth <<- logWidth + stretches[l, j] * offsets[l]
      }
      middle <<- line
      if (links[j] != 0) {
        logInnovation <- 0
        for (l in 1:k) logInnovation <- logInnovation + innovationRates[l, j] * offsets[l]
        # The innovation's share of the variance, 1 - slope^2, changes at these rates, and the slope stays bounded.
        divisor <- sqrt(tightness[j] + (1 - tightness[j]) * exp(logInnovation / tightness[j]))
        middle <<- line + links[j] * offLine / divisor
      }
      if (shares[j] > 0) {
        ratio <- usualSds[j] / prior(j, TRUE)
        divisor <- 1 + shares[j] * (ratio * ratio - 1)
        priorMean <- prior(j, FALSE)
        middle <<- priorMean + (middle - priorMean) / divisor
        logWidth <<- logWidth - log(divisor) / 2
      }
    },
    # The standard deviation or the mean of an element's prior. Only ratios of a field's standard deviation are used.
    prior = function(j = integer(), ofSd = logical()) {
      returnType(double())
      if (j > fieldsEnd) return(effectPrior(j - fieldsEnd, ofSd))
      if (ofSd) return(1 / sqrt(precisions[precisionOf[j - straightCount]]))
      return(levels[j - straightCount])
    },
    # Puts the values into the model, and computes the priors unless a value is outside its support.
    updatePriors = function() {
      returnType(logical())
      values(model, upper) <<- x[1:fieldsEnd]
      for (i in 1:priorCount) if (!(abs(model$calculate(priors[i])) < Inf)) return(FALSE)
      precisions <<- values(model, precisionNodes)
      return(TRUE)
    },
    # Finds the shares from the priors around the centre, and subtracts from the linear coefficients what the shrinkage
    # does in their place.
    calibrate = function() {
      calibrated <<- TRUE
      before <- values(model, elements)
      slopes <- matrix(0, k, count)
      means <- numeric(count)
      possible <- TRUE
      for (l in 0:k) {
        for (j in 1:fieldsEnd) {
          z <- centre[j]
          if (l > 0) z <- z + firstShifts[l, j] * spreads[l] / 100
          x[j] <<- bounded(z, scales[j])
        }
        if (possible) possible <- updatePriors()
        for (j in (straightCount + 1):count) {
          if (l == 0) {
            usualSds[j] <<- prior(j, TRUE)
            means[j] <- prior(j, FALSE)
          } else {
            slopes[l, j] <- log(prior(j, TRUE) / usualSds[j]) * 100 / spreads[l]
          }
        }
      }
      for (j in (straightCount + 1):count) {
        weights <- slopes[1:k, j] * spreads[1:k]^2
        share <- sum(weights * firstStretches[1:k, j]) / sum(weights * slopes[1:k, j])
        if (possible & !is.nan(share) & share > 0) {
          shares[j] <<- min(share, 0.9)
          for (l in 1:k) {
            stretches[l, j] <<- firstStretches[l, j] - shares[j] * slopes[l, j]
            shifts[l, j] <<- firstShifts[l, j] - 2 * shares[j] * slopes[l, j] * (centre[j] - means[j])
          }
        }
      }
      x <<- before
      possible <- updatePriors()
    },
    reset = function() {
      calibrated <<- FALSE
      shares <<- numeric(count)
      shifts <<- firstShifts
      stretches <<- firstStretches
    },
    unbounded = function(value = double(), scale = double()) {
      returnType(double())
      if (scale == 0) return(value)
      if (scale == 1) return(log(value))
      return(logit(value))
    },
    bounded = function(z = double(), scale = double()) {
      returnType(double())
      if (scale == 0) return(z)
      if (scale == 1) return(exp(z))
      return(ilogit(z))
    },
    # The log of the Jacobian of a transform. It is not finite for a value that has rounded to its bound.
    logSlope = function(value = double(), scale = double()) {
      returnType(double())
      if (scale == 0) return(0)
      if (scale == 1) return(log(value))
      return(log(value * (1 - value)))
    }
  )
))

define_joint_map <- function(effect_prior) eval(joint_map_definition)

joint_map_of_effects <- lazily(define_joint_map(function(e = integer(), ofSd = logical()) {
  returnType(double())
  if (ofSd) return(model$getParam(effects[e], "sd"))
  return(model$getParam(effects[e], "mean"))
}))

# NIMBLE cannot compile a question about no nodes.
joint_map_without_effects <- lazily(define_joint_map(function(e = integer(), ofSd = logical()) {
  returnType(double())
  return(NaN)
}))
# nolint end

joint_map <- function(model, move) {
  generator <- if (move$effectCount > 0) joint_map_of_effects() else joint_map_without_effects()
  generator(model, move)
}
