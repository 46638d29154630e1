package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Eigenvectors;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * The directions in which the innovations are still too wide or too narrow. They do the work of one dense block, without the
 * noise and the cost of the many directions that are right already.
 *
 * <p>The directions are eigenvectors from the fitted draws, and their variances are from the held-out ones (Lam 2016).
 *
 * @param vectors orthonormal
 * @param scales the standard deviation along each
 */
public record Directions(double[][] vectors, double[] scales) {
    static final Directions NONE = new Directions(new double[0][], new double[0]);

    /** Each task sums p² products, and the driver's eigendecomposition takes about 2 s at this size. */
    private static final int MOST_COLUMNS = 2000;

    /**
     * With fewer fitted draws for each column, narrow directions cannot be told from those that chance makes narrow.
     */
    private static final double DRAWS_FOR_A_COLUMN = 1.5;

    /**
     * If the variance along a direction is within this factor of the usual variance, correcting it would cost NUTS more
     * than it saves.
     */
    private static final double WORTH_A_DIRECTION = 1.5;

    /** The logarithm of that ratio of variances must also be this many standard errors from zero. */
    private static final double SIGNIFICANT = 4;

    static boolean canFit(int columns, double fittedDraws) {
        return columns <= MOST_COLUMNS && fittedDraws >= DRAWS_FOR_A_COLUMN * columns;
    }

    /** The products of all pairs of innovations. */
    record Covariance(TriangularMap map) implements Pass {
        @Override
        public long size() {
            return (long) map.size() * map.size();
        }

        @Override
        public double[][] sums(Blas blas, Rows rows) {
            double[][] lines = map.innovations(rows);
            return new double[][] {Lines.dots(blas, lines, Lines.each(lines.length, j -> rows.weighted(lines[j])))};
        }
    }

    /** The two covariances are row by row. */
    static Directions of(Blas blas, int size, double[] fitted, double[] heldOut, double effectiveHeldOut) {
        Eigenvectors eigen = Eigenvectors.of(blas, size, fitted);
        double[][] vectors = eigen.vectors();
        double[] products = Lines.dots(blas, vectors, Lines.each(size, j -> row(heldOut, j, size)));
        double[] variances = Indexes.numeric(size, d -> Basis.dot(vectors[d], row(products, d, size)));
        // After a poor trial run, the held-out draws are too wide in every direction.
        double usual = Math.max(1, new Median().evaluate(variances));
        double least = Math.max(Math.log(WORTH_A_DIRECTION), SIGNIFICANT * Math.sqrt(2 / effectiveHeldOut));
        int[] kept = Indexes.which(
                size,
                d -> variances[d] > 0 && Math.log(variances[d] / usual) * Math.signum(eigen.values()[d] - 1) > least);
        return new Directions(
                Lines.each(kept.length, k -> vectors[kept[k]]),
                Indexes.numeric(kept.length, k -> Math.sqrt(variances[kept[k]] / usual)));
    }

    private static double[] row(double[] matrix, int row, int size) {
        return Arrays.copyOfRange(matrix, row * size, (row + 1) * size);
    }
}
