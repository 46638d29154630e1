package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Distance;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.input.supplied.SuppliedMatrix;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.sampling.DenseInverse;
import io.posteriorblocks.internal.sampling.SearchStage;
import io.posteriorblocks.internal.spark.HeapSizes;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.tree.NearestNeighbourChain;
import io.posteriorblocks.internal.values.Needs;
import io.posteriorblocks.internal.wording.Words;
import java.util.Optional;
import org.apache.spark.storage.StorageLevel;

/** What a run needs of the heaps, in bytes, and what follows from that for its precision and its caches. */
record MemoryNeeds(HeapSizes heaps, WorkSizes sizes, BlockOptions options, Source source) {
    /** The driver's memory for one parameter's name, its entries in a few lists, and its text in the output. */
    private static final long BYTES_PER_PARAMETER = 700;

    /** The same for its strongest correlations, its regressions and its proposal in a block of 20. */
    private static final long NEIGHBOUR_BYTES_PER_PARAMETER = 2000;

    /** Some collectors keep a tenth of the heap to themselves. */
    private static final double COLLECTOR_MARGIN = 1.1;

    int parameters() {
        return source.names().size();
    }

    boolean isMatrixRequired() {
        return method() == Needs.Method.TREE || options.inverse() == Inverse.DENSE || source instanceof SuppliedMatrix;
    }

    boolean matrixFits() {
        return matrix() <= heaps.driver();
    }

    /** That of the correlation. */
    FloatingPoint precision() {
        return Needs.of(options).doublePrecision() ? FloatingPoint.DOUBLE : options.precision();
    }

    /** Direct distances are the correlation's own tiles, so the driver holds no second matrix beside its cache. */
    StorageLevel cacheLevel() {
        return options.distance() == Distance.DIRECT
                ? StorageLevel.MEMORY_AND_DISK()
                : heaps.level(tiling().bytes(precision()), tiling().bytes(options.precision()));
    }

    /** The least that the driver needs. */
    long driver() {
        if (!Needs.of(options).values()) {
            return names();
        }
        if (options.inverse() == Inverse.DENSE) {
            return matrix() + dense();
        }
        return isMatrixRequired() || options.saveCorrelation()
                ? matrix()
                : names() + NEIGHBOUR_BYTES_PER_PARAMETER * parameters();
    }

    /** A phrase that completes "because …", if the dense inverse is beyond its limit or the heaps. */
    Optional<String> whyDenseDoesNotFit() {
        boolean searching = method() == Needs.Method.SEARCH;
        int limit = searching ? SearchStage.MAX_PARAMETERS : DenseInverse.MAX_PARAMETERS;
        if (parameters() > limit) {
            return Optional.of("the dense " + (searching ? "search" : "inverse") + " takes at most "
                    + Words.count(limit, "parameter"));
        }
        if (matrix() + dense() > heaps.driver()) {
            return Optional.of("the dense inverse needs --driver-memory " + request(matrix() + dense()));
        }
        long executor = HeapSizes.RESERVE + 2 * correlationAndInverse();
        return searching && !heaps.local() && executor > heaps.executor()
                ? Optional.of("the dense search needs --executor-memory " + request(executor))
                : Optional.empty();
    }

    void refuseUnlessEnough() {
        whyRefused().ifPresent(why -> {
            throw new InvalidInputException(why);
        });
    }

    Optional<String> whyRefused() {
        String size = Words.count(parameters(), "parameter");
        Optional<String> whyNotDense = whyDenseDoesNotFit();
        if (options.inverse() == Inverse.DENSE && whyNotDense.isPresent()) {
            return Optional.of("--inverse dense cannot take " + size + ", because " + whyNotDense.get()
                    + ". Leave it out, and the neighbour method serves.");
        }
        if (driver() <= heaps.driver()) {
            return Optional.empty();
        }
        String advice = "";
        if (method() == Needs.Method.TREE && source instanceof DrawSource) {
            boolean canHalve = options.precision() == FloatingPoint.DOUBLE
                    && !Needs.of(options).doublePrecision();
            advice = (canHalve ? " --precision single halves the need." : "")
                    + " --objective mixing --max-size 20 finds blocks without the whole matrix"
                    + (options.saveCorrelation() ? ", and without --save-correlation." : ".");
        } else if (method() != Needs.Method.TREE && options.saveCorrelation()) {
            advice = " It is --save-correlation that needs the whole matrix, so you can leave that out.";
        }
        return Optional.of(size + " need " + Words.gigabytes(driver()) + " of memory on the driver, which has "
                + Words.gigabytes(heaps.driver()) + ". Ask for --driver-memory " + request(driver())
                + ", or choose fewer with --include or --exclude." + advice);
    }

    private long names() {
        return HeapSizes.RESERVE + BYTES_PER_PARAMETER * parameters();
    }

    /** The driver holds the distances or the correlation. Spark holds a supplied matrix twice more, until its cache is full. */
    private long matrix() {
        boolean supplied = source instanceof SuppliedMatrix;
        double copies = supplied ? Math.min(3, 1 / (1 - heaps.cacheShare())) : 1;
        long bytes = tiling().bytes(supplied ? FloatingPoint.DOUBLE : precision());
        return names()
                + (long) (COLLECTOR_MARGIN * (copies + NearestNeighbourChain.EXTRA_MEMORY) * bytes)
                + (heaps.local() ? 3L * sizes.cores() * tiling().tileBytes(precision()) : 0);
    }

    /** What the dense inverse adds on the driver, with the search if the options ask for one. */
    private long dense() {
        long search =
                method() == Needs.Method.SEARCH ? correlationAndInverse() + tiling().bytes(FloatingPoint.DOUBLE) : 0;
        return (long) (COLLECTOR_MARGIN * (correlationAndInverse() + search));
    }

    private long correlationAndInverse() {
        return 16L * parameters() * parameters();
    }

    private Tiling tiling() {
        return sizes.tiling(parameters());
    }

    private Needs.Method method() {
        return Needs.of(options).method();
    }

    /** The heap to ask for. */
    private static String request(long bytes) {
        return (long) Math.ceil(bytes * 1.15 / (1L << 30)) + "g";
    }
}
