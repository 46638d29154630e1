package io.posteriorblocks.internal.joint;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Variables;
import io.posteriorblocks.internal.wording.Words;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Chooses leaders one at a time, by their gain. A parameter's gain is the precision that the other columns add to its
 * conditional distribution, divided by its marginal posterior precision. A Gibbs sampler needs about 1 + 2 · gain
 * sweeps for an independent draw of the parameter, and the joint move removes that delay. If a parameter looks slow
 * only by chance, no other column depends on it, and so it has no gain.
 */
record LeaderSearch(Columns columns, Candidates candidates, Pools pools) {
    /** With this gain a parameter takes three times as many sweeps as one that is independent of all others. */
    private static final double CLEAR_GAIN = 1;

    /** Each leader slows the random-walk step of all leaders, so the k-th leader must have k times this gain. */
    private static final double GAIN_FOR_A_LEADER = 0.2;

    /**
     * A further leader needs only this gain times k if it is in a variable of at most {@link #FEW_COLUMNS} elements and
     * many columns depend on it. The move is evaluated anyway, and that parameter would be the slowest that is left.
     */
    private static final double GAIN_FOR_A_FURTHER_LEADER = 0.1;

    /**
     * Slow columns correlate by chance, which gives a gain of up to about this many times a correlation's sampling
     * variance.
     */
    private static final double BY_CHANCE = 10;

    /** Dependence among fewer columns than this fits into an ordinary block, however small the model. */
    private static final double FEW_COLUMNS = 8;

    /** @param spread about how many columns the gain comes from */
    private record Merit(int candidate, double gain, double spread) {}

    /** Adds the named leaders to a regression, and then the best of the other candidates. */
    LeaderRegression run(LeaderRegression regression) {
        for (int c = 0; c < candidates.named(); c++) {
            int column = candidates.columns()[c];
            if (!columns.kinds().isMovable(column) || !regression.isFree(c)) {
                throw new InvalidInputException(
                        "--leaders names " + Words.quote(columns.name(column)) + ", which "
                                + (columns.kinds().kind(column) == ColumnKinds.Kind.DISCRETE
                                        ? "is discrete"
                                        : "other parameters determine")
                                + ", so a random walk cannot move it. Name the others without it, or leave it out with --exclude.");
            }
            regression.add(c);
        }
        for (Optional<Merit> best = best(regression); best.isPresent(); best = best(regression)) {
            regression.add(best.get().candidate());
        }
        return regression;
    }

    /** Each column's part in a leader's gain. It is the Fisher information of a normal mean and of a log standard deviation. */
    static double gain(Pool.Kind kind, double coefficient, double unexplained) {
        return coefficient * coefficient * (kind == Pool.Kind.SHIFT ? 1 / unexplained : 2);
    }

    private Optional<Merit> best(LeaderRegression regression) {
        return IntStream.range(candidates.named(), candidates.columns().length)
                .filter(regression::isFree)
                .boxed()
                .flatMap(c -> merits(regression, c))
                .filter(merit -> merit.gain() >= leastGain(merit, regression.leaders().length + 1))
                .max(Comparator.comparingDouble(
                        merit -> merit.gain() / Candidates.handicap(columns.variables(), column(merit))));
    }

    /**
     * A candidate's merit, and its merits without the one, two, … columns that add most to its gain. One tight pair
     * must not hide that many other columns depend on the candidate.
     */
    private Stream<Merit> merits(LeaderRegression regression, int candidate) {
        int own = candidates.columns()[candidate];
        Coefficients raw = regression.next(candidate);
        double[] unexplained = regression.unexplainedWith(raw);
        Coefficients pooled = pools.shrink(raw, regression.noise(own, unexplained));
        double[] gains = new double[unexplained.length];
        for (int j = 0; j < gains.length; j++) {
            gains[j] = gain(Pool.Kind.SHIFT, pooled.shifts()[j], unexplained[j])
                    + gain(Pool.Kind.STRETCH, pooled.stretches()[j], unexplained[j]);
        }
        gains[own] = 0;
        IntStream.of(regression.leaders()).forEach(leader -> gains[leader] = 0);
        double byChance = BY_CHANCE * columns.noiseBeside(own)[own];
        Stream.Builder<Merit> merits = Stream.builder();
        for (int partners = 0; partners < FEW_COLUMNS; partners++) {
            double gain = StatUtils.sum(gains);
            merits.add(new Merit(candidate, gain - byChance, gain * gain / Basis.dot(gains, gains)));
            gains[ArrayUtils.indexOf(gains, StatUtils.max(gains))] = 0;
        }
        return merits.build();
    }

    /**
     * The gain that a candidate needs to be the k-th leader. A candidate cannot lead unless many columns depend on it,
     * or it is a slow element of a small variable.
     */
    private double leastGain(Merit merit, int k) {
        boolean leadsMany = merit.spread() >= Math.max(FEW_COLUMNS, Math.min(Variables.SMALL, columns.count() / 5.0));
        int size = columns.variables().sizeAt(column(merit));
        boolean isSlow = columns.time(column(merit)) >= Candidates.SLOW;
        if (leadsMany && size <= FEW_COLUMNS && k > 1) {
            return GAIN_FOR_A_FURTHER_LEADER * k;
        }
        return leadsMany || (size <= Variables.SMALL && isSlow)
                ? Math.max(CLEAR_GAIN, GAIN_FOR_A_LEADER * k)
                : Double.POSITIVE_INFINITY;
    }

    private int column(Merit merit) {
        return candidates.columns()[merit.candidate()];
    }
}
