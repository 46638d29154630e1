# The trial runs of tune_nimble().

# A trial run ends once its slowest parameter has this share of the draws as its ESS.
trial_ess_share <- 1 / 4

# A variable with more elements than this and a prior that depends on other nodes is a set of latent states.
most_parameter_elements <- 20

# One row for each scalar that a configuration samples or that `parameters` names: its name, node and variable, why no
# random walk may change it, the scale that the model's bounds allow, and whether its speed matters in the race.
sampled_elements <- function(conf, parameters = NULL) {
  model <- conf$model
  nodes <- find_nodes(model)
  samplers <- find_samplers(conf, nodes)
  reasons <- reasons_of_model(model, nodes)
  for (s in which(samplers$kinds == "other")) {
    moved <- samplers$nodes[[s]]
    reasons[moved[is.na(reasons[moved])]] <- reason_of_sampler(samplers$confs[[s]], "other")
  }
  reasons[is.na(reasons) & nodes$is_discrete] <- "discrete"
  scales <- by_declaration(model, nodes$names, "", function(name) {
    c(Filter(function(scale) covers_support(model, name, scale), c("logit", "log")), "identity")[1]
  })
  variable <- sub("\\[.*", "", nodes$elements)
  is_many <- stats::ave(nodes$owner, variable, FUN = length) > most_parameter_elements
  is_top <- nodes$names %in% model$getNodeNames(topOnly = TRUE)
  elements <- data.frame(
    name = nodes$elements, node = nodes$names[nodes$owner], variable = variable, reason = reasons[nodes$owner],
    movable = is.na(reasons[nodes$owner]), scale = scales[nodes$owner],
    matters = !is_many | (is_top & !nodes$is_discrete)[nodes$owner]
  )
  predictive <- nodes$names[nodes$owner] %in% model$getNodeNames(predictiveOnly = TRUE)
  elements <- elements[nodes$elements %in% samplers$elements & !predictive, ]
  if (!any(elements$matters)) elements$matters <- rep(TRUE, nrow(elements))
  if (is.null(parameters)) elements else with_parameters(elements, parameters, model)
}

# NIMBLE evaluates the names that it is given, so the user's names are only ever compared with the model's own.
with_parameters <- function(elements, parameters, model) {
  all <- model$getNodeNames(includeData = FALSE, returnScalarComponents = TRUE)
  variables <- sub("\\[.*", "", all)
  unknown <- parameters[!unspaced(parameters) %in% c(variables, unspaced(all))]
  if (!is.character(parameters) || length(parameters) == 0 || length(unknown)) {
    refuse("`parameters` must name variables of the model or single elements, and no data. Unknown: ", listed(unknown))
  }
  named <- variables %in% parameters | unspaced(all) %in% unspaced(parameters)
  elements$matters <- elements$name %in% all[named]
  added <- setdiff(all[named], elements$name)
  rows <- nrow(elements) + seq_along(added)
  if (length(added)) elements[rows, c("name", "movable", "matters")] <- list(added, FALSE, TRUE)
  elements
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

# Takes a run on until it would serve well as a trial run of `count` draws, or has had this many seconds.
as_trial <- function(run, count, seconds) {
  if (sweeps_of(run) < count) run <- with_sweeps(run, count - sweeps_of(run))
  with_ess(run, trial_ess_share * count, seconds)
}

# Runs the job on `count` draws of a run.
trial_result <- function(run, count, arguments, quiet) {
  elements <- run$elements[run$elements$movable, ]
  draws <- evenly_spaced(run$draws, count)[, elements$name, drop = FALSE]
  settings <- list(
    objective = "mixing", max_size = 20, cost = "local", proposals = "conditional",
    transform = transforms_of(elements, draws), quiet = quiet
  )
  table <- draws_of_own_trial(draws, "NIMBLE trial run")
  suppressWarnings(
    do.call(posterior_blocks, c(list(table), utils::modifyList(settings, arguments))),
    classes = "posteriorblocks_warning"
  )
}
