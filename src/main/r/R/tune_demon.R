# The trial runs of tune_demon(), and the choice among their samplers.

# The sweeps of Metropolis-within-Gibbs: those after which its steps are measured again, and those of the trial run.
settling_sweeps <- 300
trial_sweeps <- 1500

# A round in coordinates has this many draws, each after two sweeps. Large models get fewer, down to a quarter.
round_draws <- 4000
most_round_values <- 4e6

# The rounds end once coordinates were fitted to draws with a good ESS, or once a round hardly raises the ESS.
most_demon_rounds <- 6
good_ess <- 1000

# nolint start: object_name_linter. These are LaplacesDemon's names.
tune_demon <- function(Model, Data, Initial.Values, fit = NULL, quiet = FALSE) {
  start <- Sys.time()
  say <- function(...) if (!quiet) message(...)
  check_demon()
  if (!is.null(fit)) {
    if (!inherits(fit, "demonoid") || !identical(colnames(fit$Posterior1), as.vector(Data$parm.names))) {
      refuse("`fit` must come from LaplacesDemon(), with the parameters of `Data$parm.names`.")
    }
    Initial.Values <- LaplacesDemon::as.initial.values(fit)
  }
  space <- free_parameters(Model, Data, Initial.Values)
  if (is.null(fit)) say("Making a trial run with Metropolis-within-Gibbs.")
  runs <- list(if (is.null(fit)) demon_trial(space) else run_of_fit(space, fit))
  if (sum(!space$is_whole) >= 2) runs <- demon_rounds(space, runs[[1]], say)

  race <- data.frame(
    round = seq_along(runs) - 1, least_ess = vapply(runs, `[[`, 0, "ess"), seconds = vapply(runs, `[[`, 0, "seconds")
  )
  speeds <- race$least_ess / race$seconds
  best <- if (max(speeds) >= least_gain * speeds[1]) which.max(speeds) else 1
  winner <- runs[[best]]
  if (best > 1) winner$result$speeds <- compare_speeds(runs[[1]], winner, race$seconds[c(1, best)])
  seconds <- as.numeric(difftime(Sys.time(), start, units = "secs"))
  tuned <- structure(class = "tuned_demon", list(
    Initial.Values = space$values_of(last_draw(winner)), gain = speeds[best] / speeds[1], slowest = names(winner$ess),
    seconds = seconds, break_even_ess = break_even_ess(seconds, speeds[1], speeds[best]), race = race,
    result = winner$result, bounded = winner$bounded, space = space, sampler = winner$sampler
  ))
  if (!quiet) print(tuned)
  invisible(tuned)
}
# nolint end

print.tuned_demon <- function(x, ...) {
  choice <- if (is.null(x$result)) {
    paste0(
      "Kept Metropolis-within-Gibbs, LaplacesDemon's default, since no other sampler was clearly faster. ",
      "The slowest parameter is ", x$slowest, "."
    )
  } else {
    c(
      paste0(
        "The tuned sampler gives ", rounded(x$gain), " times as many effective draws a second as the trial run, ",
        "for the slowest parameter. After tuning, the slowest is ", x$slowest, "."
      ),
      if (x$race$least_ess[1] < least_reliable_ess) {
        paste0("The gain is rough, since the trial run reached an ESS of only ", rounded(x$race$least_ess[1]), ".")
      }
    )
  }
  writeLines(strwrap(exdent = 2, c(
    choice,
    describe_cost(x),
    if (length(x$bounded)) paste0("Bounded, and sampled on a log or logit scale: ", listed(x$bounded), "."),
    if (any(x$space$is_whole)) paste0("Whole numbers: ", listed(x$space$names[x$space$is_whole]), "."),
    "Sample with run_demon(), even if Consort suggests another command."
  )))
  invisible(x)
}

last_draw <- function(run) unname(run$draws[nrow(run$draws), ])

# A run's sampler, its draws of the free parameters after the burn-in, their least ESS and their seconds of CPU.
run_of <- function(space, sampler, all_draws, seconds, burn_in) {
  draws <- all_draws[-seq_len(burn_in * nrow(all_draws)), space$free, drop = FALSE]
  with_slowest(list(sampler = sampler, draws = draws, seconds = max(0.001, seconds * (1 - burn_in))), !space$is_whole)
}

# The clock stops at the last evaluation, before LaplacesDemon summarises the draws.
timed_run <- function(space, sampler, place, count, thinning, burn_in) {
  start <- proc.time()
  clock <- new.env()
  settings <- list(Iterations = count * thinning, Thinning = thinning, Status = count * thinning)
  utils::capture.output(
    fit <- suppressWarnings(run_sampler(space, sampler, place, settings, function() clock$end <- proc.time()))
  )
  draws <- fit$Monitor[, length(space$Data$mon.names) + seq_along(space$Data$parm.names), drop = FALSE]
  run_of(space, sampler, draws, (clock$end - start)[["user.self"]], burn_in)
}

demon_trial <- function(space) {
  run_from <- function(place, sweeps) timed_run(space, componentwise_sampler(space, place), place, sweeps, 1, 1 / 3)
  run_from(last_draw(run_from(as.vector(space$first$parm)[space$free], settling_sweeps)), trial_sweeps)
}

# A fit has its time in hundredths of a minute.
run_of_fit <- function(space, fit) {
  if (nrow(fit$Posterior1) < 100) refuse("`fit` must have at least 100 draws.")
  sampler <- componentwise_sampler(space, as.vector(space$first$parm)[space$free])
  run_of(space, sampler, fit$Posterior1, 60 * max(0.005, fit$Minutes), 1 / 3)
}

# The trial run and the rounds. Each fits coordinates to the draws of the one before, and goes on where that ended.
demon_rounds <- function(space, trial, say) {
  stuck <- !space$is_whole & apply(trial$draws, 2, stats::sd) == 0
  if (any(stuck)) refuse("The trial run did not move ", listed(space$names[stuck]), ". Try other initial values.")
  scales <- unbounded_scales(space, trial$draws)
  count <- round(max(round_draws / 4, min(round_draws, most_round_values / length(space$free))))
  runs <- list(trial)
  for (round in seq_len(most_demon_rounds)) {
    say("Fitting coordinates and sampling in them, round ", round, ".")
    fitted_to <- runs[[round]]
    unbounded <- `colnames<-`(t(apply(fitted_to$draws, 1, scales$unbounded)), space$names)
    table <- draws_of_own_trial(unbounded[, !space$is_whole], "LaplacesDemon trial run")
    result <- suppressWarnings(
      posterior_blocks(table, sequential = TRUE, coordinates = TRUE, quiet = TRUE),
      classes = "posteriorblocks_warning"
    )
    sampler <- slice_sampler(space, fitted_to$draws, scales, result)
    run <- timed_run(space, sampler, last_draw(fitted_to), count, 2, 1 / 10)
    runs[[round + 1]] <- c(run, list(result = result, bounded = scales$bounded_names))
    if (fitted_to$ess >= good_ess || (round > 2 && run$ess < least_gain * fitted_to$ess)) break
  }
  runs
}
