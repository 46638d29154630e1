# Holds runs of the recipe's length against the exact mass in the neck of a funnel. A proposal that kept adapting fast
# would follow the chain into the neck and let it out too soon, which no test of a fixed sampler shows.
# Usage, from the project's folder: Rscript funnel.R RUNS
suppressMessages(library(nimble))
nimbleOptions(verbose = FALSE, MCMCprogressBar = FALSE)
source("src/test/resources/r/calibration/export.R")

y <- 1.35 * qnorm(ppoints(20))
inits <- list(precision = 1, effect = numeric(20))
model <- nimbleModel(data = list(y = y), inits = inits, code = nimbleCode({
  precision ~ dgamma(0.001, 0.001)
  for (i in 1:20) {
    effect[i] ~ dnorm(0, precision)
    y[i] ~ dnorm(effect[i], 1)
  }
}))

# With the effects integrated out, a fine grid gives the posterior of the precision, and from that exact trial draws.
grid <- exp(seq(-6, 10, 0.001))
mass <- grid * dgamma(grid, 0.001, 0.001) * vapply(grid, function(value) prod(dnorm(y, 0, sqrt(1 + 1 / value))), 0)
exact <- sum(mass[grid > 30]) / sum(mass)
set.seed(1)
precision <- sample(grid, 4000, TRUE, mass)
effects <- vapply(y, function(one) rnorm(4000, one / (1 + precision), (1 + precision)^-0.5), precision)
colnames(effects) <- paste0("effect[", 1:20, "]")
flags <- "--objective mixing --max-size 20 --cost local --transform log:precision"
configure <- function(more) {
  conf <- configureMCMC(model, print = FALSE)
  conf$replaceSamplers("effect", "RW", targetByNode = TRUE)
  exported_add_blocks(cbind(precision, effects), paste(flags, more))(conf)
}
confs <- list(blocks = configure(""), move = configure("--leaders auto"))
check("the joint move is there", setdiff("joint_walk", vapply(confs$move$getSamplers(), `[[`, "", "name")))
mcmcs <- compileNimble(model, blocks = buildMCMC(confs$blocks), move = buildMCMC(confs$move))

# With the joint move, a fifth of the runs give a smaller error.
runs <- as.integer(commandArgs(TRUE)) * c(blocks = 1, move = 0.2)
check("the neck has its mass", unlist(lapply(names(runs), function(way) {
  shares <- vapply(seq_len(runs[[way]]), function(seed) {
    mean(runMCMC(mcmcs[[way]], 44000, 4000, thin = 10, inits = inits, setSeed = seed) > 30)
  }, 0)
  error <- sd(shares) / sqrt(length(shares))
  cat(found <- sprintf("%s %.4f +- %.4f, and exactly %.4f", way, mean(shares), error, exact), "\n")
  if (abs(mean(shares) - exact) > 3.5 * error) found
})))
