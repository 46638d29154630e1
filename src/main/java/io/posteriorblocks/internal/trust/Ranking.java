package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * Ranks the first draws of the bins, one column after another, as Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021)
 * define it. A draw's score is the normal quantile of its rank, and its folded score is that of its distance from the
 * median. Ties share their mean rank, and a draw takes up ranks in proportion to its weight.
 */
final class Ranking {
    /** The share of the draws in each tail. */
    static final double TAIL = 0.05;

    private final BinOpeners openers;
    private final int[] bins;

    /** By bin, with a mean of 1. */
    private final double[] weights;

    private final boolean weighted;

    /** The score of each rank, at twice that rank. */
    private final double[] scoreOfRank;

    private final double[] values;
    private final double[] scores;
    private final double[] folded;

    private final double[] sorted;
    private final int[] order;
    private final BucketSort sort;
    private final double[] cumulative;
    private final double[] foldedCumulative;
    private final double[] distances;
    private final int[] outwards;

    Ranking(BinOpeners openers) {
        this.openers = openers;
        this.bins = Indexes.which(openers.bins(), bin -> openers.weight(bin) > 0);
        int n = bins.length;
        double mean = IntStream.of(bins).mapToDouble(openers::weight).average().orElse(1);
        this.weights = Indexes.numeric(openers.bins(), bin -> openers.weight(bin) / mean);
        this.scoreOfRank = Indexes.numeric(
                2 * n + 3,
                twice -> Math.sqrt(2)
                        * Erf.erfInv(2 * (Math.max(1, Math.min(n, twice / 2.0)) - 0.375) / (n + 0.25) - 1));
        this.values = new double[openers.bins()];
        this.scores = new double[openers.bins()];
        this.folded = new double[openers.bins()];
        this.sorted = new double[n];
        this.order = new int[n];
        this.sort = new BucketSort(sorted, order);
        this.cumulative = Indexes.numeric(n + 1, k -> k);
        this.foldedCumulative = cumulative.clone();
        this.weighted = IntStream.of(bins).anyMatch(bin -> weights[bin] != 1);
        this.distances = new double[n];
        this.outwards = new int[n];
    }

    /** Ranks a column, of which the other methods then speak. It returns false if there are no values, or one is not finite. */
    boolean rank(int column) {
        int n = bins.length;
        openers.copyColumn(column, values);
        boolean finite = n > 0;
        for (int k = 0; k < n; k++) {
            sorted[k] = values[bins[k]];
            finite &= Double.isFinite(sorted[k]);
        }
        if (!finite) {
            return false;
        }
        System.arraycopy(bins, 0, order, 0, n);
        sort.sort();
        score(sorted, order, cumulative, scores);
        fold(quantile(0.5) / 2 + sorted[placeAfter(n / 2.0)] / 2);
        score(distances, outwards, foldedCumulative, folded);
        return true;
    }

    /** The largest draw that is not above R's quantile of this share. */
    double quantile(double share) {
        return sorted[placeAfter((bins.length - 1) * share)];
    }

    /** The bins from the lowest draw to the highest. */
    int[] order() {
        return order;
    }

    double value(int bin) {
        return values[bin];
    }

    double score(int bin) {
        return scores[bin];
    }

    double foldedScore(int bin) {
        return folded[bin];
    }

    double highestScore() {
        return scoreOfRank[scoreOfRank.length - 1];
    }

    private int placeAfter(double weight) {
        int found = Arrays.binarySearch(cumulative, weight);
        return Math.min(bins.length - 1, found >= 0 ? found : -found - 2);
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
            outwards[k] = order[at];
            low += fromLow;
            high -= 1 - fromLow;
        }
    }

    /** {@code upTo} has the weight of the draws up to each place. Without weights it never changes. */
    private void score(double[] ascending, int[] binOfEach, double[] upTo, double[] byBin) {
        int n = ascending.length;
        for (int k = 0; weighted && k < n; k++) {
            upTo[k + 1] = upTo[k] + weights[binOfEach[k]];
        }
        for (int k = 0; k < n; k++) {
            byBin[binOfEach[k]] = scoreOfRank[weighted ? twiceTheRank(upTo, k, k + 1) : 2 * k + 2];
        }
        int from = 0;
        for (int to = 1; to <= n; to++) {
            if (to == n || ascending[to] != ascending[from]) {
                if (to - from > 1) {
                    double tied = scoreOfRank[twiceTheRank(upTo, from, to)];
                    for (int k = from; k < to; k++) {
                        byBin[binOfEach[k]] = tied;
                    }
                }
                from = to;
            }
        }
    }

    private static int twiceTheRank(double[] upTo, int from, int to) {
        return (int) (upTo[from] + upTo[to] + 1.5);
    }
}
