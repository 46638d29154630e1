# Plain walks, on nodes whose support or density is unusual.
.GlobalEnv$dlomax <- nimbleFunction(run = function(x = double(), tail = double(), log = integer(0, 0)) {
  returnType(double())
  # A user's density may rely on its parents' priors to keep its parameters valid.
  if (tail < 3) stop("dlomax was given a tail that its prior forbids")
  density <- -Inf
  if (x >= 0) density <- log(tail) - (tail + 1) * log(1 + x)
  if (log) return(density)
  return(exp(density))
})
.GlobalEnv$rlomax <- nimbleFunction(run = function(n = integer(), tail = double()) {
  returnType(double())
  return(runif(1, 0, 1)^(-1 / tail) - 1)
})

code <- nimbleCode({
  # The log and the logit scale.
  rate ~ dweib(2, 1)
  chance ~ dunif(0, 1)
  events ~ dpois(3 * rate * chance)
  # Multivariate nodes.
  pair[1:2] ~ dmnorm(zeros[1:2], cov = shape[1:2, 1:2])
  heavy[1:2] ~ dmvt(zeros[1:2], scale = shape[1:2, 1:2], df = 5)
  product ~ dnorm(pair[1] * heavy[2], 1)
  # Truncation, of a node and of its data.
  clipped ~ T(dnorm(rate, 1), 0, 3)
  above ~ T(dnorm(clipped, 1), 0.5, )
  # Bounds that depend on another node.
  top ~ dgamma(3, 1)
  under ~ dunif(0, top)
  around ~ dunif(1 - top, top + 1)
  gap ~ dnorm(under - around, 1)
  # Constraints.
  for (k in 1:4) {
    corner[k] ~ dnorm(1, 1)
    inside[k] ~ dconstraint(corner[k] > 0 & corner[k] < 1.5)
  }
  ordered ~ dconstraint(corner[1] < corner[2] + 1)
  # Censoring.
  ageing ~ dgamma(8, 4)
  for (k in 1:2) lifetime[k] ~ dweib(ageing, 1)
  outlived ~ dinterval(lifetime[2], 0.8)
  # Improper priors, each with one observation that makes the rest a proper distribution.
  level ~ dflat()
  firstReading ~ dnorm(level, 1)
  reading ~ dt(level, 1, 4)
  width ~ dhalfflat()
  firstTally ~ dpois(4 * width)
  tally ~ dpois(width)
  # A user's distribution.
  tail ~ dunif(3, 6)
  loss ~ dlomax(tail)
  # A conjugate node between two nodes of one block, which therefore may not follow them.
  stem ~ dlogis(0, 3)
  branch ~ dnorm(stem, sd = 1e-4)
  leaf ~ dnorm(branch, 1)
  fruit ~ dpois(exp(leaf))
  # Missing data, on which other data depend or none do.
  for (k in 1:3) series[k] ~ dt(rate + log(1 + loss), 1, 5)
  later ~ dnorm(series[2]^2, 0.5)
})
constants <- list(zeros = c(0, 0), shape = matrix(c(1, 0.8, 0.8, 1), 2))
data <- list(
  events = 1, product = 0, above = 1, gap = 0, inside = rep(1, 4), ordered = 1, lifetime = c(1, NA), outlived = 1,
  firstReading = 0, reading = 0, firstTally = 2, tally = 1, series = c(1, NA, NA), later = 1, fruit = 1
)
inits <- list(
  rate = 1, chance = 0.5, pair = c(0, 0), heavy = c(0, 0), clipped = 1, top = 2, under = 1, around = 1,
  corner = rep(1, 4), ageing = 2, lifetime = c(NA, 1), level = 0, width = 1, tail = 4, loss = 1, series = c(NA, 1, 1),
  stem = 0, branch = 0, leaf = 0
)
conditions <- list(c(paste0("inside[", 1:4, "]"), "ordered"), "outlived", "firstReading", "firstTally")
impossible <- list(corner = c(4, -3, 4, -3))
flags <- "--objective mixing --max-size 4 --together corner --together tail+loss --together top+under
  --together rate+chance --transform log:rate --transform logit:chance --transform log:clipped --transform log:top
  --transform log:under --transform log:width --transform log:ageing --together stem+leaf"
configure <- function(model, add_blocks) add_blocks(configureMCMC(model, print = FALSE), divide = FALSE)
walked <- c(setdiff(names(inits), c("lifetime", "series", "branch")), "lifetime[2]", "series[2]")
printed <- "(posterior predictive): series[3]"
