package io.posteriorblocks.internal.trust;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Finds the burn-in that a parameter needs. It looks at the draws themselves, since ranks hide how far a start was off. */
final class UnsettledStart {
    /** A start that widens the variance this many times, beyond the sampling error, spoils the correlations. */
    private static final double INFLATED = 2;

    /** The later draws have heavy tails if their mean square is this many times their median one. A normal's is 2.2 times. */
    private static final double HEAVY_TAILS = 4;

    /** A start that takes few bins to settle, and so leaves the ESS high, has this share of the variance in its first. */
    private static final double FAR_OUT = 0.1;

    private static final double[] BURN_INS = {0.1, 0.2, 0.3, 0.4, 0.5};

    private final FilledBins filled;
    private final List<SplitChains> afterBurnIn;
    private final ChanceLimits limits;
    private final double totalWeight;

    /**
     * @param inflation how many times the start widens the variance, or 0 if chance or heavy tails may have done that
     */
    record BurnIn(String percent, double inflation) {}

    UnsettledStart(FilledBins filled, ChanceLimits limits) {
        this.filled = filled;
        this.afterBurnIn = DoubleStream.of(BURN_INS).mapToObj(filled::split).toList();
        this.limits = limits;
        this.totalWeight = StatUtils.sum(filled.weights());
    }

    /** Whether the first bins of the chains hold so much of the variance that they could double it. */
    boolean startsFarOut(double[] sums, double[] squares, SplitChains.Figures whole) {
        double mean = StatUtils.mean(whole.means());
        double first = 0;
        for (int chain : filled.chains()) {
            first += filled.weights()[filled.start(chain)] * meanSquare(sums, squares, filled.start(chain), mean);
        }
        return first > FAR_OUT * whole.variance() * totalWeight;
    }

    /** The least burn-in that triples the ESS or ends a wild start, and leaves halves that agree; with a margin. */
    Optional<BurnIn> find(double[] sums, double[] squares, SplitChains.Figures whole) {
        for (int k = 0; k < BURN_INS.length; k++) {
            SplitChains rest = afterBurnIn.get(k);
            SplitChains.Figures later = rest.measure(sums, squares);
            double inflation = whole.variance() / later.variance();
            boolean wild = inflation > INFLATED + limits.normal() * Math.sqrt(2 / rest.draws())
                    && isDueToTheStart(sums, squares, rest, later);
            if (later.ess() > Math.max(wild ? 0 : 3 * whole.ess(), Verdicts.essForForecast(rest.draws()))
                    && !limits.halvesDisagree(rest, later)) {
                double given = filled.layout().burnedIn();
                double share = given + (1 - given) * BURN_INS[Math.min(k + 1, BURN_INS.length - 1)];
                return Optional.of(new BurnIn(
                        Math.min(99, (int) Math.ceil(100 * share - 1e-9)) + "%", wild ? inflation : 0));
            }
        }
        return Optional.empty();
    }

    private double meanSquare(double[] sums, double[] squares, int bin, double about) {
        return (squares[bin] - 2 * about * sums[bin]) / filled.weights()[bin] + about * about;
    }

    /** Whether a chain begins far from the later draws, whose tails are light. */
    private boolean isDueToTheStart(double[] sums, double[] squares, SplitChains rest, SplitChains.Figures later) {
        double mean = StatUtils.mean(later.means());
        IntToDoubleFunction meanSquare = bin -> meanSquare(sums, squares, bin, mean);
        double[] afterwards = Stream.of(rest.halves())
                .flatMapToInt(half -> IntStream.range(half[0], half[1]))
                .mapToDouble(meanSquare)
                .sorted()
                .toArray();
        return later.variance() < HEAVY_TAILS * afterwards[afterwards.length / 2]
                && IntStream.of(filled.chains())
                        .anyMatch(chain ->
                                meanSquare.applyAsDouble(filled.start(chain)) > afterwards[afterwards.length - 1]);
    }
}
