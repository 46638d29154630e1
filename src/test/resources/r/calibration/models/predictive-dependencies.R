# The followers again, where the user has told all of NIMBLE's samplers to condition on predictive nodes.
nimbleOptions(MCMCusePredictiveDependenciesInCalculations = TRUE)
sys.source("src/test/resources/r/calibration/models/followers.R", environment())
