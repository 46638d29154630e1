package io.posteriorblocks.internal.survey;

import io.posteriorblocks.Transform.Scale;
import java.util.Optional;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Where one parameter's draws lie. */
record ValueRange(double least, double mean, double most, double deviation) {
    /** How many times as far as the near tail the far tail of a skewed parameter reaches. */
    private static final double SKEWED = 3;

    /** A bound matters if the mean is within this many standard deviations of it. */
    private static final double NEAR = 2.5;

    /** The bounds of scales, probabilities and correlations. */
    private static final double[] USUAL_BOUNDS = {0, 1, -1};

    /** A normal density this many standard deviations from its mean is 1e-4, and about that share of steps would reflect. */
    private static final double OUT_OF_REACH = 4;

    /**
     * The chance that any parameter of a Gaussian posterior is taken to be near an edge, which makes its sampler
     * slower.
     */
    private static final double FALSE_ALARM = 0.01;

    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

    /**
     * Whether the parameter may come near a bound. Either its draws have one sign and their mean is near 0, 1 or −1,
     * which none of them crosses, or one of their tails is shorter than a Gaussian's would be.
     *
     * @param ess NaN if it is unknown
     * @param parameters how many are tested
     */
    boolean nearEdge(double draws, double ess, int parameters) {
        for (double bound : USUAL_BOUNDS) {
            if ((least >= 0 || most <= 0)
                    && (bound <= least || bound >= most)
                    && Math.abs(mean - bound) < OUT_OF_REACH * deviation) {
                return true;
            }
        }
        double reach = Math.max(1, Math.min(mean - least, most - mean) / deviation);
        // The excursions of a Gaussian chain beyond the reach are about Poisson. Independent draws make one each, and a
        // slow chain makes them at the rate of an Ornstein-Uhlenbeck process (Pickands 1969).
        double ifIndependent = draws * NORMAL.cumulativeProbability(-reach);
        double ifSlow = 2 * (Double.isNaN(ess) ? draws : ess) * reach * NORMAL.density(reach);
        double excursions = 1 / (1 / ifIndependent + 1 / ifSlow);
        return 2 * parameters * Math.exp(-excursions) < FALSE_ALARM;
    }

    boolean allows(Scale scale) {
        return least > 0 && (scale != Scale.LOGIT || most < 1);
    }

    /** The scale that would free the draws from a bound that they crowd against. Whole numbers are taken for counts. */
    Optional<Scale> betterScale() {
        if (allows(Scale.LOGIT) && mean - least > SKEWED * (most - mean) && 1 - mean < NEAR * deviation) {
            return Optional.of(Scale.LOGIT);
        }
        boolean crowdsZero = least > 0
                && least != Math.rint(least)
                && most - mean > SKEWED * (mean - least)
                && mean < NEAR * deviation;
        return crowdsZero ? Optional.of(Scale.LOG) : Optional.empty();
    }
}
