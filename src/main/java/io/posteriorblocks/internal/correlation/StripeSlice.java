package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.NumberArray;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.RowTally;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One stripe of parameters from one chunk, on its way to the tasks whose tiles need it. */
final class StripeSlice implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int parameters;
    private final int rows;
    private final NumberArray values;
    private final double @Nullable [] weights;
    private final int[] bins;
    private final RowTally tally;
    private final int fingerprint;

    private StripeSlice(DrawChunk chunk, Tiling tiling, int stripe, int fingerprint) {
        this.parameters = tiling.width(stripe);
        this.rows = chunk.rows();
        this.values = new NumberArray(new double[parameters * rows]);
        for (int c = 0; c < parameters; c++) {
            System.arraycopy(
                    chunk.values(), (tiling.start(stripe) + c) * chunk.stride(), values.values(), c * rows, rows);
        }
        this.weights = chunk.weights();
        this.bins = chunk.bins();
        this.tally = stripe == 0 ? chunk.tally() : new RowTally();
        this.fingerprint = fingerprint;
    }

    /** All stripes of a chunk, each cut when it is asked for. */
    static IntFunction<StripeSlice> cut(DrawChunk chunk, Tiling tiling) {
        int[] rowHashes = new int[chunk.rows()];
        double[] values = chunk.values();
        for (int c = 0; c < chunk.parameters(); c++) {
            for (int row = 0, start = c * chunk.stride(); row < rowHashes.length; row++) {
                rowHashes[row] = 31 * rowHashes[row] + Double.hashCode(values[start + row]);
            }
        }
        int fingerprint = Arrays.hashCode(rowHashes);
        return stripe -> new StripeSlice(chunk, tiling, stripe, fingerprint);
    }

    DrawChunk chunk() {
        return new DrawChunk(parameters, rows, values.values(), rows, weights, bins, tally);
    }

    /** Equal for slices of the same draws in the same order. A retried task may have read another order. */
    int fingerprint() {
        return fingerprint;
    }
}
