package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.internal.correlation.Submatrix;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Cholesky;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/** A block's own part of the correlation, made positive definite if it is not. */
public record MarginalCorrelation(double draws, Digits digits, BitSet unmovable, double[] rounding)
        implements Submatrix.Solver<MarginalCorrelation.Answer> {
    private static final double MIN_SHRINKAGE = 0.01;

    /** {@code derived} are places in the block, and {@code shrunk} says whether it was shrunk towards independence. */
    public record Answer(double[][] matrix, BitSet derived, boolean shrunk) implements Serializable {}

    @Override
    public Answer solve(Submatrix of, double[][] correlation) {
        Blas blas = Blas.best();
        int size = correlation.length;
        boolean enough = draws == 0 || draws >= 2.0 * size;
        BitSet known = new BitSet();
        IntStream.range(0, size).forEach(place -> known.set(place, unmovable.get(of.items()[place])));
        DerivedColumns.makeIndependent(correlation, known);
        Optional<BitSet> derived = enough
                ? DerivedColumns.detach(
                        blas, correlation, digits, Indexes.numeric(size, place -> rounding[of.items()[place]]))
                : Optional.empty();
        // The share of the identity is the weight of a prior with as many draws as the block has parameters.
        for (double share = derived.isPresent() ? 0 : enough ? MIN_SHRINKAGE : size / (size + draws);
                ;
                share = Math.min(1, Math.max(MIN_SHRINKAGE, 2 * share))) {
            try (Cholesky factor = new Cholesky(blas, correlation, share)) {
                if (DerivedColumns.noneIn(factor, size, digits)) {
                    for (int i = 0; i < size; i++) {
                        for (int j = 0; j < size; j++) {
                            correlation[i][j] = i == j ? 1 : correlation[i][j] * (1 - share);
                        }
                    }
                    return new Answer(correlation, derived.orElse(new BitSet()), share > 0);
                }
            }
        }
    }
}
