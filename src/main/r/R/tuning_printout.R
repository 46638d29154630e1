# What tune_nimble() says at its end, as paragraphs.

# `run` is that of the shown row.
describe_tuning <- function(tuning, run) {
  standings <- tuning$race
  c(
    describe_race(standings),
    describe_limit(standings$slowest[shown_row(standings)], run$chain$conf, run$elements),
    describe_cost(tuning),
    paste0(
      "attr(conf, \"tuning\")$mcmc is compiled and ready for runMCMC().",
      if (winner_of(standings) > 1) " Give it a burn-in of at least 2,000 iterations."
    )
  )
}

# The winner, or else the fastest of the tuned samplers, if there are any.
shown_row <- function(standings) {
  if (winner_of(standings) > 1) winner_of(standings) else max(1, 1 + which.max(standings$gain[-1]))
}

describe_race <- function(standings) {
  if (nrow(standings) == 1) {
    return(paste0(
      "Kept the given samplers, since no block or move would help. The slowest parameter is ", standings$slowest, "."
    ))
  }
  winner <- winner_of(standings)
  shown <- standings[shown_row(standings), ]
  c(
    paste0(
      "The tuned samplers give ", rounded(shown$gain), " times as many effective draws a second as the given ones, ",
      "for the slowest parameter (90% interval ", rounded(shown$lower), " to ", rounded(shown$upper), "). ",
      "The slowest is ", standings$slowest[1], " before tuning, and ", shown$slowest, " after."
    ),
    if (!is.na(shown$differs)) {
      paste0(
        "Kept the given samplers, since the two runs differ in ", shown$differs, " beyond their Monte Carlo error. ",
        "One of them has not converged or is wrong. Run several chains from different initial values, check any ",
        "sampler of your own, and compare with configureMCMC(useConjugacy = FALSE)."
      )
    } else if (winner == 1) {
      "Kept the given samplers."
    },
    if (!is_settled(standings)) "The race ended before its interval settled the choice. More `seconds` may settle it.",
    if (winner > 1 && standings$least_ess[1] < least_reliable_ess) {
      paste0(
        "The given samplers reached an ESS of only ", rounded(standings$least_ess[1]),
        ", so the race could hardly compare the two posteriors."
      )
    }
  )
}

# What a user can do about a node that no move changes, by a pattern of the reason.
remedies <- c(
  "dwish|dinvwish" = "The moves can change a covariance that is written with standard deviations and an LKJ factor.",
  RW_dirichlet = "The moves can change a Dirichlet vector that is written as gamma nodes over their sum.",
  discrete = "If you can, sum it out of the model by hand, with a distribution of your own.",
  "has the sampler (?!RW_dirichlet)" = "The moves can change only nodes that have NIMBLE's default samplers."
)

# Names the nodes that share a density with the slowest parameter, and that no move changes or sums out.
describe_limit <- function(slowest, conf, elements) {
  if (is.na(slowest)) return(NULL)
  model <- conf$model
  densities <- model$getDependencies(slowest, stochOnly = TRUE)
  near <- c(densities, if (length(densities)) model$getParents(densities, stochOnly = TRUE))
  near <- setdiff(near, unlist(lapply(conf$samplerConfs, function(sampler) sampler$control$integratedNames)))
  left <- elements[elements$node %in% near & !is.na(elements$reason), ]
  vapply(unique(left$reason), USE.NAMES = FALSE, function(reason) {
    remedy <- remedies[vapply(names(remedies), grepl, NA, reason, perl = TRUE)]
    nodes <- listed(unique(left$node[left$reason == reason]))
    finding <- paste0("No move changes ", nodes, " (", reason, "), which may limit ", slowest, ".")
    paste(c(finding, remedy), collapse = " ")
  }, "")
}
