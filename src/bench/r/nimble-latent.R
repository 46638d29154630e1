# Compares tune_nimble() with NIMBLE's default samplers, with a model summed out by hand, and with nimbleHMC's NUTS.
# Usage, with the R package installed: Rscript src/bench/r/nimble-latent.R MODEL_FILE [SAMPLER ...]
#
# A model's file defines `latent()`, which builds the model, and `smooth(derivatives)`, which builds it with no discrete
# states. A speed is the least bulk ESS of the continuous nodes per second of CPU, after the burn-in.
suppressPackageStartupMessages(library(nimble))
nimbleOptions(verbose = FALSE, MCMCprogressBar = FALSE)
arguments <- commandArgs(TRUE)
source(arguments[1])
seconds <- 30

contenders <- list(
  default = function() configureMCMC(latent(), print = FALSE),
  tuned = function() posteriorblocks::tune_nimble(latent(), quiet = TRUE),
  summed = function() configureMCMC(smooth(FALSE), print = FALSE),
  nuts = function() {
    suppressPackageStartupMessages(library(nimbleHMC))
    configureHMC(smooth(TRUE), print = FALSE)
  }
)

speed_of <- function(conf, burn_in) {
  model <- conf$model
  nodes <- model$getNodeNames(stochOnly = TRUE, includeData = FALSE)
  nodes <- nodes[!model$isDiscrete(nodes)]
  conf$setMonitors(model$getVarNames(nodes = nodes), print = FALSE)
  compileNimble(model)
  mcmc <- compileNimble(buildMCMC(conf), project = model)
  cpu <- function(work) system.time(work)[["user.self"]]
  mcmc$run(burn_in, nburnin = burn_in)
  sweeps <- seconds / cpu(mcmc$run(200, reset = FALSE)) * 200
  thin <- ceiling(sweeps / 40000)
  taken <- cpu(mcmc$run(thin * round(sweeps / thin), thin = thin, reset = FALSE, resetMV = TRUE))
  draws <- as.matrix(mcmc$mvSamples)[, model$expandNodeNames(nodes, returnScalarComponents = TRUE)]
  ess <- apply(draws[, apply(draws, 2, sd) > 0], 2, posterior::ess_bulk)
  slowest <- names(which.min(ess))
  cat(sprintf("%.3g a second, from an ESS of %.0f for %s. ", min(ess) / taken, min(ess), slowest))
  cat("First means:", sprintf("%s %.2f", head(colnames(draws), 4), head(colMeans(draws), 4)), "\n")
}

for (name in if (length(arguments) > 1) arguments[-1] else names(contenders)) {
  set.seed(1)
  conf <- contenders[[name]]()
  cat(name, ": ", sep = "")
  speed_of(conf, if (name == "nuts") 1000 else 4000)
}
