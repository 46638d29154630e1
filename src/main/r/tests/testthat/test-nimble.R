skip_if_not_installed("nimble")
suppressPackageStartupMessages(library(nimble))
nimbleOptions(verbose = FALSE, MCMCprogressBar = FALSE)

test_that("the model says what to leave out and what to transform", {
  code <- nimbleCode({
    sd ~ dunif(0, 10)
    p ~ dbeta(1, 1)
    mixed[1] ~ dnorm(0, 1)
    mixed[2] ~ dgamma(1, 1)
    bounded ~ dunif(mixed[1], 5)
    held ~ dnorm(0, 1)
    sliced ~ dnorm(0, 1)
    k ~ dbern(p)
    w[1:2] ~ ddirch(ones[1:2])
    y ~ dt(k * w[1] + mixed[2] + bounded + held + sliced, sd, 4)
    future ~ dnorm(p, 1)
  })
  conf <- configureMCMC(nimbleModel(code, list(ones = c(1, 1)), list(y = 1), calculate = FALSE), print = FALSE)
  conf$removeSamplers(c("held", "sliced"))
  conf$addSampler("sliced", "slice")
  elements <- sampled_elements(conf)
  expect_setequal(elements$name[!elements$movable], c("sliced", "k", "w[1]"))
  elements <- elements[elements$movable, ]
  expect_setequal(elements$name, c("sd", "p", "mixed[1]", "mixed[2]", "bounded"))
  draws <- matrix(0.5, 2, 5, dimnames = list(NULL, elements$name))
  expect_setequal(transforms_of(elements, draws), c("log:sd", "logit:p", "log:mixed[2]"))
  draws[1, "p"] <- 1
  expect_setequal(transforms_of(elements, draws), c("log:sd", "log:mixed[2]"))
})

test_that("single latent states matter in the race only if the user names them", {
  code <- nimbleCode({
    for (k in 1:21) b[k] ~ dnorm(0, 1)
    for (k in 1:2) sd[k] ~ dexp(1 + b[k]^2)
    for (i in 1:21) {
      u[i] ~ dnorm(b[i], sd = sd[1] + sd[2])
      z[i] ~ dbern(0.5)
      y[i] ~ dt(u[i] * z[i], 1, 4)
    }
    total <- sum(z[1:21])
  })
  conf <- configureMCMC(nimbleModel(code, list(), list(y = numeric(21)), calculate = FALSE), print = FALSE)
  mattering <- function(...) with(sampled_elements(conf, ...), name[matters])
  expect_setequal(mattering(), c(paste0("b[", 1:21, "]"), "sd[1]", "sd[2]"))
  expect_setequal(mattering(c("sd", "u[3]", "total")), c("sd[1]", "sd[2]", "u[3]", "total"))
  expect_identical(mattering("b[2]"), "b[2]")
  for (name in c("y", "b[stop('evaluated')]", "nothing")) {
    expect_error(tune_nimble(conf, parameters = name), paste("Unknown:", name), fixed = TRUE)
  }
})

test_that("the printout names what no move changes beside the slowest parameter, and what the user can do", {
  code <- nimbleCode({
    precision[1:2, 1:2] ~ dwish(unit[1:2, 1:2], 4)
    u[1:2] ~ dmnorm(zeros[1:2], precision[1:2, 1:2])
    far ~ dpois(3)
    y ~ dt(u[1], 1, 4)
    other ~ dt(far, 1, 4)
  })
  model <- nimbleModel(code, list(unit = diag(2), zeros = c(0, 0)), list(y = 0, other = 0), calculate = FALSE)
  conf <- configureMCMC(model, print = FALSE)
  said <- describe_limit("u[1]", conf, sampled_elements(conf))
  expect_length(said, 1)
  expect_match(said, "No move changes precision\\[1:2, 1:2\\].*may limit u\\[1\\].*LKJ")
})

test_that("the joint move shifts a CAR field only under the sampler that keeps its sum at 0", {
  code <- nimbleCode({
    s[1:3] ~ dcar_normal(adjacent[1:4], ones[1:4], neighbours[1:3], 1, zero_mean = 1)
    for (i in 1:3) y[i] ~ dpois(exp(s[i]))
  })
  constants <- list(adjacent = c(2, 1, 3, 2), ones = rep(1, 4), neighbours = c(1, 2, 1))
  conf <- configureMCMC(nimbleModel(code, constants, list(y = 1:3), list(s = numeric(3))), print = FALSE)
  result <- list(parameters = data.frame(name = paste0("s[", 1:3, "]"), block = 1L, scale = "identity"))
  expect_identical(survey(conf, result, "auto")$shiftable, 1L)
  conf$replaceSamplers("s[1:3]", "RW_block")
  expect_length(survey(conf, result, "auto")$shiftable, 0)
})

test_that("a node may have the name of a sampler's bookkeeping column", {
  names <- c("draw", "chain", "iteration", "deviance", "value", "lp__", "weight")
  elements <- data.frame(name = names, variable = names, movable = TRUE, scale = "identity")
  set.seed(1)
  run <- list(draws = matrix(rnorm(7 * 2000), 2000, 7, dimnames = list(NULL, names)), elements = elements)
  result <- trial_result(run, 2000, list(), TRUE)
  expect_identical(result$parameters$name, names)
  expect_identical(result$trust$verdict, "sound")
  expect_length(result$warnings, 0)
})

test_that("the result gives no advice on a trial run that the user never held", {
  set.seed(1)
  drift <- cumsum(rnorm(1000)) + 300 * exp(-(1:1000) / 50)
  draws <- cbind(top = drift, vapply(1:30, function(i) rnorm(1000) - drift, drift))
  colnames(draws)[-1] <- paste0("u[", 1:30, "]")
  elements <- data.frame(name = colnames(draws), variable = colnames(draws), movable = TRUE, scale = "identity")
  stored <- function(result) {
    unlist(lapply(file.path(result$folder, c("blocks.json", "report.html")), readLines))
  }
  advice <- "burn-in [0-9]|times as long|second (round|trial run)"
  held <- suppressWarnings(posterior_blocks(draws, leaders = "top", max_size = 20, objective = "mixing", quiet = TRUE))
  expect_match(stored(held), advice, all = FALSE)
  own <- trial_result(list(draws = draws, elements = elements), 1000, list(leaders = "top"), TRUE)
  expect_identical(own$trust$verdict, "doubtful")
  expect_no_match(stored(own), advice)
  expect_length(own$warnings, 0)
})

test_that("a sampler that is bound to the model is refused before anything is touched", {
  code <- nimbleCode({
    for (k in 1:3) b[k] ~ dlogis(0, 1)
    y ~ dt(sum(b[1:3]), 1, 4)
  })
  model <- nimbleModel(code, list(), list(y = 1), list(b = numeric(3)))
  likelihood <- nimbleFunction(setup = function(model) NULL, run = function() {
    returnType(double())
    return(model$calculate("y"))
  })
  conf <- configureMCMC(model, nodes = "b[2:3]", print = FALSE)
  conf$addSampler("b[1]", "RW_llFunction", list(llFunction = likelihood(model), includesTarget = FALSE))
  expect_error(tune_nimble(conf), "RW_llFunction.*`llFunction`.*add_blocks", class = "posteriorblocks_refusal")
  expect_length(conf$getSamplers(), 3)
  expect_s4_class(model$nimbleProject, "uninitializedField")

  with_control <- function(value) list(samplerConfs = list(list(name = "own", control = list(own = value))))
  expect_error(check_copyable(with_control(list(function() likelihood(model)))), "bound to your model")
  for (value in list(likelihood, function(model) model$calculate(), exp, 1)) check_copyable(with_control(value))
})

test_that("an earlier NIMBLE is refused by its version", {
  local_mocked_bindings(least_nimble = "99.1")
  expect_error(add_blocks(NULL, from_file), paste0("NIMBLE 99.1 or later, and R has ", packageVersion("nimble")))
  expect_error(tune_nimble(NULL), "NIMBLE 99.1")
})

test_that("the race catches samplers that were broken on purpose, and keeps a right one", {
  code <- nimbleCode({
    for (k in 1:2) b[k] ~ dnorm(0, sd = 3)
    rate ~ dweib(1, 1)
    for (i in 1:3) y[i] ~ dpois(rate)
    total ~ dt(b[1] + b[2], 100, 4)
  })
  model <- nimbleModel(code, list(), list(y = c(1, 0, 2), total = 1), list(b = c(0, 1), rate = 1))
  # Random-walk Metropolis on the log of the rate, with a multiple of the Jacobian and a power of the density.
  walk <- nimbleFunction(
    contains = sampler_BASE,
    setup = function(model, mvSaved, target, control) { # nolint: object_name_linter.
      affected <- model$getDependencies(target)
      jacobian <- control$jacobian
      power <- control$power
    },
    run = function() {
      step <- rnorm(1, 0, 1)
      model[[target]] <<- model[[target]] * exp(step)
      if (decide(power * (model$calculateDiff(affected) + jacobian * step))) {
        nimCopy(model, mvSaved, nodes = affected, row = 1, logProb = TRUE)
      } else {
        nimCopy(mvSaved, model, nodes = affected, row = 1, logProb = TRUE)
      }
    },
    methods = list(reset = function() {})
  )
  conf <- configureMCMC(model, print = FALSE)
  elements <- sampled_elements(conf)
  given <- configuration_like(conf, compiled_copy(model))
  set.seed(1)
  controls <- list(given = c(1, 1), right = c(1, 1), no_jacobian = c(0, 1), too_wide = c(1, 0.5))
  runs <- Map(controls, names(controls), f = function(control, name) {
    conf <- configuration_like(given, given$model)
    conf$replaceSamplers("rate", walk, control = list(jacobian = control[1], power = control[2]))
    start_run(start_chain(conf, elements$name, reuses = name != "given"), elements, 4000)
  })
  standings <- race(runs, 4)$standings
  expect_identical(is.na(standings$differs), c(TRUE, TRUE, FALSE, FALSE))
  expect_match(standings$differs[3:4], "of rate$")
})

test_that("the vignette goes from a model to a faster sampler of the same posterior", {
  page <- paste(readLines(system.file("doc", "faster-sampler.html", package = "posteriorblocks")), collapse = "\n")
  chunks <- regmatches(page, gregexpr("(?s)(?<=<code class=\"r\">).*?(?=</code>)", page, perl = TRUE))[[1]]
  withr::local_dir(withr::local_tempdir())
  vignette <- new.env(parent = globalenv())
  capture.output(suppressMessages(eval(parse(text = gsub("&lt;", "<", chunks)), vignette)))

  tuning <- attr(vignette$conf, "tuning")
  expect_identical(tuning$gain, max(tuning$race$gain))
  speeds <- tuning$result$speeds
  expect_equal(min(speeds$after) / min(speeds$before), tuning$gain)
  expect_contains(texts_of_plot(tuning), c("Correlation, in block order", "before tuning", speeds$parameter))
  expect_setequal(colnames(vignette$draws), c("b[1]", "b[2]", "b[3]", "s"))
  expect_true("joint_walk" %in% vapply(vignette$conf$getSamplers(), `[[`, "", "name"))
  # From 2,000,000 sweeps of NIMBLE 1.4.1's default samplers.
  means <- c(4.006, -0.168, -0.248, 0.342)
  sds <- c(0.212, 0.108, 0.0661, 0.0466)
  expect_lt(max(abs(colMeans(vignette$draws) - means) / sds), 0.15)
  expect_lt(max(abs(apply(vignette$draws, 2, sd) / sds - 1)), 0.1)
  expect_gt(min(coda::effectiveSize(vignette$draws)), 500)

  export <- new.env(parent = globalenv())
  source(file.path(tuning$result$folder, "nimble.R"), export)
  exported <- export$add_blocks(configureMCMC(vignette$model, print = FALSE), print = FALSE)
  settings <- function(conf) lapply(conf$getSamplers(), function(one) list(one$name, one$target, one$control))
  expect_identical(settings(vignette$again), settings(exported))
})
