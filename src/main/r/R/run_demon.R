# The two samplers of LaplacesDemon that tune_demon() compares, and their fits in the user's own parameters.
#
# A sampler has LaplacesDemon's arguments, and the maps between the free parameters and the state of its chain.
# `from_state` also gives what the state's LP has beyond Model's.

# Elliptical slice sampling shortens its own steps, so a large block costs only a few more evaluations than a small one.
slice_block_size <- 50

# The chain runs on w, and z = tails * sinh(w / tails). That gives the ellipses heavier tails than a log scale has.
tails <- 3

# LaplacesDemon's default, Metropolis-within-Gibbs, with the best step for a normal (Gelman, Roberts and Gilks 1996).
componentwise_sampler <- function(space, place) {
  steps <- 2.4 * conditional_scales(space, place)
  list(
    arguments = list(Algorithm = "MWG", Covar = rep(1, length(steps)), Specs = list(B = NULL)),
    to_state = function(own) (own - place) / steps,
    from_state = function(state) list(place = place + state * steps, log_density = 0)
  )
}

# Elliptical slice sampling in the result's coordinates. It takes LP for the density over that of a standard normal.
# Each whole number is a block of its own, and is only centred and scaled.
slice_sampler <- function(space, draws, scales, result) {
  map <- coordinates_of(result)
  real <- which(!space$is_whole)
  centre <- colMeans(draws)
  spread <- pmax(0.5, apply(draws, 2, stats::sd))
  rest <- setdiff(real, real[map$leaders])
  parts <- ceiling(seq_along(rest) * ceiling(length(rest) / slice_block_size) / length(rest))
  blocks <- Filter(length, unname(c(list(real[map$leaders]), split(rest, parts), which(space$is_whole))))
  list(
    arguments = list(Algorithm = "ESS", Covar = lapply(lengths(blocks), diag), Specs = list(B = blocks)),
    to_state = function(place) {
      z <- replace((place - centre) / spread, real, from_parameters(result, scales$unbounded(place)[real]))
      tails * asinh(unname(z) / tails)
    },
    from_state = function(state) {
      z <- tails * sinh(state / tails)
      mapped <- forward(map, z[real])
      x <- centre + spread * z
      x[real] <- mapped$parameters
      volume <- mapped$log_jacobian + scales$log_jacobian(x) + sum(log(cosh(state / tails)))
      list(place = scales$bounded(x), log_density = volume + sum(state^2) / 2)
    }
  )
}

# Runs LaplacesDemon on a sampler's state. Its monitors are the user's, and then the parameters.
# `notice` is called at each evaluation.
run_sampler <- function(space, sampler, place, settings, notice = function() NULL) {
  state <- sampler$to_state(place)
  rejection <- space$first
  rejection[c("LP", "Monitor", "parm")] <- list(rejected_log_density, c(rejection$Monitor, rejection$parm), state)
  model <- function(parm, data) {
    notice()
    mapped <- sampler$from_state(parm)
    output <- if (is.finite(mapped$log_density + sum(mapped$place))) space$evaluate(mapped$place)
    if (is.null(output)) return(rejection)
    list(
      LP = output$LP + mapped$log_density, Dev = output$Dev, Monitor = c(output$Monitor, output$parm),
      yhat = output$yhat, parm = parm
    )
  }
  if (space$density(place) == -Inf || model(state)$LP == rejected_log_density) {
    refuse("`Model` must leave the initial values as they are, and give them a finite LP.")
  }
  # With a sample size of 1, LaplacesDemon never runs its optimiser on the start.
  data <- list(N = 1, mon.names = c(space$Data$mon.names, space$Data$parm.names), parm.names = space$names)
  do.call(LaplacesDemon::LaplacesDemon, c(list(model, data, state), sampler$arguments, settings))
}

# nolint start: object_name_linter. These are LaplacesDemon's names.
run_demon <- function(tuned, Iterations = 10000, Thinning = 10, Initial.Values = tuned$Initial.Values, ...) {
  if (!inherits(tuned, "tuned_demon")) refuse("`tuned` must come from tune_demon().")
  check_demon()
  space <- tuned$space
  if (!is.numeric(Initial.Values) || length(Initial.Values) != length(space$Data$parm.names)) {
    refuse("`Initial.Values` must have ", length(space$Data$parm.names), " numbers.")
  }
  settings <- list(Iterations = Iterations, Thinning = Thinning, ...)
  fixed <- intersect(names(settings), c("Model", "Data", "Algorithm", "Covar", "Specs"))
  if (length(fixed)) refuse("tune_demon() has chosen `", fixed[1], "`, so leave it out.")
  settings$Status <- settings$Status %||% ceiling(Iterations / 10)
  fit <- in_own_parameters(run_sampler(space, tuned$sampler, as.vector(Initial.Values)[space$free], settings), space)
  fit$Call <- call("run_demon", substitute(tuned), Iterations = Iterations, Thinning = Thinning)
  fit
}
# nolint end

# Puts the monitored parameters, and LaplacesDemon's summaries of them, in the place of the chain's state.
in_own_parameters <- function(fit, space) {
  names <- space$Data$parm.names
  monitors <- seq_along(space$Data$mon.names)
  own <- length(monitors) + seq_along(names)
  rows <- fit$Parameters + 1 + c(own, 0, monitors)
  is_stationary <- is.matrix(fit$Posterior2)
  draws <- fit$Monitor[, own, drop = FALSE]
  fit$Posterior1 <- draws
  fit$Monitor <- fit$Monitor[, monitors, drop = FALSE]
  fit$Summary1 <- fit$Summary1[rows, ]
  if (is_stationary) {
    kept <- seq(to = nrow(draws), length.out = nrow(fit$Posterior2))
    fit$Posterior2 <- draws[kept, , drop = FALSE]
    fit$Summary2 <- fit$Summary2[rows, ]
    fit$LML <- LaplacesDemon::LML(theta = fit$Posterior2, LL = -fit$Deviance[kept] / 2, method = "NSIS")[[1]]
  } else {
    fit$Posterior2 <- draws[nrow(draws), ]
    fit$Summary2 <- NA * fit$Summary1[seq_along(names), , drop = FALSE]
  }
  # Consort may suggest the fit's algorithm and Covar for the bare Model. Elliptical slice sampling would multiply that
  # Model's posterior by a normal density. With a list of one matrix, LaplacesDemon refuses the command instead.
  fit$Covar <- if (fit$Algorithm == "Elliptical Slice Sampler") list(stats::cov(draws)) else stats::cov(draws)
  fit$CovarDHis <- matrix(apply(draws, 2, stats::var), 1)
  fit[c("Initial.Values", "Model", "Parameters")] <- list(unname(draws[1, ]), space$Model, length(names))
  fit
}

check_demon <- function() {
  if (!requireNamespace("LaplacesDemon", quietly = TRUE)) refuse("This needs the package LaplacesDemon.")
}
