package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.SplittableRandom;
import org.apache.commons.math3.util.MathArrays;

/** Some draws less their means, with one line of values for each column. */
final class Rows implements Serializable {
    private static final long serialVersionUID = 1L;

    /**
     * Ordered draws are cut into this many segments. Longer segments would be more nearly independent of their neighbours,
     * and would represent the run less well.
     */
    private static final int SEGMENTS = 20;

    /** One segment in this many is held out, which adds 12% to the noise of the fit. */
    private static final int ONE_IN = 5;

    final double[][] lines;
    final double[] weights;

    /** The draws to which the coordinates are fitted, those on which the fit is scored, or both. */
    enum Part {
        FITTED(1 - 1.0 / ONE_IN),
        HELD_OUT(1.0 / ONE_IN),
        ALL(1);

        final double share;

        Part(double share) {
            this.share = share;
        }
    }

    /**
     * Takes columns out of chunks.
     *
     * @param bins the number of bins of the ordered draws
     */
    record Reader(int[] positions, double[] means, int bins) implements Serializable {
        Rows read(DrawChunk chunk, Part part) {
            int[] rows = Indexes.which(chunk.rows(), row -> part == Part.ALL || part == partOf(chunk, row));
            double[][] lines = new double[positions.length][rows.length];
            for (int j = 0; j < lines.length; j++) {
                for (int k = 0; k < rows.length; k++) {
                    lines[j][k] = chunk.values()[positions[j] * chunk.stride() + rows[k]] - means[j];
                }
            }
            double[] weights = chunk.weightsOrOnes();
            return new Rows(lines, Indexes.numeric(rows.length, k -> weights[rows[k]]));
        }

        /** Draws without an order are dealt by a hash of one value, which does not depend on the partitioning. */
        private Part partOf(DrawChunk chunk, int row) {
            long bin = chunk.bins()[row];
            long segment = bin >= 0
                    ? bin * SEGMENTS / bins
                    : new SplittableRandom(Double.doubleToLongBits(chunk.values()[positions[0] * chunk.stride() + row]))
                            .nextInt(SEGMENTS);
            return segment % ONE_IN == ONE_IN / 2 ? Part.HELD_OUT : Part.FITTED;
        }
    }

    private Rows(double[][] lines, double[] weights) {
        this.lines = lines;
        this.weights = weights;
    }

    /** A line times the draws' weights. */
    double[] weighted(double[] line) {
        return MathArrays.ebeMultiply(weights, line);
    }
}
