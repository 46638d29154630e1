package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.input.Parameters;
import io.posteriorblocks.internal.spark.DistributedMatrix;

/** The correlation matrix of the clustered parameters, on the executors. */
public record Correlation(Parameters parameters, DistributedMatrix matrix) {}
