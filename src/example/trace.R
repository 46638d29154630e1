# Draws docs/trace.png: one parameter's trace with NIMBLE's default samplers, and with those of tune_nimble().
# Run it from the project's folder, with the R package installed. It takes a few minutes.
library(nimble)
library(posteriorblocks)

# A Poisson regression for R's warpbreaks data, with a random effect for each loom.
code <- nimbleCode({
  for (k in 1:3) b[k] ~ dnorm(0, sd = 10)
  s ~ dunif(0, 10)
  for (i in 1:54) {
    u[i] ~ dnorm(0, sd = s)
    breaks[i] ~ dpois(exp(b[1] + b[2] * wool[i] + b[3] * tension[i] + u[i]))
  }
})
constants <- lapply(warpbreaks[c("wool", "tension")], as.numeric)
model <- nimbleModel(code, constants, warpbreaks["breaks"], list(b = numeric(3), s = 1, u = numeric(54)))

set.seed(1)
samplers <- compileNimble(model, before = buildMCMC(model), after = buildMCMC(tune_nimble(model)))
traces <- lapply(samplers[c("before", "after")], function(mcmc) {
  runMCMC(mcmc, niter = 8000, nburnin = 5000, setSeed = 1)[, "b[1]"]
})

png("docs/trace.png", width = 1600, height = 460, res = 150, type = "cairo")
par(mfrow = c(1, 2), mar = c(3.2, 3.4, 2.8, 0.8), mgp = c(2.1, 0.6, 0), las = 1, bty = "l")
titles <- c(before = "3,000 draws with NIMBLE's default samplers", after = "3,000 draws with blocks and a joint move")
colours <- c(before = "#b3541e", after = "#1f5fa8")
for (run in names(traces)) {
  plot(traces[[run]], type = "l", col = colours[run], ylim = range(traces), xlab = "Iteration", ylab = "Intercept")
  worth <- format(signif(posterior::ess_bulk(traces[[run]]), 2), big.mark = ",")
  title(paste0(titles[run], "\nare worth ", worth, " independent draws"), adj = 0, font.main = 1, cex.main = 0.95)
}
invisible(dev.off())
