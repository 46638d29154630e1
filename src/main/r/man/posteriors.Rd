\name{posteriors}
\alias{posteriors}
\alias{[[.posteriors}
\alias{as.list.posteriors}
\alias{as.data.frame.posteriors}
\alias{summary.posteriors}
\alias{print.posteriors}
\title{The Results of Several Posteriors}
\description{
With \code{by}, \code{\link{posterior_blocks}} gives a result for each posterior in a table, such as one for each store.
A posterior whose draws are refused is listed with its refusal, and the others are solved.
}
\usage{
\method{[[}{posteriors}(x, ...)

\method{as.list}{posteriors}(x, ...)

\method{as.data.frame}{posteriors}(x, ...)

\method{summary}{posteriors}(object, ...)

\method{print}{posteriors}(x, ...)
}
\arguments{
  \item{x, object}{What \code{posterior_blocks} or \code{\link{read_blocks}} gave for several posteriors.}
  \item{...}{In \code{[[}, the key: one value for each column of \code{by}. A number is a key too, and never a position.}
}
\value{
\code{[[} gives an ordinary \link[=read_blocks]{result}, which \code{\link{add_blocks}} and the others take. It warns if
those are blocks that \code{require_sound} kept from an earlier run.

\code{length}, \code{names}, \code{as.list} and \code{lapply} cover the posteriors that have blocks, and \code{[} gives a list
of some, as it does for any list. In a \code{for} loop and in \code{Map}, use \code{as.list(x)}.
\code{summary} and \code{as.data.frame} give a row for every posterior, with its key, \code{status}, \code{verdict},
\code{reason} and main figures.
}
\examples{
draws <- read.csv(system.file("extdata", "theoph.csv", package = "posteriorblocks"), check.names = FALSE)
both <- rbind(cbind(site = "north", draws), cbind(site = "south", draws))
results <- posterior_blocks(both, by = "site", blocks = 2:20)
summary(results)[c("site", "verdict", "block_count")]
results[["south"]]
}
