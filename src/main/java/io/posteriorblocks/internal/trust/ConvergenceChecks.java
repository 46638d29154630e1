package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Diagnosis.Trouble;
import io.posteriorblocks.internal.values.Indexes;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.IEEE754rUtils;

/**
 * Diagnoses one parameter after another from its sums by bin. A fixed limit on R-hat or the ESS would be passed by chance among
 * many parameters, so a trouble must also lie beyond the {@link ChanceLimits}. The tests look at ranks, which heavy tails do
 * not mislead.
 */
final class ConvergenceChecks {
    /** A parameter's bulk and tail ESS must reach this. */
    static final double LEAST_ESS = 100;

    /** R-hat is larger only where no half has any variance. */
    private static final double FROZEN_RHAT = 1e5;

    private final FilledBins filled;
    private final SplitChains whole;
    private final ChanceLimits limits;
    private final UnsettledStart start;
    private final RankSeries ranks;

    /** A start that widens one parameter's variance this many times is beyond a chance outlier of Student's t with 3 degrees of freedom. */
    private final double certainInflation;

    private record Finding(Trouble trouble, String remedy) {
        static final Finding NONE = new Finding(Trouble.NONE, "");
        static final Finding SLOW = new Finding(Trouble.TOO_FEW_DRAWS, "");
    }

    /** The columns of the sums are some of this many parameters. */
    ConvergenceChecks(ChainSums all, FilledBins filled, int parameters) {
        this.filled = filled;
        this.whole = filled.split(0);
        this.limits = ChanceLimits.of(parameters);
        this.start = new UnsettledStart(filled, limits);
        this.ranks = new RankSeries(all, filled);
        this.certainInflation = Math.pow(parameters, 2.0 / 3);
    }

    /** The sums are those of the column's draws, and of their squares. */
    Diagnosis diagnose(int column, double[] sums, double[] squares) {
        SplitChains.Figures plain = whole.measure(sums, squares);
        if (!Double.isFinite(plain.rhat())) {
            return Diagnosis.UNKNOWN;
        }
        ranks.load(column);
        SplitChains.Figures bulk = whole.measure(ranks.scores, ranks.squares);
        SplitChains.Figures folded = whole.measure(ranks.folded, ranks.foldedSquares);
        // A discrete parameter may have no draws beyond a quantile, or all at one distance from the median.
        double tail = IEEE754rUtils.min(whole.ess(ranks.low), whole.ess(ranks.high));
        Finding finding = plain.rhat() > FROZEN_RHAT || isStuck(sums, squares, plain)
                ? new Finding(Trouble.STUCK, chainName(plain.constantHalf() / 2))
                : withStart(ofRanks(bulk, folded, tail), sums, squares, plain);
        return new Diagnosis(
                plain.rhat(),
                plain.ess(),
                plain.autocorrelation(),
                new Diagnosis.OfRanks(IEEE754rUtils.max(bulk.rhat(), folded.rhat()), bulk.ess(), tail),
                finding.trouble(),
                finding.remedy());
    }

    private Finding ofRanks(SplitChains.Figures bulk, SplitChains.Figures folded, double tail) {
        if (limits.halvesDisagree(whole, bulk)) {
            return chainApart(Trouble.CHAINS_DISAGREE, bulk.means());
        }
        if (bulk.ess() < LEAST_ESS && limits.stretchesDisagree(whole, ranks.scores, bulk)) {
            return Finding.SLOW;
        }
        if (limits.halvesDisagree(whole, folded)) {
            return chainApart(Trouble.SPREADS_DIFFER, folded.means());
        }
        return tail < LEAST_ESS && limits.stretchesDisagree(whole, ranks.folded, folded) ? Finding.SLOW : Finding.NONE;
    }

    /** Blames the start, where a burn-in mends the trouble or the start is a trouble by itself. */
    private Finding withStart(Finding found, double[] sums, double[] squares, SplitChains.Figures plain) {
        boolean troubled = found.trouble() != Trouble.NONE;
        if (!troubled
                && plain.ess() >= Math.min(ChanceLimits.GOOD_ESS, whole.draws() / 4)
                && !start.startsFarOut(sums, squares, plain)) {
            return found;
        }
        return start.find(sums, squares, plain)
                .filter(burnIn -> troubled || burnIn.inflation() > 0)
                .map(burnIn -> new Finding(
                        troubled || burnIn.inflation() > certainInflation ? Trouble.UNSETTLED_START : Trouble.NONE,
                        burnIn.percent()))
                .orElse(found);
    }

    /** Whether it stands still through a half, though it moves so often elsewhere that this cannot be chance. */
    private boolean isStuck(double[] sums, double[] squares, SplitChains.Figures figures) {
        if (figures.constantHalf() < 0) {
            return false;
        }
        double[] weights = filled.weights();
        int moves = 0;
        int steps = 0;
        for (int[] half : whole.halves()) {
            int own = (int) IntStream.range(half[0] + 1, half[1])
                    .filter(bin -> Math.abs(sums[bin] / weights[bin] - sums[bin - 1] / weights[bin - 1])
                            > 1e-9 * Math.sqrt(squares[bin] / weights[bin]))
                    .count();
            moves += own;
            steps += own > 0 ? half[1] - half[0] : 0;
        }
        int[] still = whole.halves()[figures.constantHalf()];
        // A rare event of a discrete parameter makes two moves.
        return moves > 0
                && (still[1] - still[0]) / 2.0 * Math.log1p(-(double) moves / steps)
                        < Math.log(limits.level() / whole.halves().length);
    }

    /** Blames the chain furthest from the median chain, unless the halves of a chain differ about as much as the chains do. */
    private Finding chainApart(Trouble trouble, double[] halfMeans) {
        int count = halfMeans.length / 2;
        double[] means = Indexes.numeric(count, c -> (halfMeans[2 * c] + halfMeans[2 * c + 1]) / 2);
        double median = DoubleStream.of(means).sorted().toArray()[(count - 1) / 2];
        int furthest = IntStream.range(0, count)
                .reduce((a, b) -> Math.abs(means[b] - median) > Math.abs(means[a] - median) ? b : a)
                .orElseThrow();
        double drift = IntStream.range(0, count)
                .mapToDouble(c -> Math.abs(halfMeans[2 * c] - halfMeans[2 * c + 1]))
                .average()
                .orElseThrow();
        return Math.abs(means[furthest] - median) > 1.5 * drift
                ? new Finding(trouble, chainName(furthest))
                : Finding.SLOW;
    }

    private String chainName(int place) {
        return filled.layout().chains().get(filled.chains()[place]);
    }
}
