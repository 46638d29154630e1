# A configuration that its user has changed in every way, and to which add_blocks is applied twice.
code <- nimbleCode({
  # Reversible jump.
  noise ~ dunif(0.5, 2)
  for (k in 1:2) {
    included[k] ~ dbern(0.5)
    coefficient[k] ~ dnorm(0, 1)
    contribution[k] <- included[k] * coefficient[k]
    response[k] ~ dnorm(contribution[k] + intercept, sd = noise)
  }
  intercept ~ dlogis(0, 0.5)
  # These get the samplers that their names say.
  omitted ~ dlogis(0, 1)
  removed ~ dlogis(0, 1)
  turnedOff ~ dlogis(0, 1)
  half[1:2] ~ dmnorm(zeros[1:2], cov = unit[1:2, 1:2])
  alsoSliced ~ dlogis(0, 1)
  alsoBlocked ~ dweib(2, 1)
  onLogScale ~ dweib(2, 1)
  bothOnLogScale ~ dweib(2, 1)
  reflected ~ dunif(0, 1)
  ofHeld <- omitted + removed + turnedOff + half[1] + half[2]
  total ~ dt(ofHeld + alsoSliced + alsoBlocked + onLogScale + bothOnLogScale + reflected, 0.2, 4)
  # Conjugate groups, of which one has no sampler, one loses it after add_blocks and one has a stale predictive child.
  spread ~ dunif(0.5, 2)
  for (i in 1:4) {
    effect[i] ~ dnorm(0, sd = spread)
    measured[i] ~ dnorm(effect[i], 1)
  }
  neverDrawn ~ dnorm(effect[3], 1)
  # Conjugate nodes for the second call, which asks for walks in their place.
  weight ~ dlnorm(-2.5, sdlog = 1)
  share ~ dbeta(1, weight)
  successes ~ dbin(share, 6)
  precision ~ dgamma(0.1, 0.1)
  deviation ~ dnorm(0, precision)
  predicted ~ dnorm(intercept, 1)
})
constants <- list(zeros = c(0, 0), unit = diag(2))
data <- list(response = c(0, 0), total = 0, measured = numeric(4), successes = 5, deviation = 1)
inits <- list(
  noise = 1, included = c(1, 1), coefficient = c(1, 1), intercept = 0, omitted = 0, removed = 0, turnedOff = 0,
  half = c(0, 0), alsoSliced = 0, alsoBlocked = 1, onLogScale = 1, bothOnLogScale = 1, reflected = 0.5, spread = 1,
  effect = numeric(4), neverDrawn = 0, weight = 0.5, share = 0.5, precision = 1, predicted = 0
)
flags <- "--group-by variable --transform log:bothOnLogScale --transform log:weight --transform logit:share
  --transform log:precision --transform log:noise --transform log:alsoBlocked"
configure <- function(model, add_blocks) {
  unsampled <- c("omitted", "half[1:2]", "effect[1]", "neverDrawn")
  sampled <- setdiff(model$getNodeNames(stochOnly = TRUE, includeData = FALSE), c(unsampled, "predicted"))
  conf <- configureMCMC(model, nodes = sampled, print = FALSE)
  configureRJ(conf, "coefficient", "included")
  conf$removeSamplers("removed")
  conf$addSampler("half[1]", "RW")
  conf$addSampler("alsoSliced", "slice")
  conf$addSampler(c("alsoBlocked", "intercept"), "RW_block")
  conf$replaceSamplers(c("onLogScale", "bothOnLogScale"), "RW", list(log = TRUE), targetByNode = TRUE)
  conf$replaceSamplers("reflected", "RW", list(reflective = TRUE))
  others <- setdiff(seq_along(conf$getSamplers()), conf$findSamplersOnNodes("turnedOff"))
  conf$addSampler("predicted", "posterior_predictive")
  conf$setSamplerExecutionOrder(c(rev(others), length(conf$getSamplers())))
  add_blocks(conf)
  conf$setSamplerExecutionOrder(setdiff(conf$getSamplerExecutionOrder(), conf$findSamplersOnNodes("effect[2]")))
  add_blocks(conf, conjugate = "block")
}
# Reversible jump sets an excluded coefficient to 0.
ignored <- c("coefficient", "neverDrawn")
derived <- "contribution"
walked <- c("noise", "alsoBlocked", "bothOnLogScale", "spread", "effect[4]", "weight", "precision")
integrated <- c("effect[2]", "effect[4]", "share")
held <- c("omitted", "removed", "turnedOff", "half[2]", "effect[1:2]", "neverDrawn")
printed <- c(
  "(no block helps it): intercept",
  "(has the sampler RJ_toggled): coefficient[1], coefficient[2]",
  "Left alone 4 (no sampler runs on it): omitted, removed, turnedOff, effect[1]",
  "(a part of it has no sampler): half[1:2]",
  "(has the sampler slice): alsoSliced",
  "(its RW sampler is on the log scale, unlike its block): onLogScale",
  "(its RW sampler is reflective): reflected",
  "(a sampler uses its predictive child, which nothing draws anew): effect[3]",
  "(conjugate, and a random walk may miss some of its values): share"
)
