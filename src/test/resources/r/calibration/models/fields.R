# The joint move with CAR fields, multivariate normal effects and LKJ factors.
code <- nimbleCode({
  # A field whose sum is 0, and normal effects about it.
  spread ~ dlnorm(0, sdlog = 0.7)
  noise ~ dlnorm(-0.5, sdlog = 0.5)
  precision <- 1 / spread^2
  centred[1:4] ~ dcar_normal(adjacent[1:6], ones[1:6], neighbours[1:4], precision, zero_mean = 1)
  level ~ dnorm(0, 1)
  proper[1:4] ~ dcar_proper(means[1:4], adj = adjacent[1:6], num = neighbours[1:4], tau = 2 / noise^2, gamma = 0.8)
  for (i in 1:4) {
    means[i] <- level
    effect[i] ~ dnorm(centred[i], sd = noise)
    mapped[i] ~ dt(effect[i] + proper[i], 0.5, 4)
  }
  # Correlated slopes. One element of the factor leads, and all three walk.
  factor[1:3, 1:3] ~ dlkj_corr_cholesky(1.3, 3)
  scaled[1:3, 1:3] <- spread * factor[1:3, 1:3]
  for (i in 1:2) {
    slopes[i, 1:3] ~ dmnorm(zeros[1:3], cholesky = scaled[1:3, 1:3], prec_param = 0)
    for (k in 1:3) measured[i, k] ~ dt(slopes[i, k], 1, 4)
  }
  pair[1:2, 1:2] ~ dlkj_corr_cholesky(0.8, 2)
  paired ~ dt(pair[1, 2] + pair[2, 2], 1, 4)
})
constants <- list(adjacent = c(2, 1, 3, 2, 4, 3), ones = rep(1, 6), neighbours = c(1, 2, 2, 1), zeros = numeric(3))
data <- list(mapped = numeric(4), measured = matrix(0, 2, 3), paired = 0)
inits <- list(
  spread = 1, noise = 1, centred = numeric(4), level = 0, proper = numeric(4), effect = numeric(4), factor = diag(3),
  slopes = matrix(0, 2, 3), pair = diag(2)
)
flags <- "--objective mixing --max-size 4 --transform log:spread --transform log:noise --leaders spread --leaders noise
  --leaders level --leaders factor[1,*2] --exclude factor[2,*2] --exclude factor[3,*3]"
field <- list(node = "centred[1:4]", precision = "precision", structure = crossprod(diff(diag(4))))
# NIMBLE's own sampler of a field with `zero_mean` subtracts the mean with no Metropolis step, and so is not exact.
configure <- function(model, add_blocks) {
  conf <- add_blocks(configureMCMC(model, print = FALSE))
  conf$removeSamplers(ind = which(vapply(conf$getSamplers(), `[[`, "", "name") == "CAR_normal"))
  conf
}
walked <- c("factor[1, 2]", "factor[1:2, 3]", "pair[1, 2]", "slopes")
shifted <- c("spread", "noise", "level", "factor[1, 2]", "centred", "proper", "effect", "slopes")
