package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.trust.SplitChains.Figures;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Finds the burn-in that a parameter needs. It looks at the draws themselves, since ranks hide how far a start was off. */
final class BurnInSearch {
    /** A start that widens the variance this many times, beyond the sampling error, spoils the correlations. */
    private static final double INFLATED = 2;

    /**
     * A burn-in that raises the ESS this many times shows that the start had not settled, since dropping draws would
     * otherwise lower the ESS.
     */
    private static final double ESS_GAIN = 3;

    /**
     * The later draws have heavy tails if their variance is this many times their median squared deviation. For a
     * normal the ratio is 2.2.
     */
    private static final double HEAVY_TAILS = 4;

    /**
     * A start that settles in a few draws, and so leaves the ESS high, has more than this share of the variance in the
     * chains' first draws.
     */
    private static final double FAR_OUT = 0.1;

    /** The burn-ins that are tried, as shares of each chain. A run that needs more than half is better made again. */
    private static final double[] BURN_INS = {0.1, 0.2, 0.3, 0.4, 0.5};

    private final ChainPlaces chains;
    private final ChanceLimits limits;
    private final double burnedIn;
    private final double totalWeight;
    private final Map<Double, SplitChains> afterBurnIn = new HashMap<>();

    /** @param inflation how many times the start widens the variance, or 0 if chance or heavy tails may have done that */
    record BurnIn(int percent, double inflation) {}

    BurnInSearch(ChainPlaces chains, ChanceLimits limits, double burnedIn) {
        this.chains = chains;
        this.limits = limits;
        this.burnedIn = burnedIn;
        this.totalWeight = StatUtils.sum(chains.weights());
    }

    /** Whether the first draws of the chains hold so much of the variance that the start could double it. */
    boolean startsFarOut(double[] draws, Figures whole) {
        double mean = StatUtils.mean(whole.means());
        return firstPlaces()
                        .mapToDouble(k -> chains.weights()[k] * Math.pow(draws[k] - mean, 2))
                        .sum()
                > FAR_OUT * whole.variance() * totalWeight;
    }

    /**
     * Finds the least burn-in after which the halves agree, and which triples the ESS or removes a start that inflates
     * the variance. For a margin, the next larger burn-in is returned.
     */
    @Nullable
    BurnIn find(double[] draws, Figures whole) {
        for (int k = 0; k < BURN_INS.length; k++) {
            SplitChains rest = afterBurnIn.computeIfAbsent(BURN_INS[k], chains::split);
            Figures later = rest.measure(draws);
            double inflation = whole.variance() / later.variance();
            boolean wild = inflation > INFLATED + limits.normal() * Math.sqrt(2 / rest.effectiveDraws())
                    && isDueToTheStart(draws, rest, later);
            if (later.ess()
                            > Math.max(
                                    wild ? 0 : ESS_GAIN * whole.ess(), Verdicts.essForForecast(rest.effectiveDraws()))
                    && !limits.halvesDisagree(rest, later)) {
                double share = burnedIn + (1 - burnedIn) * BURN_INS[Math.min(k + 1, BURN_INS.length - 1)];
                return new BurnIn(Math.min(99, (int) Math.ceil(100 * share - 1e-9)), wild ? inflation : 0);
            }
        }
        return null;
    }

    /** Whether a chain begins far from the later draws, whose tails are light. */
    private boolean isDueToTheStart(double[] draws, SplitChains rest, Figures later) {
        double mean = StatUtils.mean(later.means());
        IntToDoubleFunction square = k -> (draws[k] - mean) * (draws[k] - mean);
        double[] afterwards = rest.places().mapToDouble(square).sorted().toArray();
        return later.variance() < HEAVY_TAILS * afterwards[afterwards.length / 2]
                && firstPlaces().mapToDouble(square).anyMatch(first -> first > afterwards[afterwards.length - 1]);
    }

    private IntStream firstPlaces() {
        return Arrays.stream(chains.starts(), 0, chains.count());
    }
}
