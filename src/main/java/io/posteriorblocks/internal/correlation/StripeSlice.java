package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.NumberArray;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.RowTally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** One stripe of parameters from one chunk, on its way to the tasks whose tiles need it. */
public final class StripeSlice implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Slices are joined up to this many draws. A deeper product is hardly faster, and joining copies them. */
    private static final int ENOUGH_ROWS = 200;

    private final int parameters;
    private final int rows;
    private final NumberArray values;
    private final double @Nullable [] weights;
    private final int[] bins;
    private final boolean[] opensBin;
    private final long[] keys;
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
        this.opensBin = chunk.opensBin();
        this.keys = chunk.keys();
        this.tally = stripe == 0 ? chunk.tally() : new RowTally();
        this.fingerprint = fingerprint;
    }

    private StripeSlice(List<StripeSlice> parts) {
        this.parameters = parts.get(0).parameters;
        this.rows = parts.stream().mapToInt(part -> part.rows).sum();
        this.values = new NumberArray(new double[parameters * rows]);
        this.weights = parts.get(0).weights == null
                ? null
                : parts.stream()
                        .flatMapToDouble(part -> DoubleStream.of(part.chunk().weightsOrOnes()))
                        .toArray();
        this.bins = parts.stream().flatMapToInt(part -> IntStream.of(part.bins)).toArray();
        this.opensBin = parts.stream().map(part -> part.opensBin).reduce(new boolean[0], ArrayUtils::addAll);
        this.keys =
                parts.stream().flatMapToLong(part -> LongStream.of(part.keys)).toArray();
        this.tally = new RowTally();
        this.fingerprint = fingerprintOf(parts);
        int top = 0;
        for (StripeSlice part : parts) {
            for (int c = 0; c < parameters; c++) {
                System.arraycopy(part.values.values(), c * part.rows, values.values(), c * rows + top, part.rows);
            }
            tally.add(part.tally);
            top += part.rows;
        }
    }

    /** Joins short slices. Each of many readers has few draws, and a product over few draws is slow. */
    static Iterator<StripeSlice> joined(Iterator<StripeSlice> slices) {
        return Iterators.until(() -> {
            List<StripeSlice> parts = new ArrayList<>();
            for (int rows = 0; rows < ENOUGH_ROWS && slices.hasNext(); rows += parts.get(parts.size() - 1).rows) {
                parts.add(slices.next());
            }
            return parts.isEmpty() ? null : parts.size() == 1 ? parts.get(0) : new StripeSlice(parts);
        });
    }

    static int fingerprintOf(List<StripeSlice> slices) {
        return slices.stream().mapToInt(StripeSlice::fingerprint).reduce(0, (all, next) -> 31 * all + next);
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

    public DrawChunk chunk() {
        return new DrawChunk(parameters, rows, values.values(), rows, weights, bins, opensBin, keys, tally, row -> "");
    }

    /** Equal for slices of the same draws in the same order. A retried task may have read another order. */
    int fingerprint() {
        return fingerprint;
    }
}
