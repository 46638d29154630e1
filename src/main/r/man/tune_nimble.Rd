\name{tune_nimble}
\alias{tune_nimble}
\title{Make a NIMBLE Sampler Faster}
\description{
Makes a trial run, builds block updates, collapsed updates and a joint move from it, and adds them if a race shows that
they are faster. It takes two to three times as long as compiling the model and its samplers.
}
\usage{
tune_nimble(model, ..., parameters = NULL, draws = 4000, seconds = 20, quiet = FALSE)
}
\arguments{
  \item{model}{What \code{nimble::nimbleModel} gave, or what \code{nimble::configureMCMC} gave for it. A configuration is
    changed in place. The model is neither compiled nor changed. A sampler whose control holds a function that is
    bound to the model, such as \code{RW_llFunction}, is refused: use \code{\link{add_blocks}} for that.}
  \item{...}{Arguments of \code{\link{posterior_blocks}}, such as \code{max_size = 10} or \code{master}. An \code{output} gets
    a folder for each round.}
  \item{parameters}{The variables or single elements whose speed decides the race, such as \code{c("b", "N[1]")}. They may
    be deterministic. By default all sampled nodes count but latent states: the elements of a variable of more than 20
    that is discrete or has a prior that depends on other nodes.}
  \item{draws}{How many draws a trial run keeps. It has at least that many iterations.}
  \item{seconds}{The most CPU time that each set of samplers gets after its burn-in. A trial run takes at most half of it,
    unless \code{draws} iterations take longer.}
  \item{quiet}{\code{TRUE} prints nothing.}
}
\details{
\enumerate{
  \item The given samplers make a trial run. Nodes that the model bounds are put on the log or the logit scale.
  \item \code{\link{posterior_blocks}} searches for blocks of up to 20 and fits the joint move, and \code{\link{add_blocks}}
    makes samplers of them.
  \item If the trial run had an ESS below 100 and a leader of the joint move is still the slowest parameter, with more
    than 100 iterations for an effective draw, the new samplers make a second trial run. Its samplers reuse the compiled code.
  \item The sets race. A set's speed is the least bulk ESS of \code{parameters} per second of CPU. The race ends when the
    90\% interval of the gain is above 1 or below 1.2, or when the time is up. The fastest set wins if its gain is at
    least 1.2, and if the means and spreads of all sampled nodes agree with those of the given samplers.
}
The samplers are exact whatever the trial run was like, so a doubtful one costs only speed. The lengths of the runs and the
winner depend on measured times, so a seed does not fix them. To repeat a choice, keep its result and use \code{\link{add_blocks}}.
}
\value{
The configuration, invisibly. Run it with a burn-in of at least 2,000 iterations. If there was a trial run, its attribute
\code{"tuning"} is a list, whose \code{plot} shows the correlation and the ESS before and after:
  \item{mcmc}{The winner, compiled, for \code{nimble::runMCMC}. It has the configuration's monitors, and runs on a copy of
    the model that starts where the race ended. Later changes to the configuration or the model do not reach it.}
  \item{gain, interval}{The winner's speed over that of the given samplers, and the 90\% interval of that.}
  \item{seconds, break_even_ess}{How long the call took, and the ESS above which the winner saves more time than that.}
  \item{race}{A row for each set: its \code{least_ess}, its \code{slowest} parameter, its \code{seconds}, its \code{gain}
    between \code{lower} and \code{upper}, and in what it \code{differs} from the given samplers, if in anything.}
  \item{result}{What \code{\link{posterior_blocks}} gave for the winner, or else in the last round.}
}
\examples{
if (require(nimble)) {
  code <- nimbleCode({
    for (k in 1:2) b[k] ~ dnorm(0, sd = 10)
    for (i in 1:32) manual[i] ~ dbern(ilogit(b[1] + b[2] * weight[i]))
  })
  model <- nimbleModel(code, list(weight = mtcars$wt), list(manual = mtcars$am), list(b = c(0, 0)))
  conf <- tune_nimble(model)
  plot(attr(conf, "tuning"))
  draws <- runMCMC(attr(conf, "tuning")$mcmc, niter = 4000, nburnin = 2000)
}
}
