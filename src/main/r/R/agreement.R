# Tests whether two runs have the same posterior, by the means and the spreads of their columns.

# The chance that two right samplers are said to differ.
false_alarm <- 0.001

# A batch is worth this many effective draws of the run's slowest column, whose autocorrelation any column may share.
batch_ess <- 5
most_batches <- 40

# A smaller difference, in standard deviations, is let pass. NIMBLE's own samplers never stop adapting, and its CAR
# sampler centres a field with no Metropolis step, so they are not quite exact themselves.
least_difference <- 0.05

# Draws are clipped at this many standard deviations, so that a heavy tail cannot make one batch count for all.
clipped_sds <- 2.5

# The means over the batches of each column and of its square, with the variances of those means.
batch_moments <- function(run, centre, scale) {
  z <- pmax(pmin(t((t(run$draws) - centre) / scale), clipped_sds), -clipped_sds)
  ess <- slowest_ess(run$draws, run$elements$movable)[[1]]
  count <- max(2, min(most_batches, floor(ess / batch_ess)))
  batch <- ceiling(count * seq_len(nrow(z)) / nrow(z))
  # Half of a change in the mean square is the change in the standard deviation.
  means <- cbind(rowsum(z, batch), rowsum(z^2 / 2, batch)) / tabulate(batch)
  list(mean = colMeans(means), variance = apply(means, 2, stats::var) / count, freedom = count - 1, ess = ess)
}

# Names the mean or the spread that differs most clearly, or gives NA if none differs beyond its Monte Carlo error.
disagreement <- function(first, second) {
  pooled <- rbind(evenly_spaced(first$draws, 1000), evenly_spaced(second$draws, 1000))
  centre <- apply(pooled, 2, stats::median)
  scale <- sqrt(pi / 2) * rowMeans(abs(t(pooled) - centre))
  a <- batch_moments(first, centre, scale)
  b <- batch_moments(second, centre, scale)
  # A run that has missed a rare value shows no variance, so each has at least what the other's would be at its ESS.
  variance <- pmax(a$variance, b$variance * min(1, b$ess / a$ess)) +
    pmax(b$variance, a$variance * min(1, a$ess / b$ess))
  limit <- stats::qt(false_alarm / 2 / length(variance), min(a$freedom, b$freedom), lower.tail = FALSE)
  excess <- (abs(a$mean - b$mean) - least_difference) / sqrt(variance) / limit
  if (!any(excess > 1, na.rm = TRUE)) return(NA_character_)
  paste0("the ", rep(c("mean", "spread"), each = length(centre)), " of ", colnames(pooled))[which.max(excess)]
}
