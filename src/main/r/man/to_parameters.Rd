\name{to_parameters}
\alias{to_parameters}
\alias{from_parameters}
\alias{log_jacobian}
\alias{wrap_log_density}
\title{Map Between the Parameters and Their Coordinates}
\description{
In a result's coordinates \code{z}, the posterior is nearly a standard normal. Any sampler can run there on
\code{wrap_log_density}, and is exact however well the coordinates fit.
}
\usage{
to_parameters(result, z)
from_parameters(result, parameters)
log_jacobian(result, z)
wrap_log_density(result, log_density)
}
\arguments{
  \item{result}{From \code{\link{posterior_blocks}} with \code{coordinates = TRUE}, or from \code{\link{read_blocks}}.}
  \item{z, parameters}{A vector in the order of the result's parameters, or a matrix with one row a draw. Parameters are on
    their own scales, also where \code{transform} was given.}
  \item{log_density}{A function of the named vector of parameters, and of any further arguments.}
}
\value{
\code{to_parameters} and \code{from_parameters} give a vector or a matrix, as they were given. \code{log_jacobian} gives the
logarithm of the determinant of \code{to_parameters}, for each draw. \code{wrap_log_density} gives the log density of one vector
\code{z}, as a function.
}
\examples{
scale <- rlnorm(2000)
draws <- cbind(scale, matrix(rnorm(18000, 0, scale), 2000, dimnames = list(NULL, paste0("x[", 1:9, "]"))))
result <- posterior_blocks(draws, coordinates = TRUE, transform = "log:scale")
apply(from_parameters(result, draws), 2, sd)

density <- wrap_log_density(result, function(x) dlnorm(x[[1]], log = TRUE) + sum(dnorm(x[-1], 0, x[[1]], log = TRUE)))
density(numeric(10))
}
