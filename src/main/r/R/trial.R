# The trial runs of tune_nimble().

# The walks adapt for 2,000 sweeps.
burn_in_sweeps <- 2500
most_thinning <- 10

# One row for each scalar that a configuration samples: its name, its variable, whether a walk may move it,
# and the scale that the model's bounds allow.
sampled_elements <- function(conf) {
  model <- conf$model
  nodes <- find_nodes(model)
  samplers <- find_samplers(conf, nodes)
  reasons <- reasons_of_model(model, nodes$names)
  reasons[unlist(samplers$nodes[samplers$kinds == "other"])] <- "another sampler"
  scales <- by_declaration(model, nodes$names, "", function(name) {
    c(Filter(function(scale) covers_support(model, name, scale), c("logit", "log")), "identity")[1]
  })
  elements <- data.frame(
    name = nodes$elements, variable = sub("\\[.*", "", nodes$elements), movable = is.na(reasons[nodes$owner]),
    scale = scales[nodes$owner]
  )
  predictive <- nodes$names[nodes$owner] %in% model$getNodeNames(predictiveOnly = TRUE)
  elements[nodes$elements %in% samplers$elements & !predictive, ]
}

# A sampler's control may hold an object that is bound to the user's model. It would not see the copy on which the trial
# runs, and compiling it there would leave the user's own configuration unable to compile.
check_copyable <- function(conf) {
  is_bound <- function(value) {
    if (is.list(value)) return(any(vapply(value, is_bound, NA)))
    if (!is.function(value) || is.primitive(value) || nimble::is.nfGenerator(value)) return(is.environment(value))
    used <- mget(setdiff(all.vars(body(value)), names(formals(value))), environment(value), "any", list(NULL), TRUE)
    any(vapply(used, is.environment, NA))
  }
  for (sampler in conf$samplerConfs) {
    control <- if (!sampler$name %in% c("block_walk", "joint_walk")) Filter(is_bound, sampler$control)
    if (length(control) == 0) next
    refuse(
      "The ", sampler$name, " sampler of ", listed(sampler$target), " has `", names(control)[1], "` in its control, ",
      "which may be bound to your model, and tune_nimble() runs on a copy of the model. Nothing was changed. ",
      "Make a trial run yourself, give its draws to posterior_blocks(), and call add_blocks(conf, result)."
    )
  }
}

# The same samplers in the same order, for another copy of the model.
configuration_like <- function(conf, model, monitors) {
  copy <- nimble::configureMCMC(model, nodes = NULL, monitors = monitors, enableWAIC = FALSE, print = FALSE)
  copy$setSamplers(conf$samplerConfs)
  copy$setSamplerExecutionOrder(conf$samplerExecutionOrder)
  copy
}

# Compiles a configuration and runs its burn-in. Gives a function that takes the chain further by some draws, and gives
# them with the seconds of CPU that they took. The chains share one compiled model, so each keeps its own state.
start_chain <- function(conf, compiled_model, names) {
  mcmc <- nimble::compileNimble(nimble::buildMCMC(conf), project = conf$model, resetFunctions = TRUE)
  variables <- conf$model$getVarNames(includeLogProb = TRUE)
  save_state <- function() lapply(variables, function(variable) compiled_model[[variable]])
  mcmc$run(burn_in_sweeps, thin = burn_in_sweeps, progressBar = FALSE)
  chain <- new.env()
  chain$state <- save_state()
  function(count, thin) {
    for (v in seq_along(variables)) compiled_model[[variables[v]]] <- chain$state[[v]]
    time <- system.time(
      mcmc$run(count * thin, thin = thin, reset = FALSE, resetMV = TRUE, progressBar = FALSE),
      gcFirst = FALSE
    )
    chain$state <- save_state()
    list(draws = as.matrix(mcmc$mvSamples)[, names, drop = FALSE], seconds = time[["user.self"]])
  }
}

# The clock counts in milliseconds, so fast sweeps are timed by the thousand.
seconds_of_sweep <- function(advance) {
  for (sweeps in 10^(2:6)) {
    seconds <- advance(1, sweeps)$seconds
    if (seconds > 0.03) break
  }
  seconds / sweeps
}

# The --transform patterns for some draws: a variable's name where its elements agree, and otherwise their own.
# A draw that has rounded to its bound has no logarithm.
transforms_of <- function(elements, draws) {
  ends <- apply(draws, 2, range)
  fits <- ends[1, ] > 0 & (elements$scale == "log" | ends[2, ] < 1)
  scales <- ifelse(fits %in% TRUE, elements$scale, "identity")
  is_mixed <- elements$variable %in% elements$variable[scales != scales[match(elements$variable, elements$variable)]]
  patterns <- ifelse(is_mixed, elements$name, elements$variable)
  unique(paste0(scales, ":", patterns)[scales != "identity"])
}

# Makes a trial run of at most about this many seconds, unless one sweep a draw takes longer, and runs the job on it.
trial_result <- function(advance, elements, count, seconds, arguments, quiet) {
  unthinned <- count * seconds_of_sweep(advance)
  thin <- max(1, min(most_thinning, floor(seconds / unthinned)))
  if (!quiet) message("Making a trial run, for about ", ceiling(thin * unthinned), " s.")
  elements <- elements[elements$movable, ]
  draws <- advance(count, thin)$draws[, elements$name, drop = FALSE]
  settings <- list(
    objective = "mixing", max_size = 20, cost = "local", proposals = "conditional",
    transform = transforms_of(elements, draws), quiet = quiet
  )
  table <- draws_of_parameters(list(draws), "NIMBLE trial run")
  suppressWarnings(
    do.call(posterior_blocks, c(list(table), utils::modifyList(settings, arguments))),
    classes = "posteriorblocks_warning"
  )
}
