package io.posteriorblocks.internal.values;

import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Some draws of some parameters. Parameter c's values start at {@code c * stride}.
 *
 * @param weights positive, or null if all are 1
 * @param bins each row's bin among the {@link ChainBins}, or −1
 */
public record DrawChunk(
        int parameters,
        int rows,
        double[] values,
        int stride,
        double @Nullable [] weights,
        int[] bins,
        RowTally tally) {
    public double[] weightsOrOnes() {
        return weights != null
                ? weights
                : DoubleStream.generate(() -> 1).limit(rows).toArray();
    }

    /** Copies some of a parameter's draws to the start of {@code into}. */
    public void copy(int parameter, int from, int size, double[] into) {
        System.arraycopy(values, parameter * stride + from, into, 0, size);
    }
}
