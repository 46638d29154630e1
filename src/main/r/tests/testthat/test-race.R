# A chain of Gaussian columns, of which one is slow and one constant, with a known cost of a sweep.
known_run <- function(correlation, cost, change = identity, columns = 3) {
  last <- rnorm(1)
  advance <- function(count, thin) {
    lagged <- correlation^thin
    slow <- as.vector(filter(rnorm(count, 0, sqrt(1 - lagged^2)), lagged, "recursive", init = last))
    last <<- slow[count]
    # The fast columns share a little of the slow one's memory.
    fast <- matrix(rnorm(count * (columns - 2)), count) + 0.3 * slow
    draws <- cbind(slow = slow, held = 0, `colnames<-`(change(fast), paste0("fast", seq_len(columns - 2))))
    list(draws = draws, seconds = count * thin * cost)
  }
  start_run(list(advance = advance), data.frame(matters = TRUE, movable = seq_len(columns) != 2), 4000)
}

standings_after <- function(runs, seconds) race(runs, seconds)$standings

time_of <- function(correlation) (1 + correlation) / (1 - correlation)

test_that("the interval holds the true gain as often as it says", {
  set.seed(1)
  once <- function(again) standings_after(list(a = known_run(0.98, 1e-4), b = known_run(0.6, 2e-4)), 20)[2, ]
  rows <- do.call(rbind, lapply(1:40, once))
  truth <- time_of(0.98) / time_of(0.6) / 2
  expect_gte(mean(rows$lower < truth & truth < rows$upper), 0.85)
  expect_equal(exp(mean(log(rows$gain))), truth, tolerance = 0.15)
  expect_true(all(rows$slowest == "slow" & rows$lower > 1 & is.na(rows$differs)))
})

test_that("a clear race ends early, and a close one runs until its time is up", {
  set.seed(1)
  clear <- standings_after(list(a = known_run(0.95, 1e-3), b = known_run(0.5, 1e-3)), 100)
  expect_true(is_settled(clear))
  expect_lt(max(clear$seconds), 20)
  close <- standings_after(list(a = known_run(0.99, 1e-3), b = known_run(0.988, 1e-3)), 10)
  expect_false(is_settled(close))
  expect_equal(close$seconds, c(10, 10), tolerance = 0.1)
  expect_match(describe_race(close), "before its interval settled", all = FALSE)
})

test_that("a slower sampler loses", {
  set.seed(1)
  standings <- standings_after(list(a = known_run(0.9, 1e-4), b = known_run(0.9, 2e-4)), 20)
  expect_identical(winner_of(standings), 1L)
  expect_lt(standings$upper[2], least_gain)
})

test_that("a faster sampler of another posterior loses, and the printout says why", {
  set.seed(1)
  changes <- list("the mean of fast1" = function(x) x + 0.3, "the spread of fast1" = function(x) 1.25 * x)
  for (difference in names(changes)) {
    standings <- standings_after(list(a = known_run(0.95, 1e-4), b = known_run(0.5, 1e-4, changes[[difference]])), 20)
    expect_gt(standings$lower[2], 2)
    expect_identical(winner_of(standings), 1L)
    expect_match(describe_race(standings), paste("Kept the given samplers, .* differ in", difference), all = FALSE)
  }
})

test_that("right samplers are not said to differ, however little the given one has moved", {
  set.seed(1)
  for (correlation in rep(c(0.9999, 0.999, 0.99, 0.9), 5)) {
    runs <- lapply(c(correlation, 0.5), function(some) with_sweeps(known_run(some, 1e-3, columns = 40), 4000))
    expect_identical(disagreement(runs[[1]], runs[[2]]), NA_character_)
  }
})

test_that("a parameter that stands still has an ESS of 1", {
  expect_identical(slowest_ess(cbind(rnorm(100), 0), c(TRUE, TRUE))[1], 1)
})

test_that("the speeds before and after are each parameter's effective draws a second", {
  set.seed(1)
  runs <- list(with_sweeps(known_run(0.9, 1e-4), 70000), with_sweeps(known_run(0.5, 2e-4), 15000))
  speeds <- compare_speeds(runs[[1]], runs[[2]], c(runs[[1]]$seconds, runs[[2]]$seconds))
  expect_identical(speeds$parameter, c("slow", "fast1"))
  expect_equal(speeds$before[1], 1 / time_of(0.9) / 1e-4, tolerance = 0.2)
  expect_equal(speeds$after[1], 1 / time_of(0.5) / 2e-4, tolerance = 0.1)
})
