package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Operand;
import java.io.Serializable;
import java.util.Iterator;
import java.util.stream.IntStream;

/**
 * All draws of one stripe of parameters, standardised and rounded to whole numbers, for products in single precision.
 *
 * <p>A parameter's squares sum to less than 2²⁴. By the Cauchy–Schwarz inequality every partial sum of a product is then a
 * whole number that a float holds exactly. So no correlation depends on the order of the draws, the tiling or the processor.
 * The rounding changes one by about 0.0001.
 */
final class Panel implements Serializable {
    /** Ten times the typical error of a correlation. */
    static final float MAX_ERROR = 0.001f;

    private static final long serialVersionUID = 1L;

    /** The length of a parameter's vector before rounding. Its square leaves room below 2²⁴ for 25,000,000 draws. */
    private static final double LENGTH = 3800;

    private final int first;
    private final int draws;
    private final short[] values;
    private final float[] inverseLengths;
    private int fingerprint;

    /** {@code first} is the stripe's first item, and {@code slices} hold this many draws. */
    Panel(StandardisedStripe stripe, int first, int draws, Iterator<StripeSlice> slices) {
        int width = stripe.usable().length;
        this.first = first;
        this.draws = draws;
        this.values = new short[Math.multiplyExact(width, draws)];
        this.inverseLengths = new float[width];
        long[] squares = new long[width];
        for (int filled = 0; slices.hasNext(); ) {
            StripeSlice slice = slices.next();
            Operand columns = stripe.standardised(slice.chunk());
            double[] line = new double[columns.length()];
            for (int i = 0; i < width; i++) {
                columns.lines().copy(i, 0, line.length, line);
                squares[i] += round(line, i * draws + filled);
            }
            filled += line.length;
            fingerprint = 31 * fingerprint + slice.fingerprint();
        }
        IntStream.range(0, width)
                .forEach(i -> inverseLengths[i] = (float) (1 / Math.sqrt((double) Math.max(1, squares[i]))));
    }

    private int round(double[] line, int start) {
        int squares = 0;
        for (int k = 0; k < line.length; k++) {
            int whole = (int) Math.rint(line[k] * LENGTH);
            values[start + k] = (short) whole;
            squares += whole * whole;
        }
        return squares;
    }

    int first() {
        return first;
    }

    int draws() {
        return draws;
    }

    int fingerprint() {
        return fingerprint;
    }

    float[] inverseLengths() {
        return inverseLengths;
    }

    /** Writes some of the parameters as the rows of a matrix of floats. */
    void copyTo(Blas.Memory memory, int from, int count) {
        float[] line = new float[draws];
        for (int i = 0; i < count; i++) {
            for (int k = 0, start = (from + i) * draws; k < draws; k++) {
                line[k] = values[start + k];
            }
            memory.floats().put(i * draws, line);
        }
    }

    int width() {
        return inverseLengths.length;
    }
}
