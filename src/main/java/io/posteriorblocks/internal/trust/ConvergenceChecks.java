package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.trust.ChainDiagnostics.Measured;
import io.posteriorblocks.internal.trust.SplitChains.Figures;
import io.posteriorblocks.internal.values.Finding;
import io.posteriorblocks.internal.values.Indexes;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Turns one parameter's figures into a finding. A fixed limit on R-hat or the ESS would be crossed by chance among many
 * parameters, so a trouble must also lie beyond the {@link ChanceLimits}. The tests look at ranks, which heavy tails do
 * not mislead.
 */
final class ConvergenceChecks {
    /** A parameter's bulk and tail ESS must reach this, which Stan asks of each chain. */
    static final double LEAST_ESS = 100;

    /** R-hat is larger only where no half has any variance. */
    private static final double FROZEN_RHAT = 1e5;

    /** A chain is blamed if it is this many times as far from the others as a chain's halves are from each other. */
    private static final double APART = 1.5;

    /** No chain is named if another has this share of its distance, as where half of the chains are in a second mode. */
    private static final double AS_FAR = 0.75;

    private final ChainPlaces chains;
    private final SplitChains split;
    private final ChanceLimits limits;
    private final BurnInSearch burnIns;

    /** A start that widens one parameter's variance this many times is beyond a chance outlier of Student's t with 3 degrees of freedom. */
    private final double certainInflation;

    /** The run has this many parameters, and {@code --burn-in} has dropped this share of it. */
    ConvergenceChecks(ChainPlaces chains, SplitChains split, int parameters, double burnedIn) {
        this.chains = chains;
        this.split = split;
        this.limits = ChanceLimits.of(parameters);
        this.burnIns = new BurnInSearch(chains, limits, burnedIn);
        this.certainInflation = Math.pow(parameters, 2.0 / 3);
    }

    /**
     * The parameter's finding. The start is blamed if a burn-in would end another trouble, or if the start inflates the
     * variance.
     */
    Finding find(Measured measured) {
        Figures basic = measured.basic();
        if (basic.rhat() > FROZEN_RHAT || isStuck(measured.scaled(), basic.constantHalf())) {
            return new Finding.Stuck(chains.names().get(basic.constantHalf() / 2));
        }
        Finding found = inRanks(measured);
        boolean mayNeedBurnIn = found.isTrouble()
                || basic.ess() < Math.min(ChanceLimits.GOOD_ESS, split.effectiveDraws() / 4)
                || burnIns.startsFarOut(measured.scaled(), basic);
        BurnInSearch.BurnIn burnIn = mayNeedBurnIn ? burnIns.find(measured.scaled(), basic) : null;
        if (burnIn == null) {
            return found;
        }
        if (found.isTrouble() || burnIn.inflation() > certainInflation) {
            return new Finding.UnsettledStart(burnIn.percent());
        }
        return burnIn.inflation() > 0 ? new Finding.SuspectStart(burnIn.percent()) : found;
    }

    private Finding inRanks(Measured measured) {
        Figures bulk = measured.bulk();
        Figures folded = measured.folded();
        if (limits.halvesDisagree(split, bulk)) {
            return blameChain(bulk.means(), Finding.ChainsDisagree::new);
        }
        if (bulk.ess() < LEAST_ESS && limits.stretchesDisagree(split, measured.scores(), bulk)) {
            return new Finding.TooFewDraws();
        }
        if (limits.halvesDisagree(split, folded)) {
            return blameChain(folded.means(), Finding.SpreadsDiffer::new);
        }
        return measured.tailEss() < LEAST_ESS && limits.stretchesDisagree(split, measured.foldedScores(), folded)
                ? new Finding.TooFewDraws()
                : new Finding.None();
    }

    /**
     * Whether the parameter is constant through half of a chain, though it moves so often elsewhere that this cannot be
     * chance.
     */
    private boolean isStuck(double[] draws, int constantHalf) {
        if (constantHalf < 0) {
            return false;
        }
        long moves = 0;
        int steps = 0;
        for (int[] half : split.halves()) {
            long own = IntStream.range(half[0] + 1, half[1])
                    .filter(k -> draws[k] != draws[k - 1])
                    .count();
            moves += own;
            steps += own > 0 ? half[1] - half[0] : 0;
        }
        int[] still = split.halves()[constantHalf];
        // A rare event of a discrete parameter makes two moves.
        return moves > 0
                && (still[1] - still[0]) / 2.0 * Math.log1p(-(double) moves / steps)
                        < Math.log(limits.level() / split.halves().length);
    }

    /** Blames the chain furthest from the median chain, unless the halves of a chain differ about as much as the chains do. */
    private Finding blameChain(double[] halfMeans, Function<String, Finding> finding) {
        int count = chains.count();
        double[] means = Indexes.numeric(count, c -> (halfMeans[2 * c] + halfMeans[2 * c + 1]) / 2);
        double median = DoubleStream.of(means).sorted().toArray()[(count - 1) / 2];
        int furthest = Indexes.order(count, c -> -Math.abs(means[c] - median))[0];
        double drift = StatUtils.mean(Indexes.numeric(count, c -> Math.abs(halfMeans[2 * c] - halfMeans[2 * c + 1])));
        double distance = Math.abs(means[furthest] - median);
        boolean isAlone = DoubleStream.of(means)
                        .filter(mean -> Math.abs(mean - median) > AS_FAR * distance)
                        .count()
                == 1;
        return distance > APART * drift
                ? finding.apply(isAlone ? chains.names().get(furthest) : "")
                : new Finding.TooFewDraws();
    }
}
