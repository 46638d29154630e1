package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.NumberArray;
import io.posteriorblocks.internal.matrix.Operand;
import io.posteriorblocks.internal.matrix.Product;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The weighted sums for a regression of every column on the candidates. The sums of separate rows merge by addition.
 */
final class RegressionSums implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The columns in one product. */
    private static final int STRIPE = 512;

    /** What is summed of a column besides its products with the candidates. */
    enum Own {
        VALUE,
        SQUARE,
        TIMES_PREVIOUS
    }

    private static final int OWN = Own.values().length;

    private final int columns;
    private final int width;
    private final NumberArray sums;

    private double weight;
    private long rows;

    RegressionSums(RegressionPass pass) {
        this.columns = pass.positions().length;
        this.width = OWN + pass.candidates().length;
        this.sums = new NumberArray(new double[Math.multiplyExact(columns, width)]);
    }

    static long bytes(RegressionPass pass) {
        return (long) Double.BYTES * pass.positions().length * (OWN + pass.candidates().length);
    }

    void add(Blas blas, RegressionPass pass, DrawChunk chunk) {
        if (chunk.rows() == 0) {
            return;
        }
        double[] weights = chunk.weightsOrOnes();
        double[][] regressors = pass.regressors(chunk);
        Operand weighted = Operand.ofVectors(Arrays.stream(regressors)
                .map(line -> Indexes.numeric(line.length, row -> weights[row] * line[row]))
                .toArray(double[][]::new));
        double[][] lines = new double[Math.min(STRIPE, columns)][chunk.rows()];
        double[] previous = new double[chunk.rows()];
        for (int from = 0; from < columns; from += STRIPE) {
            int count = Math.min(STRIPE, columns - from);
            for (int k = 0; k < count; k++) {
                Arrays.fill(lines[k], 0);
                pass.respond(chunk, regressors, from + k, lines[k]);
                addOwn(from + k, lines[k], previous, weights);
                previous = lines[k];
            }
            double[] products = Product.of(blas, Operand.ofVectors(Arrays.copyOf(lines, count)), weighted);
            for (int at = 0; at < products.length; at++) {
                sums.values()[(from + at / regressors.length) * width + OWN + at % regressors.length] += products[at];
            }
        }
        weight += Arrays.stream(weights, 0, chunk.rows()).sum();
        rows += chunk.rows();
    }

    private void addOwn(int column, double[] line, double[] previous, double[] weights) {
        double value = 0;
        double square = 0;
        double timesPrevious = 0;
        for (int row = 0; row < line.length; row++) {
            double weighted = weights[row] * line[row];
            value += weighted;
            square += weighted * line[row];
            timesPrevious += weighted * previous[row];
        }
        double[] own = {value, square, timesPrevious};
        for (int k = 0; k < OWN; k++) {
            sums.values()[column * width + k] += own[k];
        }
    }

    void add(RegressionSums other) {
        Basis.addTo(sums.values(), 1, other.sums.values());

        weight += other.weight;
        rows += other.rows;
    }

    long rows() {
        return rows;
    }

    @SuppressWarnings("EnumOrdinal") // The constants are in the order of the sums.
    double[] mean(Own what) {
        return meansAt(what.ordinal());
    }

    /** Each column's covariance with a standardised candidate. */
    double[] covariances(int candidate) {
        return meansAt(OWN + candidate);
    }

    private double[] meansAt(int slot) {
        return Indexes.numeric(columns, j -> sums.values()[j * width + slot] / weight);
    }
}
