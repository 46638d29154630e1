# The speed of a run, in effective draws a second, as tune_nimble() and tune_demon() measure and report it.

# A smaller gain is not worth a change of samplers.
least_gain <- 1.2

# A smaller ESS is a poor estimate, and tests the posterior only weakly.
least_reliable_ess <- 100

# The ESS takes long to compute, so only this many columns get one: those with the largest autocorrelation at lag 1.
slow_candidates <- 30

# How many of the slowest parameters of each run a plot shows.
slowest_plotted <- 10

bulk_ess <- function(draws) {
  ess <- suppressWarnings(apply(draws, 2, posterior::ess_bulk))
  pmax(replace(ess, is.na(ess), 1), 1)
}

# The ESS of the slowest columns by their names, the least first. A parameter that a random walk could move is stuck if
# it stands still. Any other, such as a discrete one, may have reason to stand still, and is then left out.
slowest_ess <- function(draws, movable) {
  lagged <- apply(draws, 2, function(x) suppressWarnings(stats::cor(x[-1], x[-length(x)])))
  lagged[is.na(lagged) & movable] <- 1
  slowest <- utils::head(order(lagged, decreasing = TRUE, na.last = NA), slow_candidates)
  if (length(slowest)) sort(bulk_ess(draws[, slowest, drop = FALSE])) else 1
}

# Adds the ESS of a run's slowest columns as `slowest`, and the least of them as `ess`.
with_slowest <- function(run, movable, columns = TRUE) {
  slowest <- slowest_ess(run$draws[, columns, drop = FALSE], movable[columns])
  replace(run, c("slowest", "ess"), list(slowest, slowest[1]))
}

# The effective draws a second of the slowest parameters, in the runs before and after a tuning.
compare_speeds <- function(before, after, seconds) {
  names <- unique(names(c(utils::head(before$slowest, slowest_plotted), utils::head(after$slowest, slowest_plotted))))
  speeds <- function(run, seconds) unname(bulk_ess(run$draws[, names, drop = FALSE])) / seconds
  data.frame(parameter = names, before = speeds(before, seconds[1]), after = speeds(after, seconds[2]))
}

# The ESS at which the faster sampler has saved as many seconds as the tuning took.
break_even_ess <- function(seconds, speed_before, speed_after) seconds / (1 / speed_before - 1 / speed_after)

describe_cost <- function(tuning) {
  paste0(
    "Tuning took ", round(tuning$seconds), " s.",
    if (tuning$gain > 1) paste0(" It saves time if you need an ESS above ", rounded(tuning$break_even_ess), ".")
  )
}
