# Integrates conjugate nodes out of a random walk's density. They must be independent of each other given the rest. The
# joint density over their conditional densities is then the marginal density. The random walk accepts by that, and
# afterwards draws the nodes from their conditional distributions, which makes it a partially collapsed Gibbs step (van
# Dyk and Park 2008). Until that draw their values mean nothing, so they may be put wherever the densities are accurate.

# Defines the integrator of one node. It wraps the node's conjugate sampler, so that samplers of different classes can
# be in one list.
# nolint start: object_usage_linter, object_name_linter, vector_logic_linter. NIMBLE's own language.
integrator_definition <- quote(nimble::nimbleFunction(
  contains = integrator_base(),
  setup = function(model, sampler, target, affected) {
    # A beta or gamma draw can round to its bound, where its density is infinite.
    distribution <- model$getDistribution(target)
    lower <- if (distribution == "dnorm") -Inf else 1e-100
    upper <- if (distribution == "dbeta") 1 - 1e-10 else Inf
  },
  run = function(adapting = logical()) {
    sampler$run()
  },
  methods = list(
    logCorrection = function() {
      returnType(double())
      density <- logDensity()
      # The quotient is the same at any value of the node, but far in its tails it is lost to rounding.
      if (is.na(density) | abs(density) > 1e6) {
        sampler$run()
        density <- logDensity()
      }
      return(-density)
    },
    keep = function() {},
    reset = function() {},
    logDensity = function() {
      returnType(double())
      value <- min(max(model[[target]], lower), upper)
      moveTo(value)
      density <- sampler$getPosteriorLogDensity()
      # That call tries other values, and leaves a dynamically indexed beta node at the last of them.
      moveTo(value)
      return(density)
    },
    moveTo = function(value = double()) {
      if (model[[target]] != value) {
        model[[target]] <<- value
        model$calculate(affected)
      }
    }
  )
))

# An integrator's logCorrection() gives the term that turns the log density into the marginal one. keep() says that the
# chain stays in the state of the last such call, and run() draws the integrated nodes given that state.
integrator_base <- lazily(nimble::nimbleFunctionVirtual(
  run = function(adapting = logical()) {},
  methods = list(
    logCorrection = function() {
      returnType(double())
    },
    keep = function() {},
    reset = function() {}
  )
))
# nolint end

integrator_classes <- new.env()

integrator_class <- function(name) {
  if (is.null(integrator_classes[[name]])) integrator_classes[[name]] <- eval(integrator_definition)
  integrator_classes[[name]]
}

# NIMBLE's conjugate samplers condition on predictive children, which its other samplers and the random walks integrate
# out. This gives the conjugate sampler of the same node that conditions only on the given nodes.
conditional_on <- function(sampler, nodes, model) {
  children <- children_of_conjugate(sampler)
  if (all(unlist(children) %in% nodes)) return(sampler)
  children <- Filter(length, lapply(children, intersect, nodes))
  conjugacy <- list(prior = unname(model$getDistribution(sampler$target)), target = sampler$target, control = children)
  scratch <- nimble::configureMCMC(model, nodes = NULL, print = FALSE)
  scratch$addConjugateSampler(conjugacy, dynamicallyIndexed = is_dynamically_indexed(sampler))
  scratch$getSamplers()[[1]]
}

# A function that builds the integrators from conjugate samplers, each with the stochastic nodes that it affects.
# buildMCMC calls it, so it leaves out the nodes whose samplers the user has taken away since add_blocks.
conjugate_builder <- function(conf, samplers) {
  force(conf)
  force(samplers)
  function(model, saved) {
    running <- Filter(is_conjugate, conf$samplerConfs[conf$samplerExecutionOrder])
    still_there <- vapply(samplers, `[[`, "", "target") %in% unlist(lapply(running, `[[`, "target"))
    lapply(samplers[still_there], function(sampler) {
      affected <- model$getDependencies(sampler$target)
      sampler <- conditional_on(sampler, affected, model)
      integrator <- integrator_class(sampler$name)(model, sampler$buildSampler(model, saved), sampler$target, affected)
      list(integrator = integrator, added = affected[model$isStoch(affected)])
    })
  }
}
