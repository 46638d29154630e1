package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Cholesky;
import io.posteriorblocks.internal.values.Digits;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the columns that are exact linear functions of others: copies, sums, and the last element of a simplex. */
final class DerivedColumns {
    /** The first ridge, as a share of the residual that makes a column derived. It leaves room for large coefficients. */
    private static final double RIDGE = 1e-4;

    private DerivedColumns() {}

    /**
     * Makes each column that the columns before it determine independent of all others, in place. Samplers write derived
     * columns last, so it is they that are found.
     *
     * @return those columns, or nothing if the matrix has a negative eigenvalue
     */
    static Optional<BitSet> detach(Blas blas, double[][] correlation, Digits digits) {
        // A matrix that was rounded for saving needs a larger ridge.
        for (double ridge = RIDGE * digits.residual(); ridge < 1e-3; ridge *= 1000) {
            try (Cholesky factor = new Cholesky(blas, correlation, ridge)) {
                if (factor.exists()) {
                    BitSet derived = new BitSet();
                    for (int i = 0; i < correlation.length; i++) {
                        derived.set(i, factor.residualVariance(i) <= Math.max(digits.residual(), 100 * ridge));
                    }
                    derived.stream().forEach(i -> {
                        for (int j = 0; j < correlation.length; j++) {
                            correlation[i][j] = i == j ? 1 : 0;
                            correlation[j][i] = correlation[i][j];
                        }
                    });
                    return Optional.of(derived);
                }
            }
        }
        return Optional.empty();
    }

    /** Whether the factor exists, and leaves every column some variance of its own. */
    static boolean noneIn(Cholesky factor, int size, Digits digits) {
        return factor.exists()
                && IntStream.range(0, size).allMatch(i -> factor.residualVariance(i) > digits.residual());
    }
}
