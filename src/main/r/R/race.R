# Measures samplers against each other, by the least bulk ESS that each gives for a second of CPU.

# The samplers take turns, so that a busy moment of the machine slows them all.
race_laps <- 5

# Bounds the memory and the time of the ESS.
most_race_values <- 1e7
most_race_draws <- 40000

# The ESS of the slowest column, with its name. Only the 30 with the largest autocorrelation at lag 1 are candidates.
# A parameter that a walk could move is stuck if it stands still. Another, such as a discrete one, may have reason to.
least_ess <- function(draws, movable) {
  lagged <- apply(draws, 2, function(x) suppressWarnings(stats::cor(x[-1], x[-length(x)])))
  lagged[is.na(lagged) & movable] <- 1
  slowest <- utils::head(order(lagged, decreasing = TRUE, na.last = NA), 30)
  ess <- suppressWarnings(apply(draws[, slowest, drop = FALSE], 2, posterior::ess_bulk))
  ess <- pmax(replace(ess, is.na(ess), 1), 1)
  if (length(ess)) ess[which.min(ess)] else 1
}

# How many draws a lap has, and their thinning. That stays below half of the autocorrelation time, since more would
# waste sweeps and so make the sampler look slower.
plan_laps <- function(advance, movable, seconds) {
  sweeps <- max(2000, seconds / seconds_of_sweep(advance))
  most <- max(2000, min(most_race_draws, most_race_values / length(movable)))
  thin <- ceiling(sweeps / most)
  if (thin > 1) {
    pilot <- min(most, 5000)
    thin <- max(1, min(thin, floor(pilot / least_ess(advance(pilot, 1)$draws, movable) / 2)))
  }
  list(count = ceiling(min(sweeps / thin, most) / race_laps), thin = thin)
}

# One row for each chain, which runs for at most about this many seconds, or else for 2,000 sweeps.
race <- function(chains, movable, seconds) {
  plans <- lapply(chains, plan_laps, movable, seconds)
  laps <- lapply(seq_len(race_laps), function(lap) {
    Map(function(advance, plan) advance(plan$count, plan$thin), chains, plans)
  })
  runs <- lapply(seq_along(chains), function(c) lapply(laps, `[[`, c))
  ess <- vapply(runs, function(run) least_ess(do.call(rbind, lapply(run, `[[`, "draws")), movable), 0)
  taken <- vapply(runs, function(run) max(0.001, sum(vapply(run, `[[`, 0, "seconds"))), 0)
  data.frame(sampler = names(chains), least_ess = ess, seconds = taken, gain = ess / taken / (ess[1] / taken[1]))
}
