package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.values.DrawChunk;
import java.io.Serializable;

/**
 * All that the diagnostics keep of some columns. Its size does not follow the number of draws, and the sums over separate
 * rows can be added.
 */
public final class ChainSums implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The most bytes for one column and bin. */
    public static final int BYTES = (3 + RankSeries.SUMS) * Double.BYTES;

    private final BinSums values;
    private final BinOpeners openers;

    /** The weighted sums of {@link RankSeries}, in its order. They stay empty where a bin is one draw. */
    private final BinPages ranks;

    public ChainSums(int columns, int bins) {
        this.values = new BinSums(columns, bins);
        this.openers = new BinOpeners(bins);
        this.ranks = new BinPages(columns, bins, RankSeries.SUMS);
    }

    public void add(DrawChunk chunk, RankCells cells) {
        values.add(chunk);
        openers.add(chunk);
        if (cells.isEmpty()) {
            return;
        }
        int[] bins = chunk.bins();
        int[] runEnds = BinPages.runEnds(bins);
        double[][] pages = ranks.pagesOf(bins, runEnds);
        double[] weights = chunk.weightsOrOnes();
        int[] places = new int[chunk.rows()];
        for (int c = 0; c < chunk.parameters(); c++) {
            cells.find(chunk, c, places);
            for (int run = 0, from = 0; run < runEnds.length; from = runEnds[run++]) {
                if (bins[from] >= 0) {
                    addRun(cells.numbers(), places, weights, from, runEnds[run], pages[run], ranks.at(c, bins[from]));
                }
            }
        }
    }

    private static void addRun(
            double[] numbers, int[] places, double[] weights, int from, int to, double[] page, int at) {
        double scores = 0;
        double squares = 0;
        double folded = 0;
        double foldedSquares = 0;
        double low = 0;
        double high = 0;
        for (int row = from; row < to; row++) {
            int cell = places[row] * RankCells.WIDTH;
            double weighted = weights[row] * numbers[cell];
            double weightedFolded = weights[row] * numbers[cell + 1];
            scores += weighted;
            squares += weighted * numbers[cell];
            folded += weightedFolded;
            foldedSquares += weightedFolded * numbers[cell + 1];
            low += weights[row] * numbers[cell + 2];
            high += weights[row] * numbers[cell + 3];
        }
        page[at] += scores;
        page[at + 1] += squares;
        page[at + 2] += folded;
        page[at + 3] += foldedSquares;
        page[at + 4] += low;
        page[at + 5] += high;
    }

    /** The other must not be used afterwards. */
    public void absorb(ChainSums other) {
        values.add(other.values);
        openers.add(other.openers);
        ranks.absorb(other.ranks);
    }

    BinSums values() {
        return values;
    }

    BinOpeners openers() {
        return openers;
    }

    BinPages ranks() {
        return ranks;
    }
}
