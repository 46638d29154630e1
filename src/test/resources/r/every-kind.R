# A NIMBLE model with every kind of node, whose posterior is known exactly. NimbleExportTest writes the exports.
suppressMessages(library(nimble))
nimbleOptions(verbose = FALSE, MCMCprogressBar = FALSE)

code <- nimbleCode({
  # The posteriors are gamma(3, 2) and beta(5, 2), but NIMBLE sees no conjugacy.
  rate ~ dweib(1, 1)
  events ~ dpois(rate)
  chance ~ dunif(0, 1)
  hits ~ dbin(chance, 5)
  # Three hierarchies with conjugate groups, whose top parameters have marginal posteriors in closed form.
  spread ~ dunif(0, 5)
  shape ~ dunif(0.5, 10)
  weight ~ dunif(0.5, 10)
  for (i in 1:3) {
    effect[i] ~ dnorm(0, sd = spread)
    measured[i] ~ dnorm(2 * effect[i], 1)
    intensity[i] ~ dgamma(shape, 1)
    counted[i] ~ dpois(intensity[i])
    share[i] ~ dbeta(weight, 2)
    successes[i] ~ dbin(share[i], 6)
  }
  # Conjugate and nearly collinear.
  for (j in 1:2) b[j] ~ dnorm(0, 1)
  total ~ dnorm(b[1] + b[2], sd = 0.02)
  # The data say nothing of the rest, so their posteriors are their priors.
  whole[1:2] ~ dmnorm(ones[1:2], cov = unit[1:2, 1:2])
  partial[1:2] ~ dmnorm(ones[1:2], cov = unit[1:2, 1:2])
  anysign ~ dnorm(1, 1)
  sliced ~ dnorm(1, 1)
  count ~ dpois(3)
  simplex[1:2] ~ ddirch(ones[1:2])
  tally[1:2] ~ dmulti(halves[1:2], 6)
  precision[1:2, 1:2] ~ dwish(unit[1:2, 1:2], 4)
  factor[1:2, 1:2] ~ dlkj_corr_cholesky(2, 2)
  field[1:2] ~ dcar_proper(ones[1:2], adj = neighbours[1:2], num = ones[1:2], tau = 1, gamma = 0.5)
  unusual <- simplex[1] + tally[1] + precision[1, 1] + factor[1, 2] + field[1]
  flip ~ dbern(0.5 + 0 * (whole[1]^2 + partial[1]^2 + anysign + sliced + count + unusual))
  predicted ~ dnorm(rate, 1)
})
constants <- list(ones = c(1, 1), halves = c(0.5, 0.5), unit = diag(2), neighbours = c(2, 1))
data <- list(
  events = 2, hits = 4, measured = c(-2, 1, 4), counted = c(1, 3, 6), successes = c(2, 5, 6), total = 1, flip = 1
)
# The rate starts on its bound, which is infinite on the scale of its walk.
inits <- list(
  rate = 0, chance = 0.5, spread = 1, shape = 1, weight = 1, effect = numeric(3), intensity = rep(1, 3),
  share = rep(0.5, 3), b = c(0.5, 0.5), whole = c(0, 0), partial = c(0, 0), anysign = 1, sliced = 1, count = 3,
  simplex = c(0.5, 0.5), tally = c(3, 3), precision = diag(2), factor = diag(2), field = c(0, 0), predicted = 0
)
model <- nimbleModel(code, constants, data, inits)

configure <- function(export, ...) {
  conf <- configureMCMC(model, monitors = names(inits), print = FALSE)
  conf$replaceSamplers("sliced", "slice")
  source(file.path(export, "nimble.R"), local = TRUE)
  withCallingHandlers(add_blocks(conf, ...), warning = function(w) {
    cat("warning:", conditionMessage(w), "\n")
    invokeRestart("muffleWarning")
  })
  stopifnot(length(conf$getUnsampledNodes()) == 0)
  conf
}
show_samplers <- function(label, conf) {
  for (node in model$getNodeNames(stochOnly = TRUE, includeData = FALSE)) {
    kinds <- vapply(conf$getSamplers(node), function(sampler) sub("^conjugate.*", "conjugate", sampler$name), "")
    cat(label, node, "has", paste(sort(unique(kinds)), collapse = " and "), "\n")
  }
}

conf <- configure("informed")
invisible(capture.output(conf$printSamplers()))
show_samplers("auto:", conf)
show_samplers("lean:", configure("informed", extra = FALSE, print = FALSE))
show_samplers("keep:", configure("informed", conjugate = "keep", print = FALSE))
show_samplers("block:", configure("informed", conjugate = "block", print = FALSE))
show_samplers("bare:", configure("bare", print = FALSE))
undivided <- configure("informed", conjugate = "keep", divide = FALSE, print = FALSE)$getSamplers("rate")[[1]]
cat("undivided", gsub(" ", "", model$expandNodeNames(undivided$target, returnScalarComponents = TRUE)), "\n")
cat("propCov", sprintf("%.17g", undivided$control$propCov), "\n")

# A density that can be NaN, an improper gamma prior and a categorical sampler on another distribution, all uncompiled.
odd <- nimbleModel(data = list(y = c(1, 2)), inits = list(anysign = 0.1, spread = 1, count = 2), code = nimbleCode({
  anysign ~ dnorm(0, 1)
  spread ~ dgamma(1, 0)
  count ~ T(dpois(2), 1, 4)
  y[1] ~ dnorm(count, sd = sqrt(anysign))
  y[2] ~ dnorm(0, spread)
}))
odd_conf <- configureMCMC(odd, print = FALSE)
odd_conf$replaceSamplers(target = "count", type = "categorical", control = list(length = 4, check = FALSE))
source("bare/nimble.R")
odd_draws <- suppressWarnings(runMCMC(buildMCMC(add_blocks(odd_conf, "block", print = FALSE)), 40, setSeed = 1))
cat("uncompiled, these move:", names(which(apply(odd_draws, 2, sd) > 0)), "\n")

mcmc <- buildMCMC(conf)
compiled <- compileNimble(model, mcmc)
draws <- runMCMC(compiled$mcmc, niter = 22000, nburnin = 2000, setSeed = 1)

# The mean of f under a density that is known up to a constant.
mean_of <- function(f, density, from, to) {
  integrate(function(x) f(x) * sapply(x, density), from, to)$value / integrate(Vectorize(density), from, to)$value
}
of_spread <- function(s) 1e3 * prod(dnorm(data$measured, 0, sqrt(1 + 4 * s^2)))
of_shape <- function(s) 1e3 * prod(dnbinom(data$counted, s, 0.5))
of_weight <- function(w) 1e4 * prod(beta(w + data$successes, 8 - data$successes) / beta(w, 2))
exact <- c(
  rate = 3 / 2, chance = 5 / 7, predicted = 3 / 2,
  spread = mean_of(identity, of_spread, 0, 5), "effect[3]" = mean_of(function(s) 8 / (4 + s^-2), of_spread, 0, 5),
  shape = mean_of(identity, of_shape, 0.5, 10), "intensity[1]" = mean_of(function(s) (s + 1) / 2, of_shape, 0.5, 10),
  weight = mean_of(identity, of_weight, 0.5, 10),
  "share[1]" = mean_of(function(w) (w + 2) / (w + 8), of_weight, 0.5, 10),
  "b[1]" = 0.5, "whole[2]" = 1, "partial[2]" = 1, anysign = 1, sliced = 1, count = 3, "simplex[1]" = 0.5,
  "tally[1]" = 3, "precision[1, 1]" = 4, "factor[1, 2]" = 0, "field[1]" = 1
)
exact_sd <- c(rate = sqrt(3) / 2, chance = sqrt(10 / 392), "b[1]" = sqrt(0.5), "whole[2]" = 1, anysign = 1)
spreads <- apply(draws, 2, sd)
errors <- (colMeans(draws)[names(exact)] - exact) / spreads[names(exact)]
cat(sprintf("error in the mean of %s: %.4f\n", names(exact), errors), sep = "")
cat(sprintf("error in the sd of %s: %.4f\n", names(exact_sd), spreads[names(exact_sd)] / exact_sd - 1), sep = "")
