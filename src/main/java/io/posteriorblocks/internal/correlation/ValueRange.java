package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.Transform.Scale;
import java.util.Optional;

/** Where one parameter's draws lie. */
record ValueRange(double least, double mean, double most, double deviation) {
    /** How many times as far as the near tail the far tail of a skewed parameter reaches. */
    private static final double SKEWED = 3;

    /** A bound matters if the mean is within this many standard deviations of it. */
    private static final double NEAR = 2.5;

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
