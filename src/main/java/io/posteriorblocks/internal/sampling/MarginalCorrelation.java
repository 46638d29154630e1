package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.internal.correlation.Submatrix;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Cholesky;
import io.posteriorblocks.internal.values.Digits;
import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A block's own part of the correlation, made positive definite if it is not.
 *
 * @param draws 0 if they are unknown
 * @param detached the parameters that are taken for independent of all others
 */
public record MarginalCorrelation(double draws, Digits digits, BitSet detached)
        implements Submatrix.Solver<MarginalCorrelation.Answer> {
    /** The shrinkage starts here, where it changes no correlation by more than 0.01, and doubles until it is enough. */
    private static final double MIN_SHRINKAGE = 0.01;

    /** {@code shrunk} says whether the matrix was shrunk towards independence. */
    public record Answer(double[][] matrix, boolean shrunk) implements Serializable {}

    @Override
    public Answer solve(Submatrix of, double[][] correlation) {
        int size = correlation.length;
        BitSet places = new BitSet();
        IntStream.range(0, size).forEach(place -> places.set(place, detached.get(of.items()[place])));
        Cholesky.detach(correlation, places);
        // With fewer than two draws for each parameter, the matrix is always shrunk. The share of the identity is then
        // the weight of a prior with as many draws as the block has parameters.
        double share = draws == 0 || draws >= 2.0 * size ? 0 : size / (size + draws);
        while (!isDefinite(correlation, share)) {
            share = Math.min(1, Math.max(MIN_SHRINKAGE, 2 * share));
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                correlation[i][j] = i == j ? 1 : correlation[i][j] * (1 - share);
            }
        }
        return new Answer(correlation, share > 0);
    }

    private boolean isDefinite(double[][] correlation, double share) {
        try (Cholesky factor = new Cholesky(Blas.best(), correlation, share)) {
            return factor.leavesEach(digits.residual());
        }
    }
}
