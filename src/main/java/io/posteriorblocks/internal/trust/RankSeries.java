package io.posteriorblocks.internal.trust;

import java.util.Optional;

/** One column's ranks after another, as weighted sums over the {@link FilledBins}. */
final class RankSeries {
    static final int SUMS = 6;

    final double[] scores;
    final double[] squares;
    final double[] folded;
    final double[] foldedSquares;

    /** The weight of the draws up to the lower tail's quantile, and up to the upper one's. */
    final double[] low;

    final double[] high;

    private final ChainSums all;
    private final FilledBins filled;
    private final Optional<Ranking> exact;

    RankSeries(ChainSums all, FilledBins filled) {
        int size = filled.bins().length;
        this.scores = new double[size];
        this.squares = new double[size];
        this.folded = new double[size];
        this.foldedSquares = new double[size];
        this.low = new double[size];
        this.high = new double[size];
        this.all = all;
        this.filled = filled;
        this.exact = filled.layout().holdOneDrawEach() ? Optional.of(new Ranking(all.openers())) : Optional.empty();
    }

    /** The column's draws must be finite. */
    void load(int column) {
        int[] bins = filled.bins();
        if (exact.isEmpty()) {
            all.ranks().copy(column, bins, scores, squares, folded, foldedSquares, low, high);
            return;
        }
        Ranking ranking = exact.get();
        ranking.rank(column);
        double lower = ranking.quantile(Ranking.TAIL);
        double upper = ranking.quantile(1 - Ranking.TAIL);
        for (int k = 0; k < bins.length; k++) {
            double weight = filled.weights()[k];
            scores[k] = weight * ranking.score(bins[k]);
            squares[k] = scores[k] * ranking.score(bins[k]);
            folded[k] = weight * ranking.foldedScore(bins[k]);
            foldedSquares[k] = folded[k] * ranking.foldedScore(bins[k]);
            low[k] = ranking.value(bins[k]) <= lower ? weight : 0;
            high[k] = ranking.value(bins[k]) <= upper ? weight : 0;
        }
    }
}
