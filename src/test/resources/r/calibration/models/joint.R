# The joint move, with every kind of node that it shifts or must leave alone.
code <- nimbleCode({
  # A funnel of normal effects, about a mean that leads and another that is shifted. One is truncated, and one held.
  precision ~ dgamma(1, 1)
  level ~ dnorm(0, 1)
  offset ~ dnorm(level, 1)
  for (i in 1:5) {
    effect[i] ~ dnorm(level + offset * (i > 3), precision)
    measured[i] ~ dt(effect[i], 0.2, 4)
  }
  clipped ~ T(dnorm(level, precision), 0, )
  # A series, and an effect whose mean a discrete node chooses.
  path[1] ~ dnorm(0, precision)
  for (i in 2:3) path[i] ~ dnorm(path[i - 1], precision)
  kind ~ dcat(odds[1:2])
  chosen ~ dnorm(path[kind], precision)
  # The log and the logit scale, and a bound that depends on a shifted node. The chance follows its leader closely, or a
  # wrong Jacobian of the logit would not show.
  rate ~ dgamma(2, 2 * sqrt(precision))
  chance ~ dbeta(1 + 5 * exp(level), 1 + 5 * exp(-level))
  under ~ dunif(0, rate)
  # A multivariate node of which one element leads.
  pair[1:2] ~ dmnorm(zeros[1:2], cov = shape[1:2, 1:2])
  # A leader with a sampler of its own.
  sliced ~ dnorm(level, 1)
  total ~ dt(clipped + path[3] + chosen + rate + chance + under + pair[1] + pair[2] + sliced, 0.1, 4)
  # Conjugate groups, which follow a conjugate leader in place of the move, and a predictive node.
  tightness ~ dgamma(2, 2)
  for (i in 1:3) {
    group[i] ~ dnorm(0, tightness)
    observed[i] ~ dnorm(group[i], 0.5)
  }
  forecast ~ dnorm(group[1] + effect[1], 4)
})
constants <- list(odds = c(0.5, 0.5), zeros = c(0, 0), shape = matrix(c(1, 0.8, 0.8, 1), 2))
data <- list(measured = numeric(5), total = 0, observed = numeric(3))
inits <- list(
  precision = 1, level = 0, offset = 0, effect = numeric(5), clipped = 1, path = numeric(3), kind = 1, chosen = 0,
  rate = 1, chance = 0.5, under = 0.5, pair = c(0, 0), sliced = 0, tightness = 1, group = numeric(3), forecast = 0
)
flags <- "--objective mixing --max-size 4 --transform log:precision --transform log:rate --transform logit:chance
  --transform log:tightness --leaders precision --leaders level --leaders pair[1] --leaders sliced --leaders tightness"
configure <- function(model, add_blocks) {
  conf <- configureMCMC(model, print = FALSE)
  conf$replaceSamplers("sliced", "slice")
  conf$removeSamplers("effect[2]")
  add_blocks(conf)
}
shifted <- c(
  "precision", "level", "offset", "effect[1]", "effect[3:5]", "clipped", "path", "chosen", "rate", "chance", "under",
  "pair", "group"
)
integrated <- c("offset", "group")
held <- "effect[2]"
printed <- c(
  "joint_walk sampler, led by precision, level", "sliced does not lead (has the sampler slice)",
  "tightness does not lead (a sampler above integrates its dependants out)"
)
