package io.posteriorblocks.internal.trust;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Significance tests of the hypothesis that a parameter mixes well. The level of each test is divided by the number of
 * parameters, as in Bonferroni's correction.
 *
 * @param level the chance that one well-mixing parameter fails one test
 * @param normal the standard normal deviate that is exceeded with this chance
 */
record ChanceLimits(double level, double normal) {
    /** A parameter with this ESS mixes well. */
    static final double GOOD_ESS = 400;

    /** The chance that any parameter fails one test in a run where all mix well. */
    static final double FALSE_ALARM = 0.005;

    /** Real chains are somewhat slower than their autocorrelation at lag 1 says. */
    private static final double LONGER_MEMORY = 1.5;

    /**
     * The means of halves may always vary by this share of the variance within them, if the run has a good ESS. It is an R-hat of
     * 1.05. Without this limit, hundreds of chains would make a good ESS by their number alone, even if they never met.
     */
    private static final double MOST_BETWEEN = 0.1;

    /**
     * The numbers of batches for batch means. A few long batches detect a long autocorrelation best, and many short
     * ones a short autocorrelation.
     */
    private static final int[] STRETCHES = {4, 8, 16, 32};

    static ChanceLimits of(int parameters) {
        double level = FALSE_ALARM / parameters;
        return new ChanceLimits(level, Math.sqrt(2) * Erf.erfcInv(2 * level));
    }

    /** Whether the halves' means differ more than the autocorrelation within them explains, and more than with a good ESS. */
    boolean halvesDisagree(SplitChains split, SplitChains.Figures figures) {
        int halves = split.halves().length;
        double perHalf = split.effectiveDraws() / halves;
        double phi = Math.max(0, figures.withinAutocorrelation());
        // A short series understates its autocorrelation by about (1 + 3φ)/n.
        double high = Math.min(
                0.9999, phi + (1 + 3 * phi) / perHalf + 2 * Math.sqrt((1 - phi * phi) / split.effectiveDraws()));
        double share =
                Math.max(LONGER_MEMORY * (1 + high) / (1 - high) / perHalf, Math.min(MOST_BETWEEN, halves / GOOD_ESS));
        double variance = share * figures.unbiasedWithin();
        return figures.between() / variance * (halves - 1) > chiSquare(halves - 1)
                || hasStrayChain(figures.means(), variance);
    }

    /** One stray chain among hundreds hardly raises the variance of their means. A chain is allowed the variance of a half. */
    private boolean hasStrayChain(double[] halfMeans, double variance) {
        int chains = halfMeans.length / 2;
        double mean = StatUtils.mean(halfMeans);
        // The largest of n normal deviates exceeds this no more often than one exceeds the usual limit.
        double limit = Math.sqrt(variance * (normal * normal + 2 * Math.log(chains)));
        return IntStream.range(0, chains)
                .anyMatch(c -> Math.abs((halfMeans[2 * c] + halfMeans[2 * c + 1]) / 2 - mean) > limit);
    }

    /** Whether batch means differ more than with a good ESS. That confirms a low ESS, whose estimate is rough. */
    boolean stretchesDisagree(SplitChains split, double[] series, SplitChains.Figures figures) {
        return IntStream.of(STRETCHES)
                .anyMatch(count -> GOOD_ESS * split.varianceOfStretches(series, count) / figures.variance()
                        > chiSquare(count - 1));
    }

    /** Wilson and Hilferty's (1931) approximation of the quantile. */
    private double chiSquare(int degrees) {
        double spread = 2.0 / (9 * degrees);
        return degrees * Math.pow(1 - spread + normal * Math.sqrt(spread), 3);
    }
}
