package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.trust.SplitChains.Figures;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Indexes;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.apache.commons.lang3.math.IEEE754rUtils;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Takes one parameter's chains, and gives the figures of R's posterior package, which Vehtari, Gelman, Simpson, Carpenter
 * and Bürkner (2021) define. A draw's score is the normal quantile of its rank, and its folded score is that of its distance
 * from the median. Ties share their mean rank, and a draw takes up ranks in proportion to its weight.
 *
 * <p>An instance serves one parameter after another, and each overwrites the arrays of the one before.
 */
final class ChainDiagnostics {
    /** The tail ESS is that of the quantiles with this share of the draws beyond them. */
    private static final double TAIL = 0.05;

    private final SplitChains split;
    private final double[] weights;
    private final double meanWeight;

    /** The ranks that each draw takes up. They are 1 on average, and 0 for the middle draw of an odd length. */
    private final double[] ranksTaken;

    /** The score of each rank, at twice that rank. */
    private final double[] scoreOfRank;

    private final double[] sorted;
    private final int[] order;
    private final BucketSort sort;
    private final double[] distances;
    private final int[] byDistance;
    private final double[] scores;
    private final double[] foldedScores;
    private final double[] scaled;

    /**
     * A parameter's figures, and the series that they are of.
     *
     * @param scaled the draws less the first, in a unit near their range. So neither a mean of 10¹² nor a scale of 10⁻²⁰⁰ costs digits
     * @param tailEss NaN if no draw lies beyond either quantile, as for a rare event
     * @param distances from the median, ascending
     * @param byDistance the place of the draw that has each of those
     */
    record Measured(
            double[] scaled,
            double unit,
            Figures basic,
            double[] scores,
            Figures bulk,
            double[] foldedScores,
            Figures folded,
            double tailEss,
            double median,
            double[] distances,
            int[] byDistance) {
        Diagnosis.OfRanks ofRanks() {
            return new Diagnosis.OfRanks(IEEE754rUtils.max(bulk.rhat(), folded.rhat()), bulk.ess(), tailEss);
        }
    }

    ChainDiagnostics(ChainPlaces chains) {
        int draws = chains.draws();
        this.split = chains.split(0);
        this.weights = chains.weights();
        this.meanWeight = StatUtils.mean(weights);
        this.ranksTaken = new double[draws];
        DoubleSummaryStatistics ranked =
                split.places().mapToDouble(k -> weights[k]).summaryStatistics();
        split.places().forEach(k -> ranksTaken[k] = weights[k] / ranked.getAverage());
        int n = (int) ranked.getCount();
        // Blom's (1958) offsets, as in posterior.
        this.scoreOfRank = Indexes.numeric(
                2 * n + 3,
                twice -> Math.sqrt(2)
                        * Erf.erfInv(2 * (Math.max(1, Math.min(n, twice / 2.0)) - 0.375) / (n + 0.25) - 1));
        this.sorted = new double[draws];
        this.order = new int[draws];
        this.sort = new BucketSort(sorted, order);
        this.distances = new double[draws];
        this.byDistance = new int[draws];
        this.scores = new double[draws];
        this.foldedScores = new double[draws];
        this.scaled = new double[draws];
    }

    SplitChains split() {
        return split;
    }

    /** Empty if the draws are constant, or one is not finite. */
    Optional<Measured> measure(double[] draws) {
        for (int k = 0; k < draws.length; k++) {
            if (!Double.isFinite(draws[k])) {
                return Optional.empty();
            }
            sorted[k] = draws[k];
            order[k] = k;
        }
        sort.sort();
        score(sorted, order, scores);
        double[] quantiles = quantiles(TAIL, 0.5, 1 - TAIL);
        fold(quantiles[1]);
        score(distances, byDistance, foldedScores);
        double tailEss = IEEE754rUtils.min(essOfQuantile(draws, quantiles[0]), essOfQuantile(draws, quantiles[2]));

        double unit = Math.scalb(1.0, Math.getExponent(sorted[draws.length - 1] / 2 - sorted[0] / 2));
        for (int k = 0; k < draws.length; k++) {
            scaled[k] = (draws[k] - draws[0]) * (1 / unit);
        }
        Figures basic = split.measure(scaled);
        return Double.isFinite(basic.rhat())
                ? Optional.of(new Measured(
                        scaled,
                        unit,
                        basic,
                        scores,
                        split.measure(scores),
                        foldedScores,
                        split.measure(foldedScores),
                        tailEss,
                        quantiles[1],
                        distances,
                        byDistance))
                : Optional.empty();
    }

    private double essOfQuantile(double[] draws, double quantile) {
        for (int k = 0; k < draws.length; k++) {
            scaled[k] = draws[k] <= quantile ? 1 : 0;
        }
        return split.measure(scaled).ess();
    }

    /** R's default quantiles of all draws, for ascending shares. A weight counts as that many copies of a draw. */
    private double[] quantiles(double... shares) {
        int n = sorted.length;

        double[] quantiles = new double[shares.length];
        double upTo = weights[order[0]];
        for (int q = 0, place = 0; q < shares.length; q++) {
            double rank = 1 + (n - 1) * shares[q];
            double whole = Math.floor(rank);
            while (upTo < whole * meanWeight && place < n - 1) {
                upTo += weights[order[++place]];
            }
            double part = rank - whole;
            double next = upTo < Math.ceil(rank) * meanWeight && place < n - 1 ? sorted[place + 1] : sorted[place];
            quantiles[q] = next == sorted[place] ? next : (1 - part) * sorted[place] + part * next;
        }
        return quantiles;
    }

    /** Orders the draws by their distance from the median, by merging its two sides from their far ends. */
    private void fold(double median) {
        int low = 0;
        int high = sorted.length - 1;
        for (int k = high; k >= 0; k--) {
            // The sides take turns at random, so a branch would be mispredicted half the time.
            int fromLow =
                    (int) (Double.doubleToRawLongBits(Math.abs(sorted[high] - median) - Math.abs(sorted[low] - median))
                            >>> 63);
            int at = high + fromLow * (low - high);
            distances[k] = Math.abs(sorted[at] - median);
            byDistance[k] = order[at];
            low += fromLow;
            high -= 1 - fromLow;
        }
    }

    private void score(double[] ascending, int[] places, double[] into) {
        double below = 0;
        for (int from = 0, to; from < ascending.length; from = to) {
            double tied = ranksTaken[places[from]];
            for (to = from + 1; to < ascending.length && ascending[to] == ascending[from]; to++) {
                tied += ranksTaken[places[to]];
            }
            double score = scoreOfRank[(int) (2 * below + tied + 1.5)];
            into[places[from]] = score;
            for (int k = from + 1; k < to; k++) {
                into[places[k]] = score;
            }
            below += tied;
        }
    }
}
