\name{tune_demon}
\alias{tune_demon}
\alias{run_demon}
\alias{print.tuned_demon}
\title{Make LaplacesDemon Faster on a Model}
\description{
\code{tune_demon} makes a trial run, and fits coordinates in which the posterior is nearly a standard normal.
\code{run_demon} runs LaplacesDemon's elliptical slice sampler in them, block by block. If that is not clearly faster, it runs
LaplacesDemon's default, Metropolis-within-Gibbs.
}
\usage{
tune_demon(Model, Data, Initial.Values, fit = NULL, quiet = FALSE)
run_demon(tuned, Iterations = 10000, Thinning = 10, Initial.Values = tuned$Initial.Values, ...)
}
\arguments{
  \item{Model, Data, Iterations, Thinning}{As for \code{LaplacesDemon}.}
  \item{Initial.Values}{In the model's own parameters. \code{run_demon} starts by default where the tuning ended.}
  \item{fit}{A fit of \code{LaplacesDemon} to this model, which takes the place of the trial run and of
    \code{Initial.Values}. Its first third is taken for burn-in.}
  \item{quiet}{\code{TRUE} prints nothing.}
  \item{tuned}{From \code{tune_demon}.}
  \item{\dots}{Further arguments of \code{LaplacesDemon}, such as \code{Status} and \code{LogFile}.}
}
\details{
The constraints are found from what \code{Model} does to \code{parm}. A parameter with a fixed bound is sampled on a log or
logit scale. Whole numbers and fixed sums are kept, and any other proposal that \code{Model} changes is rejected.

To sample longer, call \code{run_demon} again with \code{Initial.Values = as.initial.values(fit)}. Do not follow the command
that \code{Consort} suggests, since it would run the sampler without its coordinates.
}
\value{
\code{tune_demon} gives a list with the \code{gain} in the least ESS per second, the \code{slowest} parameter, the tuning's
\code{seconds}, the \code{break_even_ess} above which it saves time, each round's figures in \code{race}, and the
\code{result} that has the coordinates, or \code{NULL}. Its \code{plot} shows the correlation and the ESS before and after.

\code{run_demon} gives LaplacesDemon's usual fit, in the model's own parameters.
}
\examples{
\donttest{
if (require(LaplacesDemon)) {
  Model <- function(parm, Data) {
    parm[3] <- interval(parm[3], 1e-100, Inf)
    LP <- sum(dnorm(cars$dist, parm[1] + parm[2] * cars$speed, parm[3], log = TRUE))
    list(LP = LP, Dev = -2 * LP, Monitor = LP, yhat = 0, parm = parm)
  }
  Data <- list(N = 50, mon.names = "LP", parm.names = c("a", "b", "sigma"))
  tuned <- tune_demon(Model, Data, c(0, 1, 10))
  fit <- run_demon(tuned, Iterations = 4000, Thinning = 2)
  fit$Summary1
}
}
}
