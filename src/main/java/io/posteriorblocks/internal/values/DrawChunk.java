package io.posteriorblocks.internal.values;

import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Some draws of some parameters. Parameter c's values start at {@code c * stride}.
 *
 * @param weights positive, or null if all are 1
 * @param bins each row's bin among the {@link ChainBins}, or −1
 * @param opensBin whether each row is the first draw of its bin
 * @param keys each row's key in a {@link RowSample}, or none if the run needs no sample
 * @param places says where a row is in its file. It serves only in the task that read the chunk
 */
public record DrawChunk(
        int parameters,
        int rows,
        double[] values,
        int stride,
        double @Nullable [] weights,
        int[] bins,
        boolean[] opensBin,
        long[] keys,
        RowTally tally,
        IntFunction<String> places) {
    public double[] weightsOrOnes() {
        return weights != null
                ? weights
                : DoubleStream.generate(() -> 1).limit(rows).toArray();
    }

    /** Other columns for the same rows, which lie next to each other in {@code columns}. They have no keys. */
    public DrawChunk with(int count, double[] columns) {
        return new DrawChunk(count, rows, columns, rows, weights, bins, opensBin, new long[0], tally, places);
    }

    /** Copies some of a parameter's draws to the start of {@code into}. */
    public void copy(int parameter, int from, int size, double[] into) {
        System.arraycopy(values, parameter * stride + from, into, 0, size);
    }
}
