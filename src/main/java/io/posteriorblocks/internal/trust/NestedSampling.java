package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Indexes;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Recognises the rows of nested sampling (Skilling 2006). They are sorted by their likelihood, so their weights climb steadily
 * to one peak, while each row is independent of the one before. A chain whose weights changed so slowly would move slowly too.
 */
public final class NestedSampling {
    /**
     * The rows are cut into this many stretches, and the mean log weight must rise from one to the next at least
     * {@link #CLIMBING} times in a row.
     */
    private static final int STRETCHES = 20;

    private static final int CLIMBING = 5;

    /**
     * The mean log weight must rise by this much in all. A prior that is 5 times as wide as the posterior of two
     * parameters gives more.
     */
    private static final double LEAST_CLIMB = 3;

    /** Most parameters must have an autocorrelation below this. The sorting itself leaves a little. */
    private static final double INDEPENDENT = 0.5;

    private NestedSampling() {}

    public static boolean isShownBy(ColumnDiagnoses diagnosed) {
        double[] autocorrelations = diagnosed.diagnoses().stream()
                .filter(one -> Double.isFinite(one.ess()))
                .mapToDouble(Diagnosis::autocorrelation)
                .toArray();
        return diagnosed.weightsClimb()
                && 2
                                * DoubleStream.of(autocorrelations)
                                        .filter(phi -> phi < INDEPENDENT)
                                        .count()
                        >= autocorrelations.length;
    }

    /** Whether the weights of each run climb from one of its ends. */
    static boolean weightsClimb(ChainPlaces runs) {
        return IntStream.range(0, runs.count()).allMatch(run -> {
            int start = runs.starts()[run];
            Tiling stretches = Tiling.even(runs.starts()[run + 1] - start, STRETCHES);
            double[] means = Indexes.numeric(
                    stretches.stripes(),
                    k -> StatUtils.sumLog(runs.weights(), start + stretches.start(k), stretches.width(k))
                            / stretches.width(k));
            return climb(means) || climb(Indexes.numeric(means.length, k -> means[means.length - 1 - k]));
        });
    }

    private static boolean climb(double[] means) {
        int peak = 0;
        while (peak + 1 < means.length && means[peak + 1] > means[peak]) {
            peak++;
        }
        return peak >= CLIMBING && means[peak] - means[0] > LEAST_CLIMB;
    }
}
