package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.matrix.NumberArray;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.commons.math3.special.Erf;

/**
 * Stands in for the ranks where a bin holds several draws. Quantiles of the {@link BinOpeners} cut each column's range into
 * cells, and a draw gets the mean scores of its cell. The quantiles are evenly spaced on the normal scale, and two of them
 * are the borders of the tails.
 */
public final class RankCells implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Where a bin is one draw, the openers have the exact ranks. */
    public static final RankCells NONE = new RankCells(0);

    /** A cell's numbers: its score, its folded score, and 1 or 0 for whether it is within each tail's quantile. */
    static final int WIDTH = 4;

    private static final int CELLS = 32;
    private static final int MEDIAN = CELLS / 2 - 1;

    /** The tails' quantiles lie this many borders from the median. */
    private static final int TO_TAIL = 10;

    private static final double[] SHARES = Indexes.numeric(
            CELLS - 1, k -> (1 + Erf.erf(Erf.erfInv(1 - 2 * Ranking.TAIL) * (k - MEDIAN) / TO_TAIL)) / 2);

    /** For each column, the highest value of each cell. */
    private final NumberArray borders;

    private final NumberArray numbers;

    private RankCells(int columns) {
        this.borders = new NumberArray(new double[columns * CELLS]);
        this.numbers = new NumberArray(new double[columns * CELLS * WIDTH]);
    }

    /** Asks for the openers only if the ranks need cells. */
    public static RankCells of(ChainBins layout, int columns, Supplier<BinOpeners> openers) {
        if (layout.holdOneDrawEach()) {
            return NONE;
        }
        RankCells cells = new RankCells(columns);
        Ranking ranking = new Ranking(openers.get());
        for (int c = 0; c < columns; c++) {
            if (ranking.rank(c)) {
                cells.cut(c, ranking);
            }
        }
        return cells;
    }

    boolean isEmpty() {
        return borders.values().length == 0;
    }

    double[] numbers() {
        return numbers.values();
    }

    /** Finds where the {@link #numbers} of each draw of a column start. The search has no branches, and all draws take each step together. */
    void find(DrawChunk chunk, int c, int[] places) {
        double[] values = chunk.values();
        double[] highest = borders.values();
        int start = c * chunk.stride();
        Arrays.fill(places, c * CELLS);
        for (int step = CELLS / 2; step > 0; step /= 2) {
            for (int row = 0; row < places.length; row++) {
                long above = Double.doubleToRawLongBits(highest[places[row] + step - 1] - values[start + row]) >> 63;
                places[row] += (int) above & step;
            }
        }
    }

    private void cut(int c, Ranking ranking) {
        int[] order = ranking.order();
        for (int cell = 0, next = 0; cell < CELLS; cell++) {
            // Adding 0 turns −0 into 0, which the search needs.
            double border = cell < SHARES.length ? ranking.quantile(SHARES[cell]) + 0.0 : Double.POSITIVE_INFINITY;
            borders.values()[c * CELLS + cell] = border;
            double scores = 0;
            double folded = 0;
            int count = 0;
            for (; next < order.length && ranking.value(order[next]) <= border; next++, count++) {
                scores += ranking.score(order[next]);
                folded += ranking.foldedScore(order[next]);
            }
            int at = (c * CELLS + cell) * WIDTH;
            // Of the cells without an opener, only the highest can get a draw.
            numbers()[at] = count == 0 ? ranking.highestScore() : scores / count;
            numbers()[at + 1] = count == 0 ? ranking.highestScore() : folded / count;
            numbers()[at + 2] = cell <= MEDIAN - TO_TAIL ? 1 : 0;
            numbers()[at + 3] = cell <= MEDIAN + TO_TAIL ? 1 : 0;
        }
    }
}
