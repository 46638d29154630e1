package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.values.DrawChunk;
import java.io.Serializable;
import java.util.stream.IntStream;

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
        double[] weights = chunk.weightsOrOnes();
        int[] runEnds = IntStream.rangeClosed(1, bins.length)
                .filter(row -> row == bins.length
                        || row % RankCells.MOST_SUMMED == 0
                        || bins[row] != bins[row - 1]
                        || weights[row] != weights[row - 1])
                .toArray();
        double[][] pages = ranks.pagesOf(bins, runEnds);
        for (int c = 0; c < chunk.parameters(); c++) {
            int start = c * chunk.stride();
            for (int run = 0, from = 0; run < runEnds.length; from = runEnds[run++]) {
                if (bins[from] >= 0) {
                    cells.addTo(
                            pages[run],
                            ranks.at(c, bins[from]),
                            c,
                            chunk.values(),
                            start + from,
                            start + runEnds[run],
                            weights[from]);
                }
            }
        }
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
