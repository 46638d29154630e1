# A leader of the joint move is still slow if it needs more sweeps than this for an effective draw.
slow_leader_sweeps <- 100

tune_nimble <- function(model, ..., parameters = NULL, draws = 4000, seconds = 20, quiet = FALSE) {
  start <- Sys.time()
  say <- function(...) if (!quiet) message(...)
  check_nimble()
  if (!inherits(model, c("RmodelBaseClass", "MCMCconf"))) {
    refuse("`model` must come from nimbleModel() or configureMCMC(), and must not be a compiled one.")
  }
  if (!isTRUE(draws >= 100 && seconds > 0)) refuse("`draws` must be at least 100, and `seconds` above 0.")
  was_verbose <- nimble::getNimbleOption("verbose")
  nimble::nimbleOptions(verbose = FALSE)
  on.exit(nimble::nimbleOptions(verbose = was_verbose))
  conf <- if (inherits(model, "MCMCconf")) model else nimble::configureMCMC(model, print = FALSE)
  check_copyable(conf)
  elements <- sampled_elements(conf, parameters)
  if (sum(elements$movable) < 2) {
    say("Kept the samplers as they are, since fewer than 2 parameters can be in a block.")
    return(invisible(conf))
  }

  rounds <- run_rounds(conf, elements, round(draws), seconds, list(...), quiet)
  if (length(rounds$runs) > 1) say("Racing the samplers.")
  raced <- race(rounds$runs, seconds)
  standings <- raced$standings
  winner <- winner_of(standings)
  result <- rounds$results[[if (winner > 1) winner - 1 else length(rounds$results)]]
  if (winner > 1) add_blocks(conf, result, print = !quiet)
  shown <- shown_row(standings)
  if (shown > 1) result$speeds <- compare_speeds(raced$runs[[1]], raced$runs[[shown]], standings$seconds[c(1, shown)])
  taken <- as.numeric(difftime(Sys.time(), start, units = "secs"))
  speeds <- standings$least_ess / standings$seconds
  tuning <- structure(class = "tuned_nimble", list(
    gain = standings$gain[winner], interval = c(standings$lower[winner], standings$upper[winner]), seconds = taken,
    break_even_ess = break_even_ess(taken, speeds[1], speeds[winner]), race = standings, result = result,
    mcmc = raced$runs[[winner]]$chain$mcmc
  ))
  say(paste(strwrap(describe_tuning(tuning, raced$runs[[shown]]), exdent = 2), collapse = "\n"))
  attr(conf, "tuning") <- tuning
  invisible(conf)
}

# A round makes a trial run and builds samplers from its result. Gives the runs of the given samplers and of each
# round's samplers, and each round's result.
run_rounds <- function(conf, elements, draws, seconds, arguments, quiet) {
  say <- function(...) if (!quiet) message(...)
  say("Compiling the model and its samplers, and running their burn-in.")
  given <- configuration_like(conf, compiled_copy(conf$model))
  run_of_chain <- function(chain) start_run(chain, elements, draws)
  runs <- list(given = run_of_chain(start_chain(given, elements$name)))
  results <- list()
  arguments$leaders <- arguments$leaders %||% "auto"
  output <- arguments$output
  for (round in 1:2) {
    say("Making the trial run of round ", round, ".")
    trial <- runs[[round]] <- as_trial(runs[[round]], draws, seconds / 2)
    if (!is.null(output)) arguments$output <- file.path(output, paste0("round-", round))
    results[[round]] <- trial_result(trial, draws, arguments, quiet)
    tuned <- add_blocks(configuration_like(given, given$model), results[[round]], print = FALSE)
    if (identical(tuned$samplerConfs, given$samplerConfs)) break
    say("Building the samplers of round ", round, ", and running their burn-in.")
    mcmc <- nimble::buildMCMC(tuned)
    # A second round is not worth another compilation, so it must do with the classes that are compiled.
    if (round == 2 && !all(classes_of(mcmc) %in% trial$chain$classes)) break
    runs[[paste("round", round)]] <- run_of_chain(start_chain(tuned, elements$name, mcmc, reuses = round == 2))
    leaders <- vapply(results[[1]]$joint_move$leaders, `[[`, "", "name")
    if (round == 2 || trial$ess >= least_reliable_ess || length(leaders) == 0) break
    runs[[2]] <- with_ess(runs[[2]], least_reliable_ess, seconds / 2)
    if (!is_worth_refitting(trial, runs[[2]], leaders)) break
    # The joint move has made its leaders faster, so they might not be found again.
    arguments$leaders <- union(arguments$leaders, leaders)
  }
  list(runs = runs, results = results)
}

# A second round only fits the moves again, to better draws. That gains nothing where the leaders are fast already, or
# where another parameter is the slowest, and there the noise of the new fit often loses.
is_worth_refitting <- function(trial, tuned, leaders) {
  any(names(tuned$ess) %in% leaders) && sweeps_of(tuned) / tuned$ess > slow_leader_sweeps && tuned$ess > 2 * trial$ess
}
