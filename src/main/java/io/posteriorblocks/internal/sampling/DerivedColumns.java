package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Cholesky;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Indexes;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;

/** Finds the columns that are linear functions of others, to within their digits: copies, sums, and the last element of a simplex. */
final class DerivedColumns {
    /** The first ridge, as a share of the residual that makes a column derived. It leaves room for large coefficients. */
    private static final double RIDGE = 1e-4;

    /** How many times the rounding of its coarsest column a line with many terms or large coefficients may gather. */
    private static final double MOST_AMPLIFICATION = 1e4;

    private DerivedColumns() {}

    /**
     * Makes each column that the columns before it determine independent of all others, in place. Samplers write derived
     * columns last, so it is they that are found.
     *
     * @return those columns, or nothing if the matrix has a negative eigenvalue
     */
    static Optional<BitSet> detach(Blas blas, double[][] correlation, Digits digits, double[] rounding) {
        // A matrix that was rounded for saving needs a larger ridge.
        for (double ridge = RIDGE * digits.residual(); ridge < 1e-3; ridge *= 1000) {
            double[] left;
            boolean rounded;
            try (Cholesky factor = new Cholesky(blas, correlation, ridge)) {
                if (!factor.exists()) {
                    continue;
                }
                left = Indexes.numeric(correlation.length, factor::residualVariance);
                rounded = mayBeRoundedLine(factor, rounding);
            }
            double[] leftWithNoise = rounded ? leftWithNoise(blas, correlation, ridge, rounding) : left;
            BitSet derived = new BitSet();
            for (int i = 0; i < left.length; i++) {
                derived.set(
                        i,
                        left[i] <= Math.max(digits.residual(), 100 * ridge)
                                || ColumnKinds.isRounding(left[i], leftWithNoise[i] - left[i]));
            }
            makeIndependent(correlation, derived);
            return Optional.of(derived);
        }
        return Optional.empty();
    }

    static void makeIndependent(double[][] correlation, BitSet columns) {
        columns.stream().forEach(i -> {
            for (int j = 0; j < correlation.length; j++) {
                correlation[i][j] = i == j ? 1 : 0;
                correlation[j][i] = correlation[i][j];
            }
        });
    }

    /** Whether so little is left of a column that it is worth a second factorisation. The factor must exist. */
    static boolean mayBeRoundedLine(Cholesky factor, double[] rounding) {
        double most = MOST_AMPLIFICATION * NumberUtils.max(rounding);
        return IntStream.range(0, rounding.length)
                .anyMatch(i -> ColumnKinds.isRounding(factor.residualVariance(i), most));
    }

    /** What would be left of each column if all were rounded once more. The gain is what their rounding leaves now. */
    private static double[] leftWithNoise(Blas blas, double[][] correlation, double ridge, double[] rounding) {
        double[] diagonal = Indexes.numeric(correlation.length, i -> correlation[i][i]);
        IntStream.range(0, diagonal.length).forEach(i -> correlation[i][i] += rounding[i]);
        try (Cholesky factor = new Cholesky(blas, correlation, ridge)) {
            return factor.exists()
                    ? Indexes.numeric(diagonal.length, factor::residualVariance)
                    : new double[diagonal.length];
        } finally {
            IntStream.range(0, diagonal.length).forEach(i -> correlation[i][i] = diagonal[i]);
        }
    }

    /** Whether the factor exists, and leaves every column some variance of its own. */
    static boolean noneIn(Cholesky factor, int size, Digits digits) {
        return factor.exists()
                && IntStream.range(0, size).allMatch(i -> factor.residualVariance(i) > digits.residual());
    }
}
