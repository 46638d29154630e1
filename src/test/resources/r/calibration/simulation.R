# A sampler that draws its targets from the model, given their parents, until its conditions accept them.
# It does so in every sweep whose number is a multiple of its period.
simulation <- nimbleFunction(
  contains = sampler_BASE,
  setup = function(model, mvSaved, target, control) {
    flat <- target[model$getDistribution(target) %in% c("dflat", "dhalfflat")]
    count <- length(flat)
    computed <- model$getDependencies(target, determOnly = TRUE)
    simulated <- model$topologicallySortNodes(c(setdiff(target, flat), computed))
    judges <- c(flat, as.character(control$conditions))
    affected <- model$getDependencies(target, includePredictive = TRUE)
    period <- control$period
    sweeps <- 0
  },
  run = function() {
    sweeps <<- sweeps + 1
    if (sweeps %% period != 0) return()
    accepted <- FALSE
    while (!accepted) {
      if (count > 0) values(model, flat) <<- runif(count, -6, 6)
      model$simulate(simulated, includeData = TRUE)
      accepted <- log(runif(1, 0, 1)) < model$calculate(judges)
    }
    model$calculate(affected)
    nimCopy(from = model, to = mvSaved, row = 1, nodes = affected, logProb = TRUE)
  },
  methods = list(reset = function() {
    sweeps <<- 0
  })
)

# Makes a configuration's sweeps begin with a simulation of some nodes.
simulate_first <- function(conf, nodes, period, conditions = NULL) {
  executed <- conf$getSamplerExecutionOrder()
  conf$addSampler(nodes, simulation, list(period = period, conditions = conditions), allowData = TRUE)
  last <- length(conf$getSamplers())
  conf$setSamplers(ind = c(last, seq_len(last - 1)))
  conf$setSamplerExecutionOrder(c(1, executed + 1))
}

# Makes a configuration's sweeps begin with an independent draw of all nodes, given the groups of conditions.
simulate_all_first <- function(conf, period, conditions) {
  model <- conf$model
  ancestors <- lapply(conditions, model$getParents, upstream = TRUE, stochOnly = TRUE)
  stopifnot(!anyDuplicated(unlist(ancestors)))
  rest <- setdiff(model$getNodeNames(stochOnly = TRUE), unlist(c(ancestors, conditions)))
  # NIMBLE lets no sampler move both predictive nodes and others.
  is_predictive <- rest %in% model$getNodeNames(predictiveOnly = TRUE)
  for (nodes in rev(split(rest, is_predictive))) simulate_first(conf, nodes, period)
  for (group in seq_along(conditions)) simulate_first(conf, ancestors[[group]], period, conditions[[group]])
  invisible(conf)
}
