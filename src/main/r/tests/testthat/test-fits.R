quietly <- function(fit, ...) suppressWarnings(posterior_blocks(fit, ...))
noise <- function(names, draws = 400) matrix(rnorm(draws * length(names)), draws, dimnames = list(NULL, names))
extent <- function(fit) with(unclass(quietly(fit)), list(chain_count, draw_count, parameters$name))

test_that("the fits of JAGS give their chains in order, without the deviance", {
  skip_if_not_installed("R2jags")
  set.seed(1)
  model <- tempfile()
  writeLines("model { for (i in 1:32) { y[i] ~ dnorm(b[1] + b[2] * x[i], tau) }
    for (k in 1:2) { b[k] ~ dnorm(0, 0.001) } \n tau ~ dgamma(1, 1) }", model)
  data <- list(y = mtcars$mpg, x = mtcars$wt)
  capture.output(fit <- R2jags::jags(data, NULL, c("b", "tau"), model, n.chains = 2, n.iter = 1000, quiet = TRUE))
  for (draws in list(fit, fit$BUGSoutput)) {
    expect_equal(extent(draws), list(2, 1000, c("b[1]", "b[2]", "tau")))
    expect_equal(quietly(draws)$parameters$ess[1], posterior::ess_basic(fit$BUGSoutput$sims.array[, , "b[1]"]))
  }
  expect_equal(extent(fit$BUGSoutput$sims.list), list(1, 1000, c("b[1]", "b[2]", "tau")))
  samples <- rjags::jags.samples(fit$model, c("b", "tau"), 300, progress.bar = "none")
  expect_equal(extent(samples), list(2, 600, c("b[1]", "b[2]", "tau")))
})

test_that("a fit of MCMCglmm gives its effects and its variances", {
  skip_if_not_installed("MCMCglmm")
  set.seed(1)
  chicks <- as.data.frame(ChickWeight)
  fit <- MCMCglmm::MCMCglmm(weight ~ Time, ~Diet, data = chicks, nitt = 700, burnin = 200, thin = 1, verbose = FALSE)
  expect_equal(extent(fit), list(1, 500, c("(Intercept)", "Time", "Diet", "units")))
  expect_equal(quietly(fit)$parameters$ess[4], posterior::ess_basic(c(fit$VCV[, "units"])))
})

test_that("NIMBLE's second monitors join the first where they have the same iterations", {
  set.seed(1)
  chains <- function(...) list(chain1 = noise(...), chain2 = noise(...))
  fit <- list(samples = chains(c("a", "b")), samples2 = chains(c("b", "z[1]")))
  expect_equal(extent(fit), list(2, 800, c("a", "b", "z[1]")))
  fit$samples2 <- chains("z[1]", 40)
  expect_warning(posterior_blocks(fit), "Passed over samples2")
})

# These packages are not on conda-forge, so the fits have only the layouts that their sources give them.
test_that("fits in the layouts of other packages lose their warm-up and their fitted values", {
  set.seed(1)
  chains <- function(...) coda::mcmc.list(coda::mcmc(noise(...)), coda::mcmc(noise(...)))
  of_class <- function(class, ...) structure(list(...), class = class)
  expect_equal(extent(of_class("runjags", mcmc = chains(c("a", "b", "deviance")))), list(2, 800, c("a", "b")))

  occupancy <- of_class("spPGOcc",
    beta.samples = coda::mcmc(noise(c("(Intercept)", "x"))), alpha.samples = coda::mcmc(noise("(Intercept)")),
    w.samples = array(rnorm(800), c(400, 1, 2)), psi.samples = noise(1:3), z.samples = noise(1:3), n.chains = 2
  )
  expected <- c("beta[(Intercept)]", "beta[x]", "alpha[(Intercept)]", "w[1,1]", "w[1,2]")
  expect_equal(extent(occupancy), list(2, 400, expected))

  unnamed <- function(count) coda::mcmc.list(lapply(chains(seq_len(count)), unname))
  held <- coda::mcmc.list(coda::mcmc(NA), coda::mcmc(NA))
  map <- of_class("CARBayes", samples = list(phi = unnamed(2), rho = held, tau2 = unnamed(1), fitted = unnamed(2)))
  expect_equal(extent(map), list(2, 800, c("phi[1]", "phi[2]", "tau2")))

  run <- function() of_class("mcmcSampler", chain = chains(1:5), setup = list(numPars = 2, names = c("a", "step")))
  expect_equal(extent(of_class("mcmcSamplerList", run(), run())), list(4, 1600, c("a", "step")))

  marks <- cbind(divergent__ = replace(numeric(400), c(5, 101, 400), 1))
  samples <- array(rnorm(2400), c(400, 2, 3), list(NULL, NULL, c("a", "b", "lp__")))
  fit <- of_class("adfit", samples = samples, warmup = 100, sampler_params = list(marks, marks))
  expect_equal(extent(fit), list(2, 600, c("a", "b")))
  expect_match(quietly(fit)$trust$reason, "diverged in 4 of 600")
})
