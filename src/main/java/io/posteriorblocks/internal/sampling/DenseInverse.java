package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Cholesky;
import io.posteriorblocks.internal.matrix.Operand;
import io.posteriorblocks.internal.matrix.Product;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The whole correlation R and its whole inverse Q, on the driver.
 *
 * @param correction 1/n, to correct the forecast for the bias of an inverse from n draws; or less, to correct a part of
 *     that bias
 */
public record DenseInverse(Blas blas, double[][] correlation, double[][] precision, BitSet unmovable, double correction)
        implements InverseCorrelation {
    /** The inverse takes p³ operations on one core, and three dense matrices. */
    public static final int MAX_PARAMETERS = 15_000;

    /** With this many effective draws for each parameter, Q is too large by a quarter. */
    private static final int DRAWS_PER_PARAMETER = 5;

    /**
     * With more effective draws for each parameter than this, sampling error adds less than a fifth to the forecast,
     * which is then not corrected. The correction sets in gradually, and is complete from
     * {@link #CORRECTED_DRAWS_PER_PARAMETER} down.
     */
    private static final double UNCORRECTED_DRAWS_PER_PARAMETER = 12;

    private static final double CORRECTED_DRAWS_PER_PARAMETER = 8;

    /** A product of this many rows runs at full speed, and its result is small beside the matrix. */
    private static final int ROWS_AT_ONCE = 512;

    public static long drawsNeeded(int parameters) {
        return (long) DRAWS_PER_PARAMETER * parameters;
    }

    public static boolean suffice(double draws, int parameters) {
        return Math.round(draws) >= drawsNeeded(parameters);
    }

    /** Takes over the rows of R. Empty if R is not positive definite even without its derived columns. */
    public static Optional<DenseInverse> of(Blas blas, double[][] correlation, ColumnKinds kinds) {
        try (Cholesky factor = new Cholesky(blas, Cholesky.detach(correlation, kinds.detached()), 0)) {
            return factor.leavesEach(kinds.digits().residual())
                    ? Optional.of(new DenseInverse(blas, correlation, factor.invert(), kinds.detached(), 0))
                    : Optional.empty();
        }
    }

    /** The part for some items, which the others are independent of. */
    DenseInverse among(int[] items) {
        return items.length == correlation.length
                ? this
                : new DenseInverse(blas, part(correlation, items), part(precision, items), new BitSet(), correction);
    }

    /**
     * The same, with a forecast that is corrected for the bias of an inverse from this many effective draws. NaN
     * corrects nothing.
     */
    public DenseInverse from(double draws) {
        double share = (UNCORRECTED_DRAWS_PER_PARAMETER - draws / (correlation.length - unmovable.cardinality()))
                / (UNCORRECTED_DRAWS_PER_PARAMETER - CORRECTED_DRAWS_PER_PARAMETER);
        return new DenseInverse(blas, correlation, precision, unmovable, share > 0 ? Math.min(1, share) / draws : 0);
    }

    /**
     * The forecast takes 2·p·Σd² operations. By the moments of the Wishart distribution, sampling error makes Q too
     * large by n/(n − p), and adds tr(Q[b,b]·R[b,b])/n to a block's term for every parameter, less 2·d/n for its own
     * members.
     */
    @Override
    public double[] tau(Blocking blocking) {
        double[] tau = new double[blocking.items()];
        double shrinkage = 1 - tau.length * correction;
        double byChance = 0;
        for (int block = 0; block < blocking.count(); block++) {
            int[] members = blocking.members(block);
            double[][] rows =
                    IntStream.of(members).mapToObj(j -> correlation[j]).toArray(double[][]::new);
            double[][] part = part(precision, members);
            double factor = MixingModel.factor(members.length);
            for (int from = 0; from < members.length; from += ROWS_AT_ONCE) {
                double[][] some = Arrays.copyOfRange(part, from, Math.min(members.length, from + ROWS_AT_ONCE));
                double[] product = Product.of(blas, Operand.ofVectors(some), Operand.ofEntries(rows));
                for (int j = 0; j < some.length; j++) {
                    double[] row = rows[from + j];
                    for (int i = 0; i < tau.length; i++) {
                        tau[i] += shrinkage * factor * row[i] * product[j * tau.length + i];
                    }
                    double ofTrace =
                            shrinkage * product[j * tau.length + members[from + j]] + members.length * correction;
                    byChance += factor * ofTrace * correction;
                    tau[members[from + j]] += factor * 2 * members.length * correction;
                }
            }
        }
        int[] labels = blocking.labels();
        int[] sizes = blocking.sizes().toArray();
        for (int i = 0; i < tau.length; i++) {
            tau[i] = Math.max(MixingModel.factor(sizes[labels[i]]), tau[i] - byChance);
        }
        return tau;
    }

    /** The inverse of each block of Q. */
    public List<double[][]> conditionalCorrelations(Blocking blocking) {
        return Indexes.list(blocking.count(), block -> {
            try (Cholesky factor = new Cholesky(blas, part(precision, blocking.members(block)), 0)) {
                if (!factor.exists()) {
                    throw new InvalidInputException(
                            "the correlation is too nearly singular for its dense inverse. Use --inverse neighbours, or --exclude derived columns.");
                }
                return factor.invert();
            }
        });
    }

    private static double[][] part(double[][] matrix, int[] members) {
        return IntStream.of(members)
                .mapToObj(i ->
                        IntStream.of(members).mapToDouble(j -> matrix[i][j]).toArray())
                .toArray(double[][]::new);
    }
}
