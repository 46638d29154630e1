package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.trust.ChainDiagnostics.Measured;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Variance;

/**
 * Outliers: a few values of one parameter that lie far beyond all others, and hold much of its variance. Ranks cannot
 * see them.
 *
 * <p>Heavy tails have far values too, but no gap before them. In a Pareto tail with the index γ, the logarithm of the
 * ratio of two neighbouring distances from the median is at most exponential with the mean γ. The next distances
 * estimate γ (Hill 1975). Each distinct distance counts once, since a Metropolis chain repeats its draws.
 *
 * @param chance the probability that the parameter's own tail would leave such a gap
 * @param limit the values that are further than this from the median are wild
 */
@SuppressWarnings("serial")
public record WildValues(int column, double chance, double median, double limit) implements Serializable {
    /** Nearer than this many median distances, which are 6.7 standard deviations of a normal, no value is looked at. */
    private static final double FAR = 10;

    /** More distinct values beyond a gap are a mode or a tail of their own. */
    private static final int FEW = 10;

    /**
     * The tail's index comes from this share of the distinct distances, and from at least {@link #LEAST_TAIL} of them.
     */
    private static final double TAIL_SHARE = 0.05;

    private static final int LEAST_TAIL = 20;

    /** With less than this share of the variance, wild values change no correlation by more than about 0.1. */
    private static final double HARMFUL = 0.1;

    /**
     * Looks at one column. In a thinned run, the farthest of all draws is tested against the tail of the thinned ones.
     *
     * @param weights of the draws that were measured
     */
    static Optional<WildValues> of(int column, Measured measured, double[] weights, ColumnDiagnoses.Draws all) {
        double[] distances = measured.distances();
        double farthest = Math.max(all.most()[column] - measured.median(), measured.median() - all.least()[column]);
        if (!(farthest > FAR * distances[distances.length / 2])) {
            return Optional.empty();
        }
        double[] logs = IntStream.iterate(distances.length - 1, k -> k > 0 && distances[k] > 0, k -> k - 1)
                .filter(k -> distances[k] != distances[k - 1])
                .mapToDouble(k -> Math.log(distances[k]))
                .toArray();
        int tail = Math.max(LEAST_TAIL, (int) (TAIL_SHARE * logs.length));
        WildValues wildest = new WildValues(column, 1, measured.median(), farthest);
        for (int k = 0; k <= FEW && k + tail < logs.length; k++) {
            double index = StatUtils.mean(logs, k, tail) - logs[k + tail];
            double gap = (k == 0 ? Math.log(farthest) : logs[k - 1]) - logs[k];
            double excess =
                    gap / index - (k == 0 ? Math.log((double) all.layout().drawsPerBin()) : 0);
            double chance = Math.pow(1 + Math.max(0, excess) / tail, -tail);
            if (chance < wildest.chance) {
                wildest = new WildValues(column, chance, measured.median(), Math.exp(logs[k] + gap / 2));
            }
        }
        return wildest.chance < ChanceLimits.FALSE_ALARM
                        && wildest.share(measured, weights, all.deviations()[column]) > HARMFUL
                ? Optional.of(wildest)
                : Optional.empty();
    }

    /**
     * The suspects that are significant among this many parameters, the most significant first. By the test of Simes
     * (1986), a gap that many parameters share need not be as wide.
     */
    public static List<WildValues> beyondChance(List<WildValues> suspects, int parameters) {
        List<WildValues> sorted = suspects.stream()
                .sorted(Comparator.comparingDouble(one -> (float) one.chance))
                .toList();
        return sorted.subList(
                0,
                IntStream.rangeClosed(1, sorted.size())
                        .filter(rank -> sorted.get(rank - 1).chance <= rank * ChanceLimits.FALSE_ALARM / parameters)
                        .max()
                        .orElse(0));
    }

    /** The same, where this many more columns come before it. */
    WildValues after(int columns) {
        return new WildValues(columns + column, chance, median, limit);
    }

    public boolean isIn(DrawChunk chunk, int row) {
        return Math.abs(chunk.values()[column * chunk.stride() + row] - median) > limit;
    }

    /** The share of the variance of all draws that is due to the outliers. */
    private double share(Measured measured, double[] weights, double deviation) {
        double[] scaled = measured.scaled();
        int[] tame = IntStream.range(0, scaled.length)
                .filter(k -> measured.distances()[k] <= limit)
                .map(k -> measured.byDistance()[k])
                .toArray();
        double[] own = Indexes.numeric(tame.length, k -> weights[tame[k]]);
        double[] values = Indexes.numeric(tame.length, k -> scaled[tame[k]] * (measured.unit() / deviation));
        return 1 - new Variance(false).evaluate(values, own);
    }
}
