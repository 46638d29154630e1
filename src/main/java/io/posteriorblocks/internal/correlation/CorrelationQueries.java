package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.spark.SparkRun;
import java.io.Serializable;
import java.util.List;

/** Answers questions about the correlation of the clustered parameters, without the driver holding the matrix. */
public interface CorrelationQueries {
    /**
     * Each parameter's strongest correlations.
     *
     * @param floor the least |r| to keep
     */
    StrongestCorrelations strongest(SparkRun spark, float floor, StrongestCorrelations.Remainder remainder);

    /** Solves the problems in executor tasks, and returns their answers in order. */
    <T extends Serializable> List<T> solve(SparkRun spark, List<? extends SubmatrixProblem<T>> problems);
}
