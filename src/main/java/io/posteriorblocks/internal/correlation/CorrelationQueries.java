package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.spark.SparkRun;
import java.io.Serializable;
import java.util.List;

/** Answers questions about the correlation of the clustered parameters, without the driver holding the matrix. */
public interface CorrelationQueries {
    /**
     * Each parameter's strongest correlations. They may be rounded. The lists are then a little longer, so that they hold
     * the strongest ones all the same, and {@link StrongestCorrelations#corrected} can pick those out.
     *
     * @param floor the least |r| that is wanted
     */
    StrongestCorrelations strongest(SparkRun spark, float floor, StrongestCorrelations.Remainder remainder);

    /** Applies the solver to each submatrix in executor tasks, and returns the answers in order. */
    <T extends Serializable> List<T> solve(SparkRun spark, List<Submatrix> wanted, Submatrix.Solver<T> solver);
}
