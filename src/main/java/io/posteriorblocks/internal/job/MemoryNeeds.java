package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.Objective;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.supplied.SuppliedMatrix;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.spark.HeapSizes;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.tree.NearestNeighbourChain;

/** What the routes through a run need of the heaps, in bytes, for this many parameters. */
record MemoryNeeds(HeapSizes heaps, WorkSizes sizes, int parameters) {
    /** The driver's memory for one parameter's name, its entries in a few lists, and its text in the output. */
    private static final long BYTES_PER_PARAMETER = 700;

    /** The same for its strongest correlations, its regressions and its proposal in a block of 20. */
    private static final long NEIGHBOUR_BYTES_PER_PARAMETER = 2000;

    long names() {
        return HeapSizes.RESERVE + BYTES_PER_PARAMETER * parameters;
    }

    long neighbours() {
        return names() + NEIGHBOUR_BYTES_PER_PARAMETER * parameters;
    }

    /** The driver holds the distances or the correlation. Spark holds a supplied matrix twice more, until its cache is full. */
    long matrix(Source source, FloatingPoint precision) {
        Tiling tiling = sizes.tiling(parameters);
        double copies = source instanceof SuppliedMatrix ? Math.min(3, 1 / (1 - heaps.cacheShare())) : 1;
        return names()
                + (long) (1.1
                        * (copies + NearestNeighbourChain.EXTRA_MEMORY)
                        * tiling.bytes(source instanceof SuppliedMatrix ? FloatingPoint.DOUBLE : precision))
                + (heaps.local() ? 3L * sizes.cores() * tiling.tileBytes(precision) : 0);
    }

    /** What the dense inverse adds on the driver, with the search if the options ask for one. */
    long dense(BlockOptions options) {
        long search = options.objective() == Objective.MIXING
                ? correlationAndInverse() + sizes.tiling(parameters).bytes(FloatingPoint.DOUBLE)
                : 0;
        return (long) (1.1 * (correlationAndInverse() + search));
    }

    /** What an executor needs for the dense search. */
    long denseSearch() {
        return HeapSizes.RESERVE + 2 * correlationAndInverse();
    }

    private long correlationAndInverse() {
        return 16L * parameters * parameters;
    }

    /** The heap to ask for. Some collectors keep a tenth of it to themselves. */
    static String request(long bytes) {
        return (long) Math.ceil(bytes * 1.15 / (1L << 30)) + "g";
    }
}
