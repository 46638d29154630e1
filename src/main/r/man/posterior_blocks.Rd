\name{posterior_blocks}
\alias{posterior_blocks}
\title{Find Blocks in the Draws of a Trial Run}
\description{
Finds blocks of correlated parameters, and says whether the trial run can be trusted. By default the blocks are those of
\code{LaplacesDemon::Blocks} on the draws' correlation.
}
\usage{
posterior_blocks(draws = NULL, ..., correlation = NULL, output = NULL, quiet = FALSE)
}
\arguments{
  \item{draws}{One of these:
    \itemize{
      \item a matrix or a data frame with one row a draw, or a list with one table a chain or one array a variable;
      \item an array whose axes are named, or are iteration, chain and parameter;
      \item coda's \code{mcmc} or \code{mcmc.list}, or any \code{draws} object of posterior;
      \item a fit of LaplacesDemon, NIMBLE's \code{runMCMC}, rjags, R2jags, jagsUI, runjags, R2OpenBUGS, MCMCglmm,
        rstan, cmdstanr, brms, adnuts, spOccupancy, CARBayes or BayesianTools;
      \item the paths of files or folders that a sampler wrote on this machine, or URIs on any Hadoop file system.
    }
    Chains keep their labels, and the divergences of Stan's fits count in the verdict.}
  \item{...}{The arguments of the sections below. Each is a flag of the job, with \code{_} for \code{-}.}
  \item{correlation}{In place of \code{draws}: a correlation matrix, its path, or a result that was made with
    \code{save_correlation = TRUE}.}
  \item{output}{A new folder on this machine for the result's files. By default they last only as long as the R session.}
  \item{quiet}{\code{TRUE} shows no progress. Otherwise a run shows it after 15 seconds.}
}
\section{Reading the draws}{
\describe{
  \item{\code{by}}{The columns that tell \link[=posteriors]{several posteriors} apart, each of which gets its own result.}
  \item{\code{include}, \code{exclude}}{Names of parameters or of variables, in which \code{*} is the wildcard.}
  \item{\code{burn_in}}{How many draws to drop from the start of each chain, or a share such as \code{"10\%"}.}
  \item{\code{transform}}{The scale of bounded parameters, as in \code{list(log = c("sd", "tau"), logit = "p")}.}
  \item{\code{weights}}{The name of a column of weights.}
  \item{\code{chains}}{How chains without labels lie in the rows: \code{"stacked:4"} or \code{"interleaved:4"}.}
  \item{\code{axes}}{What the axes of an array hold, as in \code{c("draw", "parameter", "chain")}. Without it, an array
    whose axes are in doubt is refused.}
  \item{\code{column}}{The columns of the chain or the draw, or of a long table, as in \code{c(name = "node", value = "x")}.}
  \item{\code{non_finite}}{What a missing or infinite value does. \code{"set-aside"}, the default, leaves its parameter
    out of the blocks. The others are \code{"drop-draws"} and \code{"fail"}.}
  \item{\code{require_sound}}{\code{TRUE} refuses a trial run whose verdict is not sound.}
  \item{\code{max_divergent}}{The share of divergent draws that a sound run may have. The default is 0.}
  \item{\code{format}, \code{decimal}}{These override what is recognised in files.}
  \item{\code{table}, \code{parameters}}{In place of \code{draws}: a table of Spark's catalog, or a number of parameters
    for sequential blocks.}
}
}
\section{Choosing the blocks}{
\describe{
  \item{\code{blocks}}{Their number, by default the root of the number of parameters. Of a range, such as \code{2:20},
    \code{"2:20"} or \code{"auto"}, the one with the best mean silhouette width is taken.}
  \item{\code{objective}}{\code{"mixing"} searches for the blocks that are forecast to mix best. It needs \code{max_size}.}
  \item{\code{max_size}, \code{min_size}}{Limits on every block.}
  \item{\code{cost}}{\code{"local"} if a block's update evaluates only what depends on it, as in NIMBLE.}
  \item{\code{together}}{Names that share a block, as in \code{list(c("a", "b"))}.}
  \item{\code{cut_height}, \code{group_by}, \code{sequential}}{Other ways to choose: a height of the tree,
    \code{"variable"} or \code{"index"}, and consecutive blocks.}
  \item{\code{distance}, \code{linkage}, \code{inverse}, \code{precision}}{Variants of the method, such as
    \code{"direct"}, \code{"complete"}, \code{"neighbours"} and \code{"single"}.}
}
}
\section{What else to make}{
\describe{
  \item{\code{proposals}}{Each block's proposal covariance: \code{"conditional"}, \code{"marginal"} or \code{"identity"}.}
  \item{\code{leaders}}{Adds a joint move, in which a few slow parameters shift and rescale all others. Give names, or \code{"auto"}.}
  \item{\code{coordinates}}{\code{TRUE} fits coordinates in which the posterior is nearly a standard normal, for
    \code{\link{to_parameters}}.}
  \item{\code{forecast}}{\code{TRUE} forecasts how well the blocks will mix.}
  \item{\code{compare_with}}{An earlier result or its folder. The result then says what changed.}
  \item{\code{max_cost_ratio}}{Gives an error, once the result is written, if the earlier blocks would cost over this many
    times as much as the new ones.}
  \item{\code{status_file}}{A file that gets a small JSON, which says how the run ended.}
  \item{\code{save_correlation}, \code{overwrite}}{\code{TRUE} saves the correlation in \code{output}, or lets the result
    replace an earlier one there.}
  \item{\code{dry_run}}{\code{TRUE} prints what would be read and how much memory it needs, and gives no result.}
  \item{\code{verbose}}{\code{TRUE} shows Spark's own log.}
}
}
\section{On a cluster}{
The options of \command{spark-submit} are arguments too, such as \code{master = "yarn"}, \code{executor_memory = "4g"} and
\code{conf = c(spark.executor.instances = 16)}. The driver runs on this machine, and sends draws from R's memory to the
executors. Files must be at the same path on every executor.
}
\value{
A \link[=read_blocks]{result}. Wrong arguments or draws give an error of class \code{posteriorblocks_refusal}. The job's
warnings, such as that of a doubtful trial run, have the class \code{posteriorblocks_warning}.
}
\seealso{\link{posteriorblocks} says where Java and Spark come from.}
\examples{
draws <- read.csv(system.file("extdata", "theoph.csv", package = "posteriorblocks"), check.names = FALSE)
result <- posterior_blocks(draws, blocks = 2:20)
result
result$trust$max_rhat
}
