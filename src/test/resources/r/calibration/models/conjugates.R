# Random walks that integrate conjugate nodes out, and block updates beside conjugate samplers.
code <- nimbleCode({
  # Normal groups, with a missing measurement and with predictive children that say much about them.
  spread ~ dunif(0, 3)
  for (i in 1:3) {
    effect[i] ~ dnorm(0, sd = spread)
    for (j in 1:2) measured[i, j] ~ dnorm(effect[i] + spread, 0.5)
    forecast[i] ~ dlnorm(effect[i] - spread, sdlog = 0.1)
  }
  # Gamma groups that underflow to 0, and beta groups that round to 1.
  shape ~ dlnorm(-4, sdlog = 2)
  weight ~ dlnorm(-2.5, sdlog = 1)
  # Beta groups that a discrete node indexes.
  lean ~ dgamma(2, 0.5)
  # A funnel so deep that the integrated nodes' densities at a proposal are lost to rounding.
  depth ~ dnorm(-40, sd = 12)
  for (i in 1:3) {
    intensity[i] ~ dgamma(shape, 0.1)
    counted[i] ~ dpois(intensity[i])
    share[i] ~ dbeta(1, weight)
    successes[i] ~ dbin(share[i], 6)
    chance[i, 1] ~ dbeta(lean, 4)
    chance[i, 2] <- 0.05
    kind[i] ~ dcat(odds[1:2])
    found[i] ~ dbin(chance[i, kind[i]], 5)
    speck[i] ~ dnorm(0, sd = exp(depth))
    blurred[i] ~ dnorm(speck[i], 1)
  }
  # Conjugate nodes that are nearly collinear, with a predictive child.
  line[1] ~ dnorm(0, 1)
  line[2] ~ dnorm(line[1], sd = 0.05)
  for (j in 1:2) point[j] ~ dnorm(line[2], 1)
  # Groups that share a child, and so may not follow.
  scatter ~ dunif(0.2, 4)
  for (i in 1:6) part[i] ~ dnorm(0, sd = scatter)
  whole ~ dnorm(part[1] + part[2] + part[3] + part[4] + part[5] + part[6], sd = 2)
})
constants <- list(odds = c(0.7, 0.3))
data <- list(
  measured = rbind(c(0, 0), c(0, NA), c(0, 0)), counted = numeric(3), successes = rep(5, 3), found = rep(1, 3),
  blurred = numeric(3), point = c(0, NA), whole = 0
)
inits <- list(
  spread = 1, effect = numeric(3), measured = rbind(c(NA, NA), c(NA, 0), c(NA, NA)), forecast = rep(1, 3), shape = 0.1,
  weight = 0.5, lean = 2, depth = -40, intensity = rep(1, 3), share = rep(0.5, 3), chance = cbind(rep(0.5, 3), 0.05),
  kind = rep(1, 3), speck = numeric(3), line = c(0, 0), point = c(NA, 0), scatter = 1, part = numeric(6)
)
flags <- "--group-by variable --exclude forecast --exclude measured --exclude point --exclude kind
  --transform log:spread --transform log:shape --transform log:weight --transform log:lean --transform log:scatter"
walked <- c("spread", "shape", "weight", "lean", "depth", "line", "scatter")
integrated <- c("effect", "intensity", "share", "chance[1:3, 1]", "speck")
