# The draws of each known sampler's fit, without its warm-up and its fitted values.

by_iteration <- c("iteration", "chain", "variable")

draws_of_demons <- function(fits) draws_of_parameters(lapply(fits, `[[`, "Posterior1"), "LaplacesDemon fit")

# The second monitors may have another thinning, and then share no rows with the first.
draws_of_nimble <- function(fit) {
  as_chains <- function(samples) if (is.list(samples)) lapply(samples, as.matrix) else list(as.matrix(samples))
  chains <- as_chains(fit$samples)
  if (length(fit$samples2) == 0) return(draws_of_chains(chains, "NIMBLE fit"))
  second <- as_chains(fit$samples2)
  if (nrow(second[[1]]) != nrow(chains[[1]])) {
    text <- "Passed over samples2, which has other iterations than samples. Run with thin2 equal to thin to use both."
    remark <- list(kind = "warning", code = "variables-passed-over", text = text)
    return(draws_of_chains(chains, "NIMBLE fit", remarks = list(remark)))
  }
  joined <- Map(function(one, two) cbind(one, two[, !colnames(two) %in% colnames(one), drop = FALSE]), chains, second)
  draws_of_chains(joined, "NIMBLE fit")
}

# `algorithm` is Stan's name of an approximation, or NULL for MCMC.
traits_of_stan <- function(algorithm) {
  c("APPROXIMATION"[length(algorithm)], "MEAN_FIELD"[identical(algorithm, "meanfield")])
}

# rstan calls MCMC "sampling". CmdStan calls it "sample", and so does a stanfit that was read from its files, as brms's
# is.
draws_of_rstan <- function(fit, kind) {
  if (fit@mode != 0) refuse("This Stan fit holds no draws.")
  chains <- Map(function(columns, warm_up) {
    all <- `colnames<-`(do.call(cbind, unname(as.list(columns))), fit@sim$fnames_oi)
    kept <- all[seq_len(nrow(all)) > warm_up, , drop = FALSE]
    cbind(kept, divergent__ = utils::tail(attr(columns, "sampler_params")[["divergent__"]], nrow(kept)))
  }, unname(fit@sim$samples), fit@sim$warmup2)
  settings <- fit@stan_args[[1]]
  algorithm <- if (!settings$method %in% c("sampling", "sample")) settings$algorithm %||% settings$method
  draws_of_chains(chains, kind, traits_of_stan(algorithm), is_stan = TRUE)
}

draws_of_cmdstanr <- function(fit) {
  settings <- fit$metadata()
  if (inherits(fit, "CmdStanMLE")) refuse("This is the fit of an optimiser, and holds no draws.")
  is_mcmc <- inherits(fit, "CmdStanMCMC")
  is_hmc <- is_mcmc && "divergent__" %in% settings$sampler_diagnostics
  marks <- if (is_hmc) list(fit$sampler_diagnostics(format = "draws_array")[, , "divergent__"])
  algorithm <- if (inherits(fit, "CmdStanVB")) settings$algorithm else if (!is_mcmc) class(fit)[1]
  arrays <- arrays_of(c(list(posterior::as_draws_array(fit$draws())), marks))
  sampled("cmdstanr fit", "variables", arrays, traits_of_stan(algorithm), is_stan = TRUE)
}

draws_of_bugs <- function(fit, kind) sampled(kind, "array", list(array_of(fit$sims.array, axes = by_iteration)))

draws_of_mcmcglmm <- function(fit) {
  parts <- Filter(length, unclass(fit)[c("Sol", "VCV", "CP", "Lambda", "ThetaS")])
  # A covariate may also be a random effect, and then has one name in two parts.
  if (!anyDuplicated(unlist(lapply(parts, colnames)))) names(parts) <- NULL
  sampled("MCMCglmm fit", "variables", arrays_of(parts))
}

# Its chains lie below each other. The states, the probabilities and the likelihoods are left out.
draws_of_spoccupancy <- function(fit) {
  parts <- unclass(fit)[grep("^(?!(z|psi|p|like|y)\\.(rep\\.|hat\\.)?samples).*\\.samples$", names(fit), perl = TRUE)]
  chains <- fit$n.chains %||% 1
  sampled("spOccupancy fit", "variables", Map(function(values, name) {
    shape <- c(nrow(values) / chains, chains, dim(values)[-1])
    new_array(list(values), shape, c("draw", "chain"), c(list(NULL, NULL), dimnames(values)[-1]), name)
  }, Filter(is.array, parts), sub("\\.samples$", "", names(Filter(is.array, parts)))))
}

# A parameter that was held fixed has one NA in place of its draws.
draws_of_carbayes <- function(fit) {
  parts <- fit$samples[!names(fit$samples) %in% c("fitted", "Y")]
  sampled("CARBayes fit", "variables", arrays_of(Filter(function(part) !all(is.na(unlist(part))), parts)))
}

# Each run has one chain or several, whose last three columns are log densities.
draws_of_bayesian_tools <- function(runs) {
  chains <- lapply(runs, function(run) {
    lapply(if (is.list(run$chain)) run$chain else list(run$chain), function(chain) {
      `colnames<-`(as.matrix(chain)[, seq_len(run$setup$numPars), drop = FALSE], run$setup$names)
    })
  })
  draws_of_parameters(unname(do.call(c, chains)), "BayesianTools fit")
}

draws_of_adnuts <- function(fit) {
  kept <- seq_len(nrow(fit$samples)) > fit$warmup
  arrays <- list(array_of(fit$samples[kept, , , drop = FALSE], axes = by_iteration))
  if ("divergent__" %in% colnames(fit$sampler_params[[1]])) {
    marks <- vapply(fit$sampler_params, function(chain) utils::tail(chain[, "divergent__"], sum(kept)), 1 * kept[kept])
    arrays <- c(arrays, list(array_of(marks, "divergent__", by_iteration)))
  }
  sampled("adnuts fit", "variables", arrays)
}

# By a pattern for the fit's class.
fit_readers <- list(
  "^demonoid$" = function(fit) draws_of_demons(list(fit)),
  "^demonoid.hpc$" = draws_of_demons,
  "^brmsfit$" = function(fit) draws_of_rstan(fit$fit, "brms fit"),
  "^stanfit$" = function(fit) draws_of_rstan(fit, "rstan fit"),
  "^CmdStanFit$" = draws_of_cmdstanr,
  "^jagsUI" = function(fit) draws_of_chains(fit$samples, "jagsUI fit"),
  "^rjags$" = function(fit) draws_of_bugs(fit$BUGSoutput, "R2jags fit"),
  "^bugs$" = function(fit) draws_of_bugs(fit, "BUGS fit"),
  "^runjags$" = function(fit) draws_of_chains(fit$mcmc, "runjags fit"),
  "^MCMCglmm$" = draws_of_mcmcglmm,
  "^[a-zA-Z]*(PGOcc|PGBinom|JSDM)$" = draws_of_spoccupancy,
  "^CARBayes$" = draws_of_carbayes,
  "^mcmcSampler$" = function(fit) draws_of_bayesian_tools(list(fit)),
  "^mcmcSamplerList$" = draws_of_bayesian_tools,
  "^adfit$" = draws_of_adnuts
)
