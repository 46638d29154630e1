# The conjugate nodes again, where the user has told all of NIMBLE's samplers to condition on predictive nodes.
nimbleOptions(MCMCusePredictiveDependenciesInCalculations = TRUE)
sys.source("src/test/resources/r/calibration/models/conjugates.R", environment())
