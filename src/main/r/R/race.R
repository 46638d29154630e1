# Measures samplers against each other, by the least bulk ESS that each gives per second of CPU.

# A run of a second seldom visits the slow tails of a posterior, and so overstates its speed.
least_race_seconds <- 4

# The variance of the log of an estimated ESS is about this over the ESS, in simulations of autoregressive chains.
ess_variance <- 10

first_sweeps <- 1000

# These bound the memory of a run, and the time of its ESS.
most_run_values <- 1e7
most_run_draws <- 20000

# The samplers are timed in turns, so that a busy moment of the machine slows them all.
timing_laps <- 5
lap_seconds <- 0.15

# A chain's first draws, with one column for each of `elements`. A run keeps every `thin`-th sweep, and has room for at
# least twice the draws of a trial run.
start_run <- function(chain, elements, draws) {
  capacity <- max(2 * draws, min(most_run_draws, most_run_values / nrow(elements)))
  with_sweeps(list(chain = chain, elements = elements, capacity = capacity, thin = 1, seconds = 0), first_sweeps)
}

with_sweeps <- function(run, sweeps) {
  while (NROW(run$draws) + sweeps / run$thin > run$capacity) {
    if (!is.null(run$draws)) run$draws <- run$draws[rev(seq(nrow(run$draws), 1, -2)), , drop = FALSE]
    run$thin <- 2 * run$thin
  }
  more <- run$chain$advance(ceiling(sweeps / run$thin), run$thin)
  run$draws <- rbind(run$draws, more$draws)
  run$seconds <- run$seconds + more$seconds
  with_slowest(run, run$elements$movable, run$elements$matters)
}

sweeps_of <- function(run) nrow(run$draws) * run$thin

evenly_spaced <- function(draws, count) draws[round(seq(1, nrow(draws), length.out = count)), , drop = FALSE]

# Thinning beyond half of the autocorrelation time would waste sweeps, and so make the sampler look slower.
can_go_on <- function(run, seconds) run$seconds < 0.9 * seconds && run$ess < run$capacity / 8

# Lengthens a run towards an ESS, but at most fourfold, since a low ESS is a poor guide to the length that is needed.
lengthened <- function(run, ess, seconds) {
  growth <- min(4, max(2, 1.2 * ess / run$ess), seconds / run$seconds)
  with_sweeps(run, (growth - 1) * sweeps_of(run))
}

with_ess <- function(run, ess, seconds) {
  while (run$ess < ess && can_go_on(run, seconds)) run <- lengthened(run, ess, seconds)
  run
}

# The mean and the variance of the log of the seconds that a sweep of each run takes.
time_sweeps <- function(runs) {
  sweeps <- vapply(runs, function(run) ceiling(max(30, lap_seconds * sweeps_of(run) / max(0.001, run$seconds))), 0)
  laps <- matrix(nrow = length(runs), replicate(timing_laps, {
    log(pmax(0.001, mapply(function(run, count) run$chain$advance(1, count)$seconds, runs, sweeps)) / sweeps)
  }))
  list(mean = rowMeans(laps), variance = apply(laps, 1, stats::var) / timing_laps)
}

# One row for each run, with its gain over the first and the 90% interval of that.
standings_of <- function(runs, times) {
  ess <- vapply(runs, function(run) unname(run$ess), 0)
  seconds <- vapply(runs, sweeps_of, 0) * exp(times$mean)
  gain <- ess / seconds / (ess[1] / seconds[1])
  variance <- ess_variance / ess + times$variance
  margin <- exp(stats::qnorm(0.95) * sqrt(c(0, variance[-1] + variance[1])))
  data.frame(
    sampler = names(runs), least_ess = ess, slowest = vapply(runs, function(run) names(run$ess) %||% NA_character_, ""),
    seconds = seconds, gain = gain, lower = gain / margin, upper = gain * margin, differs = NA_character_,
    row.names = NULL
  )
}

# The row of the fastest run that agrees with the first, or 1 if none is worth a change.
winner_of <- function(standings) {
  gain <- replace(standings$gain, !is.na(standings$differs) | standings$gain < least_gain, 1)
  which.max(gain)
}

is_settled <- function(standings) {
  agrees <- is.na(standings$differs)
  if (winner_of(standings) > 1) standings$lower[winner_of(standings)] > 1 else all(standings$upper[agrees] < least_gain)
}

# The run to take further: of the first and its fastest rival, the one whose ESS leaves the gain most uncertain.
run_behind <- function(runs, standings, seconds) {
  open <- vapply(runs, can_go_on, NA, seconds) & seq_along(runs) %in% c(1, 1 + which.max(standings$gain[-1]))
  if (is_settled(standings)) {
    # A run that would not reach that ESS in its time could hardly test the posterior either.
    spent <- vapply(runs, `[[`, 0, "seconds")
    is_in_reach <- standings$least_ess * seconds / spent > least_reliable_ess
    lacks_ess <- standings$least_ess < least_reliable_ess & is_in_reach
    open <- open & (lacks_ess | spent < least_race_seconds) & length(runs) > 1
  }
  which(open)[which.min(standings$least_ess[open])]
}

# Takes the runs further until the choice is settled, or until each has had this many seconds. Two runs that seem to
# have different posteriors get all of that time, in which a difference that was chance goes away. Gives the runs as
# they ended, and their standings.
race <- function(runs, seconds) {
  times <- time_sweeps(runs)
  while (length(behind <- run_behind(runs, standings_of(runs, times), seconds))) {
    runs[[behind]] <- lengthened(runs[[behind]], least_reliable_ess, seconds)
  }
  differences <- function(runs) c(NA, vapply(runs[-1], function(run) disagreement(runs[[1]], run), ""))
  differs <- differences(runs)
  if (!all(is.na(differs))) differs <- differences(runs <- lapply(runs, with_ess, Inf, seconds))
  list(runs = runs, standings = replace(standings_of(runs, times), "differs", list(as.character(differs))))
}
