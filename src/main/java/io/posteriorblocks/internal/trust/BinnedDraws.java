package io.posteriorblocks.internal.trust;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.matrix.NumberArray;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the diagnostics keep of some columns: the first draw of each of the {@link ChainBins} and, where a bin holds
 * several, their weighted sum. The instances for separate rows merge, in whatever order the rows came.
 */
public final class BinnedDraws implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Bins are allocated this many at a time, so that a task which reads a short stretch of a chain holds little. */
    private static final int PAGE = 64;

    /** A bin without a first draw has this value. Of two draws with the same iteration, the lower value is kept. */
    private static final double MISSING = Double.POSITIVE_INFINITY;

    private final int columns;
    private final int bins;

    /** A page holds its bins column by column. The weights are one more column, after the last. */
    private final @Nullable NumberArray[] firstDraws;

    private final @Nullable NumberArray[] sums;

    public BinnedDraws(int columns, ChainBins layout) {
        this.columns = columns;
        this.bins = layout.count();
        this.firstDraws = new NumberArray[(bins + PAGE - 1) / PAGE];
        this.sums = new NumberArray[layout.isThinned() ? firstDraws.length : 0];
    }

    public void add(DrawChunk chunk) {
        int[] binOf = chunk.bins();
        double[] weights = chunk.weightsOrOnes();
        int[] firsts = Indexes.which(chunk.rows(), row -> chunk.opensBin()[row]);
        double[][] firstPages = pagesOf(firstDraws, MISSING, binOf, firsts);
        int[] runs = Indexes.which(
                sums.length == 0 ? 0 : chunk.rows(),
                row -> binOf[row] >= 0 && (row == 0 || binOf[row] != binOf[row - 1]));
        double[][] sumPages = pagesOf(sums, 0, binOf, runs);
        for (int c = 0; c < columns; c++) {
            keepFirsts(c, chunk.values(), c * chunk.stride(), binOf, firsts, firstPages);
            addRuns(c, chunk.values(), c * chunk.stride(), binOf, weights, runs, sumPages);
        }
        keepFirsts(columns, weights, 0, binOf, firsts, firstPages);
        addRuns(columns, Indexes.numeric(weights.length, row -> 1), 0, binOf, weights, runs, sumPages);
    }

    /** Takes over the other's pages, so the other must not be used afterwards. */
    public void absorb(BinnedDraws other) {
        Arrays.setAll(firstDraws, p -> merged(firstDraws[p], other.firstDraws[p], Math::min));
        Arrays.setAll(sums, p -> merged(sums[p], other.sums[p], Double::sum));
    }

    int columns() {
        return columns;
    }

    /** The bins whose first draw has been seen. The first draw of any other bin was dropped, as for a weight of 0. */
    int[] filled() {
        return Indexes.which(bins, bin -> {
            NumberArray page = firstDraws[bin / PAGE];
            return page != null && page.values()[place(columns, bin)] != MISSING;
        });
    }

    /** Copies a column's first draws in some filled bins. The column after the last gives their weights. */
    double[] firstDraws(int column, int[] some, double[] into) {
        return copy(firstDraws, column, some, into);
    }

    /** The same for the weighted sums. The column after the last gives the bins' whole weights. */
    double[] sums(int column, int[] some, double[] into) {
        return copy(sums, column, some, into);
    }

    private static void keepFirsts(int c, double[] values, int start, int[] binOf, int[] rows, double[][] pages) {
        for (int k = 0; k < rows.length; k++) {
            int at = place(c, binOf[rows[k]]);
            pages[k][at] = Math.min(pages[k][at], values[start + rows[k]]);
        }
    }

    /** Each run of consecutive rows in one bin is given by its first row. */
    private static void addRuns(
            int c, double[] values, int start, int[] binOf, double[] weights, int[] runs, double[][] pages) {
        for (int k = 0; k < runs.length; k++) {
            int bin = binOf[runs[k]];
            double sum = 0;
            for (int row = runs[k]; row < binOf.length && binOf[row] == bin; row++) {
                sum += weights[row] * values[start + row];
            }
            pages[k][place(c, bin)] += sum;
        }
    }

    private double[][] pagesOf(@Nullable NumberArray[] pages, double empty, int[] binOf, int[] rows) {
        double[][] found = new double[rows.length][];
        for (int k = 0; k < rows.length; k++) {
            NumberArray page = pages[binOf[rows[k]] / PAGE];
            if (page == null) {
                page = new NumberArray(new double[PAGE * (columns + 1)]);
                Arrays.fill(page.values(), empty);
                pages[binOf[rows[k]] / PAGE] = page;
            }
            found[k] = page.values();
        }
        return found;
    }

    private static double[] copy(@Nullable NumberArray[] pages, int column, int[] some, double[] into) {
        for (int k = 0; k < some.length; k++) {
            into[k] = requireNonNull(pages[some[k] / PAGE]).values()[place(column, some[k])];
        }
        return into;
    }

    private static int place(int column, int bin) {
        return column * PAGE + (bin & (PAGE - 1));
    }

    private static @Nullable NumberArray merged(
            @Nullable NumberArray mine, @Nullable NumberArray theirs, DoubleBinaryOperator merge) {
        if (mine != null && theirs != null) {
            Arrays.setAll(mine.values(), at -> merge.applyAsDouble(mine.values()[at], theirs.values()[at]));
        }
        return mine == null ? theirs : mine;
    }
}
