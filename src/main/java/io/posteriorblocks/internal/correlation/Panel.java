package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.spark.Restarts;
import java.io.Serializable;
import java.util.Iterator;

/**
 * All draws of some consecutive parameters, standardised and rounded to whole numbers, for products in single precision.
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

    /** The stripes hold {@code width} items from {@code first} on. */
    Panel(int first, int width, int draws, Iterator<StripeColumns> stripes) {
        this.first = first;
        this.draws = draws;
        this.values = new short[Math.multiplyExact(width, draws)];
        this.inverseLengths = new float[width];
        for (int item = 0, seen = 0; stripes.hasNext(); seen++) {
            StripeColumns stripe = stripes.next();
            if (seen > 0 && stripe.fingerprint() != fingerprint) {
                throw new Restarts.DrawsReordered();
            }
            fingerprint = stripe.fingerprint();
            for (int i = 0; i < stripe.width(); i++, item++) {
                inverseLengths[item] =
                        (float) (1 / Math.sqrt(Math.max(1, round(stripe.values(), i * draws, item * draws))));
            }
        }
    }

    /** Rounds one parameter's draws, and returns the sum of their squares. */
    private int round(double[] source, int from, int to) {
        int squares = 0;
        for (int k = 0; k < draws; k++) {
            int whole = (int) Math.rint(source[from + k] * LENGTH);
            values[to + k] = (short) whole;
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
