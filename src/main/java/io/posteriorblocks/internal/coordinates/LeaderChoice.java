package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.values.Variables;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Chooses the leaders among a few candidates. The map is linear among the leaders. So a candidate whose standard
 * deviation depends on another candidate does not lead, and is shifted and rescaled with the leaders instead.
 *
 * @param candidates the most wanted first
 */
record LeaderChoice(int[] candidates) implements Pass {
    /** The elements of a variable this small are taken for the top of the model, even where the joint move needs none of them. */
    private static final int SMALL_VARIABLE = 4;

    /**
     * A standard deviation that changes by more than this share, for one standard deviation of another candidate,
     * begins to be a funnel.
     */
    private static final double STRETCHED = 0.3;

    /** The stretch must also be this many standard errors from zero. */
    private static final double SIGNIFICANT = 3;

    /**
     * The joint move's leaders, and then the elements of the smallest variables. Adding those gave NUTS 1.3 and 1.6
     * times the ESS per gradient evaluation on two models, whose residual scale stretches every effect a little.
     */
    static LeaderChoice of(int[] ofJointMove, Variables variables, int most) {
        IntStream small = variables.members().stream()
                .filter(members -> members.length <= SMALL_VARIABLE)
                .sorted(Comparator.comparingInt(members -> members.length))
                .flatMapToInt(IntStream::of);
        return new LeaderChoice(IntStream.concat(IntStream.of(ofJointMove), small)
                .distinct()
                .limit(most)
                .toArray());
    }

    @Override
    public long size() {
        return 2L * candidates.length * (candidates.length + 1);
    }

    /** The products of each candidate, and then of its absolute value, with 1 and each candidate. */
    @Override
    public double[][] sums(Blas blas, Rows rows) {
        double[][] values = Lines.each(candidates.length, c -> rows.lines[candidates[c]]);
        double[][] sizes = Lines.each(
                values.length, c -> DoubleStream.of(values[c]).map(Math::abs).toArray());
        double[][] weighted = Lines.each(values.length + 1, c -> c == 0 ? rows.weights : rows.weighted(values[c - 1]));
        return new double[][] {Lines.dots(blas, values, weighted), Lines.dots(blas, sizes, weighted)};
    }

    /** The ascending columns of the leaders. */
    int[] choose(double[][] means, Noise noise) {
        return IntStream.range(0, candidates.length)
                .filter(c -> IntStream.range(0, candidates.length).noneMatch(by -> {
                    double error = Math.sqrt(noise.ofStretch(candidates[c], candidates[by]));
                    double least = Math.max(stretch(means, by, c), Math.max(STRETCHED, SIGNIFICANT * error));
                    return stretch(means, c, by) > least;
                }))
                .map(c -> candidates[c])
                .sorted()
                .toArray();
    }

    private double stretch(double[][] means, int of, int by) {
        int width = candidates.length + 1;
        double slope = means[1][of * width + 1 + by] / means[1][of * width] - means[0][by * width];
        return Math.abs(slope) / Math.sqrt(means[0][by * width + 1 + by]);
    }
}
