package io.posteriorblocks.internal.columns;

import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Cholesky;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Finds the columns that are linear combinations of those before them, to within their digits: copies, sums, and the last
 * element of a simplex. Samplers write derived columns last, so it is they that are found.
 */
final class LinearCombinations {
    /** The first ridge, as a share of the residual that makes a column derived. It leaves room for large coefficients. */
    private static final double RIDGE = 1e-4;

    /** A matrix that was rounded for saving needs a larger ridge. One of this size would hide real correlations of 0.999. */
    private static final double LARGEST_RIDGE = 1e-3;

    /**
     * The second factorisation is skipped unless a residual is within this many times the coarsest column's rounding.
     */
    private static final double MOST_AMPLIFICATION = 1e4;

    private LinearCombinations() {}

    /** Empty if the correlation has a negative eigenvalue. It may change the matrix's diagonal. */
    static Optional<BitSet> find(Blas blas, double[][] correlation, Digits digits, double[] rounding) {
        for (double ridge = RIDGE * digits.residual(); ridge < LARGEST_RIDGE; ridge *= 1000) {
            double[] left = residuals(blas, correlation, ridge);
            if (left.length == 0) {
                continue;
            }
            // Adding each column's rounding variance once more raises a residual variance by as much as rounding has
            // put into it already.
            double[] roundedAgain = left;
            if (FormulaFit.isRounding(NumberUtils.min(left), MOST_AMPLIFICATION * NumberUtils.max(rounding))) {
                IntStream.range(0, left.length).forEach(i -> correlation[i][i] += rounding[i]);
                roundedAgain = Arrays.copyOf(residuals(blas, correlation, ridge), left.length);
            }
            BitSet found = new BitSet();
            for (int i = 0; i < left.length; i++) {
                found.set(
                        i,
                        left[i] <= Math.max(digits.residual(), 100 * ridge)
                                || FormulaFit.isRounding(left[i], roundedAgain[i] - left[i]));
            }
            return Optional.of(found);
        }
        return Optional.empty();
    }

    /** The same among a few columns, which come in any order. {@code rounding} is that of all columns. */
    static int[] among(int[] columns, double[][] correlation, Digits digits, double[] rounding) {
        int[] order = Indexes.order(columns.length, k -> columns[k]);
        double[][] ascending = new double[order.length][order.length];
        for (int i = 0; i < order.length; i++) {
            for (int j = 0; j < order.length; j++) {
                ascending[i][j] = correlation[order[i]][order[j]];
            }
        }
        return find(Blas.best(), ascending, digits, Indexes.numeric(order.length, k -> rounding[columns[order[k]]]))
                .orElse(new BitSet())
                .stream()
                .map(k -> columns[order[k]])
                .toArray();
    }

    /** Each column's residual variance given the columns before it, or none if the matrix is not positive definite. */
    private static double[] residuals(Blas blas, double[][] correlation, double ridge) {
        try (Cholesky factor = new Cholesky(blas, correlation, ridge)) {
            return Indexes.numeric(factor.exists() ? correlation.length : 0, factor::residualVariance);
        }
    }
}
