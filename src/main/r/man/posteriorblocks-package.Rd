\name{posteriorblocks-package}
\alias{posteriorblocks-package}
\alias{posteriorblocks}
\title{Blocks and Joint Moves for Blockwise MCMC}
\description{
A sampler that moves one parameter at a time crawls where parameters are correlated. Such parameters should move
together, as a \emph{block}. This package finds the blocks from the draws of a trial run.
\itemize{
  \item \code{\link{tune_nimble}} goes from a NIMBLE model to a faster sampler.
  \item \code{\link{tune_demon}} does the same for a model of LaplacesDemon.
  \item \code{\link{posterior_blocks}} goes from any sampler's draws to blocks.
  \item \code{\link{wrap_model}} takes those blocks to LaplacesDemon.
  \item \code{\link{Blocks}} is a faster stand-in for LaplacesDemon's function of that name.
}
}
\section{Java and Spark}{
The first call starts a process with Apache Spark, which takes a few seconds. Later calls reuse it. It ends with R, at an
interrupt, or after five idle minutes. It needs Java 17 or later, from \env{JAVA_HOME} or
else the \env{PATH}. It takes the first of these that has Spark 3.5 or later:
\enumerate{
  \item \env{SPARK_HOME}, if that is set;
  \item the newest Spark that sparklyr installed;
  \item the PySpark of \env{PYSPARK_PYTHON}, \env{RETICULATE_PYTHON}, \command{python3} or \command{python};
  \item Spark's jars, which it gets once through Maven.
}
Those jars go to \code{tools::R_user_dir("posteriorblocks", "cache")}. So does an archive of Java classes, which the
first run makes and which shortens later starts. You may delete that folder at any time.
}
\keyword{package}
