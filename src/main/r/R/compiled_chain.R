# Compiles configurations for a copy of the user's model, so that the user's own stays as it was.

# The random walks adapt for 2,000 sweeps.
burn_in_sweeps <- 2500

compiled_copy <- function(model) {
  copy <- model$newModel(replicate = TRUE, check = FALSE, calculate = FALSE)
  # NIMBLE marks the copy's data, but leaves its nodes marked as predictive, as if it had none.
  copy$setPredictiveNodeIDs()
  nimble::compileNimble(copy)
  copy
}

# The same samplers in the same order, with the same output, for another copy of the model.
configuration_like <- function(conf, model) {
  copy <- nimble::configureMCMC(
    model, nodes = NULL, monitors = conf$monitors, monitors2 = conf$monitors2, thin = conf$thin, thin2 = conf$thin2,
    enableWAIC = conf$enableWAIC, controlWAIC = conf$controlWAIC, print = FALSE
  )
  copy$setSamplers(conf$samplerConfs)
  copy$setSamplerExecutionOrder(conf$samplerExecutionOrder)
  copy$derivedConfs <- conf$derivedConfs
  if (identical(conf$model, model)) {
    # NIMBLE would otherwise define and compile a new class for the monitors.
    copy$mvSamples1Conf <- conf$getMvSamplesConf(1)
    copy$mvSamples2Conf <- conf$getMvSamplesConf(2)
  }
  copy
}

# Runs an MCMC's samplers and gives the draws of some elements, whatever the MCMC itself monitors.
# nolint start: object_usage_linter, object_name_linter. NIMBLE's own language.
recorder <- lazily(nimble::nimbleFunction(
  setup = function(model, mcmc, order, elements) {
    samplers <- mcmc$samplerFunctions
    size <- length(elements)
    turns <- length(order) - 1
  },
  run = function(count = integer(), thin = integer()) {
    returnType(double(2))
    draws <- matrix(0, count, size)
    for (i in 1:count) {
      for (sweep in 1:thin) {
        checkInterrupt()
        for (s in 1:turns) samplers[[order[s]]]$run()
      }
      draws[i, ] <- values(model, elements)
    }
    return(draws)
  },
  methods = list(burnIn = function(sweeps = integer()) {
    mcmc$run(sweeps, thin = sweeps, thin2 = sweeps, progressBar = FALSE)
  })
))
# nolint end

# The classes of an MCMC's samplers and of their parts, each of which NIMBLE compiles once.
classes_of <- function(mcmc) {
  unique(unlist(lapply(mcmc$samplerFunctions$contentsList, function(sampler) {
    parts <- lapply(intersect(c("maps", "integrators"), names(sampler)), function(name) sampler[[name]]$contentsList)
    lapply(c(unlist(parts), list(sampler)), class)
  })))
}

# What runMCMC() takes, for an MCMC that was compiled as a part of another function. NIMBLE gives such an interface
# without the objects inside.
interface_of <- function(mcmc, model) {
  compiled <- nimble::compileNimble(mcmc, project = model)
  for (name in c("mvSamples", "mvSamples2", "samplerFunctions")) compiled[[name]] <- mcmc[[name]]$CobjectInterface
  compiled
}

# Compiles an MCMC and runs its burn-in. Gives it with a function that takes its chain further by some draws, and gives
# them with the seconds of CPU that they took. The chains share one model, so each keeps its own state.
# Where the last compilation had all of the MCMC's classes, `reuses` makes new objects of them, and compiles nothing.
start_chain <- function(conf, names, mcmc = nimble::buildMCMC(conf), reuses = FALSE) {
  model <- conf$model
  record <- recorder()(model, mcmc, as.integer(c(conf$samplerExecutionOrder, 0)), names)
  # The MCMC is compiled as a part of the recorder. Side by side, its C++ would be compiled once for each.
  record <- nimble::compileNimble(record, project = model, resetFunctions = !reuses)
  record$burnIn(burn_in_sweeps)
  variables <- model$getVarNames(includeLogProb = TRUE)
  save_state <- function() lapply(variables, function(variable) model$CobjectInterface[[variable]])
  chain <- new.env()
  chain$state <- save_state()
  advance <- function(count, thin) {
    for (v in seq_along(variables)) model$CobjectInterface[[variables[v]]] <- chain$state[[v]]
    time <- system.time(draws <- record$run(count, thin), gcFirst = FALSE)
    chain$state <- save_state()
    list(draws = `colnames<-`(draws, names), seconds = time[["user.self"]])
  }
  list(conf = conf, mcmc = interface_of(mcmc, model), advance = advance, classes = classes_of(mcmc))
}
