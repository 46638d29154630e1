# Walks that sum discrete states out.
code <- nimbleCode({
  # Occupancy, with a conjugate parent, a held state, a total, and a predictive child.
  occupancy ~ dbeta(2, 2)
  detection ~ dunif(0, 1)
  for (i in 1:7) {
    present[i] ~ dbern(occupancy)
    seen[i] ~ dbin(present[i] * detection, 3)
  }
  occupied <- sum(present[1:7])
  again ~ dbin(present[1] * detection, 9)
  # A hidden Markov model, whose states are indexes. Its last child closes a cycle, so one state is left out.
  stay ~ dunif(0.1, 0.9)
  gap ~ dlnorm(0, sdlog = 0.5)
  for (j in 1:3) {
    height[j] <- gap * j
    for (k in 1:3) moves[j, k] <- stay * (j == k) + (1 - stay) * odds[k]
  }
  hidden[1] ~ dcat(odds[1:3])
  for (i in 2:7) hidden[i] ~ dcat(moves[hidden[i - 1], 1:3])
  for (i in 1:7) signal[i] ~ dt(height[hidden[i]], 2, 5)
  closing ~ dt(hidden[7] - hidden[1], 4, 5)
  # Counts with a long tail, which take strides and leave their windows, and which a binary state may empty.
  abundance ~ dlnorm(2.5, sdlog = 1)
  sighting ~ dbeta(2, 3)
  for (i in 1:5) {
    suitable[i] ~ dbern(0.8)
    animals[i] ~ dpois(abundance * suitable[i])
    counted[i] ~ dbin(sighting, animals[i])
  }
  # A mixture's weights, which are conjugate and may round to 0.
  weights[1:3] ~ ddirch(sparse[1:3])
  for (i in 1:5) {
    group[i] ~ dcat(weights[1:3])
    member[i] ~ dt(group[i], 2, 5)
  }
  # A joint move that sums states out, but not the one above an effect.
  precision ~ dgamma(2, 2)
  side ~ dbern(0.5)
  for (i in 1:6) {
    effect[i] ~ dnorm(side * (i == 1), precision)
    alive[i] ~ dbern(ilogit(2 * effect[i]))
    caught[i] ~ dbern(0.1 + 0.8 * alive[i])
  }
})
constants <- list(odds = c(0.5, 0.3, 0.2), sparse = c(2, 1, 0.1))
data <- list(
  seen = numeric(7), signal = numeric(7), closing = 0, counted = numeric(5), member = numeric(5), caught = numeric(6)
)
inits <- list(
  occupancy = 0.5, detection = 0.5, present = rep(1, 7), again = 0, stay = 0.5, gap = 1, hidden = rep(1, 7),
  abundance = 10, sighting = 0.5, suitable = rep(1, 5), animals = rep(5, 5), precision = 1, side = 0,
  effect = numeric(6), alive = rep(1, 6), weights = c(0.5, 0.3, 0.2), group = rep(1, 5)
)
flags <- "--objective mixing --max-size 4 --exclude present --exclude again --exclude hidden --exclude suitable
  --exclude animals --exclude side --exclude alive --transform logit:occupancy --transform logit:sighting
  --transform log:gap --transform log:abundance --transform log:precision --leaders precision
  --exclude group --exclude weights[3]"
configure <- function(model, add_blocks) {
  # Counts must often be outside their windows, or a mistake there would not show.
  environment(add_blocks)$window_sds <- c(0.3, 0.5)
  conf <- configureMCMC(model, print = FALSE)
  conf$removeSamplers("present[2]")
  add_blocks(conf)
}
derived <- "occupied"
walked <- c("occupancy", "detection", "stay", "gap", "abundance", "sighting", "weights")
integrated <- c("present[1]", "present[3:7]", "hidden[1:6]", "suitable", "animals", "group", "alive")
shifted <- c("precision", "effect")
may_be_shifted <- walked
held <- "present[2]"
printed <- "sums out"
