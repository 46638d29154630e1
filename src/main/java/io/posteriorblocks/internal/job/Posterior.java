package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.correlation.CorrelationQueries;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.values.Parameters;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The input once it has been read, measured and judged.
 *
 * @param matrix gives the whole correlation. In the form {@link Form#DRAWS}, its first call reads the draws again
 * @param draws empty for a supplied matrix
 */
record Posterior(
        Form form,
        Parameters parameters,
        BlockResult.Trust trust,
        CorrelationQueries correlations,
        Supplier<DistributedMatrix> matrix,
        Optional<DistributedDraws> draws) {
    /** What the executors have cached. */
    enum Form {
        MATRIX,
        DRAWS
    }
}
