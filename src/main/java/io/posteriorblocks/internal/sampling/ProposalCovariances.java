package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.OptimalScaling;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.stream.IntStream;

/** Each block's random-walk proposal, worked out on the correlation scale and rescaled at the end. */
public final class ProposalCovariances {
    /** One block of 5,000. The exports spell out every entry, and R has to read them. */
    private static final long MAX_ENTRIES = 25_000_000;

    /** Blocks of this size are allowed however many there are. */
    private static final long ENTRIES_PER_PARAMETER = 100;

    private ProposalCovariances() {}

    public static List<double[][]> identity(Blocking blocking) {
        checkSize(blocking);
        return blocking.sizes()
                .mapToObj(size -> {
                    double[][] matrix = new double[size][size];
                    IntStream.range(0, size).forEach(i -> matrix[i][i] = OptimalScaling.of(size));
                    return matrix;
                })
                .toList();
    }

    /** Turns each block's matrix on the correlation scale into its proposal, in place. */
    public static List<double[][]> rescaled(List<double[][]> matrices, Blocking blocking, Parameters parameters) {
        int[] clustered = parameters.clustered();
        return Indexes.list(
                blocking.count(),
                block -> rescale(matrices.get(block), blocking.members(block), clustered, parameters));
    }

    /** Refuses blocks whose proposals would be too large to export. */
    public static void checkSize(Blocking blocking) {
        long entries = blocking.sizes().mapToLong(size -> (long) size * size).sum();
        long limit = Math.max(MAX_ENTRIES, ENTRIES_PER_PARAMETER * blocking.items());
        if (entries > limit) {
            throw new InvalidInputException(
                    "the proposals would have " + Words.number(entries) + " entries, and the limit is "
                            + Words.number(limit) + ". Give --max-size " + limit / blocking.items() + " or less.");
        }
    }

    private static double[][] rescale(double[][] matrix, int[] members, int[] clustered, Parameters parameters) {
        double[] scales = IntStream.of(members)
                .mapToDouble(i -> parameters.deviations()[clustered[i]])
                .map(sd -> Double.isNaN(sd) ? 1 : sd)
                .toArray();
        for (int i = 0; i < members.length; i++) {
            for (int j = 0; j < members.length; j++) {
                matrix[i][j] *= OptimalScaling.of(members.length) * (scales[i] * scales[j]);
            }
            if (!(matrix[i][i] >= Double.MIN_NORMAL && matrix[i][i] <= Double.MAX_VALUE)) {
                throw new InvalidInputException(
                        "the variance of " + Words.quote(parameters.names().get(clustered[members[i]]))
                                + " lies outside the range of a double, so it has no proposal. Rescale it, or leave it out with --exclude.");
            }
        }
        return matrix;
    }
}
