# The joint distribution test of Geweke (2004), on the samplers that add_blocks gives a model.
# Usage, from the project's folder: Rscript joint-test.R MODEL_FILE CHAINS, where CHAINS is a multiple of 100.
#
# A chain starts from an exact draw of the parameters and the data. Each sweep draws the data anew, and then runs the
# samplers. If they leave the posterior as it is, every state has the model's joint distribution, however slowly they
# mix. So each chain's mean is an independent, unbiased estimate of what direct simulation gives.
#
# A model's file defines code, data, inits and flags (for scripts/blocks), and may replace these defaults:
case <- list2env(list(
  constants = list(),
  # Makes the configuration to test, from the model and the exported function.
  configure = function(model, add_blocks) add_blocks(configureMCMC(model, print = FALSE)),
  # Groups of data nodes that keep their values, such as constraints. Their densities are at most 1, and no two groups
  # share an ancestor. Direct simulation meets them by rejection, and draws their flat ancestors between -6 and 6.
  conditions = list(),
  # An intrinsic CAR field: its node, the node of its precision, and its structure matrix.
  field = NULL,
  # Variables that the samplers are not meant to draw from the model's own distribution.
  ignored = character(),
  # Deterministic variables to test too.
  derived = character(),
  # The nodes that must be in a random walk, be integrated out, be in the joint move or never change.
  walked = character(), integrated = character(), shifted = character(), held = character(),
  # The nodes that the joint move may shift too, by coefficients that are noise.
  may_be_shifted = character(),
  # Texts that add_blocks must print.
  printed = character(),
  # Initial values of density zero, which the samplers must leave.
  impossible = list()
))
suppressMessages(library(nimble))
nimbleOptions(verbose = FALSE, MCMCprogressBar = FALSE)
source("src/test/resources/r/calibration/export.R")
source("src/test/resources/r/calibration/simulation.R")
sys.source(commandArgs(TRUE)[1], case)
chain_count <- as.integer(commandArgs(TRUE)[2])
sweeps <- 500

set.seed(1)
model <- nimbleModel(case$code, case$constants, case$data, case$inits)
scalars <- function(nodes) if (length(nodes)) model$expandNodeNames(nodes, returnScalarComponents = TRUE)
variables <- model$getVarNames(nodes = model$getNodeNames(stochOnly = TRUE))
monitors <- c(variables, paste0("logProb_", variables), case$derived)
no_samplers <- configureMCMC(model, nodes = NULL, monitors = monitors, print = FALSE)
compiled <- compileNimble(model, direct = buildMCMC(simulate_all_first(no_samplers, 1, case$conditions)))
direct <- runMCMC(compiled$direct, 200 * chain_count)

unobserved <- scalars(model$getNodeNames(stochOnly = TRUE, includeData = FALSE))
add_blocks <- exported_add_blocks(direct[1:3000, unobserved], case$flags)
printout <- capture.output(conf <- case$configure(model, add_blocks))
writeLines(printout)
is_walk <- function(sampler) sampler$name %in% c("block_walk", "joint_walk")
walks <- Filter(is_walk, conf$getSamplers())
in_move <- unlist(lapply(walks, function(walk) walk$control$move$elements))
integrated <- unlist(lapply(walks, function(walk) walk$control$integratedNames))
check("the moves under test are there", c(
  setdiff(scalars(case$walked), unlist(lapply(walks, `[[`, "targetAsScalar"))),
  setdiff(scalars(case$integrated), integrated)
))
shifted <- scalars(case$shifted)
allowed <- c(shifted, scalars(case$may_be_shifted))
check("the joint move has its nodes and no others", c(setdiff(shifted, in_move), setdiff(in_move, allowed)))
check("no other node is integrated out", setdiff(integrated, scalars(case$integrated)))
check("the printout says why", Filter(function(text) !any(grepl(text, printout, fixed = TRUE)), case$printed))

# A move that runs in few sweeps could hide its error behind the others.
for (walk in walks) {
  walk$control$tries <- max(walk$control$tries, 1.5)
  if (!is.null(walk$control$triesRule)) walk$control$triesRule[c("least", "most")] <- list(1.5, 4)
}
conf$setMonitors(monitors, print = FALSE)
simulate_first(conf, setdiff(model$getNodeNames(dataOnly = TRUE), unlist(case$conditions)), 1)
simulate_all_first(conf, sweeps, case$conditions)
mcmc <- compileNimble(buildMCMC(conf), project = model, resetFunctions = TRUE)

# These runs end one sweep before a new chain would start.
run_from <- function(inits, chains) {
  runMCMC(mcmc, chains * sweeps - 1, chains * sweeps - 10, inits = modifyList(case$inits, inits), setSeed = 1)
}
if (length(case$impossible)) {
  last <- run_from(case$impossible, 1)[9, ]
  check("an impossible start is left", names(last)[!is.finite(last)])
}
burn_in <- function() run_from(list(), 5)
first <- burn_in()
check("a second run starts afresh", colnames(first)[colSums(first != burn_in(), na.rm = TRUE) > 0])

proposals <- function() {
  lapply(which(vapply(conf$getSamplers(), is_walk, NA)), function(index) {
    tuning <- c("root", "stretch", "tries", "independenceShare", "independenceRoot", "independenceCentre")
    lapply(tuning, valueInCompiledNimbleFunction, cnf = mcmc$samplerFunctions[[index]])
  })
}
adapted <- proposals()
points <- apply(direct, 2, quantile, c(0.1, 0.5, 0.9), type = 1, na.rm = TRUE)
shares_below <- function(draws) {
  vapply(1:3, function(q) colMeans(draws <= rep(points[q, ], each = nrow(draws))), numeric(ncol(draws)))
}
# Fetching draws from NIMBLE is slow, so chains run a hundred at a time.
chains <- unlist(recursive = FALSE, lapply(seq_len(chain_count / 100), function(batch) {
  mcmc$run(100 * sweeps, reset = FALSE, resetMV = TRUE)
  draws <- as.matrix(mcmc$mvSamples)[, colnames(direct)]
  lapply(split(seq_len(nrow(draws)), rep(1:100, each = sweeps)), function(rows) {
    list(shares = c(shares_below(draws[rows, ])), changes = colMeans(diff(draws[rows, ]) != 0, na.rm = TRUE))
  })
}))
of_chains <- function(field) sapply(chains, `[[`, field)
check("adaptation ends with the burn-in", which(!mapply(identical, adapted, proposals())))
# A walk that rejects every step leaves the posterior as it is, but it shortens its steps without end.
is_stuck <- vapply(adapted, function(proposal) proposal[[2]] < 0.01, NA)
check("every walk accepts steps", unlist(lapply(walks[is_stuck], `[[`, "target")))
frozen <- rowMeans(of_chains("changes") == 0)
check("held nodes stay", Filter(function(node) frozen[[node]] < 1, scalars(case$held)))
check("walked nodes move in every chain", Filter(function(node) frozen[[node]] > 0, scalars(case$walked)))

# The statistics are the shares of each node, and of its log density, below their 10%, 50% and 90% points.
expected <- c(shares_below(direct))
errors <- sqrt(apply(of_chains("shares"), 1, var) / chain_count + expected * (1 - expected) / nrow(direct))
z <- (rowMeans(of_chains("shares")) - expected) / errors
names(z) <- outer(colnames(direct), c(10, 50, 90), paste, sep = "@")
z <- z[!sub("^logProb_", "", sub("[[@].*", "", names(z))) %in% case$ignored & expected < 0.99 & !is.na(expected)]
# Right samplers pass this limit with 999 seeds in 1,000.
limit <- qt(1 - 0.001 / 2 / length(z), chain_count - 1)
cat(sprintf("The largest |z| of %d is %.1f, and the limit %.1f.\n", length(z), max(abs(z)), limit))
worst <- z[order(-abs(z))]
worst <- worst[is.na(worst) | abs(worst) > limit]
check("the joint distribution is kept", sprintf("%s z = %.1f", names(worst), worst))
