skip_if_not_installed("LaplacesDemon")

# A funnel, two bounds, an upper bound, a simplex, a whole number, a constant, and a bound that moves with another
# parameter. All of their means are known.
names <- c("s", paste0("x[", 1:9, "]"), "p", "minus", paste0("share[", 1:3, "]"), "k", "one", "low", "high")
data <- list(N = 1, mon.names = c("LP", "twice"), parm.names = names)
start <- c(1, rep(0.1, 9), 2.5, -1, 0.2, 0.3, 0.5, 3, 1, -0.5, 0.5)
model <- function(parm, data) {
  parm[1] <- abs(parm[1])
  parm[11] <- LaplacesDemon::interval(parm[11], 2, 3)
  parm[12] <- min(parm[12], 0)
  parm[13:15] <- abs(parm[13:15]) / sum(abs(parm[13:15]))
  parm[16] <- max(0, round(parm[16]))
  parm[17] <- 1
  parm[19] <- max(parm[18:19])
  density <- dlnorm(parm[1], log = TRUE) + sum(dnorm(parm[2:10], 0, parm[1], TRUE)) +
    dbeta(parm[11] - 2, 1, 4, log = TRUE) + dgamma(-parm[12], 2, 3, log = TRUE) + sum(c(0, 1, 4) * log(parm[13:15])) +
    dpois(parm[16], 2, TRUE) + sum(dnorm(parm[18:19], log = TRUE))
  list(LP = density, Dev = -2 * density, Monitor = c(density, 2 * parm[1]), yhat = 0, parm = parm)
}

figures <- function(fit) {
  x <- fit$Posterior1
  cbind(
    scale = log(x[, 1]), neck = x[, 1] < exp(-1.5), effect = (x[, 2] / x[, 1])^2, x[, c(11:13, 15:16, 18:19)],
    none = x[, 16] == 0
  )
}

# In the standard errors of the right run. Without a Jacobian the chain may drift off, and has none of its own.
errors <- function(run) {
  exact <- c(0, pnorm(-1.5), 1, 2.2, -2 / 3, 1 / 8, 5 / 8, 2, -1 / sqrt(pi), 1 / sqrt(pi), exp(-2))
  abs(colMeans(figures(run)) - exact) / apply(figures(fit), 2, posterior::mcse_mean)
}

silently <- function(work) {
  utils::capture.output(value <- work)
  value
}

set.seed(1)
tuned <- tune_demon(model, data, start, quiet = TRUE)
fit <- silently(run_demon(tuned, Iterations = 15000, Thinning = 5))

test_that("run_demon gives the known posterior, and only fixed bounds get a transform", {
  expect_identical(fit$Algorithm, "Elliptical Slice Sampler")
  expect_lt(max(errors(fit)), 4)
  expect_gt(posterior::ess_bulk(fit$Posterior1[, "s"]), 400)
  expect_setequal(tuned$bounded, c("s", "p", "minus", "share[1]", "share[2]"))
  expect_equal(rowSums(fit$Posterior1[, 13:15]), rep(1, 3000))
  expect_output(print(tuned), "Whole numbers: k")
})

test_that("the calibration fails without either Jacobian", {
  broken <- function(name, change) {
    copy <- unserialize(serialize(tuned, NULL))
    within <- environment(copy$sampler$from_state)
    within[[name]] <- utils::modifyList(within[[name]], change)
    errors(silently(run_demon(copy, Iterations = 1500, Thinning = 1)))
  }
  expect_gt(broken("map", list(log_volume_slopes = 0))[["scale"]], 20)
  expect_gt(max(broken("scales", list(log_jacobian = function(x) 0))[c("p", "minus", "share[1]")]), 20)
})

test_that("the fit is LaplacesDemon's own, in the model's parameters", {
  expect_identical(rownames(fit$Summary1), c(names, "Deviance", "LP", "twice"))
  expect_equal(fit$Summary1[names, "Mean"], colMeans(fit$Posterior1))
  expect_equal(fit$Monitor[, "twice"], 2 * fit$Posterior1[, "s"])
  expect_output(LaplacesDemon::Consort(fit), "finished consorting")
  withr::local_pdf(NULL)
  withr::local_dir(tempdir())
  expect_no_error(plot(fit, BurnIn = 0, Data = data, PDF = TRUE, Parms = "s"))
  again <- silently(run_demon(tuned, 100, 1, Initial.Values = LaplacesDemon::as.initial.values(fit)))
  expect_equal(again$Posterior1[1, ], fit$Posterior1[3000, ], tolerance = 0.5)
  expect_output(print(again), "Elliptical")
  expect_error(run_demon(tuned, Initial.Values = replace(start, 1, -1)), "leave the initial values as they are")
})

test_that("the command that Consort may suggest for the bare Model is refused", {
  for (blocks in list(NULL, list(1:10, 11:19))) {
    expect_error(suppressWarnings(silently(LaplacesDemon::LaplacesDemon(
      model, data, start, fit$Covar, Iterations = 100, Algorithm = "ESS", Specs = list(B = blocks)
    ))))
  }
})

test_that("a fit takes the place of the trial run, and one parameter keeps the default sampler", {
  ridge <- function(parm, data) {
    density <- -sum(parm[1]^2, (parm[-1] - parm[1])^2 / 0.01) / 2
    list(LP = density, Dev = -2 * density, Monitor = density, yhat = 0, parm = parm)
  }
  two <- list(N = 1, mon.names = "LP", parm.names = c("draw", "chain"))
  trial <- silently(LaplacesDemon::LaplacesDemon(ridge, two, c(0.1, 0.1), c(0.2, 0.2), 20000, 20000))
  faster <- tune_demon(ridge, two, fit = trial, quiet = TRUE)
  expect_gt(faster$gain, 3)
  expect_equal(with(faster$result$speeds, min(after) / min(before)), faster$gain)
  expect_contains(texts_of_plot(faster), c("before tuning", "draw", "chain"))
  expect_error(tune_demon(model, data, fit = trial), "parameters of `Data")

  alone <- tune_demon(ridge, list(N = 1, mon.names = "LP", parm.names = "a"), 0, quiet = TRUE)
  expect_output(print(alone), "Kept Metropolis-within-Gibbs")
  expect_error(plot(alone), "nothing to plot")
  expect_equal(sd(silently(run_demon(alone))$Posterior1), 1, tolerance = 0.1)
})
