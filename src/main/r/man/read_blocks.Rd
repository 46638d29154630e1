\name{read_blocks}
\alias{read_blocks}
\alias{open_report}
\alias{print.posterior_blocks}
\alias{summary.posterior_blocks}
\alias{plot.posterior_blocks}
\alias{plot.tuned_demon}
\alias{plot.tuned_nimble}
\alias{as.data.frame.posterior_blocks}
\title{Read and Look at a Result}
\description{
\code{read_blocks} reads a result folder of any release, and needs no Java. It runs none of the folder's code.
\code{open_report} shows a result's report, which has the correlations, the traces and advice.
}
\usage{
read_blocks(folder)

open_report(result, browser = getOption("browser"))

\method{print}{posterior_blocks}(x, ...)

\method{summary}{posterior_blocks}(object, ...)

\method{plot}{posterior_blocks}(x, ...)

\method{as.data.frame}{posterior_blocks}(x, ...)
}
\arguments{
  \item{folder}{The \code{output} of \code{\link{posterior_blocks}} or of the command line.}
  \item{result, x, object}{A result.}
  \item{browser}{As in \code{\link[utils]{browseURL}}. With none, as on a server, a message gives the report's path.}
  \item{...}{\code{plot} gives these to \code{\link[graphics]{barplot}}.}
}
\value{
A result is a list of class \code{posterior_blocks}, with the keys of \file{blocks.json} and a few more. These are used most:
\item{blocks}{A list for each block, with its \code{positions} and \code{names}.}
\item{trust}{The \code{verdict} on the trial run, its \code{reason}, and figures such as \code{max_rhat}.}
\item{unclustered}{A data frame of the parameters that are in no block, with the reasons.}
\item{silhouette}{A data frame of the mean width of each number of blocks in a range.}
\item{covariances}{With \code{proposals}: each block's proposal covariance.}
\item{B, VarCov}{The blocks and their proposals as LaplacesDemon's \code{Specs} and \code{Covar} take them, for \code{"RWM"}.
  Unclustered parameters form a last block. In \code{VarCov}, a parameter near a bound steps independently of the others.
  \code{\link{wrap_model}} needs no such care, and is faster.}
\item{joint_move}{With \code{leaders}: those, and the move's \code{centre}, \code{shift}, \code{stretch} and \code{covariance}.}
\item{coordinates}{With \code{coordinates}: their \code{parts} and numbers, which \code{\link{to_parameters}} uses.}
\item{heat_map}{The correlations in block order, to two decimals, as \code{values}, with the \code{positions} of their rows.}
\item{speeds}{From a tuning: the bulk ESS a second of the slowest parameters, \code{before} and \code{after} it.}
\item{remarks}{The \code{warnings} and \code{notes} as values, each with a \code{code} and the \code{options} that it suggests.}
\item{folder}{Where its files are.}

\code{as.data.frame} gives a row for each parameter: its block and scale, its silhouette width, its forecast autocorrelation
time \code{tau} if there is a \code{forecast}, and its R-hat and ESS. Those figures are \code{NA} for a folder from before version 1.2.0,
and are then only in its \file{blocks.parquet}.

\code{summary} gives a row for each block, and \code{open_report} the report's path.

\code{plot} draws the correlation in block order, with the blocks outlined. Above 500 parameters, a cell is the mean
absolute correlation of several pairs. The neighbour method keeps only the strongest correlations, and the others are blank.
Beside that are each block's least ESS and the silhouette curve or, for a tuning or its \code{result}, the ESS before and after.
The blocks' sizes take the correlation's place where it was not stored: with \code{by}, before version 1.3.0, and for blocks
too small to be seen.
}
\examples{
folder <- tempfile()
trial <- system.file("extdata", "theoph.csv", package = "posteriorblocks")
invisible(posterior_blocks(trial, blocks = 2:20, output = folder))

result <- read_blocks(folder)
summary(result)
head(as.data.frame(result))
plot(result)
open_report(result, browser = if (interactive()) getOption("browser") else message)
}
